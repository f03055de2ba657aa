"""The keystream that known plaintext gives."""

from __future__ import annotations

import dataclasses
import io
import os

import click

from minlfsr._cli.console import note
from minlfsr._cli.inputs import Input
from minlfsr._reading.options import BIT_UNITS, Options
from minlfsr._reading.reader import Reader, is_file_name, text_reader
from minlfsr._rings.ring import algebra_of
from minlfsr._rings.terms import to_array
from minlfsr._support.arrays import Array
from minlfsr._support.text import counted


def keystream(source: Input, terms: Array, known: str | None, known_text: str | None) -> Array:
    """Return the terms less the plaintext that they begin with; all terms, if none is known."""
    if known is not None and known_text is not None:
        raise click.UsageError("give one of --known and --known-text")
    ring = source.ring
    unit = source.reader.unit
    is_packed = unit is not None and (ring.size != 2 or unit in BIT_UNITS)
    options = Options(unit=unit if is_packed else None, reflect=source.options.reflect, ring=ring)
    if known_text is not None:
        data = known_text.encode("utf-8", "surrogateescape")
        text_unit = options.unit or ("msb" if ring.size == 2 else "u8")
        options = dataclasses.replace(options, format="raw", unit=text_unit)
        reader = Reader(io.BytesIO(data), options, "--known-text")
    elif known is None:
        return terms
    elif os.path.exists(known) or is_file_name(known):
        kind = source.options.format if is_packed else "auto"
        reader = Reader(known, dataclasses.replace(options, format=kind))
    else:
        kind = "hex" if is_packed else "auto"
        reader = text_reader(known, dataclasses.replace(options, format=kind), "--known")
    plain = to_array(reader.read_all(), ring, reader.name)[: len(terms)]
    note(f"took {counted(len(plain), 'term')} of keystream, with {reader.layout} as plaintext")
    scrambled = to_array(terms[: len(plain)], ring)
    return algebra_of(ring).differences(scrambled, plain)
