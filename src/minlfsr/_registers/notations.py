"""One register in the forms of docs/conventions.md."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from minlfsr._registers import series
from minlfsr._registers.recurrence import Recurrence
from minlfsr._rings.packed import PACKED_BITS, pack_bits, unpack_bits
from minlfsr._support.arrays import Array


class Convention(NamedTuple):
    """How a binary register that lives in one integer lays out its mask and its state."""

    is_c1_lowest: bool  # in the mask
    is_galois: bool | None = None  # None if only the mask is meant

    @property
    def shifts_right(self) -> bool:
        return self.is_c1_lowest == self.is_galois


CONVENTIONS = {
    "c1-lowest": Convention(True),
    "c1-highest": Convention(False),
    "galois-right": Convention(True, True),
    "galois-left": Convention(False, True),
    "fibonacci-left": Convention(True, False),
    "fibonacci-right": Convention(False, False),
}


def notations(recurrence: Recurrence) -> dict[str, Any]:
    signature = recurrence.signature
    numerator = recurrence.algebra.array(recurrence.numerator, recurrence.length)
    lists = {
        "feedback": recurrence.feedback,
        "characteristic": recurrence.feedback[::-1],
        "signature": signature,
        "seed": recurrence.seed,
        "fibonacci_taps": signature,
        "fibonacci_state": recurrence.seed[::-1],
        "galois_taps": signature[::-1],
        "galois_state": numerator[::-1],
    }
    forms: dict[str, Any] = {name: tuple(values.tolist()) for name, values in lists.items()}
    if recurrence.algebra.size == 2:
        forms["mask_c1_lowest"] = pack_bits(signature)
        forms["mask_c1_highest"] = pack_bits(signature[::-1])
        for name, convention in CONVENTIONS.items():
            if convention.is_galois is not None:
                cells = numerator if convention.is_galois else recurrence.seed
                state = pack_bits(cells if convention.shifts_right else cells[::-1])
                forms[f"state_{name.replace('-', '_')}"] = state
    return forms


def mask_feedback(mask: int, length: int | None, convention: Convention) -> Array:
    if length is None:
        if not convention.is_c1_lowest:
            raise ValueError("a mask with c1 highest does not show the length; give --length")
        length = mask.bit_length()
    if mask.bit_length() > length:
        raise ValueError(f"the mask has more than {length} bits; leave out the leading term")
    taps = unpack_bits(mask, length)
    return np.insert(taps if convention.is_c1_lowest else taps[::-1], 0, 1)


def state_seed(state: int, feedback: Array, convention: Convention) -> Array:
    """Return the first terms of a binary register whose cells hold `state`."""
    length = len(feedback) - 1
    if convention.is_galois is None:
        raise ValueError("a state needs the whole convention, such as --convention galois-right")
    if state.bit_length() > length:
        raise ValueError(f"the state has more than the register's {length} bits")
    cells = unpack_bits(state, length)
    cells = cells if convention.shifts_right else cells[::-1]
    if not convention.is_galois:
        return cells
    return series.expand(PACKED_BITS, PACKED_BITS.poly(cells), PACKED_BITS.poly(feedback), length)
