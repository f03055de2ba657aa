"""Numbers between separators, and the list syntax of Python, JSON, Mathematica and NumPy."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from minlfsr._reading.numerals import grouped, parse_number, plain_integers, to_numpy, ungroup
from minlfsr._reading.options import Options, ReadError, at_line
from minlfsr._support.arrays import Array
from minlfsr._support.text import quoted

SEPARATORS = ",; \t\n\f"
_TO_SPACES = str.maketrans(dict.fromkeys(SEPARATORS, " "))
_MARKS_ONLY = str.maketrans(";", ",", " \t\n\f\xa0")
_TOKEN = re.compile(f"[^{SEPARATORS}]+")
_LAST_TOKEN = re.compile(r"(?s).*[,;\s](?=[^,;\s])")
_LAST_GROUPED_TOKEN = re.compile(r"(?s).*(?:(?<![0-9])[, ]|[;\t\n])(?=[^,;\s])")
_EMPTY_CELL = re.compile(r"""[,;](?=\s*[,;])|\t(?=\t)|""(?![^\s,;])""")
_TRAILER = re.compile(r"(\.{3,}|(?<=[0-9])\.)?[\s,;]*\Z")
_OPENING = re.compile(
    r"\s*(?:[\w.\[\]]+\s*:?=\s*)?(?:[A-Za-z][\w.]*\(\s*(?=[\[(])|c(?=\()|(?:vec!|[A-Z][\w{}]+)(?=\[))?[\[{(]"
)
_SCALAR_CALL = re.compile(r"\b(?:(?:np|numpy)\.u?int[0-9]+|Integer|mpz)\((-?[0-9]+)\)")
_FRACTION_CALL = re.compile(r"\b(?:Fraction|Rational)[(\[](-?[0-9]+), *([0-9]+)[)\]]")
_KEYWORDS = re.compile(
    r"(?:\s*,\s*(?:dtype|order|shape)=(?:\([^()]*\)|[\w.^'\"]+(?:\([^()]*\))?))*\s*\)[\s;]*\Z"
)
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_PIECE = 1 << 20


def line_of(text: str, offset: int, first_line: int = 1) -> int:
    return first_line + text.count("\n", 0, offset)


def whole_lines(text: str) -> Iterator[str]:
    """Cut the text into pieces at line ends, which are dropped."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE // 16) + 1 or len(text)
        yield text[start:end].removesuffix("\n")
        start = end


def lines_only(text: str) -> str:
    return "\n" * text.count("\n")


def without_trailer(text: str) -> str:
    """Drop a final '...' or full stop, and the separators around it."""
    text = text.rstrip(SEPARATORS + "\xa0")
    tail = text[-64:]
    trailer = _TRAILER.search(tail)
    assert trailer
    return text[: len(text) - len(tail) + trailer.start()].rstrip(SEPARATORS + "\xa0")


def is_bracketed(text: str) -> bool:
    return bool(_OPENING.match(text[:4096]))


def _brackets(text: str) -> Iterator[int]:
    for start in range(0, len(text), _PIECE):
        piece = text[start : start + _PIECE]
        if any(symbol in piece for symbol in "[]{}()"):
            yield from (start + found.start() for found in re.finditer(r"[\[\]{}()]", piece))


def unwrap(text: str, options: Options) -> str | list[tuple[int, str]]:
    """Return a list's inside, or for a list of several lists each one's line and inside."""
    opening = _OPENING.match(text)
    assert opening
    start = opening.end() - 1
    if re.search(r"\w\(\s*\Z", text[:start]):
        call_end = _KEYWORDS.search(text, max(start, len(text) - 200))
        if not call_end:
            raise at_line(line_of(text, len(text.rstrip())), "the list is cut off: ')' is missing")
        text = text[: call_end.start()]
    text = lines_only(text[:start]) + text[start:].rstrip(SEPARATORS)
    if "(" in text or "Rational" in text:
        text = _FRACTION_CALL.sub(r"\1/\2", _SCALAR_CALL.sub(r"\1", text))
    text = re.sub(r"\\\n\s*", "", text) if "\\" in text else text  # Mathematica's line breaks

    expected: list[str] = []
    rows: list[tuple[int, str]] = []
    line = 1
    end = 0
    was_open = False
    for at in _brackets(text):
        between = text[end:at]
        symbol = text[at]
        is_row = was_open and symbol not in _CLOSERS
        if is_row:
            rows.append((line, between))
        line = line + between.count("\n")
        end = at + 1
        was_open = symbol in _CLOSERS
        if (not is_row and between.strip(SEPARATORS)) or (rows and not expected):
            raise at_line(line, "expected one list of numbers, or one list of rows")
        if was_open:
            expected.append(_CLOSERS[symbol])
        elif expected.pop() != symbol:
            raise at_line(line, f"{quoted(symbol)} does not match its opening bracket")
        if len(expected) > options.max_nesting:
            limit = options.max_nesting
            raise at_line(line, f"lists are nested more than {limit} deep; raise --max-nesting")
    if expected:
        raise at_line(line_of(text, len(text)), f"the list is cut off: {expected[-1]!r} is missing")
    if text[end:].strip(SEPARATORS + "."):
        raise at_line(line, f"{quoted(text[end:].strip())} follows the list")
    return "\n" * (rows[0][0] - 1) + rows[0][1] if len(rows) == 1 else rows


