"""Correct Reed-Solomon errors from syndromes, also one past half the distance.

The code has length 40 over GF(97), with 12 checks, so distance 13. Usual decoders stop at 6 errors.
"""

import numpy as np

import minlfsr

P, LENGTH, CHECKS = 97, 40, 12
points = [pow(5, i, P) for i in range(LENGTH)]
check_matrix = np.array([[pow(point, j, P) for point in points] for j in range(CHECKS)])

rng = np.random.default_rng(1)
for count in (6, 7):
    errors = np.zeros(LENGTH, int)
    errors[rng.choice(LENGTH, count, replace=False)] = rng.integers(1, P, count)
    # A received word has the same syndromes as its errors.
    found = minlfsr.error_patterns(check_matrix @ errors, points, P, most=count)
    made = {place: value for place, value in enumerate(errors.tolist()) if value}
    print(f"{count} errors: {len(found)} pattern, the one that was made: {found == [made]}")
