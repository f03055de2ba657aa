"""Slow and obvious code, which shares nothing with the package, and inputs to give it."""

import functools
import itertools
import math

import flint
import numpy as np


def generator(seed):
    return np.random.Generator(np.random.PCG64(seed))


def random_terms(rng, size, count):
    width = size.bit_length() // 8 + 8
    return [int.from_bytes(rng.bytes(width)) % size for _ in range(count)]


def run(feedback, seed, modulus, count):
    terms = list(seed)
    while len(terms) < count:
        value = -sum(c * a for c, a in zip(feedback[1:], reversed(terms), strict=False))
        terms.append(value % modulus if modulus else value)
    return terms[:count]


def planted(rng, modulus, length, count):
    feedback = [1, *random_terms(rng, modulus, length)]
    return run(feedback, random_terms(rng, modulus, length), modulus, count)


def structured(rng, prime, depth, count):
    """Sequences that stress the rule, by name."""
    m = prime**depth
    noise = random_terms(rng, m, count)
    low = planted(rng, m, 5, count)
    valuations = rng.integers(0, depth + 1, count).tolist()
    return {
        "random": noise,
        "planted": planted(rng, m, count // 5, count),
        "low": low,
        "late error": [(a + (i == 4 * count // 5)) % m for i, a in enumerate(low)],
        "low modulo p": [(a + prime * b) % m for a, b in zip(low, noise, strict=True)],
        "leading zeros": [0] * (2 * count // 3) + noise[2 * count // 3 :],
        "sparse": [a * (rng.random() < 0.05) for a in noise],
        "mixed valuations": [a * prime**v % m for a, v in zip(noise, valuations, strict=True)],
        "divisible": [a * prime ** (depth - 1) % m for a in noise],
        "ramp": [a * prime ** (depth - 1 - i * depth // count) % m for i, a in enumerate(noise)],
        "squares": [pow(prime + 1, i * i, m) for i in range(count)],
        "largest": [m - 1 - (rng.random() < 0.1) for _ in range(count)],
    }


@functools.cache
def every_feedback(size, length):
    return {(1, *taps) for taps in itertools.product(range(size), repeat=length)}


class SmallRing:
    """(Z/m)[y] modulo a monic polynomial, by tables. The default polynomial gives Z/m."""

    def __init__(self, modulus, defining=(0, 1)):
        degree = len(defining) - 1
        vectors = [v[::-1] for v in itertools.product(range(modulus), repeat=degree)]
        label = {v: i for i, v in enumerate(vectors)}

        def name(poly):
            poly = list(poly)
            while len(poly) > degree:
                top = poly.pop()
                for i in range(degree):
                    poly[len(poly) - degree + i] -= top * defining[i]
            return label[tuple(int(c) % modulus for c in poly)]

        self.size = len(vectors)
        self.add = np.array([[name(np.add(a, b)) for b in vectors] for a in vectors])
        self.times = np.array([[name(np.convolve(a, b)) for b in vectors] for a in vectors])
        self.negate = np.argmax(self.add == 0, axis=1)
        self.is_unit = (self.times == 1).any(axis=1)

    def registers(self, terms, length):
        """Try every feedback polynomial of a length."""
        if length >= len(terms):
            return every_feedback(self.size, length)
        taps = np.indices([self.size] * length).reshape(length, self.size**length).T
        for n in range(length, len(terms)):
            total = np.full(len(taps), terms[n])
            for i in range(length):
                total = self.add[total, self.times[taps[:, i], terms[n - 1 - i]]]
            taps = taps[total == 0]
        return {(1, *row) for row in taps.tolist()}

    def following(self, registers, terms, count):
        """The next terms of each feedback polynomial."""
        taps, values = np.array(list(registers)).T[1:], list(terms)
        for _ in range(count):
            total = np.zeros(len(registers), int)
            for c, a in zip(taps, reversed(values), strict=False):
                total = self.add[total, self.times[c, a]]
            values.append(self.negate[total])
        return np.array(values[len(terms) :]).T.tolist()


def paper_summary(matrix, prime, depth):
    """Return L, L~ and the number of shortest registers that the paper's theorem gives."""
    leads = [max((len(f) - 1, at, f[-1:]) for at, f in enumerate(row, 1)) for row in matrix]
    length = leads[depth][0]
    (reciprocal,) = (d for d, at, (c,) in leads if at == 2 and c % prime)
    free = sum(max(0, length - d + (i < depth)) for i, (d, _, _) in enumerate(leads))
    return length, reciprocal, prime**free


def heads(rows, modulus):
    """Leading monomials with the ideals of their coefficients, which all p-bases share."""
    leads = (max((len(f) - 1, at, f[-1:]) for at, f in enumerate(row, 1)) for row in rows)
    return sorted((degree, at, math.gcd(c, modulus)) for degree, at, (c,) in leads)


def flint_complexities(rows, prime):
    context = flint.fmpz_mod_poly_ctx(prime)
    return [context.minpoly(row).degree() for row in rows.tolist()]
