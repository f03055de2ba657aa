"""Opens a source, and yields the terms that the options ask for."""

from __future__ import annotations

import contextlib
import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, TypeAlias

import numpy as np

from minlfsr._reading.bitstreams import only_has
from minlfsr._reading.conversions import conversion_text, converted, reflected
from minlfsr._reading.numerals import join
from minlfsr._reading.options import Options, ReadError
from minlfsr._reading.sources import open_reading
from minlfsr._rings.ring import Ring, RingLike, as_ring
from minlfsr._rings.terms import Terms, to_array
from minlfsr._support.arrays import Array
from minlfsr._support.public import public
from minlfsr._support.text import counted

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

CHUNK_BYTES = 1 << 20


class Reader:
    """Iterates over arrays of terms. From the first on, the attributes say what is being read."""

    def __init__(self, source: Source, options: Options, name: str | None = None) -> None:
        if isinstance(source, (str, os.PathLike)):
            self.name = name or os.fspath(source)
        elif hasattr(source, "read"):
            self.name = name or "the input"
        else:
            raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
        self._source = source
        self._options = options
        self.layout = ""
        self.unit: str | None = None
        self.form = ""
        self.cautions: tuple[str, ...] = ()
        self.count = 0

    def __iter__(self) -> Iterator[Array]:
        try:
            with contextlib.ExitStack() as stack:
                stream: Any = self._source
                if isinstance(stream, (str, os.PathLike)):
                    stream = stack.enter_context(open(stream, "rb"))
                reading = open_reading(_chunks(stream), CHUNK_BYTES, self._options)
                self.layout = reading.layout + conversion_text(self._options)
                self.unit = reading.unit
                self.form = reading.form
                self.cautions = reading.cautions
                pieces = self._wanted(reading.pieces)
                for size in self._options.reflect:
                    pieces = self._reflected(pieces, size)
                for piece in pieces:
                    yield converted(piece, self.count, self._options)
                    self.count += len(piece)
        except ReadError as error:
            raise ReadError(f"{self.name}: {error}") from None

    def read_all(self) -> Array:
        pieces = []
        limit = self._options.max_terms
        for piece in self:
            if self.count + len(piece) > limit:
                raise ReadError(
                    f"{self.name}: there are more than {limit} terms; raise --max-terms"
                )
            pieces.append(piece)
        return join(pieces)

    def _reflected(self, pieces: Iterable[Array], size: int) -> Iterator[Array]:
        rest = np.empty(0, np.uint8)
        for piece in pieces:
            terms = join([rest, piece])
            rest = terms[len(terms) // size * size :]
            yield reflected(terms, size)
        if len(rest):
            caution = f"left out the last {counted(len(rest), 'term')}, less than a group of {size}"
            self.cautions = (*self.cautions, caution)

    def _wanted(self, pieces: Iterable[Array]) -> Iterator[Array]:
        skip = self._options.skip
        stop = self._options.stop
        seen = 0
        for piece in pieces:
            yield piece[max(skip - seen, 0) : None if stop is None else stop - seen]
            seen += len(piece)
            if stop is not None and seen >= stop:
                return
        if seen < skip:
            raise ReadError(f"--skip {skip} passes the end: there are {seen} terms")


def _chunks(stream: Any) -> Iterator[bytes]:
    """Yield full chunks, even from a pipe that delivers less: the first decides the layout."""
    while True:
        data = bytearray()
        while len(data) < CHUNK_BYTES and (more := stream.read(CHUNK_BYTES - len(data))):
            data += more.encode("utf-8", "surrogateescape") if isinstance(more, str) else more
        if data:
            yield bytes(data)
        if len(data) < CHUNK_BYTES:
            return


def text_reader(text: str, options: Options, name: str) -> Reader:
    return Reader(io.StringIO(text), options, name)


def given_terms(terms: Terms, ring: Ring, name: str = "terms") -> Array:
    """Return a Python caller's terms as ring elements. A string is read like a command's."""
    if isinstance(terms, str):
        terms = read_string(terms, Options(ring=ring), name)
    return to_array(terms, ring, name)


def read_string(text: str, options: Options, name: str) -> Array:
    if is_file_name(text):
        raise TypeError(f"{name} must be numbers, not a file's name; read_terms() reads files")
    return text_reader(text, options, name).read_all()


def is_file_name(text: str) -> bool:
    """Whether text looks more like a file's name than like terms."""
    if "\n" in text.strip() or re.match(r"\s*(?:[\[({\"']|b['\"])", text):
        return False
    if re.search(r"[^.\s]\.[A-Za-z]\w*\Z", text) or text.startswith(("./", "../", "~", ".\\")):
        return not re.search(r"[0-9]\.[eE][0-9]+\Z", text)
    if re.search(r"[,;=:^\s]", text.strip()) and not re.match(r"[A-Za-z]:[\\/]", text):
        return re.search("[0-9+]", text) is None and not only_has(text, "abcdefABCDEF :,")
    is_digits = re.fullmatch(r"(?:0[xXbBoO]|[0-9]*'[bh])?[-+0-9a-fA-F_./?\\x]+", text.strip())
    is_short_word = re.fullmatch(r"[a-fA-F][-0-9a-fA-F_./]{0,4}|\.+", text)
    return bool(text.strip()) and (not is_digits or bool(is_short_word))


@public
def read_terms(
    source: Source,
    *,
    ring: RingLike | None = None,
    format: str = "auto",
    column: int | str | None = None,
    unit: str | None = None,
    skip: int = 0,
    first: int | None = None,
    thousands: str | None = None,
    empty: str | None = None,
    decimals: bool = False,
    signs: bool = False,
    invert: bool = False,
    reflect: Sequence[int] = (),
    missing: bool = False,
    max_terms: int = Options.max_terms,
    max_digits: int = Options.max_digits,
    max_nesting: int = Options.max_nesting,
) -> Array:
    """Read terms from a path or an open file into a one-dimensional NumPy array.

    The layout is detected where it is certain. Otherwise a ValueError names the line and the
    option that settles it. The arguments are the command line's options; see docs/files.md.
    `ring` settles forms that depend on it, such as bits in groups; the terms are not reduced.
    With `missing`, "?" and the like are read as None, for recover().

    >>> import io
    >>> read_terms(io.StringIO("{6, 3, 1, 0x5, 6, ...}")).tolist()
    [6, 3, 1, 5, 6]
    """
    options = Options(
        format=format,
        column=column,
        unit=unit,
        skip=skip,
        first=first,
        thousands=thousands,
        empty=empty,
        decimals=decimals,
        signs=signs,
        invert=invert,
        reflect=reflect,
        missing=missing,
        max_terms=max_terms,
        max_digits=max_digits,
        max_nesting=max_nesting,
        ring=None if ring is None else as_ring(ring),
    )
    return Reader(source, options).read_all()
