"""One column of a table, which may have a header and title rows."""

from __future__ import annotations

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from minlfsr._reading.decoding import plain_characters
from minlfsr._reading.lists import empty_cell, whole_lines
from minlfsr._reading.numerals import (
    is_ellipsis,
    join,
    looks_numeric,
    parse_number,
    plain_integers,
    to_numpy,
    ungroup,
)
from minlfsr._reading.options import ABRIDGED, Options, ReadError, at_line
from minlfsr._support.arrays import Array
from minlfsr._support.text import quoted

Row: TypeAlias = tuple[int, list[str]]  # with its line

_BATCH_ROWS = 300  # titles and the header must lie within the first batch
_NOT_A_HEADING = re.compile(r"[-+?]+|[+-]?\.?[0-9]\S*|n/?a|nan|null|none|-?inf|#\S+[!?A]", re.I)


def _line_batches(text: str, *, spaced: bool) -> Iterator[list[str]]:
    for piece in whole_lines(text):
        lines = piece.split("\n")
        if spaced:
            lines = [line.strip().replace("\t", " ") for line in lines]
        if "#" in piece:
            # A quotation mark in a comment must not open a field.
            lines = [line.replace('"', "") if line.lstrip()[:1] == "#" else line for line in lines]
        yield [f"{line}\n" if line.strip() else "" for line in lines]


def declared_delimiter(text: str) -> str | None:
    """Return the delimiter that a first line names for Excel."""
    found = re.match(r'"?sep=(.)"?\n', text)
    return found[1] if found else None


def _delimiter(text: str, options: Options) -> str | None:
    """Judge by the last lines, which are data. None stands for runs of spaces."""
    if declared := declared_delimiter(text):
        return declared
    ending = re.sub(r'"[^"\n]*"', "0", re.sub(r"(?m)^ *#.*", "", text[-(1 << 16) :]))
    ending = re.sub(r"#[^\n]*", "", ending)
    lines = [line.strip(" ") for line in ending.split("\n") if re.search("[0-9]", line)][-20:]
    for mark in "\t;|,":
        is_grouping = mark == "," and options.thousands == "comma" and '"' not in text
        if not is_grouping and 2 * sum(mark in line.strip("\t\n") for line in lines) > len(lines):
            return mark
    spaced = options.thousands != "space" and all(" " in line for line in lines[1:] or lines)
    return None if lines and spaced else "\t"


