"""The start of a sequence whose register cannot step back.

Modulo a prime power, part of a sequence may die out within its first terms. The register of the
rest then disagrees with them, although they are right.
"""

from __future__ import annotations

import math
import operator
from typing import TypeAlias

import numpy as np

from minlfsr._recovery.data import Data, Explanation, Piece
from minlfsr._registers.recurrence import Recurrence
from minlfsr._registers.register import recurrence_of
from minlfsr._rings.ring import structure_of
from minlfsr._support.arrays import Array
from minlfsr._synthesis.complexity import linear_complexity
from minlfsr._synthesis.fit import synthesize

# Terms, and the places at which others would do as well.
Walk: TypeAlias = tuple[Array, tuple[int, ...]]

_LONGEST_ADDED = 8
_MOST_STARTS = 64
_MOST_PATHS = 384
_MOST_MISSES = 3
_LONGEST_WALK = 256


def with_transient(found: Explanation) -> Explanation:
    """Return an explanation that keeps the first terms, if the evidence favours that."""
    data = found.data
    if not data.algebra.size:
        return _with_whole_start(found) if len(found.pieces) == 1 else found
    components = structure_of(data.ring).components
    depth = max(part.algebra.depth for part in components)
    if (depth == 1 and len(components) == 1) or data.algebra.size != data.algebra.characteristic:
        return found
    # As a part dies out, short stretches may fit the rest alone.
    main = found.pieces[-1]
    reach = min(main.stop, _LONGEST_ADDED * depth)
    if main.start > reach:
        return found
    register = Recurrence(data.algebra, found.feedback, main.terms[: found.length])
    if not register.is_bidirectional:
        return _replaced(found, *_walked_back(data, main.terms, main.start, data.values))
    steady = register.moved(-main.start).expand(main.stop)
    if not data.wrong(0, steady[:reach]).any():
        return found
    as_given = np.where(data.known[:reach], data.values[:reach], steady[:reach])
    options: list[Walk] = [(steady, ()), (np.concatenate([as_given, steady[reach:]]), ())]
    options += _dying_part(data, steady, reach)

    def cost(option: Walk) -> int:
        start = main.stop - len(option[0])
        head = option[0][: 2 * (reach + found.length) - start]
        return start + 2 * linear_complexity(head, data.ring) + int(data.wrong(start, head).sum())

    best = min(options, key=cost)
    return found if best is options[0] else _replaced(found, *best)


def _with_whole_start(found: Explanation) -> Explanation:
    """Over Q, first terms are not corrected to fractions in a sequence of integers."""
    data = found.data
    (piece,) = found.pieces
    fractions = [i for i, term in enumerate(piece.terms.tolist()) if term.denominator != 1]
    is_whole = all(term.denominator == 1 for term in data.values.tolist())
    if not fractions or not is_whole or piece.start:
        return found
    head = fractions[-1] + 1
    missing = tuple(np.flatnonzero(~data.known[:head]).tolist())
    return _replaced(found, np.concatenate([data.values[:head], piece.terms[head:]]), missing)


def _replaced(found: Explanation, terms: Array, undetermined: tuple[int, ...]) -> Explanation:
    feedback = recurrence_of(synthesize(terms, found.data.ring).register).feedback
    piece = Piece(found.pieces[-1].stop - len(terms), terms)
    return found._replace(feedback=feedback, pieces=[piece], undetermined=undetermined)


def _dying_part(data: Data, steady: Array, reach: int) -> list[Walk]:
    """Fit what the steady register leaves over, from the window that explains most of it."""
    algebra = data.algebra
    span = min(len(steady), reach + 2 * _LONGEST_ADDED + 2)
    rest = algebra.array(algebra.poly(data.values[:span]) - algebra.poly(steady[:span]), span)
    best = None
    best_score = int(np.count_nonzero(rest == 0))
    for size in range(3, 3 * _LONGEST_ADDED, 2):
        for start in range(min(_MOST_STARTS, span - size + 1)):
            window = rest[start : start + size]
            if 2 * linear_complexity(window, data.ring) >= size or not window.any():
                continue
            register = synthesize(window, data.ring).register
            tail = recurrence_of(register).expand(span - start)
            score = int(np.count_nonzero(tail == rest[start:])) - register.length
            if score > best_score and (span == len(steady) or not tail[-register.length :].any()):
                best = (tail, start)
                best_score = score
    if best is None:
        return []
    part, undetermined = _walked_back(data, *best, rest)
    reached = steady[span - len(part) :]
    return [(algebra.array(algebra.poly(part) + algebra.poly(reached), len(reached)), undetermined)]


def _walked_back(data: Data, terms: Array, start: int, given: Array) -> Walk:
    """Extend terms that begin at `start` towards 0, for as far as `given` bears the paths out."""
    length = linear_complexity(terms, data.ring)
    head = terms[: 4 * length + 64].tolist()
    paths = [head]
    borne_out = paths
    misses = 0
    for index in reversed(range(max(start - _LONGEST_WALK, 0), start)):
        # A wrong term would hardly fit, so one that does ends the paths that it does not fit.
        longer = [[given.item(index), *path] for path in paths if data.known[index]]
        longer = [path for path in longer if linear_complexity(path, data.ring) <= length]
        misses = 0 if longer else misses + 1
        if not longer and misses <= _MOST_MISSES:
            each = max(_MOST_PATHS // len(paths), 8)
            longer = [
                [t, *path] for path in paths[:_MOST_PATHS] for t in _earlier_terms(data, path, each)
            ]
        if not longer:
            break
        paths = longer
        if not misses or (not index and misses == 1):
            borne_out = paths
    added = len(borne_out[0]) - len(head)
    differing = (i for i in range(added) if len({path[i] for path in borne_out}) > 1)
    earlier = np.array(borne_out[0][:added], terms.dtype)
    return np.concatenate([earlier, terms]), tuple(start - added + i for i in differing)


def _earlier_terms(data: Data, path: list[int], most: int) -> list[int]:
    """Return up to `most` terms that a shortest register of the path could have given before it."""
    modulus = data.algebra.size
    family = synthesize(path, data.ring).shortest
    if family.count <= most:
        members = list(family)
    else:
        rng = np.random.default_rng(len(path))
        members = [family.sample(rng) for _ in range(most)]
    terms: dict[int, None] = {}
    for member in members:
        *taps, last = member.feedback
        wanted = -sum(map(operator.mul, taps, reversed(member.seed))) % modulus
        common = math.gcd(last, modulus)
        if wanted % common == 0:
            step = modulus // common
            least = wanted // common * pow(last // common, -1, step) % step
            terms |= dict.fromkeys(least + step * i for i in range(min(common, most)))
    return list(terms)[:most]
