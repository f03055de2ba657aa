"""Peels off what surrounds pasted terms: fences, prompts, notation, titles and labels.

Every step keeps the line breaks, so that errors name the right line. None may drop a list of
numbers silently.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from typing import NamedTuple

from minlfsr._reading.bitstreams import only_has
from minlfsr._reading.lists import SEPARATORS, line_of, lines_only, without_trailer
from minlfsr._reading.numerals import looks_numeric
from minlfsr._reading.options import at_line
from minlfsr._reading.tables import is_spoilt_term
from minlfsr._support.text import quoted

_HEAD = 1 << 16  # titles and prompts are looked for this far
_PROMPT = (
    r"(?m)^[ \t]*(?:>>>?|sage:|julia>|(?:\([0-9:]+\) )?gp ?>|\(gdb\)|In ?\[[0-9]+\]:=?|[>?$])"
    r"(?: |$)"
)
_CONTINUATION = r"(?m)^[ \t]*(?:\.\.\.+:?)(?= )"
_NUMBER_LIST = (
    r"(?<![\w.])[0-9]+(?:(?:, *| +)-?[0-9]+){3}(?![\w.])|[01]{24}|[\[{]\s*-?[0-9]+, *-?[0-9]"
)
_LABEL_END = r":=|<-|=>?|:"
_CALLS = r"(?:[A-Za-z][\w.{}]*(?:\(\s*(?=[\[(\"'])|(?=\[))|c(?=\()|vec!)?"
_INDEXED = r"(?<![\w)\]])([A-Za-z][A-Za-z ]*?)?[ _(\[{=]{0,2}(-?[0-9]+)[)\]}]? *(?:=>|:=|->|[=:]) *"

# Each is a word that must occur for the rule to be worth trying, a pattern, and its replacement.
_NOTATION = [
    ("/*", r"(?s)/\*.*?\*/", None),
    ("//", r"(?m)(?:^|(?<=[\s,;]))//[^\n]*", ""),
    ("`", r"`", ""),
    ("\\", r"\\(?:l?dots[cb]?|cdots)", "..."),
    ("\\", r"\\[dt]?frac\{(-?[0-9]+)\}\{([0-9]+)\}", r"\1/\2"),
    ("\\", r"\\(?:begin|end)\{[a-z*]+\}(?:\{[clr|]+\})?|\\(?:left|right|q?quad)\b", " "),
    ("\\", r"(?<=[0-9])\\,(?=[0-9]{3}\b)", ""),
    ("\\", r"\\[\[\]()\\,;: ]", " "),
    ("\\", r"\\([{}])", r"\1"),
    ("\\", r"\\alpha", "\N{GREEK SMALL LETTER ALPHA}"),
    ("$", r"\$\$?([^$]+)\$\$?(?![\w.][0-9a-fA-F]|\w)", r"\1"),
    ("&", r"(?<=[0-9]) *& *(?=[-0-9])", " "),
    ("//", r"(?<=[0-9])//(?=[0-9])", "/"),
    ("Mod(", r"\bMod\((-?[0-9]+), *[0-9]+\)", r"\1"),
    ("rue", r"\b[Tt]rue\b(?=\s*(?:[,\]]|[TtFf][ra]))", "1"),
    ("alse", r"\b[Ff]alse\b(?=\s*(?:[,\]01]|[TtFf][ra]))", "0"),
    ("olumn", r"(?m)^ *Columns? [0-9]+(?: (?:through|and) [0-9]+)?:? *$", ""),
    ("-element", r"(?m)^ *[0-9]+-element .*:$", ""),
    ("|", r"(?m)^[ |:]*-{3}[-| :]*$", ""),
]
_SUFFIX = (
    r"\b([0-9]+|0[xX][0-9a-fA-F]+)"
    r"(?:[uU]?[lL]{1,2}|[lL]{0,2}[uU]|n|_?[ui](?:8|16|32|64))(?=\s*[,;)\]}])"
)
_TRAILER = (
    r"(?:\n *(?:(?:Name|Length): .*)?dtype: \w+|\n *\[[0-9]+ rows x [0-9]+ columns\]"
    r"|\nunsigned int \w+_len = [0-9]+;"
    r"|\s*\(list; graph;[^()]*\)|,? etc\.?|(?<=[\])}])[:~'];?|(?<=[0-9]):)\s*\Z"
)


class Heading(NamedTuple):
    """The text with its titles and label blanked, and what these were."""

    body: str
    titles: list[tuple[int, str]]
    label: str


def unframed(text: str) -> str:
    """Return what a Markdown fence holds, and of a console's transcript, the output."""
    if "```" in text[:_HEAD] or "~~~" in text[:_HEAD]:
        text = _inside_fence(text)
    if re.search(_PROMPT, text[:_HEAD]):
        text = _after_prompts(text)
    return text


