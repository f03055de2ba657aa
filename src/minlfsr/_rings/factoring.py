"""Factoring that always ends soon: a part that resists is returned whole."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from minlfsr._support.integers import big

_TRIAL_LIMIT = 300
_ALWAYS_FACTORED_BITS = 128
_SIEVE_DIRECTORY = "/tmp"


class Power(NamedTuple):
    base: int
    exponent: int
    is_prime: bool


def is_prime(value: int) -> bool:
    """Exact below 2^64; the Baillie-PSW test above."""
    if value < _TRIAL_LIMIT**2:
        return value > 1 and all(value % d for d in range(2, math.isqrt(value) + 1))
    return bool(big(value).is_probable_prime())


def factor(modulus: int, hints: Iterable[int] = ()) -> list[Power]:
    """Split the modulus into powers of coprime bases, using the divisors in `hints`."""
    pieces = list(hints)
    rest = modulus
    for divisor in range(2, _TRIAL_LIMIT):
        if rest % divisor == 0:
            pieces.append(divisor)
            rest = without_factor(rest, divisor)[0]
    bases = _coprime_base(
        part for piece in _coprime_base([*pieces, rest]) for part in _easy_factors(piece)
    )
    return [Power(base, without_factor(modulus, base)[1], is_prime(base)) for base in sorted(bases)]


def prime_power(value: int) -> Power | None:
    if value < 2:
        return None
    first, *others = factor(value)
    return first if first.is_prime and not others else None


def without_factor(value: int, base: int) -> tuple[int, int]:
    exponent = 0
    while value % base == 0:
        value = value // base
        exponent = exponent + 1
    return value, exponent


def _coprime_base(numbers: Iterable[int]) -> list[int]:
    base: list[int] = []
    waiting = list(numbers)
    while waiting:
        number = waiting.pop()
        other = next((other for other in base if math.gcd(other, number) > 1), None)
        if other is not None:
            base.remove(other)
            common = math.gcd(other, number)
            waiting += [common, without_factor(other, common)[0], without_factor(number, common)[0]]
        elif number > 1:
            base.append(number)
    return base


def _easy_factors(value: int) -> list[int]:
    if is_prime(value):
        return [value]
    number = big(value)
    if number.is_perfect_power():
        roots = ((number.root(exponent), exponent) for exponent in range(2, value.bit_length()))
        return _easy_factors(next(int(root) for root, n in roots if root**n == number))
    if value.bit_length() <= _ALWAYS_FACTORED_BITS:
        return _all_primes(number)
    effort = 32 if value.bit_length() <= 512 else 15
    parts = [int(part) for part, _ in number.factor_smooth(effort, 0)]
    return parts if parts == [value] else [p for part in parts for p in _easy_factors(part)]


def _all_primes(number: Any) -> list[int]:
    if number.bit_length() <= 64 or can_sieve():
        return [int(prime) for prime, _ in number.factor()]
    for effort in itertools.count(56, 4):  # elliptic curves: slower, but they need no file
        parts = [int(part) for part, _ in number.factor_smooth(effort, 0)]
        if parts != [number]:
            return [prime for part in parts for prime in _easy_factors(part)]
    raise AssertionError("unreachable: the effort has no end")


def can_sieve() -> bool:
    """FLINT's quadratic sieve aborts the process if it cannot write to /tmp, whatever TMPDIR."""
    import tempfile

    try:
        with tempfile.TemporaryFile(dir=_SIEVE_DIRECTORY, buffering=0) as probe:
            probe.write(bytes(1 << 20))
    except OSError:
        return False
    return True
