"""Tells from a source's first bytes what it holds, and whether that can stream."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from minlfsr._reading import bitstreams, decoding, encoded_bytes, lists, units
from minlfsr._reading.bitstreams import only_has
from minlfsr._reading.containers import GZIP_MAGIC, ZIP_MAGIC, gunzipped, sheet_as_text
from minlfsr._reading.dumps import parse_dump
from minlfsr._reading.npy_files import NPY_MAGIC, from_npy
from minlfsr._reading.numerals import join, looks_numeric
from minlfsr._reading.options import Options, ReadError, Reading
from minlfsr._reading.texts import read_text
from minlfsr._support.text import number_text

_NUMBER_CHARACTERS = "0123456789abcdefABCDEFxXoO_+-./,;'\" \t\n\f\xa0"


def open_reading(chunks: Iterator[bytes], chunk_bytes: int, options: Options) -> Reading:
    head = next(chunks, b"")
    is_long = len(head) == chunk_bytes
    chunks = itertools.chain([head], chunks)
    kind = options.format
    if kind == "raw":
        return _read_raw(head, chunks, options)
    if head.startswith(GZIP_MAGIC):
        return _unpacked(chunks, chunk_bytes, options)
    if head.startswith(ZIP_MAGIC):
        found = read_text(sheet_as_text(b"".join(chunks)), options)
        return _cut_into_units(found._replace(layout=f"a spreadsheet: {found.layout}"), options)
    if kind == "npy" or (kind == "auto" and head.startswith(NPY_MAGIC)):
        return _cut_into_units(
            Reading("a .npy array", from_npy(chunks, options), form="npy"), options
        )
    if kind in ("auto", "bits") and not options.unit and (unit := units.spread_bits_unit(head)):
        return units.read_spread_bits(chunks, unit)
    if kind == "auto" and options.unit and not decoding.is_text(head):
        return _read_raw(head, chunks, options)
    texts = decoding.decode(chunks)
    first = next(texts)
    texts = itertools.chain([first], texts)
    if options.missing:
        from minlfsr._reading.missing import read_with_gaps  # other commands start without it

        return _cut_into_units(read_with_gaps("".join(texts), options), options)
    streamed = _streamed(first, texts, options) if is_long else None
    return _cut_into_units(streamed or read_text("".join(texts), options), options)


def _read_raw(head: bytes, chunks: Iterator[bytes], options: Options) -> Reading:
    found = units.read_bytes(chunks, "raw", options)
    if head.startswith(GZIP_MAGIC):
        caution = "these bytes are compressed; to read what they hold, leave out --format raw"
        return found._replace(cautions=(f"{caution} and give --unit",))
    return found


def _unpacked(chunks: Iterator[bytes], chunk_bytes: int, options: Options) -> Reading:
    inner = gunzipped(chunks, chunk_bytes)
    head = next(inner, b"")
    if head.startswith(GZIP_MAGIC):
        raise ReadError("this is compressed twice; unpack it")
    is_known = decoding.is_text(head) or head.startswith((NPY_MAGIC, ZIP_MAGIC))
    if not is_known and not options.unit and not units.spread_bits_unit(head):
        raise ReadError("what this unpacks to is not text; give --unit msb or another unit")
    found = open_reading(itertools.chain([head], inner), chunk_bytes, options)
    return found._replace(layout=f"gzip: {found.layout}")


def _streamed(first: str, texts: Iterator[str], options: Options) -> Reading | None:
    """Read a long text in constant memory, if it starts with bare terms in a layout that can."""
    kind = options.format
    opening = next(decoding.without_comments([first]))[1]
    lines = decoding.without_comments(texts)
    if options.column is not None:
        return None
    if kind in ("auto", "bits") and only_has(opening, "01_,;: \t\n\f\xa0"):
        is_bits = kind == "bits" or bitstreams.is_bit_string(opening, options)
        if is_bits and not parse_dump(opening):
            return bitstreams.read_bits(lines)
    is_hex = kind == "hex" or (kind == "auto" and encoded_bytes.is_hex(opening, options))
    if is_hex and encoded_bytes.is_plain_hex(opening) and not parse_dump(opening):
        return encoded_bytes.stream_hex(lines, options)
    first_word = "".join(opening.replace(",", " ").replace(";", " ").split()[:1])
    if kind == "numbers" and only_has(opening, _NUMBER_CHARACTERS) and looks_numeric(first_word):
        return Reading("a list", lists.stream_list(lines, options))
    return None


def _cut_into_units(found: Reading, options: Options) -> Reading:
    """With --unit, a list of numbers is a list of bytes."""
    if not options.unit or found.unit or found.form == "hex numbers":
        return found
    if found.form == "bits":
        bits = join(list(found.pieces))
        if len(bits) % 8:
            raise ReadError(f"--unit needs whole bytes, but there are {len(bits)} bits")
        return units.read_bytes([units.to_bytes(bits, "msb")], "a bit string's bytes as", options)

    def checked_bytes() -> Iterator[bytes]:
        for piece in found.pieces:
            for value in piece[(piece < 0) | (piece > 255) | (piece % 1 != 0)][:1].tolist():
                raise ReadError(f"--unit takes bytes, but {number_text(value)} is none")
            yield piece.astype(np.uint8).tobytes()

    return units.read_bytes(checked_bytes(), f"{found.layout} of bytes as", options)
