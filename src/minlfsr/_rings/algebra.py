"""The interface that every ring gives to the engines, families and registers."""

from __future__ import annotations

import functools
import operator
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias

import numpy as np

from minlfsr._support import _native
from minlfsr._support.arrays import Array

if TYPE_CHECKING:
    from minlfsr._support._native import _Ring

# An int, or over Q a Fraction. The ring decides which, at run time.
Element: TypeAlias = Any
Coefficients: TypeAlias = tuple[Element, ...]


class Poly(Protocol):
    """The part of python-flint's polynomial interface that all rings share."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def left_shift(self, count: int, /) -> Self: ...
    def right_shift(self, count: int, /) -> Self: ...
    def truncate(self, count: int, /) -> Self: ...
    def length(self) -> int: ...


Matrix: TypeAlias = list[list[Poly]]


def longest(matrix: Matrix) -> int:
    return max(1, *(entry.length() for row in matrix for entry in row))


class Algebra(ABC):
    """A commutative ring. With depth r > 0 it is a chain ring, whose ideals are p^0 .. p^r.

    Fields have depth 1. A composite modulus has depth 0 and serves for arithmetic alone.
    """

    characteristic: int
    size: int  # 0 for Q
    prime: int  # p
    depth: int
    residue_size: int  # of the field modulo p
    is_proven = True  # False while `prime` is a composite that nothing has split
    dtype: np.dtype[Any] = np.dtype(object)
    native: _Ring | None = None
    zero: Element = 0
    one: Element = 1

    @abstractmethod
    def sum_of_products(self, a: Element, x: Element, b: Element, y: Element) -> Element:
        """Return a x + b y."""

    @abstractmethod
    def negate(self, a: Element) -> Element: ...

    @abstractmethod
    def element(self, value: int | Fraction) -> Element:
        """Return the element that a user's number names, or raise ValueError."""

    def add(self, a: Element, b: Element) -> Element:
        return self.sum_of_products(a, 1, b, 1)

    def multiply(self, a: Element, b: Element) -> Element:
        return self.sum_of_products(a, b, 0, 0)

    def is_unit(self, a: Element) -> bool:
        return bool(a) and self.split(a)[0] == 0

    @functools.cached_property
    def unit_count(self) -> int:
        return self.size - self.size // self.residue_size

    def inverse(self, unit: Element) -> Element:
        return self.power(unit, self.unit_count - 1)

    def power(self, base: Element, exponent: int) -> Element:
        result = self.one
        for bit in f"{exponent:b}":
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def split(self, nonzero: Element) -> tuple[int, Element]:
        """Return (w, u) with nonzero = u p^w, where u is the integer quotient."""
        return 0, nonzero

    def lift(self, a: Element, exponent: int) -> Element:
        """Return a p^exponent."""
        if exponent >= self.depth:
            return self.zero
        return self.multiply(a, self.prime**exponent) if exponent else a

    def residue(self, a: Element, levels: int) -> Element:
        """Return the least representative of a modulo p^levels."""
        return a if levels else self.zero

    def representative(self, index: int, levels: int) -> Element:
        """Enumerate the residues modulo p^levels. Non-units have index 0 modulo residue_size."""
        return index

    @abstractmethod
    def poly(self, coefficients: Array | Sequence[Element]) -> Poly: ...

    @abstractmethod
    def coefficient(self, f: Poly, index: int) -> Element: ...

    @abstractmethod
    def scale(self, f: Poly, factor: Element) -> Poly: ...

    def array(self, f: Poly, count: int) -> Array:
        """Return the first `count` coefficients."""
        values = np.full(count, self.zero, self.dtype)
        known = min(count, f.length())
        values[:known] = [self.coefficient(f, i) for i in range(known)]
        return values

    def differences(self, first: Array, second: Array) -> Array:
        """Subtract arrays of one length, term by term."""
        return self.array(self.poly(first) - self.poly(second), len(first))

    def combine(self, a: Element, f: Poly, b: Element, g: Poly) -> Poly:
        return self.scale(f, a) + self.scale(g, b)

    def matrix_product(
        self, left: Matrix, right: Matrix, start: int = 0, stop: int | None = None
    ) -> Matrix:
        """Return coefficients [start, stop) of left * right."""
        stop = longest(left) + longest(right) if stop is None else stop
        first = max(0, start + 1 - longest(left))
        reached = [[f.truncate(stop).right_shift(first) for f in row] for row in right]

        def entry(row: Sequence[Poly], column: Sequence[Poly]) -> Poly:
            total: Poly = functools.reduce(operator.add, map(operator.mul, row, column))
            return total.right_shift(start - first).truncate(stop - start)

        return [[entry(row, column) for column in zip(*reached, strict=True)] for row in left]

    def reverse(self, f: Poly, degree: int) -> Poly:
        return self.poly(self.array(f, degree + 1)[::-1])

    def product_coefficient(self, f: Poly, terms: Array, index: int) -> Element:
        """Return the coefficient of x^index in f * terms."""
        first = max(0, index + 1 - f.length())
        return self.coefficient(f * self.poly(terms[first : index + 1]), index - first)

    def stored(self, f: Poly) -> Array:
        """Return all coefficients, perhaps with trailing zeros."""
        return self.array(f, f.length())

    def coefficients(self, f: Poly) -> Coefficients:
        return to_tuple(self.array(f, f.length()))


def to_tuple(values: Array) -> Coefficients:
    return tuple(values.tolist()) if values.dtype.hasobject else _native.to_tuple(values)


def to_list(values: Array | Sequence[Element]) -> list[Element]:
    return values.tolist() if isinstance(values, np.ndarray) else list(values)
