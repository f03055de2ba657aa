"""Z/m: its scalars, and its polynomials on the native kernels or on python-flint."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from minlfsr._rings.algebra import Algebra, Poly, to_list
from minlfsr._rings.factoring import Power
from minlfsr._rings.words import WordAlgebra
from minlfsr._support import _native
from minlfsr._support.arrays import Array
from minlfsr._support.text import number_text


class FactorFoundError(ArithmeticError):
    """An element shares a proper factor with a base that was being treated as a prime."""

    def __init__(self, factor: int) -> None:
        super().__init__("an element revealed a factor of the modulus")
        self.factor = factor


class Modular(Algebra):
    def __init__(self, modulus: int, power: Power | None) -> None:
        self.size = self.characteristic = modulus
        self.prime, self.depth, self.is_proven = power or (0, 0, False)
        self.residue_size = self.prime

    def sum_of_products(self, a: int, x: int, b: int, y: int) -> int:
        return (a * x + b * y) % self.size

    def negate(self, a: int) -> int:
        return -a % self.size

    def element(self, value: int | Fraction) -> int:
        if isinstance(value, int):
            return value % self.size
        if not self.is_unit(value.denominator):
            raise ValueError(
                f"the denominator of {number_text(value)} is not a unit "
                f"modulo {number_text(self.size)}"
            )
        return value.numerator * self.inverse(value.denominator) % self.size

    def is_unit(self, a: int) -> bool:
        return math.gcd(a, self.size) == 1

    def inverse(self, unit: int) -> int:
        return 1 if unit == 1 else pow(unit, -1, self.size)

    def split(self, nonzero: int) -> tuple[int, int]:
        valuation = 0
        while nonzero % self.prime == 0:
            nonzero = nonzero // self.prime
            valuation = valuation + 1
        if not self.is_proven and (common := math.gcd(nonzero, self.prime)) > 1:
            raise FactorFoundError(common)
        return valuation, nonzero

    def residue(self, a: int, levels: int) -> int:
        return int(a % self.prime**levels)


class WordModular(Modular, WordAlgebra):
    def __init__(self, modulus: int, power: Power | None) -> None:
        super().__init__(modulus, power)
        self.use_kernels(_native.modular_ring(modulus - 1, self.prime, self.depth))


class BigModular(Modular):
    def __init__(self, modulus: int, power: Power | None) -> None:
        from flint import fmpz_mod_poly_ctx

        super().__init__(modulus, power)
        self._context: Any = fmpz_mod_poly_ctx(modulus)

    def poly(self, coefficients: Array | Sequence[int]) -> Any:
        return self._context(to_list(coefficients))

    def coefficient(self, f: Any, index: int) -> int:
        return int(f[index])

    def scale(self, f: Any, factor: int) -> Poly:
        scaled: Poly = f * factor
        return scaled

    def product_coefficient(self, f: Any, terms: Array, index: int) -> int:
        pairs = zip(f.coeffs(), terms[index::-1], strict=False)
        return int(sum(int(c) * term for c, term in pairs) % self.size)
