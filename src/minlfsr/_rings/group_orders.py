"""The prime factors of p^n - 1, as far as a few seconds find them, and elements of that order."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable
from typing import NamedTuple

from minlfsr._rings.algebra import Algebra
from minlfsr._rings.factoring import can_sieve, factor, is_prime, without_factor
from minlfsr._support.integers import big, divide, power

_SIEVED_BITS = 176  # about a second
_CURVE_EFFORTS = {300: 52, 600: 44, 1500: 32}  # by a number's bits, those of factors looked for
_MOST_HARD_NUMBERS = 3
_LARGEST_TRIED_BITS = 10_000
_LARGEST_MERSENNE_EXPONENT = 45_000


class Factored(NamedTuple):
    primes: frozenset[int]
    rest: int  # coprime to them; 1 if they are all


class OrderFactorer:
    """Spends a fixed effort on all the numbers that one question needs."""

    def __init__(self, known_primes: Iterable[int] = ()) -> None:
        self._known = tuple(known_primes)
        self._hard_numbers = 0
        self._done: dict[int, list[int]] = {}

    def factor(self, prime: int, exponent: int) -> Factored:
        """Factor prime^exponent - 1, one cyclotomic value at a time."""
        values: dict[int, int] = {}
        for divisor in (n for n in range(1, exponent + 1) if exponent % n == 0):
            lower = math.prod(value for n, value in values.items() if divisor % n == 0)
            values[divisor] = divide(power(prime, divisor) - 1, lower)[0]
        primes = frozenset(found for value in values.values() for found in self._primes(value))
        rest = power(prime, exponent) - 1
        for found in primes:
            rest = without_factor(rest, found)[0]
        return Factored(primes, rest)

    def _primes(self, value: int) -> list[int]:
        if value not in self._done:
            self._done[value] = self._search(value)
        return self._done[value]

    def _search(self, value: int) -> list[int]:
        is_long_mersenne = value.bit_length() > 1000 and (value + 1).bit_count() == 1
        if is_long_mersenne and _is_mersenne_prime(value.bit_length()):
            return [value]
        hints = [prime for prime in self._known if value % prime == 0]
        if value.bit_length() > _LARGEST_TRIED_BITS:
            return hints
        primes = []
        for part in factor(value, hints):
            primes += [part.base] if part.is_prime else self._search_harder(part.base)
        return primes

    def _search_harder(self, composite: int) -> list[int]:
        bits = composite.bit_length()
        effort = next((e for most, e in _CURVE_EFFORTS.items() if bits <= most), 0)
        if not effort or self._hard_numbers == _MOST_HARD_NUMBERS:
            return []
        self._hard_numbers += 1
        if bits <= _SIEVED_BITS and can_sieve():
            return [int(prime) for prime, _ in big(composite).factor()]
        pieces = [int(piece) for piece, _ in big(composite).factor_smooth(effort, 0)]
        if pieces == [composite]:
            return []
        return [prime for piece in pieces for prime in self._primes(piece)]


@functools.cache
def _is_mersenne_prime(exponent: int) -> bool:
    """The test of Lucas and Lehmer; False also where it would take too long."""
    if exponent > _LARGEST_MERSENNE_EXPONENT or not is_prime(exponent):
        return False
    mersenne = big((1 << exponent) - 1)
    value = big(4)
    for _ in range(exponent - 2):
        value = value * value + mersenne - 2
        while value > mersenne:
            value = (value & mersenne) + (value >> exponent)
    return bool(value % mersenne == 0)


@functools.lru_cache(maxsize=16)
def least_generator(field: Algebra) -> int:
    """Return the least primitive element of a field of at most 2^64 elements."""
    order = field.size - 1
    cofactors = [order // part.base for part in factor(order, [])] if order > 1 else []
    first = field.prime if field.size > field.prime else 1
    candidates = range(first, field.size)
    return next(a for a in candidates if all(field.power(a, k) != 1 for k in cofactors))
