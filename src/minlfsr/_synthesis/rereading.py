"""Other ways to read the same bytes, which may have a far shorter register."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from minlfsr._reading.conversions import are_bits, reflected
from minlfsr._reading.options import BIT_UNITS
from minlfsr._reading.units import from_bytes, to_bytes, unit_bytes
from minlfsr._rings.ring import Ring
from minlfsr._support.arrays import Array
from minlfsr._synthesis.fit import Fit, synthesize

_SAMPLE_BITS = 4096
_SHORTEST_DOUBTED_BITS = 9
# Reflecting bytes and then words swaps the bytes of each word.
_WORD_ORDERS = ((8,), (16,), (32,), (64,), (8, 16), (8, 32), (8, 64))
_BIT_ORDERS = (*_WORD_ORDERS, (4,), (10,), (12,), (14,), (24,))
_WORDS = ("u8", "u16le", "u16be", "u32le", "u32be", "u64le", "u64be")


class Rereading(NamedTuple):
    options: str  # that read the terms this way
    fit: Fit  # of the first terms only


def order_options(sizes: Sequence[int], unit: str | None) -> str:
    if tuple(sizes) == (8,) and unit in BIT_UNITS:
        return "--unit lsb" if unit == "msb" else "--unit msb"
    return " ".join(f"--reflect {size}" for size in sizes)


def better_reading(terms: Array, fit: Fit, unit: str | None) -> Rereading | None:
    """Try other bit orders and word sizes on the first terms, at a fixed cost.

    `unit` is how the terms were cut from bytes, if they were.
    """
    if not fit.ring.characteristic:
        return None
    state_bits = fit.complexity * math.log2(fit.ring.size)
    if state_bits < _SHORTEST_DOUBTED_BITS:
        return None
    best = None
    # Short of strong evidence, any reading that has it is better.
    most_bits = state_bits / 2 if fit.evidence == "strong" else math.inf
    for options, other_terms, ring in _readings(terms[:_SAMPLE_BITS], fit.ring, unit):
        other = synthesize(other_terms, ring)
        bits = other.complexity * math.log2(other.ring.size)
        has_margin = other.spare_terms * math.log2(other.ring.size) >= 24  # many are tried
        if bits <= most_bits and has_margin and other.evidence == "strong":
            best = Rereading(options, other)
            most_bits = bits - 1
    return best


def _readings(terms: Array, ring: Ring, unit: str | None) -> Iterator[tuple[str, Array, int]]:
    if ring.size == 2:
        if not are_bits(terms):
            return
        terms = terms.astype(np.uint8)
        for sizes in _BIT_ORDERS:
            yield order_options(sizes, unit), functools.reduce(reflected, sizes, terms), 2
    if unit is None or unit[0] in "if" or (ring.size == 2) != (unit in BIT_UNITS):
        return
    data = to_bytes(terms[: len(terms) // 8 * 8] if ring.size == 2 else terms, unit)
    data = data[: _SAMPLE_BITS // 8]
    for other in (*(() if ring.size == 2 else BIT_UNITS), *_WORDS):
        size = unit_bytes(other)
        (words,) = from_bytes([data[: len(data) // size * size]], other)
        if other in BIT_UNITS:
            yield f"--unit {other} --ring 2", words, 2
        elif other != unit:
            yield f"--unit {other} --ring 2^{8 * size}", words, 256**size
