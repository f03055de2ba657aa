"""What else to try, when a fit is poor or longer than it need be."""

from __future__ import annotations

import math

import numpy as np

from minlfsr._cli.console import note
from minlfsr._cli.inputs import Input
from minlfsr._registers.register import recurrence_of
from minlfsr._rings.ring import algebra_of
from minlfsr._rings.terms import to_array
from minlfsr._support.arrays import Array
from minlfsr._synthesis.complexity import complexity_profile, linear_complexity
from minlfsr._synthesis.evidence import PROBE_PRIME, surprise_bits
from minlfsr._synthesis.fit import Fit

_FEWEST_TERMS = 8
_PLATEAU_BITS = 10
_LONGEST_INVERTED = 2048


def give_hints(source: Input, terms: Array, fit: Fit) -> None:
    if len(terms) < _FEWEST_TERMS:
        return
    hint = _other_reading(source, terms, fit) or _inversion(source, terms, fit)
    hint = hint or plateau_hint(terms, fit)
    if hint:
        note(f"hint: {hint}")


def plateau_hint(terms: Array, fit: Fit) -> str | None:
    """A long plateau of the profile that ends in a jump is the mark of a wrong term."""
    if len(terms) < _FEWEST_TERMS:
        return None
    ring = fit.ring
    most = 1 << 16 if ring.size == 2 else 2048 if ring.size <= 2**64 else 128
    sample = to_array(terms[:most], ring)
    probe = ring if ring.characteristic else PROBE_PRIME
    try:
        profile = np.array([0, *complexity_profile(sample, probe)])
    except ValueError:  # the prime divides a denominator
        return None
    jumps = np.diff(profile)
    # The first jump that could not be chance; later ones follow from it.
    for at in np.flatnonzero((jumps > 1) & (profile[:-1] > 0) & (jumps >= jumps.max() / 8))[
        :8
    ].tolist():
        bits = surprise_bits(algebra_of(ring), sample[:at], int(jumps[at]) - 1)
        if bits >= _PLATEAU_BITS + math.log2(len(sample)):
            return (
                f"length {profile[at]} fits the first {at} terms, and then fails; "
                "if some terms are wrong, try minlfsr recover"
            )
    if (
        fit.complexity > 2
        and not recurrence_of(fit.register).feedback[-1]
        and fit.evidence == "strong"
    ):
        return "the last taps are zero; if the first terms may be wrong, try minlfsr recover"
    return None


def _other_reading(source: Input, terms: Array, fit: Fit) -> str | None:
    from minlfsr._synthesis.rereading import better_reading  # the shortest runs start without it

    found = None if source.options.reflect else better_reading(terms, fit, source.reader.unit)
    if not found:
        return None
    names = found.fit.register.known_as
    known = f" ({names[0]})" if names else ""
    count = found.fit.spare_terms + 2 * found.fit.complexity
    return (
        f"with {found.options}, the first {count} terms have length "
        f"{found.fit.complexity}{known}, not {fit.complexity}"
    )


def _inversion(source: Input, terms: Array, fit: Fit) -> str | None:
    length = fit.complexity
    if fit.ring.size != 2 or not 1 < length <= _LONGEST_INVERTED or fit.evidence != "strong":
        return None
    if linear_complexity(to_array(terms[: 2 * length + 2], fit.ring) ^ 1, 2) >= length:
        return None
    return f"{'without' if source.options.invert else 'with'} --invert, the length is {length - 1}"