def check_thousands(text: str, first_line: int = 1) -> None:
    """Stop where commas or spaces may lie within numbers rather than between them."""
    for kind, mark in (("comma", ","), ("space", " ")):
        if mark in text and (suspect := _suspect_grouping(text, kind, mark)):
            raise at_line(
                line_of(text, suspect.start(), first_line),
                f"{quoted(suspect[0])} may be one number or several; "
                f"give --thousands {kind} or --thousands none",
            )


def _suspect_grouping(text: str, kind: str, mark: str) -> re.Match[str] | None:
    # A group with a leading zero is no ordinary number, unless all are padded alike.
    if re.search(f"{mark}0[0-9][0-9](?![0-9])", text) and re.search(r"\b(?!\d{3}\b)\d", text):
        pattern = rf"\b[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}}){{0,9}}{mark}0[0-9][0-9]\b"
        if padded := re.search(pattern, text):
            return padded
    first = None
    if re.search(rf"{mark}(?<=[0-9]{mark})[0-9]", text):
        # One run that cannot be a single number shows that the mark separates.
        for run in re.finditer(rf"(?<![0-9])[0-9]+(?:{mark}[0-9]+){{1,400}}", text):
            if not re.fullmatch(grouped(kind), run[0]):
                return None
            first = first or run
    is_all = first and first[0] == text.strip().lstrip("+-")
    return None if first and is_all and (mark == " " or first[0].count(mark) > 1) else first


def _settle_empty_cells(text: str, options: Options, first_line: int) -> str:
    if options.empty == "zero":
        text = re.sub(r"\A(\s*)(?=[,;])", r"\g<1>0", text)
        return _EMPTY_CELL.sub(lambda cell: "0" if cell[0] == '""' else f"{cell[0]}0", text)
    if options.empty == "skip":
        return text.replace('""', "")
    # A pattern would take seconds to clear a large file.
    marks = text.translate(_MARKS_ONLY) if "," in text or ";" in text else ""
    if not (marks[:1] == "," or ",," in marks or "\t\t" in text or '"' in text):
        return text
    between_terms = (
        cell
        for cell in _EMPTY_CELL.finditer(text)
        if cell[0] != "\t" or text[cell.start() - 1 : cell.start()].isdigit()
    )
    if cell := re.match(r"\s*[,;]", text) or next(between_terms, None):
        raise empty_cell(line_of(text, cell.end(), first_line))
    return text


def empty_cell(line: int) -> ReadError:
    return at_line(line, "a cell amid the terms is empty; give --empty skip or --empty zero")


def parse_tokens(text: str, options: Options, first_line: int = 1) -> Iterator[Array]:
    """Read every token as a number, a piece at a time."""
    start = 0
    while start < len(text):
        token = _TOKEN.match(text, start + _PIECE)
        piece = text[start : token.end() if token else start + _PIECE]
        yield _parse_piece(piece, options, first_line)
        start = start + len(piece)
        first_line = first_line + piece.count("\n")


def _parse_piece(piece: str, options: Options, first_line: int) -> Array:
    if (plain := plain_integers(piece.translate(_TO_SPACES), options)) is not None:
        return plain
    values = []
    for token in _TOKEN.finditer(piece):
        try:
            if token[0].strip("\xa0"):
                values.append(parse_number(token[0], options))
        except ReadError as error:
            raise at_line(line_of(piece, token.start(), first_line), str(error)) from None
    return to_numpy(values)


def parse_list(text: str, options: Options, first_line: int = 1) -> Iterator[Array]:
    if options.thousands is None:
        check_thousands(text, first_line)
    text = _settle_empty_cells(ungroup(text, options), options, first_line)
    return parse_tokens(text, options, first_line)


def stream_list(chunks: Iterable[tuple[int, str]], options: Options) -> Iterator[Array]:
    """Like parse_list, in constant memory. Each cut falls just before a token."""
    line = 1
    text = ""
    for _, chunk in chunks:
        text += chunk
        if len(text) > _PIECE // 2:
            searched = without_trailer(text)
            grouping = options.thousands in ("comma", "space")
            cut = (_LAST_GROUPED_TOKEN if grouping else _LAST_TOKEN).match(searched)
            if not cut and len(searched) > 2 * options.max_digits + _PIECE:
                raise at_line(line, "a term has too many digits; raise --max-digits")
            if cut:
                yield from parse_list(text[: cut.end()], options, line)
                line = line_of(text, cut.end(), line)
                text = text[cut.end() :]
    yield from parse_list(without_trailer(text), options, line)
