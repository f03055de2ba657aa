"""minlfsr beside NTL, python-flint, galois and sp80022suite, on the same input."""

import functools
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import flint
import ntl
import numpy as np
from measure import WORKSPACE, Row, agree, generator, label, race, random_terms, solve
from ntl import FFT_PRIME, shared_terms

import minlfsr
from minlfsr._support import _native

WIDE_PRIME = "2^60-93"
RINGS = ("9", "256", "2^32", "10^9", "2^64")
WIDE_RINGS = [
    ("2^127-1", 20_000),
    ("2^255-19", 20_000),
    ("2^521-1", 10_000),
    ("2^128", 20_000),
    ("GF(2^32)", 10_000),
    ("GF(2^64)", 10_000),
    ("GF(2^128)", 4000),
    ("GF(3^5)", 5000),
    ("GF(2147483647^2)", 10_000),
    ("2^127-1", 200),
    ("GF(2^32)", 200),
]
# NTL needs a field. Other rings are timed against one of about their size, or this word prime.
_STAND_INS = {"2^128": "2^127-1", "GR(4,3)": "GF(2^6)"}


@functools.cache
def own_seconds(ring: str, count: int) -> float:
    terms = shared_terms(ring, count)
    solve(terms, ring).verify()
    return race(lambda: solve(terms, ring), seconds=0.3 if count < 10**4 else 2)[0]


def _against_ntl(ring: str, count: int, build: str = ntl.NATIVE) -> Row:
    field = ring if ntl.is_field(ring) else _STAND_INS.get(ring, WIDE_PRIME)
    name = build if field == ring else f"{build} on {field}"
    seconds = ntl.run(field, count, build).seconds
    return Row(label(ring, count), own_seconds(ring, count), name, seconds)


def long_input() -> Iterator[Row]:
    """Long random input"""
    for count in (10**6, 10**7):
        yield _against_ntl("GF(2)", count)
    for count in (10**5, 10**6):
        yield _against_ntl(FFT_PRIME, count)
    for ring in (WIDE_PRIME, *RINGS):
        yield _against_ntl(ring, 10**5)


def wide_rings() -> Iterator[Row]:
    """Elements wider than a word, and extensions"""
    for ring, count in [*WIDE_RINGS, ("GR(4,3)", 10_000)]:
        yield _against_ntl(ring, count)


def debian() -> Iterator[Row]:
    """Against the NTL that Debian ships"""
    for ring in (WIDE_PRIME, "2^32", "2^64"):
        yield _against_ntl(ring, 10**5, ntl.DEBIAN)
    for ring, count in [("GF(2)", 1000), ("GF(2)", 2000), *WIDE_RINGS]:
        yield _against_ntl(ring, count, ntl.DEBIAN)


def portable() -> Iterator[Row]:
    """The portable kernels"""
    for ring, count in [("GF(2)", 10**6), (FFT_PRIME, 10**5), ("2^32", 10**5)]:
        row = _against_ntl(ring, count, ntl.DEBIAN)
        _native.tune(kernels="portable")
        try:
            yield row._replace(own=own_seconds.__wrapped__(ring, count))
        finally:
            _native.tune()


def _against_flint(ring: str, count: int, prime: str, seconds: float) -> Row:
    terms, values = random_terms(ring, count), random_terms(prime, count).tolist()
    context, fit = flint.fmpz_mod_poly_ctx(int(minlfsr.Ring(prime).size)), solve(terms, ring)
    fit.verify()
    if ring == prime:
        agree(fit.register.to_flint(), context.minpoly(values), f"python-flint, {ring}")
    own, peer = race(lambda: solve(terms, ring), lambda: context.minpoly(values), seconds=seconds)
    name = "python-flint" if ring == prime else f"python-flint on {prime}"
    return Row(label(ring, count), own, name, peer)


def short_input() -> Iterator[Row]:
    """Short random input"""
    bits = shared_terms("GF(2)", 1000)
    (own,) = race(lambda: minlfsr.linear_complexity(bits, 2), seconds=0.3)
    yield Row("GF(2), N = 10^3, `linear_complexity`", own, "NTL", ntl.run("GF(2)", 1000).seconds)
    for ring, count in (("GF(2)", 100), ("GF(2^32)", 32)):
        yield _against_ntl(ring, count)
    for ring in (FFT_PRIME, WIDE_PRIME, "2^32"):
        yield _against_ntl(ring, 1000)
    for ring in (FFT_PRIME, "10^9"):
        yield _against_flint(ring, 100, FFT_PRIME, 0.5)


