"""Reads long, clean lists and tables at NumPy's speed.

The careful reader takes the start of the text, and so decides the layout. The rest must hold only
more of the same. At any doubt this gives up, and the careful reader takes all and names the fault.
"""

from __future__ import annotations

import itertools
import warnings

import numpy as np

from minlfsr._reading.layouts import read_text
from minlfsr._reading.lines import only_has, whole_lines
from minlfsr._reading.numerals import join
from minlfsr._reading.options import Options, ReadError, Reading
from minlfsr._reading.pasted.lists import parse_tokens
from minlfsr._reading.pasted.number_lines import PLAIN_LISTS
from minlfsr._support.arrays import Array

_SHORTEST = 1 << 18
_SAMPLE = 1 << 14
_COMPARED_ROWS = 32
_WORD_DIGITS = 19
_LIST_CHARACTERS = "0123456789-, \n"
_TABLE_CHARACTERS = "0123456789-+.eE:,;| \t\n"
_CLOSERS = {"[": "]", "(": ")"}


def read_clean(text: str, options: Options) -> Reading | None:
    if len(text) < _SHORTEST or options.stop is not None or options.max_digits < _WORD_DIGITS:
        return None
    closer = _CLOSERS.get(text[0], "")
    text = text.rstrip()
    cut = text.find("\n", _SAMPLE, 2 * _SAMPLE)
    has_lines = cut > 0
    cut = cut if has_lines else max(text.find(mark, _SAMPLE, 2 * _SAMPLE) for mark in ", ")
    if cut < 0 or not text.endswith(closer):
        return None
    head = text[:cut]
    rest = text[cut : len(text) - len(closer)]
    try:
        found = read_text(head + closer, options)
        first = join(list(found.pieces))
    except ReadError:
        return None
    if found.form != "lines" or found.unit or first.dtype != np.int64:
        return None
    last_lines = head.rsplit("\n", _COMPARED_ROWS)[1:]
    if (
        has_lines
        and not closer
        and (more := _more_rows(last_lines, rest, first, options)) is not None
    ):
        return found._replace(pieces=[first, more])
    if found.layout in PLAIN_LISTS and (closer or not has_lines):
        return _with_more_of_a_list(found._replace(pieces=[first]), head, rest, options)
    return None


def _more_rows(last_lines: list[str], rest: str, first: Array, options: Options) -> Array | None:
    """The column to read is the one in which the lines before hold the last terms."""
    delimiter = next((mark for mark in "\t;|," if mark in last_lines[-1]), None)
    rows = [[cell.strip() for cell in line.split(delimiter)] for line in last_lines]
    wanted = tuple(map(str, first[-len(rows) :].tolist()))
    columns = list(zip(*rows, strict=False))
    if columns.count(wanted) != 1 or not only_has(rest, _TABLE_CHARACTERS):
        return None
    column = columns.index(wanted)
    has_index = options.column is None and len(columns) > 1
    kinds = [
        np.int64 if i == column or (has_index and not i) else "S1" for i in range(len(columns))
    ]
    later = itertools.chain.from_iterable(piece.split("\n") for piece in whole_lines(rest))
    try:
        with warnings.catch_warnings(action="error"):
            lines = itertools.chain(last_lines, later)
            table = np.loadtxt(lines, [("", kind) for kind in kinds], None, delimiter, ndmin=1)
    except (ValueError, Warning):
        return None
    if has_index and np.any(np.diff(table["f0"]) != 1):
        return None
    return np.ascontiguousarray(table[f"f{column}"][len(rows) :])


def _with_more_of_a_list(found: Reading, head: str, rest: str, options: Options) -> Reading | None:
    """A leading zero may show thousands marks, and a comma too many an empty cell."""
    if not only_has(rest, _LIST_CHARACTERS) or options.thousands:
        return None
    codes = np.frombuffer(rest.encode(), np.uint8)
    is_digit = codes >= ord("0")
    if np.any(~is_digit[:-2] & (codes[1:-1] == ord("0")) & is_digit[2:]):
        return None
    if b",," in (head[-1:] + rest).encode().translate(None, b" \n"):
        return None
    try:
        return found._replace(pieces=[*found.pieces, *parse_tokens(rest, options)])
    except ReadError:
        return None
