"""Runs find_checksum() on frames that have no check of its kinds, and lists whatever it finds.

Usage: python benchmarks/false_checks.py [COUNT] [FIRST_SEED]
"""

from __future__ import annotations

import hashlib
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

import minlfsr


def _random(rng: Generator, count: int, size: int) -> list[bytes]:
    return [rng.bytes(size) for _ in range(count)]


def _ragged(rng: Generator, count: int, size: int) -> list[bytes]:
    return [rng.bytes(size + rng.integers(6)) for _ in range(count)]


def _counter(rng: Generator, count: int, size: int) -> list[bytes]:
    base, place, first = rng.bytes(size), rng.integers(size - 1), int(rng.integers(60000))
    order = "big" if rng.integers(2) else "little"
    return [base[:place] + (first + i).to_bytes(2, order) + base[place + 2 :] for i in range(count)]


def _hashed_counter(rng: Generator, count: int, size: int) -> list[bytes]:
    width = rng.integers(1, 3)
    return [own + hashlib.sha256(own).digest()[:width] for own in _counter(rng, count, size)]


def _sensors(rng: Generator, count: int, size: int) -> list[bytes]:
    steps = rng.normal(size=(count, size // 2)) * rng.choice([0, 0.3, 2, 9], size // 2)
    readings = rng.integers(1000, 60000, size // 2) + steps.cumsum(axis=0)
    return [row.astype(int).astype(">u2").tobytes() for row in readings]


def _text(rng: Generator, count: int, size: int) -> list[bytes]:
    return [b"T=%.1f,H=%d\r\n" % (rng.normal(20, size), rng.integers(100)) for _ in range(count)]


def _sparse(rng: Generator, count: int, size: int) -> list[bytes]:
    return [np.packbits(rng.random(8 * size) < 0.05).tobytes() for _ in range(count)]


KINDS: list[Callable[[Generator, int, int], list[bytes]]] = [
    _random,
    _ragged,
    _counter,
    _hashed_counter,
    _sensors,
    _text,
    _sparse,
]


def frames_of(seed: int) -> list[bytes]:
    rng = np.random.default_rng(seed)
    count = int(2 ** rng.uniform(0, 8))
    return KINDS[seed % len(KINDS)](rng, count, int(rng.integers(3, 14)))


def main(count: int = 1000, first: int = 0) -> None:
    started = time.perf_counter()
    finds = 0
    for seed in range(first, first + count):
        if check := minlfsr.find_checksum(frames_of(seed)):
            finds += 1
            print(
                seed, KINDS[seed % len(KINDS)].__name__, check, check.false_find_chance, flush=True
            )
    print(f"{finds} finds in {count} sets, {time.perf_counter() - started:.0f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
