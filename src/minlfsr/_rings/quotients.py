"""Polynomials modulo a monic one."""

from __future__ import annotations

from collections.abc import Sequence

from minlfsr._rings.algebra import Algebra, Element, Poly
from minlfsr._support.arrays import Array


class Quotient:
    """R[x] / (f), with Barrett's reduction: two products, and no division."""

    def __init__(self, algebra: Algebra, monic: Array | Sequence[Element]) -> None:
        self.algebra = algebra
        self.degree = len(monic) - 1
        self.modulus = algebra.poly(monic)
        inverse = reciprocal_series(algebra, algebra.poly(monic[::-1]), self.degree + 1)
        self._reciprocal = algebra.reverse(inverse, self.degree)  # x^(2n) / f, rounded down
        self.one = self.reduce(algebra.poly([algebra.one]))
        self.x = self.reduce(self.one.left_shift(1))

    def reduce(self, f: Poly) -> Poly:
        """Reduce a polynomial of at most twice the degree."""
        quotient = (f.right_shift(self.degree) * self._reciprocal).right_shift(self.degree)
        return (f - quotient * self.modulus).truncate(self.degree)

    def multiply(self, f: Poly, g: Poly) -> Poly:
        return self.reduce(f * g)

    def power(self, base: Poly, exponent: int) -> Poly:
        if not exponent:
            return self.one
        result = base
        for bit in f"{exponent:b}"[1:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.reduce(result.left_shift(1) if base is self.x else result * base)
        return result

    def is_one(self, f: Poly) -> bool:
        return not (f - self.one).length()


def reciprocal_series(algebra: Algebra, f: Poly, count: int) -> Poly:
    """Return 1 / f modulo x^count, by Newton's iteration."""
    if count <= 1:
        return algebra.poly([algebra.one])
    half = (count + 1) // 2
    rough = reciprocal_series(algebra, f, half)
    error = (f.truncate(count) * rough).truncate(count).right_shift(half)
    return rough - (rough * error).truncate(count - half).left_shift(half)