def _inside_fence(text: str) -> str:
    fences = re.finditer(r"(?s)(```+|~~~+)(?:[\w+-]*[ \t]*(?=\n))?(.*?)(?:\1|\Z)", text)
    blocks = [block for block in fences if re.search("[0-9]", block[2])]
    if not blocks:
        return text
    if len(blocks) > 1:
        raise at_line(line_of(text, blocks[1].start()), "a second fenced block begins; keep one")
    _refuse_list(text[: blocks[0].start()], 1)
    _refuse_list(text[blocks[0].end() :], line_of(text, blocks[0].end()))
    return lines_only(text[: blocks[0].start(2)]) + blocks[0][2]


def _after_prompts(text: str) -> str:
    """Keep the output. If there is none, keep what was typed; so a quotation loses only its >."""
    lines = text.split("\n")
    is_typed = [False] * len(lines)
    for i, line in enumerate(lines):
        is_continued = i > 0 and is_typed[i - 1] and re.match(_CONTINUATION, line)
        is_typed[i] = bool(re.match(_PROMPT, line) or is_continued)
    start = is_typed.index(True)
    printed = [
        i for i in range(start, len(lines)) if not is_typed[i] and re.search(r"\w", lines[i])
    ]
    if not printed or lines[printed[0] - 1].rstrip().endswith((",", "[", "(", "{")):
        return re.sub(_CONTINUATION, "", re.sub(_PROMPT, "", text))
    if re.search("[0-9]", "".join(lines[:start])) and lines[start].startswith("?"):
        return text  # a missing term, not PARI's prompt
    _refuse_list("\n".join(lines[:start]), 1)
    for before, after in itertools.pairwise(printed):
        if any(is_typed[before:after]):
            raise at_line(after + 1, "a second command's output begins; keep one")
    kept = range(printed[0], printed[-1] + 1)
    return "\n".join(line if i in kept else "" for i, line in enumerate(lines))


def _refuse_list(dropped: str, first_line: int) -> None:
    if found := re.search(_NUMBER_LIST, dropped):
        raise at_line(
            line_of(dropped, found.start(), first_line),
            "there is more than one list; keep the terms alone, or put # before the other lines",
        )


def without_notation(text: str) -> str:
    """Rewrite other languages' ways of printing a list into the plain one."""
    is_markdown_table = re.search(r"(?m)^ *\|[ :]*-{3}", text[:_HEAD])
    for cue, pattern, replacement in _NOTATION:
        if cue in text[:_HEAD] or cue in text[-_HEAD:]:
            if replacement is None:
                text = re.sub(pattern, lambda found: lines_only(found[0]) or " ", text)
            else:
                text = re.sub(pattern, replacement, text)
    if scale := re.search(r"(?m)^ *1\.0e[-+][0-9]+ \*$", text[:_HEAD]):
        raise at_line(
            line_of(text, scale.end()),
            "MATLAB's scaled display has lost digits; print with mat2str",
        )
    if is_markdown_table:
        text = re.sub(r"(?m)^ *\||\| *$", "", text)
    if re.search(_SUFFIX, text[:_HEAD]) or re.search(_SUFFIX, text[-_HEAD:]):
        text = re.sub(_SUFFIX, r"\1", text)
    if re.search(r"(?m)^ *\[1\] +\S", text[:_HEAD]):
        text = _without_r_indices(text)
    tail = text[-256:]
    if trailer := re.search(_TRAILER, tail):
        text = text[: len(text) - len(tail) + trailer.start()]
    return text


def _without_r_indices(text: str) -> str:
    """R starts each line with the index of its first term. The lines become one list."""
    lines = text.split("\n")
    expected = 1
    for i, line in enumerate(lines):
        if found := re.match(r" *\[([0-9]{1,12})\] +(.*)", line):
            if int(found[1]) != expected:
                raise at_line(i + 1, f"R's index is {found[1]}, but term {expected} is next")
            terms = found[2].split()
            lines[i] = ("[" if expected == 1 else "") + "; ".join(terms) + ";"
            expected += len(terms)
    return "\n".join(lines).rstrip() + "]"


