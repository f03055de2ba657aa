"""Arrays that grow."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


def appended(terms: Array, more: Array) -> Array:
    """Return terms + more, written into the spare room behind `terms` if there is enough.

    Earlier views stay as they were, so a failed call and an earlier Fit need no copy.
    """
    buffer = terms.base if isinstance(terms.base, np.ndarray) else terms
    count = len(terms) + len(more)
    if count > len(buffer):
        buffer = np.empty(max(count, 2 * len(terms)), terms.dtype)
        buffer[: len(terms)] = terms
    buffer[len(terms) : count] = more
    return buffer[:count]
