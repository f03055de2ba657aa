"""Rings whose elements are wider than a word, on the native kernels.

Terms stay Python's integers. Polynomials and the engine hold them as records of whole words.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from minlfsr._rings.algebra import Algebra, to_list
from minlfsr._rings.extensions import Extension, binary_kernels
from minlfsr._rings.factoring import Power
from minlfsr._rings.modular import Modular
from minlfsr._rings.words import WordPoly
from minlfsr._support import _native
from minlfsr._support.arrays import Array
from minlfsr._support.integers import from_digits, to_digits

if TYPE_CHECKING:
    from minlfsr._support._native import _Ring


class WideAlgebra(Algebra):
    kernels: _Ring
    record: np.dtype[Any]

    def use_wide_kernels(self, kernels: _Ring) -> None:
        self.kernels = kernels
        self.record = np.dtype(f"V{kernels.item_size}")

    def to_scalar(self, element: int) -> int:
        """Return the integer whose bytes are the element's record."""
        return element

    def from_scalar(self, scalar: int) -> int:
        return scalar

    def to_records(self, elements: Array | Sequence[int]) -> Array:
        size = self.record.itemsize
        data = b"".join([self.to_scalar(c).to_bytes(size, "little") for c in to_list(elements)])
        return np.frombuffer(data, self.record)

    def from_records(self, records: Array) -> list[int]:
        return [self.from_scalar(int.from_bytes(data, "little")) for data in records.tolist()]

    def from_words(self, words: Array) -> WordPoly:
        return WordPoly(self, words.view(self.record))

    def poly(self, coefficients: Array | Sequence[int]) -> WordPoly:
        return WordPoly(self, self.to_records(coefficients))

    def coefficient(self, f: Any, index: int) -> int:
        return self.from_scalar(int.from_bytes(f.values[index : index + 1].tobytes(), "little"))

    def scale(self, f: Any, factor: int) -> WordPoly:
        return self.combine(factor, f, 0, f.truncate(0))

    def combine(self, a: int, f: Any, b: int, g: Any) -> WordPoly:
        first, second = as_words(f.values), as_words(g.values)
        return self.from_words(
            self.kernels.combine(self.to_scalar(a), first, self.to_scalar(b), second)
        )

    def product(self, f: Array, g: Array) -> WordPoly:
        return self.from_words(self.kernels.multiply(as_words(f), as_words(g)))

    def array(self, f: Any, count: int) -> Array:
        values = np.zeros(count, object)
        known = f.values[:count]
        values[: len(known)] = self.from_records(known)
        return values


def as_words(records: Array) -> Array:
    return records.view(np.uint64)


class LimbModular(WideAlgebra, Modular):
    """Z/m for m odd or a power of two."""

    MOST_BITS = 64 * max(_native.limb_rings)

    def __init__(self, modulus: int, power: Power | None) -> None:
        super().__init__(modulus, power)
        words = min(n for n in _native.limb_rings if modulus <= 1 << 64 * n)
        radix = 1 << 64 * words
        prime = self.prime or 1
        inverse = pow(prime, -1, radix) if prime % 2 else 0
        constants = (modulus - 1, radix**2 % modulus, prime, inverse, (radix - 1) // prime)
        self.use_wide_kernels(_native.limb_rings[words](*constants, self.depth))


class WideBinaryField(WideAlgebra, Extension):
    """GF(2^d) for d from 65 to 128."""

    def __init__(self, defining: tuple[int, ...]) -> None:
        super().__init__(2, 1, defining)
        self.use_wide_kernels(binary_kernels(defining))

    def sum_of_products(self, a: int, x: int, b: int, y: int) -> int:
        return self.kernels.sum_of_products(a, x, b, y)


class VectorAlgebra(WideAlgebra, Extension):
    """An extension of Z/q with few coordinates, each of which has 32 bits of the record."""

    MOST_COORDINATES = 16
    LARGEST_MODULUS = 2**31 - 1

    def __init__(self, prime: int, depth: int, defining: tuple[int, ...]) -> None:
        super().__init__(prime, depth, defining)
        self.use_wide_kernels(_native.vector_ring(prime**depth, prime, depth, list(defining[:-1])))

    def to_scalar(self, element: int) -> int:
        return from_digits(self.coordinates(element), 1 << 32)

    def from_scalar(self, scalar: int) -> int:
        return from_digits(to_digits(scalar, 1 << 32), self.characteristic)

    def sum_of_products(self, a: int, x: int, b: int, y: int) -> int:
        return self.from_scalar(self.kernels.sum_of_products(*map(self.to_scalar, (a, x, b, y))))

    def to_records(self, elements: Array | Sequence[int]) -> Array:
        rest = np.array(elements, np.uint64 if self.size < 2**64 else object)
        table = np.zeros((len(rest), self.record.itemsize // 4), np.uint32)
        for i in range(self.degree):
            table[:, i] = rest % self.characteristic
            rest //= self.characteristic
        return table.reshape(-1).view(self.record)

    def from_records(self, records: Array) -> list[int]:
        table = records.view(np.uint32).reshape(-1, self.record.itemsize // 4)
        total = np.zeros(len(table), np.uint64 if self.size < 2**64 else object)
        for i in reversed(range(self.degree)):
            total = total * self.characteristic + table[:, i].astype(total.dtype)
        return to_list(total)
