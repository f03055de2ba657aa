"""Users' values become ring elements, or are refused by name."""

import collections
from fractions import Fraction

import numpy as np
import pytest

import minlfsr
from minlfsr import LFSR

PAPER = [6, 3, 1, 5, 6]
MODULI = [2, 9, 256, 10**9, 998244353, 2**32, 2**63 + 1, 2**64 - 1, 2**64, 2**70]


def stored(terms, ring):
    return list(LFSR([1] + [0] * len(terms), terms, ring).seed)


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("dtype", [*"bBhHiIlLqQ", ">u2", ">i8"])
def test_arrays_are_reduced_exactly(modulus, dtype):
    limits = np.iinfo(dtype)
    values = [limits.min, limits.max, limits.min + 1, 0, 1, limits.max - 1, limits.min // 3]
    strided = np.array([values, values], dtype).T.copy()[::-1, 0]
    expected = [value % modulus for value in values[::-1]]
    assert stored(strided, modulus) == stored(strided.copy(), modulus) == expected
    for offset in (0, 1):  # read-only, and then unaligned too
        mapped = np.frombuffer(bytes(offset) + strided.tobytes(), dtype, offset=offset)
        assert stored(mapped, modulus) == expected
    assert stored(np.broadcast_to(strided[0], 3), modulus) == expected[:1] * 3
    assert stored(strided[:0], modulus) == []


@pytest.mark.parametrize("modulus", MODULI)
def test_integers_of_any_size_are_reduced_exactly(modulus):
    for values in ([-1, 2**63], [2**64 - 1, 3], [-(10**5000), True, np.uint64(2**64 - 1)]):
        assert stored(values, modulus) == [int(value) % modulus for value in values]


@pytest.mark.parametrize(
    "make", [bytes, bytearray, tuple, iter, collections.deque, lambda t: np.array(t, object)]
)
def test_kinds_of_iterable(make):
    assert minlfsr.synthesize(make(PAPER), 9).register.seed == (6, 3, 1)


def test_the_result_does_not_share_the_callers_array():
    terms = np.array(PAPER, np.uint32)
    fit = minlfsr.synthesize(terms, 9)
    terms[:] = 0
    assert fit.register.generate(5) == PAPER


@pytest.mark.parametrize(
    ("terms", "ring", "error", "message"),
    [
        ([1, 2.0], 9, TypeError, r"terms\[1\].*float"),
        (np.ones(3), 9, TypeError, "terms.*float64"),
        (np.ones((2, 2), int), 9, ValueError, r"terms.*\(2, 2\)"),
        ([[1, 2], [3, 4]], 9, TypeError, r"terms\[0\].*list"),
        ("bits.txt", 2, TypeError, "terms.*read_terms"),
        ({1, 2}, 9, TypeError, "terms.*set"),
        (5, 9, TypeError, "terms.*iterable"),
        (np.ma.array([1, 2], mask=[0, 1]), 9, ValueError, "terms has masked"),
        ([Fraction(1, 3)], 9, ValueError, r"terms\[0\].*not a unit"),
        ([1, 256], "GF(2^8)", ValueError, r"terms\[1\]: 256 names no element"),
        ([-1], "GF(9)", ValueError, r"terms\[0\]: -1 names no element"),
        ([1], 1, ValueError, "ring.*at least 2"),
        ([1], 9.0, TypeError, "ring.*float"),
        ([1], None, TypeError, "ring is required"),
    ],
)
def test_bad_input_names_the_argument(terms, ring, error, message):
    for function in (minlfsr.synthesize, minlfsr.linear_complexity, minlfsr.complexity_profile):
        with pytest.raises(error, match=message):
            function(terms, ring)


def test_fractions_are_reduced():
    assert stored([Fraction(1, 2), Fraction(-3, 4)], 9) == [5, 6]
