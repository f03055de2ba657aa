"""Reads long, clean lists and tables at NumPy's speed.

The careful reader takes the start of the text, and so decides the layout. The rest must hold only
more of the same. At any doubt this gives up, and the careful reader takes all and names the fault.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator

import numpy as np

from minlfsr._reading.layouts import read_text
from minlfsr._reading.numerals import join
from minlfsr._reading.options import Options, ReadError, Reading
from minlfsr._reading.pasted.number_lines import PLAIN_LISTS
from minlfsr._support.arrays import Array

_SHORTEST = 1 << 18
_SAMPLE = 1 << 13
_PIECE = 1 << 16
_COMPARED_ROWS = 32
_WORD_DIGITS = 19
_NUMBER_CHARACTERS = b"0123456789-+.eE:"
_ROW_ENDS = ("\n", ",", " ")  # a list on one line is a table whose rows end in its separator
_CLOSERS = {"[": "]", "(": ")"}


def read_clean(text: str, options: Options) -> Reading | None:
    if len(text) < _SHORTEST or options.stop is not None or options.max_digits < _WORD_DIGITS:
        return None
    closer = _CLOSERS.get(text[0], "")
    text = text.rstrip()
    row_end = next((mark for mark in _ROW_ENDS if mark in text[_SAMPLE : 2 * _SAMPLE]), None)
    if row_end is None or not text.endswith(closer) or not text.isascii():
        return None
    head = text[: text.index(row_end, _SAMPLE)]
    try:
        found = read_text(head + closer, options)
        first = join(list(found.pieces))
    except ReadError:
        return None
    if found.form != "lines" or found.unit or first.dtype != np.int64:
        return None
    if row_end != "\n" and (found.layout not in PLAIN_LISTS or options.thousands):
        return None
    last_rows = head.rsplit(row_end, _COMPARED_ROWS)[1:]
    if len(last_rows) < _COMPARED_ROWS:
        return None
    start = len(head) - len(row_end.join(last_rows))
    pieces = _pieces(text, start, len(text) - len(closer), row_end)
    try:
        with warnings.catch_warnings(action="error"):
            more = _column(pieces, last_rows, row_end, first, options)
    except (ValueError, Warning):
        return None
    return found._replace(pieces=[first, more[len(last_rows) :]])


def _pieces(text: str, start: int, stop: int, row_end: str) -> Iterator[str]:
    while start <= stop:
        end = text.find(row_end, start + _PIECE, stop)
        end = stop if end < 0 else end
        yield text[start:end]
        start = end + 1


def _column(
    pieces: Iterable[str], first_rows: list[str], row_end: str, terms: Array, options: Options
) -> Array:
    """Read the column in which the first rows hold the last of the terms, or raise ValueError."""
    delimiter = next(
        (mark for mark in "\t;|, " if mark in first_rows[0].strip()), row_end.replace("\n", ",")
    )
    columns = list(zip(*(map(str.strip, row.split(delimiter)) for row in first_rows), strict=True))
    wanted = tuple(map(str, terms[-len(first_rows) :].tolist()))
    (column,) = (i for i, own in enumerate(columns) if own == wanted)
    has_index = options.column is None and len(columns) > 1
    read = [0, column] if has_index else [column]
    marks = _marks(first_rows[0] + row_end)
    tables = []
    for piece in pieces:
        # NumPy is quickest on one long line. So the rows' shape is checked here.
        own_marks = _marks(piece + row_end)
        count = len(own_marks) // len(marks)
        if own_marks != marks * count or (row_end != "\n" and _may_be_grouped(piece)):
            raise ValueError("the rows are not all alike")
        used = None if len(read) == len(columns) else _places(read, len(columns), count)
        line = piece.replace(row_end, delimiter)
        cells = np.loadtxt([line], np.int64, None, delimiter, usecols=used, ndmin=1)
        tables.append(cells.reshape(count, len(read)))
    table = np.concatenate(tables)
    if has_index and np.any(np.diff(table[:, 0]) != 1):
        raise ValueError("the index has a gap")
    return np.ascontiguousarray(table[:, -1])


def _places(columns: list[int], width: int, rows: int) -> list[int]:
    places: list[int] = np.add.outer(columns, width * np.arange(rows)).T.ravel().tolist()
    return places


def _marks(text: str) -> bytes:
    return text.encode().translate(None, _NUMBER_CHARACTERS)


def _may_be_grouped(text: str) -> bool:
    """In a list, a leading zero may show a thousands mark."""
    codes = np.frombuffer(f" {text}".encode(), np.uint8)
    is_digit = codes >= ord("0")
    return bool(np.any(~is_digit[:-2] & (codes[1:-1] == ord("0")) & is_digit[2:]))
