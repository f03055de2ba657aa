"""GF(2) with a polynomial packed into one integer, for long chains of arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from minlfsr._rings.algebra import Algebra
from minlfsr._rings.factoring import Power
from minlfsr._rings.modular import Modular
from minlfsr._support import _native
from minlfsr._support.arrays import Array

_FEWEST_NATIVE_TERMS = 12  # below it, shifting and adding is faster than a product


def carryless_product(f: int, g: int) -> int:
    if f.bit_length() > g.bit_length():
        f, g = g, f
    if f.bit_count() >= _FEWEST_NATIVE_TERMS:
        return int.from_bytes(_native.packed_product(_words(f), _words(g)), "little")
    total = 0
    while f:
        power = f.bit_length() - 1
        total ^= g << power
        f ^= 1 << power
    return total


def binary_divmod(f: int, g: int) -> tuple[int, int]:
    """Divide short polynomials over GF(2)."""
    quotient = 0
    while (shift := f.bit_length() - g.bit_length()) >= 0:
        quotient |= 1 << shift
        f ^= g << shift
    return quotient, f


def pack_bits(bits: Array | Sequence[int]) -> int:
    """Return the integer whose bit i is bits[i]."""
    packed = np.packbits(np.asarray(bits, np.uint8), bitorder="little")
    return int.from_bytes(packed.tobytes(), "little")


def unpack_bits(value: int, count: int) -> Array:
    data = value.to_bytes((max(count, value.bit_length()) + 7) // 8, "little")
    return np.unpackbits(np.frombuffer(data, np.uint8), count=count, bitorder="little")


def _words(value: int) -> bytes:
    return value.to_bytes((value.bit_length() + 63) // 64 * 8, "little")


class BitPoly:
    __slots__ = ("bits",)

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def __add__(self, other: BitPoly) -> BitPoly:
        return BitPoly(self.bits ^ other.bits)

    __sub__ = __add__

    def __mul__(self, other: BitPoly) -> BitPoly:
        return BitPoly(carryless_product(self.bits, other.bits))

    def left_shift(self, count: int) -> BitPoly:
        return BitPoly(self.bits << count)

    def right_shift(self, count: int) -> BitPoly:
        return BitPoly(self.bits >> count)

    def truncate(self, count: int) -> BitPoly:
        return self if count >= self.length() else BitPoly(self.bits & ((1 << count) - 1))

    def length(self) -> int:
        return self.bits.bit_length()


class PackedBits(Modular):
    dtype = np.dtype(np.uint8)

    def __init__(self) -> None:
        super().__init__(2, Power(2, 1, True))

    def poly(self, coefficients: Array | Sequence[int]) -> BitPoly:
        return BitPoly(pack_bits(coefficients))

    def coefficient(self, f: Any, index: int) -> int:
        return int(f.bits >> index & 1)

    def scale(self, f: Any, factor: int) -> BitPoly:
        return BitPoly(f.bits if factor else 0)

    def array(self, f: Any, count: int) -> Array:
        return unpack_bits(f.bits, count)


PACKED_BITS = PackedBits()


def for_long_chains(algebra: Algebra) -> Algebra:
    """Return an arithmetic with the same elements and arrays, and the fastest polynomials."""
    return PACKED_BITS if algebra.size == 2 else algebra
