"""Ring strings."""

import itertools
import math

import flint
import pytest

import minlfsr
from minlfsr import Ring


def prime_after(value):
    return next(n for n in itertools.count(value) if flint.fmpz(n).is_probable_prime())


P, Q = prime_after(3**646), prime_after(5**441)


@pytest.mark.parametrize(
    ("text", "name", "size"),
    [
        ("9", "Z/9", 9),
        (" Z/9Z ", "Z/9", 9),
        ("2**64", "Z/2^64", 2**64),
        ("10^9 + 7", "Z/10^9+7", 10**9 + 7),
        ("Z/(2^61-1)^2", "Z/(2^61-1)^2", (2**61 - 1) ** 2),
        ("0x100", "Z/0x100", 256),
        ("gf(7)", "GF(7)", 7),
        ("GF(256)", "GF(2^8, x^8+x^4+x^3+x^2+1)", 256),
        ("GF(2^8, 0x11b)", "GF(2^8, x^8+x^4+x^3+x+1)", 256),
        ("GF(3^3, x^3 - x + 1)", "GF(3^3, x^3+2x+1)", 27),
        ("GF(27, 34)", "GF(3^3, x^3+2x+1)", 27),
        ("GR(4, 3)", "GR(4, 3, x^3+x+1)", 64),
        ("GR(9, 1)", "Z/9", 9),
        ("Q", "Q", math.inf),
    ],
)
def test_ring_strings(text, name, size):
    assert (str(Ring(text)), Ring(text).size) == (name, size)
    assert Ring(name) == Ring(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1", "at least 2"),
        ("-5", "at least 2"),
        ("", "cannot read"),
        ("1 000", "space"),
        ("9.0", "cannot read"),
        ("\N{SUPERSCRIPT TWO}", "cannot read"),
        ("2^(1-2)", "cannot read"),
        ("__import__('os')", "cannot read"),
        ("GF(6)", "not a prime power"),
        ("GR(6, 2)", "not a prime power"),
        ("GR(4, 0)", "at least 1"),
        ("GF(2^8, 0x100)", "reducible"),
        ("GR(4, 2, x^2+2x+1)", "reducible"),
        ("GF(2^8, x^3+x+1)", "degree 8"),
        ("GF(9, 2x^2+1)", "monic"),
        ("GF(9, y^2+1)", "cannot read"),
        ("2^99999999999", "more than 16384 bits"),
        ("9^9^9^9", "more than 16384 bits"),
        ("GR(4, 10^12)", "more than 16384 bits"),
        ("GF(65537^900)", "no default"),
        ("GF(2^1024)", "no default"),
        ("(" * 500, "nested"),
    ],
)
def test_bad_ring_strings(text, message):
    with pytest.raises(ValueError, match=f"^ring .*{message}"):
        Ring(text)


def test_the_size_limit_can_be_raised():
    ring = Ring("2^20000", max_bits=20000)
    assert minlfsr.synthesize([1, -1, 1], ring).register.feedback == (1, 1)
