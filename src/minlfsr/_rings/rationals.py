"""The field Q."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from minlfsr._rings.algebra import Algebra, Element, Poly, to_list
from minlfsr._support.arrays import Array


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """Fraction copies a Rational as it is. From two integers it takes a gcd, in quadratic time."""

    numerator: int
    denominator: int


def to_fraction(value: Any) -> Fraction:
    """Convert python-flint's rational."""
    return Fraction(_LowestTerms(int(value.p), int(value.q)))  # type: ignore[call-overload, no-any-return]


class Rationals(Algebra):
    characteristic = size = prime = residue_size = 0
    depth = 1
    zero = Fraction(0)
    one = Fraction(1)

    def sum_of_products(self, a: Element, x: Element, b: Element, y: Element) -> Element:
        return Fraction(a * x + b * y)

    def negate(self, a: Element) -> Element:
        return -a

    def element(self, value: int | Fraction) -> Fraction:
        return Fraction(value)

    def inverse(self, unit: Element) -> Element:
        return self.one / unit

    def representative(self, index: int, levels: int) -> Fraction:
        """Enumerate Q: 0, then the Calkin-Wilf tree's fractions with both signs."""
        if not index:
            return self.zero
        top = bottom = 1
        for bit in f"{(index + 1) // 2:b}"[1:]:
            top, bottom = (top + bottom, bottom) if bit == "1" else (top, top + bottom)
        return Fraction(top if index % 2 else -top, bottom)

    def poly(self, coefficients: Array | Sequence[Element]) -> Any:
        values = to_list(coefficients)
        if all(c.denominator == 1 for c in values):
            return fmpq_poly([c.numerator for c in values])
        return fmpq_poly([fmpq(c.numerator, c.denominator) for c in values])

    def coefficient(self, f: Any, index: int) -> Fraction:
        value = f[index]
        return to_fraction(value)

    def scale(self, f: Any, factor: Element) -> Poly:
        scaled: Poly = f * fmpq(factor.numerator, factor.denominator)
        return scaled


RATIONALS = Rationals()