def indexed_terms(text: str) -> str | None:
    """Rewrite 'a(0) = 1, a(1) = 3' and its like as a list, after checking the indices."""
    if len(re.findall(_INDEXED, text[:4096])) < 2:
        return None
    labels = list(re.finditer(_INDEXED, text))
    ends = [label.start() for label in labels[1:]] + [len(text)]
    values = [text[label.end() : end] for label, end in zip(labels, ends, strict=True)]
    values[-1] = without_trailer(values[-1].rstrip().removesuffix("}"))
    is_one_each = all(looks_numeric(value.strip(SEPARATORS)) for value in values)
    before = text[: labels[0].start()]
    is_at_start = not before.rpartition("\n")[2].strip(" \t{")
    if not is_one_each or not is_at_start or len({label[1] for label in labels}) > 1:
        return None
    if re.search(r"(?m)^\s*-?[0-9]", before):
        return None
    _refuse_list(before, 1)
    for previous, label in itertools.pairwise(labels):
        if int(label[2]) != int(previous[2]) + 1:
            where = line_of(text, label.start())
            raise at_line(where, f"there is a gap: index {label[2]} follows {previous[2]}")
    terms = (f"{value.strip(SEPARATORS)};{lines_only(value)}" for value in values)
    return lines_only(before) + "".join(terms)


def split_heading(text: str, starts_terms: Callable[[str], bool]) -> Heading:
    """Set apart the lines before the terms, and a label on their first line."""
    titles: list[tuple[int, str]] = []
    at = 0
    while at < min(len(text), _HEAD):
        end = text.find("\n", at) + 1 or len(text)
        line = text[at : min(end, at + 4096)].strip()
        if line and starts_terms(line):
            return Heading(lines_only(text[:at]) + text[at:], titles, "")
        label = _label(line, starts_terms)
        if label and not _is_title(line[len(label) :], text[end : end + 4096], starts_terms):
            start = text.index(label, at) + len(label)
            body = text[start:]
            if re.search(f"\n *{re.escape(label)}", body[:4096]):  # a log, labelled line by line
                body = re.sub(f"\n *{re.escape(label)}", ";\n", body)
                label = ""
            return Heading(lines_only(text[:at]) + body, titles, label.strip())
        if line:
            titles.append((line_of(text, at), line))
        at = end
    return Heading(text, [], "")


def _label(line: str, starts_terms: Callable[[str], bool]) -> str:
    if not re.match(r"[^\W\d]|%[0-9]", line):
        return ""
    ends = [found.end() for found in re.finditer(_LABEL_END, line[:300])]
    prose = re.match(r"(?:A[0-9]{6} +,?|(?:[^\W\d]+,? ){2,})(?=(?:-?[0-9]+,? *){3}|[\[{])", line)
    for end in [*ends, *([prose.end()] if prose else [])]:
        rest = line[end:].strip()
        has_second_label = re.search(r"[=:]", re.sub(r", *\w+=.*|[0-9a-fA-F]:", "", rest))
        if rest and starts_terms(rest) and not has_second_label:
            _refuse_list(line[:end], 1)
            return line[:end]
    return ""


def _is_title(value: str, following: str, starts_terms: Callable[[str], bool]) -> bool:
    """Whether 'N = 12' describes the terms on later lines, rather than beginning them."""
    next_line = following.strip().partition("\n")[0]
    is_one_number = re.fullmatch(r"\s*[-+]?\w{1,20}[.;]?(?: [^\W\d][^0-9]*)?", value)
    if not is_one_number or not next_line or re.fullmatch(r"\s*[01]{8,}", value):
        return False
    if re.fullmatch(r"[-+]?\w{1,20}", next_line) and starts_terms(next_line):
        return len(next_line) >= 16 and only_has(next_line, "01")
    same_label = re.fullmatch(r"[^\W\d][^0-9]*[-+]?[0-9]+", next_line)
    return not (same_label and len(re.findall(r"(?m)^[^\W\d][^0-9\n]*[-+]?[0-9]+$", following)) > 2)


def check_titles(titles: list[tuple[int, str]]) -> None:
    """Refuse to drop a line that may be a spoilt term, or a list of its own."""
    for line, title in titles:
        _refuse_list(title, line)
        if is_spoilt_term(title) or re.match(r"\S+[,;] *-?[0-9]+\s*(?:[,;]|$)", title):
            word = re.split(r"[,;\s]", title)[0]
            raise at_line(
                line, f"{quoted(word)} is not a number; if it is a title, put # before it"
            )


def first_token(line: str) -> str:
    """Return what follows any brackets, quotes and constructors at the start of a line."""
    opening = re.match(rf"{_CALLS}[\s\[({{\"']*(?:\.\.\.[, ]*)?", line)
    assert opening
    return re.split(r"[,;\s\])}]", line[opening.end() :])[0]
