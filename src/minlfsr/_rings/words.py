"""Polynomials as arrays of words, multiplied by the native kernels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from minlfsr._rings.algebra import Algebra, Element
from minlfsr._support.arrays import Array

if TYPE_CHECKING:
    from minlfsr._support._native import _Ring


class _Arithmetic(Protocol):
    def negate(self, a: int) -> int: ...
    def combine(self, a: int, f: Any, b: int, g: Any) -> WordPoly: ...
    def product(self, f: Array, g: Array) -> WordPoly: ...


class WordPoly:
    __slots__ = ("algebra", "values")

    def __init__(self, algebra: _Arithmetic, values: Array) -> None:
        self.algebra = algebra
        self.values = values  # never changed; may end in zeros

    def __add__(self, other: WordPoly) -> WordPoly:
        return self.algebra.combine(1, self, 1, other)

    def __sub__(self, other: WordPoly) -> WordPoly:
        return self.algebra.combine(1, self, self.algebra.negate(1), other)

    def __mul__(self, other: WordPoly) -> WordPoly:
        return self.algebra.product(self.values, other.values)

    def left_shift(self, count: int) -> WordPoly:
        zeros = np.zeros(count, self.values.dtype)
        return WordPoly(self.algebra, np.concatenate([zeros, self.values]))

    def right_shift(self, count: int) -> WordPoly:
        return WordPoly(self.algebra, self.values[count:])

    def truncate(self, count: int) -> WordPoly:
        return WordPoly(self.algebra, self.values[:count])

    def length(self) -> int:
        if not len(self.values) or any(self.values[-1:].tobytes()):
            return len(self.values)
        size = self.values.itemsize
        return (len(self.values.tobytes().rstrip(b"\0")) + size - 1) // size


class WordAlgebra(Algebra):
    native: _Ring

    def use_kernels(self, native: _Ring) -> None:
        self.native = native
        self.dtype = np.dtype(f"u{native.item_size}")

    def poly(self, coefficients: Array | Sequence[Element]) -> WordPoly:
        return WordPoly(self, np.ascontiguousarray(coefficients, self.dtype))

    def coefficient(self, f: Any, index: int) -> int:
        return int(f.values[index]) if index < len(f.values) else 0

    def scale(self, f: Any, factor: int) -> WordPoly:
        if factor == 1:
            return WordPoly(self, f.values)
        return self.combine(factor, f, 0, f.truncate(0))

    def combine(self, a: int, f: Any, b: int, g: Any) -> WordPoly:
        return WordPoly(self, self.native.combine(a, f.values, b, g.values))

    def product(self, f: Array, g: Array) -> WordPoly:
        return WordPoly(self, self.native.multiply(f, g))

    def stored(self, f: Any) -> Array:
        values: Array = f.values
        return values

    def array(self, f: Any, count: int) -> Array:
        values: Array = f.values[:count]
        if len(values) == count:
            return values
        padded = np.zeros(count, self.dtype)
        padded[: len(values)] = values
        return padded
