"""A chain ring's arithmetic on NumPy arrays of its elements, which broadcast as usual."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from minlfsr._rings.algebra import Algebra
from minlfsr._rings.extensions import BinaryField
from minlfsr._rings.group_orders import least_generator
from minlfsr._rings.modular import Modular
from minlfsr._support.arrays import Array

_MOST_TABULATED = 1 << 14


class Elementwise:
    """For any ring, by one call for each element."""

    dtype: np.dtype[Any] = np.dtype(object)

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        # Roughly, for a product and a sum. Callers plan their work by it.
        self.nanoseconds = 600 if algebra.characteristic == 2 else 12_000

    def array(self, values: Any) -> Array:
        return np.asarray(values).astype(self.dtype, copy=False)

    def multiply(self, a: Any, b: Any) -> Array:
        return self.array(np.frompyfunc(self.algebra.multiply, 2, 1)(a, b))

    def add(self, a: Any, b: Any) -> Array:
        return self.array(np.frompyfunc(self.algebra.add, 2, 1)(a, b))

    def negate(self, a: Any) -> Array:
        return self.array(np.frompyfunc(self.algebra.negate, 1, 1)(a))

    def inverse(self, units: Array) -> Array:
        return np.array([self.algebra.inverse(unit) for unit in units.tolist()], self.dtype)

    def are_units(self, a: Array) -> Array:
        if self.algebra.depth == 1:
            return a.astype(bool)
        return np.array([self.algebra.is_unit(element) for element in a.tolist()], bool)

    def dot(self, a: Array, b: Array, axis: int) -> Array:
        """Return the sums of a * b along an axis."""
        adder = np.frompyfunc(self.algebra.add, 2, 1)
        return self.array(adder.reduce(self.multiply(a, b), axis, initial=self.algebra.zero))

    def power(self, units: Array, exponent: int) -> Array:
        base = units if exponent >= 0 else self.inverse(units)
        result = base if exponent else np.full_like(base, self.algebra.one)
        for bit in f"{abs(exponent):b}"[1:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def powers(self, values: Array, count: int) -> Array:
        """Return a table whose row j holds the values to the power j."""
        table = np.full((1, len(values)), self.algebra.one, self.dtype)
        while len(table) < count:
            step = self.multiply(table[-1], values)
            table = np.concatenate([table, self.multiply(table[: count - len(table)], step)])
        return table[:count]

    def linear_map(self, matrix: Array) -> Callable[[Array], Array]:
        """Return a function that multiplies many rows by a matrix."""

        def by_columns(rows: Array) -> Array:
            return np.column_stack([self.dot(rows, column, 1) for column in matrix.T])

        def by_rows(rows: Array) -> Array:
            parts = (self.multiply(rows[:, i, None], row) for i, row in enumerate(matrix))
            return functools.reduce(self.add, parts)

        return by_rows if len(matrix) < matrix.shape[1] else by_columns


class _Residues(Elementwise):
    def __init__(self, algebra: Algebra) -> None:
        super().__init__(algebra)
        self._modulus = algebra.size
        fits_words = algebra.size <= 2**31
        self.dtype = np.dtype(np.int64 if fits_words else object)
        self.nanoseconds = 8 if fits_words else 100 + algebra.size.bit_length()

    def multiply(self, a: Any, b: Any) -> Array:
        return self.array(a * b % self._modulus)

    def add(self, a: Any, b: Any) -> Array:
        return self.array((a + b) % self._modulus)

    def negate(self, a: Any) -> Array:
        return self.array(-a % self._modulus)

    def are_units(self, a: Array) -> Array:
        return self.array(a % self.algebra.prime).astype(bool)

    def dot(self, a: Array, b: Array, axis: int) -> Array:
        return self.array(self.multiply(a, b).sum(axis) % self._modulus)


class _Logarithms(Elementwise):
    """GF(2^d), by tables. The logarithm of 0 is so large that any sum with it leads back to 0."""

    dtype = np.dtype(np.uint16)

    def __init__(self, algebra: Algebra) -> None:
        super().__init__(algebra)
        self.nanoseconds = 4
        self._order = algebra.size - 1
        generator = least_generator(algebra)
        cycle = [1]
        while len(cycle) < self._order:
            cycle.append(algebra.multiply(cycle[-1], generator))
        self._powers = np.zeros(4 * self._order + 1, self.dtype)
        self._powers[: 2 * self._order] = cycle * 2
        self._logarithms = np.full(algebra.size, 2 * self._order, np.intp)
        self._logarithms[cycle] = np.arange(self._order)

    def multiply(self, a: Any, b: Any) -> Array:
        products: Array = self._powers.take(self._logarithms.take(a) + self._logarithms.take(b))
        return products

    def add(self, a: Any, b: Any) -> Array:
        return self.array(a ^ b)

    def negate(self, a: Any) -> Array:
        return self.array(a)

    def inverse(self, units: Array) -> Array:
        return self._powers.take(self._order - self._logarithms.take(units))

    def dot(self, a: Array, b: Array, axis: int) -> Array:
        sums: Array = np.bitwise_xor.reduce(self.multiply(a, b), axis)
        return sums

    def linear_map(self, matrix: Array) -> Callable[[Array], Array]:
        """In a field of bytes, every multiple of each row of the matrix is looked up."""
        if self.algebra.size > 256 or matrix.size > _MOST_TABULATED:
            return super().linear_map(matrix)
        width = matrix.shape[1]
        multiples = np.zeros((len(matrix), self.algebra.size, -(-width // 8) * 8), np.uint8)
        multiples[..., :width] = self.multiply(
            np.arange(self.algebra.size)[:, None], matrix[:, None]
        )
        tables = multiples.view(np.uint64)

        def by_tables(rows: Array) -> Array:
            total = np.zeros((len(rows), tables.shape[2]), np.uint64)
            for table, column in zip(tables, np.ascontiguousarray(rows.T), strict=True):
                total ^= table.take(column, 0)
            return self.array(total.view(np.uint8)[:, :width])

        return by_tables


@functools.lru_cache(maxsize=16)
def elementwise(algebra: Algebra) -> Elementwise:
    if isinstance(algebra, Modular):
        return _Residues(algebra)
    if isinstance(algebra, BinaryField) and algebra.degree <= 16:
        return _Logarithms(algebra)
    return Elementwise(algebra)