def _against_galois(degree: int) -> Row:
    import galois

    ring = f"GF(2^{degree})"
    terms = galois.GF(2**degree)(random_terms(ring, 10**4).astype(np.int64))
    expected = tuple(galois.berlekamp_massey(terms).coeffs.tolist())
    agree(solve(terms, ring).register.feedback, expected, f"galois, {ring}")
    own, peer = race(lambda: solve(terms, ring), lambda: galois.berlekamp_massey(terms), rounds=5)
    return Row(label(ring, 10**4), own, "galois", peer)


def _rational(name: str, terms: list[int]) -> Row:
    solve(terms, "Q").verify()
    return Row(name, race(lambda: solve(terms, "Q"), seconds=0.5)[0])


def other_rings() -> Iterator[Row]:
    """Other rings"""
    for ring in (FFT_PRIME, "2^32"):
        yield _against_flint(ring, 10**5, FFT_PRIME, 0)
    yield from map(_against_galois, (8, 16))
    yield _rational("Q, 80 one-digit terms", generator().integers(0, 10, 80).tolist())
    # The domino tilings of a 6 by n board, OEIS A028468, as far as its b-file goes.
    feedback, seed = (1, -1, -20, -10, 38, 10, -20, 1, 1), (1, 1, 13, 41, 281, 1183, 6728, 31529)
    tilings = list(map(int, minlfsr.LFSR(feedback, seed, "Q").generate(451)))
    yield _rational("Q, 451 terms of up to 316 digits, L = 8", tilings)


def _reading(name: str, text: str, peer: Callable[[Path], np.ndarray], **options: str) -> Row:
    path, results = WORKSPACE / "file", {}
    path.write_text(text)
    own, other = race(
        lambda: results.update(own=minlfsr.read_terms(path, **options)),
        lambda: results.update(peer=peer(path)),
        rounds=1,
    )
    agree(np.array_equal(results["own"], results["peer"]), True, name)
    return Row(name, own, "NumPy, told the layout", other)


def files() -> Iterator[Row]:
    """Reading files"""
    numbers = random_terms("2^32", 10**7).tolist()
    table = functools.partial(np.loadtxt, dtype=np.int64)
    yield _reading("10^7 numbers, one on each line", "\n".join(map(str, numbers)), table)
    rows = "n,value\n" + "".join(f"{i},{number}\n" for i, number in enumerate(numbers))
    column = functools.partial(table, delimiter=",", skiprows=1, usecols=1)
    yield _reading("10^7 rows of CSV", rows, column, column="value")
    bits = (random_terms("GF(2)", 10**8) + ord("0")).tobytes().decode()
    yield _reading("10^8 bits as text", bits, lambda path: np.fromfile(path, np.uint8) - ord("0"))


def tools() -> Iterator[Row]:
    """The NIST test and start-up"""
    import sp80022suite

    bits = random_terms("GF(2)", 10**6)
    data, test = bits.tobytes(), minlfsr.nist.linear_complexity_test
    agree(
        *(round(p, 6) for p in (test(bits).p_value, sp80022suite.linear_complexity(500, data))),
        "NIST",
    )
    own, peer = race(
        lambda: test(bits), lambda: sp80022suite.linear_complexity(500, data), rounds=4
    )
    yield Row("NIST test, 10^6 bits", own, "sp80022suite", peer)

    def python(*arguments: str) -> None:
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)

    def find() -> None:
        python("-m", "minlfsr", "find", "6,3,1,5,6", "--ring", "9")

    script = "import galois; galois.berlekamp_massey(galois.GF(7)([6, 3, 1, 5, 6]))"
    own, numpy = race(find, lambda: python("-c", "import numpy"), rounds=12)
    (peer,) = race(lambda: python("-c", script), seconds=0)
    yield Row("`minlfsr find`, five terms", own, "importing NumPy", numpy)
    yield Row("the same", own, "a galois script", peer)
