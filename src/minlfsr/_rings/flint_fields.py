"""Polynomials over a ring's residue field, as python-flint's, which can factor and divide them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from minlfsr._rings.algebra import Algebra, Coefficients, Element, to_list
from minlfsr._rings.choice import extension, modular
from minlfsr._rings.extensions import Extension, FiniteField
from minlfsr._rings.factoring import Power
from minlfsr._support.arrays import Array
from minlfsr._support.integers import from_digits


class FlintField:
    """The field modulo p of a chain ring, or Q."""

    def __init__(self, algebra: Algebra) -> None:
        import flint

        self._ring = algebra
        self._make: Callable[[list[Any]], Any]
        self._read: Callable[[Any], Element]
        if not algebra.size:
            from minlfsr._rings.rationals import to_fraction  # loads python-flint

            self.algebra = algebra
            self._make = algebra.poly
            self._read = to_fraction
        elif isinstance(algebra, Extension):
            defining = tuple(c % algebra.prime for c in algebra.defining)
            self.algebra = extension(algebra.prime, 1, defining)
            self._make = FiniteField(algebra.prime, defining).poly
            self._read = lambda value: from_digits(value.to_list(), algebra.prime)
        else:
            self.algebra = modular(algebra.prime, Power(algebra.prime, 1, True))
            self._read = int
            if algebra.prime < 1 << 64:
                self._make = lambda values: flint.nmod_poly(values, algebra.prime)
            else:
                self._make = flint.fmpz_mod_poly_ctx(algebra.prime)

    def residue(self, element: Element) -> Element:
        """Return an element of the ring modulo p."""
        ring = self._ring
        if ring.depth == 1:
            return element
        if isinstance(ring, Extension):
            return from_digits([c % ring.prime for c in ring.coordinates(element)], ring.prime)
        return element % ring.prime

    def poly(self, coefficients: Array | Sequence[Element]) -> Any:
        """Convert coefficients that lie in the field."""
        return self._make(to_list(coefficients))

    def coefficients(self, f: Any) -> Coefficients:
        return tuple(map(self._read, f.coeffs()))

    def roots(self, coefficients: Sequence[Element]) -> list[Element]:
        return [self._read(root) for root, _ in self.poly(coefficients).roots()]
