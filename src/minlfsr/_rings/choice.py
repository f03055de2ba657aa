"""Which arithmetic serves which ring."""

from __future__ import annotations

import functools

from minlfsr._rings.algebra import Algebra
from minlfsr._rings.extensions import BinaryField, Extension, FiniteField, GaloisRing
from minlfsr._rings.factoring import Power, prime_power
from minlfsr._rings.modular import BigModular, Modular, WordModular
from minlfsr._rings.syntax import RingSpec
from minlfsr._rings.wide import LimbModular, VectorAlgebra, WideBinaryField


def algebra_for(spec: RingSpec) -> Algebra:
    if not spec.modulus:
        from minlfsr._rings.rationals import RATIONALS  # loads python-flint, which takes time

        return RATIONALS
    if not spec.defining:
        return modular(spec.modulus)
    power = prime_power(spec.modulus)
    assert power
    return extension(power.base, power.exponent, spec.defining)


@functools.lru_cache(maxsize=256)
def modular(modulus: int, power: Power | None = None) -> Modular:
    """Return Z/modulus: a chain ring if `power` says of what it is a power."""
    if modulus <= 1 << 64:
        return WordModular(modulus, power)
    if modulus <= 1 << LimbModular.MOST_BITS and (modulus % 2 or modulus.bit_count() == 1):
        return LimbModular(modulus, power)
    return BigModular(modulus, power)


@functools.lru_cache(maxsize=64)
def extension(prime: int, depth: int, defining: tuple[int, ...]) -> Extension:
    degree = len(defining) - 1
    if (prime, depth) == (2, 1):
        if degree <= 128:
            return BinaryField(defining) if degree <= 64 else WideBinaryField(defining)
    elif degree <= VectorAlgebra.MOST_COORDINATES and prime**depth <= VectorAlgebra.LARGEST_MODULUS:
        return VectorAlgebra(prime, depth, defining)
    return GaloisRing(prime, depth, defining) if depth > 1 else FiniteField(prime, defining)
