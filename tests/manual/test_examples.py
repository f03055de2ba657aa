import subprocess
import sys
from pathlib import Path

import flint
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def far_tiling():
    step = flint.nmod_mat([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-1, 1, 5, 1]], 10**9)
    return (step ** (10**18) * flint.nmod_mat([[1], [1], [5], [11]], 10**9))[0, 0]


EXPECTED = {
    "lagged_fibonacci": ["[24, 55]", "True", "True"],
    "linear_congruential": ["6364136223846793005", "32", "True", "40"],
    "mersenne_twister": ["MT19937, as by Python's or NumPy's random()", "True"],
    "domino_tilings": ["1 5 1 -1", "8", str(far_tiling())],
    "reed_solomon": ["True", "True"],
}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_example(path):
    output = subprocess.run([sys.executable, path], capture_output=True, text=True, check=True)
    assert [line.split(": ")[-1] for line in output.stdout.splitlines()] == EXPECTED[path.stem]
