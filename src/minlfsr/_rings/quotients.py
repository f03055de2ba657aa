"""Polynomials modulo a monic one."""

from __future__ import annotations

import math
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

    def compose(self, f: Poly, g: Poly) -> Poly:
        """Return f(g), in about twice the degree's square root of products (Brent and Kung)."""
        algebra = self.algebra
        block = math.isqrt(self.degree) + 1
        powers = [self.one]
        for _ in range(block):
            powers.append(self.multiply(powers[-1], g))
        coefficients = algebra.stored(f).tolist()
        result = algebra.poly([])
        for start in reversed(range(0, len(coefficients), block)):
            result = self.multiply(result, powers[block])
            for coefficient, power in zip(
                coefficients[start : start + block], powers, strict=False
            ):
                if coefficient:
                    result += algebra.scale(power, coefficient)
        return result

    def frobenius(self, count: int) -> Poly:
        """Return x^(q^count), over a field of q elements. Composing these adds their counts."""
        if count <= 1:
            return self.power(self.x, self.algebra.size**count)
        half = self.frobenius(count // 2)
        if count * self.algebra.size.bit_length() <= 8 * math.isqrt(self.degree):
            result = self.power(half, self.algebra.size ** (count // 2))
        else:
            result = self.compose(half, half)
        return self.power(result, self.algebra.size) if count % 2 else result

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
