"""All shortest linear feedback shift registers of a sequence, over Z/m and any field.

>>> import minlfsr
>>> minlfsr.synthesize([6, 3, 1, 5, 6], 9).shortest
<Family of 9 registers of length 3 over Z/9>
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from minlfsr import groebner, nist, plot
    from minlfsr._checksums.checksum import Checksum
    from minlfsr._checksums.find import checksum_candidates, find_checksum
    from minlfsr._codes.code import Code, Decoding
    from minlfsr._codes.patterns import error_patterns
    from minlfsr._codes.search import find_code
    from minlfsr._identifying.identify import identify
    from minlfsr._identifying.saved import load
    from minlfsr._identifying.source import Source
    from minlfsr._paper.algorithms import Step, trace
    from minlfsr._reading.read_terms import read_terms
    from minlfsr._recovery.recover import recover
    from minlfsr._recovery.result import Recovery
    from minlfsr._recovery.stretch import Stretch
    from minlfsr._registers.closed_form import ClosedForm
    from minlfsr._registers.register import LFSR, standard
    from minlfsr._rings.ring import Ring
    from minlfsr._synthesis.batches import block_complexities, linear_complexities
    from minlfsr._synthesis.complexity import complexity_profile, linear_complexity
    from minlfsr._synthesis.family import Direction, Family
    from minlfsr._synthesis.fit import Fit, NextTerm, synthesize
    from minlfsr._synthesis.joint import JointFit, synthesize_jointly
    from minlfsr._synthesis.rereading import simpler_view
    from minlfsr._synthesis.synthesizer import Synthesizer
    from minlfsr._views.view import View

__version__ = "0.1.0"

__all__ = [
    "LFSR",
    "Checksum",
    "ClosedForm",
    "Code",
    "Decoding",
    "Direction",
    "Family",
    "Fit",
    "JointFit",
    "NextTerm",
    "Recovery",
    "Ring",
    "Source",
    "Step",
    "Stretch",
    "Synthesizer",
    "View",
    "block_complexities",
    "checksum_candidates",
    "complexity_profile",
    "error_patterns",
    "find_checksum",
    "find_code",
    "groebner",
    "identify",
    "linear_complexities",
    "linear_complexity",
    "load",
    "nist",
    "plot",
    "read_terms",
    "recover",
    "simpler_view",
    "standard",
    "synthesize",
    "synthesize_jointly",
    "trace",
]

# Each name loads on first use, so that a short command does not pay for all of them.
_HOMES = {
    "_checksums.checksum": ("Checksum",),
    "_checksums.find": ("checksum_candidates", "find_checksum"),
    "_codes.code": ("Code", "Decoding"),
    "_codes.patterns": ("error_patterns",),
    "_codes.search": ("find_code",),
    "_identifying.identify": ("identify",),
    "_identifying.saved": ("load",),
    "_identifying.source": ("Source",),
    "_paper.algorithms": ("Step", "trace"),
    "_reading.read_terms": ("read_terms",),
    "_recovery.recover": ("recover",),
    "_recovery.result": ("Recovery",),
    "_recovery.stretch": ("Stretch",),
    "_registers.closed_form": ("ClosedForm",),
    "_registers.register": ("LFSR", "standard"),
    "_rings.ring": ("Ring",),
    "_synthesis.batches": ("block_complexities", "linear_complexities"),
    "_synthesis.complexity": ("complexity_profile", "linear_complexity"),
    "_synthesis.family": ("Direction", "Family"),
    "_synthesis.fit": ("Fit", "NextTerm", "synthesize"),
    "_synthesis.joint": ("JointFit", "synthesize_jointly"),
    "_synthesis.rereading": ("simpler_view",),
    "_synthesis.synthesizer": ("Synthesizer",),
    "_views.view": ("View",),
}


def _load(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"{__name__}.{home}"), name)
            return globals()[name]
    return importlib.import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # type checkers would accept any name
    __getattr__ = _load