def split_rows(text: str, options: Options) -> Iterator[Row]:
    delimiter = _delimiter(text, options)
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), 2**31 - 1)))
    lines = itertools.chain.from_iterable(_line_batches(text, spaced=delimiter is None))
    reader = csv.reader(lines, delimiter=delimiter or " ", skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise at_line(reader.line_num, f"a quoted cell is malformed: {error}") from None


def is_spoilt_term(cell: str) -> bool:
    return bool(_NOT_A_HEADING.fullmatch(cell))


def has_default_header(text: str) -> bool:
    """Whether the text starts as pandas prints a frame whose column has no name."""
    return bool(re.match(r"\s*?[ \t]+0 *\n0[ \t]+\S+ *\n1[ \t]+\S", text))


def _is_index(cells: Sequence[str]) -> bool:
    """Whether a column counts its rows."""
    if len(cells) < 3 or not all(re.fullmatch("-?[0-9]{1,18}", cell) for cell in cells):
        return False
    return all(int(after) == int(before) + 1 for before, after in itertools.pairwise(cells))


def _with_full_header(head: list[Row]) -> list[Row]:
    """Name the column of row numbers, which pandas and R leave out of their headers."""
    rows = [(at, data) for at, (_, cells) in enumerate(head) if (data := _data(cells))]
    for (at, header), (_, first), (_, second) in zip(rows[:20], rows[1:], rows[2:], strict=False):
        if (first[0], second[0]) in (("0", "1"), ("1", "2")) and len(first) == len(second) > 1:
            names = header[1:] if not header[0] else header
            is_default = names == [str(i) for i in range(len(names))] and first[0] == "0"
            is_named = not any(map(looks_numeric, names))
            if len(names) == len(first) - 1 and (is_default or is_named):
                names = [f"column_{name}" for name in names] if is_default else names
                return [*head[:at], (head[at][0], ["row", *names]), *head[at + 1 :]]
            break
    return head


def _is_comment(cell: str) -> bool:
    return cell.lstrip()[:1] == "#" and not _NOT_A_HEADING.fullmatch(cell.strip())


def _data(cells: list[str]) -> list[str]:
    """Trim the cells, and drop a comment and trailing empty ones."""
    if "#" in "".join(cells):
        end = next((i for i, cell in enumerate(cells) if _is_comment(cell)), len(cells))
        cells = cells[:end]
        for i, cell in enumerate(cells):
            if re.match(r"\s*[+-]?[0-9][^\s#]*\s*#", cell):
                cells = [*cells[:i], cell.partition("#")[0]]
                break
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _named(head: list[Row], name: str) -> tuple[int, int, int] | None:
    """Return the header's index in `head`, the column's index and the header's width."""
    wanted = " ".join(plain_characters(name).split()).casefold()
    found = None
    for at, (line, cells) in enumerate(head):
        if found and any(map(looks_numeric, _data(cells))):
            break
        names = [" ".join(cell.split()).casefold() for cell in cells]
        if names[:1] == ["#"] and at + 1 < len(head) and len(names) > len(head[at + 1][1]):
            names.pop(0)
        elif names:
            names[0] = names[0].removeprefix("#").strip() or names[0]
        if names.count(wanted) > 1:
            raise at_line(line, f"two columns are named {quoted(name)}; give --column its number")
        if wanted in names:
            found = at, names.index(wanted), len(names)
    return found


def _locate(head: list[Row], column: int | str | None) -> tuple[int, int, int]:
    """Return the index of the first row of data, the column's index, and the table's width."""
    if isinstance(column, str) and (found := _named(head, column)):
        return found[0] + 1, *found[1:]
    rows = [(at, line, data) for at, (line, cells) in enumerate(head) if (data := _data(cells))]
    numeric = [row for row in rows if any(map(looks_numeric, row[2]))]
    if not numeric:
        if not rows:
            raise ReadError("the table is empty")
        _, line, cells = rows[0]
        hint = "; for hex give --format hex" if re.fullmatch("[0-9a-fA-F ]+", cells[0]) else ""
        raise at_line(line, f"found no numbers, only text such as {quoted(cells[0])}{hint}")
    titles = [row for row in rows if row[0] < numeric[0][0]]
    heading = f" (the header is {quoted(', '.join(titles[-1][2]))})" if titles else ""
    if isinstance(column, str):
        raise ReadError(f"no column is named {quoted(column)}{heading}")
    width = Counter(len(row[2]) for row in reversed(numeric)).most_common(1)[0][0]
    filled = {i for row in numeric for i, cell in enumerate(row[2]) if cell}
    indices = [row[2][0] for row in numeric if not is_ellipsis(row[2][0])]
    if column is None and titles and _is_index(indices[:5]):
        if filled == {0, 1}:
            column = 2
        elif filled == {0} and len(titles[-1][2]) > 1:
            hint = "give --column 1 if these numbers are the terms"
            raise at_line(numeric[0][1], f"the rows hold only their numbers{heading}; {hint}")
    if column is None and len(filled) > 1:
        hint = "give --column, or --format numbers if this is a list"
        raise at_line(numeric[0][1], f"the table has several columns{heading}; {hint}")
    index = min(filled) if column is None else column - 1
    if index > max(filled):
        raise ReadError(f"there is no column {index + 1}: the table has {max(filled) + 1}")
    for place, (_, line, cells) in enumerate(titles):
        cell = cells[index] if index < len(cells) else ""
        # Between a header and the terms, 'about 5' is a spoilt term rather than a second header.
        is_spoilt = 0 < place == len(titles) - 1 and any(map(looks_numeric, cell.split()))
        if is_spoilt or _NOT_A_HEADING.fullmatch(cell):
            raise at_line(
                line, f"{quoted(cell)} is not a number; if it is a title, put # before it"
            )
    return numeric[0][0], index, max(width, index + 1, len(titles[-1][2]) if titles else 0)


class _Column:
    """Takes a column's terms from rows, a batch at a time."""

    def __init__(self, index: int, width: int, sample: list[Row], options: Options) -> None:
        self.index = index
        self.width = width
        self.options = options
        self.count = 0
        self.dots_line = 0  # of a '...', which matters only if a term follows
        self.empty_lines: list[int] = []  # these matter only if a term follows
        rows = [data for _, cells in sample if (data := _data(cells))]
        # A label in another column of numbers marks a title or a total, not a term.
        self.witnesses = [
            i
            for i in range(width)
            if i != index and 2 * sum(i < len(r) and looks_numeric(r[i]) for r in rows) > len(rows)
        ][:1]

    def take(self, rows: list[Row]) -> Array:
        values = self._take_plain([cells for _, cells in rows])
        if values is not None:
            self.count += len(values)
            return values
        terms: list[int | Fraction] = []
        for line, cells in rows:
            if not self.is_full:
                found = self._take_row(line, cells)
                terms += found
                self.count += len(found)
        return to_numpy(terms)

    @property
    def is_full(self) -> bool:
        return self.options.stop is not None and self.count >= self.options.stop

    def _take_plain(self, rows: list[list[str]]) -> Array | None:
        if self.empty_lines or self.dots_line or set(map(len, rows)) != {self.width}:
            return None
        columns = list(zip(*rows, strict=True))
        if any("#" in "".join(column) for column in columns[: self.index]):
            return None
        others = ("".join(columns[i]) for i in self.witnesses)
        if any(not cells.isdigit() and re.search(r"[^\W\d]", cells) for cells in others):
            return None
        text = " ".join(columns[self.index])
        values = plain_integers(text, self.options)
        is_one_each = values is not None and len(values) == len(rows) == text.count(" ") + 1
        return values if is_one_each else None

    def _take_row(self, line: int, raw: list[str]) -> list[int | Fraction]:
        cells = _data(raw)
        options = self.options
        if not cells and raw != [""]:
            return []
        if len(cells) > self.width:
            raise at_line(line, f"the row has more than the table's {self.width} cells; quote them")
        cell = cells[self.index] if self.index < len(cells) else ""
        if is_ellipsis(cell or "".join(cells[:1])):
            self.dots_line = self.dots_line or line
            return []
        if not cell:
            self.empty_lines.append(line)
            return []
        if self.dots_line:
            raise at_line(self.dots_line, ABRIDGED)
        for label in (cells[i] for i in self.witnesses if i < len(cells)):
            if label[:1].isalpha() and not _NOT_A_HEADING.fullmatch(label):
                is_named = isinstance(options.column, str)
                remedy = "put # before the row" if is_named else "name the column with --column"
                raise at_line(
                    line,
                    f"{quoted(label)} stands among numbers, as in a title or a total; "
                    f"{remedy}, or stop before it with --first",
                )
        if self.empty_lines and not options.empty:
            raise empty_cell(self.empty_lines[0])
        zeros = [0] * len(self.empty_lines) if options.empty == "zero" else []
        self.empty_lines = []
        try:
            return [*zeros, parse_number(ungroup(cell, options), options)]
        except ReadError as error:
            raise at_line(line, str(error)) from None


def _in_order(rows: Iterable[Row]) -> Iterator[Row]:
    """Pass on the rows of a table that was read for its index, which must then have no gap."""
    previous = None
    for line, cells in rows:
        index = cells[0].strip() if cells else ""
        if re.fullmatch("-?[0-9]{1,18}", index):
            if previous is not None and int(index) != previous + 1:
                fault = f"the table has a gap: index {index} follows {previous}"
                raise at_line(line, f"{fault}; if it is no index, give --column")
            previous = int(index)
        elif is_ellipsis(index):
            previous = None
        yield line, cells


def read_column(rows: Iterable[Row], options: Options) -> tuple[str, Array]:
    rows = iter(rows)
    head = _with_full_header(list(itertools.islice(rows, _BATCH_ROWS)))
    start, index, width = _locate(head, options.column)
    column = _Column(index, width, head[start:], options)
    is_implied = options.column is None and any(
        _data(cells)[:1] > [""] for _, cells in head[start:]
    )
    if index == 1 and is_implied:
        rows = _in_order(itertools.chain(head[start:], rows))
        pieces = []
    else:
        pieces = [column.take(head[start:])]
    while not column.is_full and (batch := list(itertools.islice(rows, _BATCH_ROWS))):
        pieces.append(column.take(batch))
    first_line = head[start][0] if start < len(head) else head[-1][0] + 1
    return f"column {index + 1} from line {first_line}", join(pieces)
