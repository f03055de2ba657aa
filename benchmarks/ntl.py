"""Runs NTL's MinPolySeq, built for this processor or as Debian ships it, and checks its answer."""

import functools
import itertools
import re
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import flint
import numpy as np
from measure import WORKSPACE, agree, label, peak_megabytes, random_terms, solve

import minlfsr
from minlfsr._rings.extensions import Extension
from minlfsr._rings.ring import algebra_of
from minlfsr._support.integers import from_digits

FFT_PRIME = "998244353"
NATIVE, DEBIAN = "NTL", "Debian's NTL"
_PREFIX = Path(__file__).parents[1] / "build" / "ntl"
_AVX_FFT = "NTL with its AVX FFT"
_LINKING = {
    NATIVE: ["-march=native", f"-I{_PREFIX}/include", f"-L{_PREFIX}/lib"],
    _AVX_FFT: ["-march=native", f"-I{_PREFIX}-avx-fft/include", f"-L{_PREFIX}-avx-fft/lib"],
    DEBIAN: [],
}


class NtlRun(NamedTuple):
    seconds: float
    megabytes: float


@functools.cache
def _driver(build: str) -> Path:
    program, source = WORKSPACE / build, Path(__file__).with_name("ntl_driver.cpp")
    libraries = [*_LINKING[build], "-lntl", "-lgmp", "-pthread"]
    subprocess.run(["c++", "-O2", "-o", program, source, *libraries], check=True)
    return program


def is_field(ring: str) -> bool:
    algebra = algebra_of(minlfsr.Ring(ring))
    is_extension = isinstance(algebra, Extension)
    return bool(flint.fmpz(algebra.characteristic if is_extension else algebra.size).is_prime())


@functools.cache
def shared_terms(ring: str, count: int) -> np.ndarray:
    """Random terms; over a field, the first seed's with 2L <= N, since NTL needs that."""
    candidates = (random_terms(ring, count, seed) for seed in itertools.count(1))
    if not is_field(ring):
        return next(candidates)
    return next(
        terms for terms in candidates if 2 * minlfsr.linear_complexity(terms, ring) <= count
    )


def _vector(entries: Iterable[object]) -> str:
    return f"[{' '.join(map(str, entries))}]"


def _write(path: Path, ring: str, terms: np.ndarray) -> list[str]:
    """Write the terms for the driver, and return its arguments for the field."""
    algebra = algebra_of(minlfsr.Ring(ring))
    if isinstance(algebra, Extension):
        path.write_text(_vector(_vector(algebra.coordinates(term)) for term in terms.tolist()))
        kind = "binary" if algebra.prime == 2 else "extension"
        return [kind, str(algebra.prime), _vector(algebra.defining)]
    if algebra.size > 2**60:
        path.write_text(_vector(terms))
        return ["wide", str(algebra.size)]
    terms.astype(np.int64).tofile(path)
    return [{2: "bits", int(FFT_PRIME): "fft"}.get(algebra.size, "word"), str(algebra.size)]


def _read(path: Path, kind: str, prime: int) -> tuple[int, ...]:
    if kind in ("bits", "fft", "word"):
        return tuple(np.fromfile(path, np.int64).tolist())
    inner = path.read_text()[1:-1]
    if kind == "wide":
        return tuple(map(int, inner.split()))
    elements = re.findall(r"\[(.*?)\]", inner)
    return tuple(from_digits(list(map(int, digits.split())), prime) for digits in elements)


def run(ring: str, count: int, build: str = NATIVE) -> NtlRun:
    """NATIVE is the faster of two builds. The AVX FFT takes word primes of up to 50 bits only."""
    prime = minlfsr.Ring(ring).characteristic
    has_second = build == NATIVE and prime > 2 and not 2**50 <= prime <= 2**60
    return min(_run(ring, count, own) for own in ([build, _AVX_FFT] if has_second else [build]))


@functools.cache
def _run(ring: str, count: int, build: str) -> NtlRun:
    terms = shared_terms(ring, count)
    given, found = WORKSPACE / "terms", WORKSPACE / "polynomial"
    field = _write(given, ring, terms)
    if field[0] in ("binary", "extension", "wide"):
        repeats = max(2, 4000 // count)
    elif count >= (10**7 if field[0] == "bits" else 10**6):
        repeats = 1
    else:
        repeats = max(3, 300_000 // count)
    command = [_driver(build), str(repeats), given, found, *field]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    polynomial = _read(found, field[0], int(field[1]))
    agree(solve(terms, ring).register.characteristic, polynomial, f"NTL, {label(ring, count)}")
    return NtlRun(float(output.split()[0]), peak_megabytes(output))
