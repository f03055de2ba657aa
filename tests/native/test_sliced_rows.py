"""Many short binary sequences at once, one in each bit of a vector."""

import flint
import pytest
from oracles import generator

import minlfsr


def flint_complexities(rows, prime):
    context = flint.fmpz_mod_poly_ctx(prime)
    return [context.minpoly(row).degree() for row in rows.tolist()]


@pytest.mark.parametrize(
    "shape",
    [(0, 5), (3, 0), (9, 1), (300, 13), (3, 64), (4, 64), (257, 100), (256, 4096), (260, 4097)],
)
def test_kernels_for_bit_sliced_rows(shape, kernels):
    rows = generator(1).integers(0, 2, shape)
    rows[:2, :-1], rows[2:3] = 0, 1
    if shape[1] > 1000:
        expected = [minlfsr.linear_complexity(row, 2) for row in rows]
    else:
        expected = flint_complexities(rows, 2)
    assert minlfsr.linear_complexities(rows, 2, threads=2).tolist() == expected
