"""The NIST test."""

import math

import flint
import galois
import mpmath
import numpy as np
import pytest
from oracles import flint_complexities, generator

from minlfsr.nist import linear_complexity_test


@pytest.fixture(scope="module")
def bits_of_e():
    with flint.ctx.workprec(1_000_100):
        scaled = (flint.arb(1).exp() * flint.arb(2) ** 999_998).floor().unique_fmpz()
    return np.frombuffer(f"{int(scaled):b}".encode(), np.uint8) & 1


@pytest.mark.parametrize(
    ("block_size", "exact", "p_value"),
    [
        (1000, False, 0.845406),
        (1000, True, 0.844738),
        (500, False, 0.826335),
        (500, True, 0.826202),
    ],
)
def test_nists_published_figures_for_e(bits_of_e, block_size, exact, p_value):
    result = linear_complexity_test(bits_of_e, block_size, exact_probabilities=exact)
    assert round(result.p_value, 6) == p_value
    if (block_size, exact) == (1000, False):
        assert result.counts == (11, 31, 116, 501, 258, 57, 26)
        assert round(result.chi_square, 6) == 2.700348


@pytest.mark.parametrize("size", [13, 50, 51])
def test_the_classes_follow_the_standards_formula(size, small_chunks):
    bits = generator(size).integers(0, 2, 300 * size + 7)
    mean = size / 2 + (9 + (-1) ** (size + 1)) / 36 - (size / 3 + 2 / 9) / 2**size
    lengths = np.array(flint_complexities(bits[:-7].reshape(300, size), 2))
    edges = [-math.inf, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, math.inf]
    with pytest.warns(UserWarning, match="advises"):
        result = linear_complexity_test(bits.tolist(), size)
    assert result.counts == tuple(np.histogram((-1) ** size * (lengths - mean) + 2 / 9, edges)[0])
    tail = mpmath.gammainc(3, result.chi_square / 2, regularized=True)
    assert result.p_value == pytest.approx(float(tail))


@pytest.mark.parametrize(
    ("bits", "message"),
    [
        (b"\x01\xff", r"bits\[1\] is 255"),
        ([0, 1], "too few"),
        ([2] * 600, "not 0"),
        ([2**64] * 600, "is 18446744073709551616, not 0"),
        (np.ma.array([0, 1] * 300, mask=[0, 1] * 300), "masked"),
    ],
)
def test_bad_bits(bits, message):
    with pytest.raises(ValueError, match=message):
        linear_complexity_test(bits)


def test_bits_from_other_libraries():
    bits = generator(1).integers(0, 2, 600)
    with pytest.warns(UserWarning, match="advises"):
        results = {linear_complexity_test(form, 50) for form in (bits, list(galois.GF2(bits)))}
    assert len(results) == 1
