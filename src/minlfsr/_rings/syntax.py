"""Ring strings. They are parsed here, never evaluated."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from minlfsr._rings.factoring import prime_power
from minlfsr._support.integers import from_text, to_digits, to_text
from minlfsr._support.text import number_text, polynomial_text, quoted

_TOKEN = re.compile(r"0x[0-9a-f]+|0b[01]+|[0-9]+|.", re.IGNORECASE | re.DOTALL)
_MONOMIAL = re.compile(r"([+-])([0-9]*)(?:\*?(x)(?:\^([0-9]{1,9}))?)?")
_DEEPEST = 20
_LARGEST_DEFAULT_FIELD_BITS = 600  # past it, the search for a polynomial may take minutes
_EXAMPLES = "write one like 9, 2^64, 10^9+7, GF(7), GF(2^8, 0x11b), GR(4, 3) or Q"


class RingSpec(NamedTuple):
    name: str
    modulus: int  # 0 for Q
    defining: tuple[int, ...] = ()  # of an extension, monic, lowest power first


def check_size(bits: int, max_bits: int) -> None:
    if bits > max_bits:
        raise ValueError(
            f"it has more than {max_bits} bits; raise the limit with "
            "Ring(..., max_bits=) or --max-ring-bits"
        )


def modulus_spec(modulus: int, max_bits: int, written: str = "") -> RingSpec:
    if modulus < 2:
        raise ValueError(f"the modulus must be at least 2, not {number_text(modulus)}")
    check_size((modulus - 1).bit_length(), max_bits)
    if not written and modulus > 1 << 16 and modulus.bit_count() == 1:
        written = f"2^{modulus.bit_length() - 1}"
    return RingSpec(f"Z/{written or to_text(modulus)}", modulus)


def parse_ring(text: str, max_bits: int) -> RingSpec:
    if re.search(r"[0-9]\s+[0-9]", text):
        raise ValueError("a number has a space in it")
    compact = "".join(text.split()).replace("**", "^").replace("\N{MINUS SIGN}", "-")
    if compact.upper() in ("Q", "QQ"):
        return RingSpec("Q", 0)
    if call := re.fullmatch(r"(GF|GR)\((.*)\)", compact, re.IGNORECASE):
        parse = _field if call[1].upper() == "GF" else _galois_ring
        return parse(call[2].split(","), max_bits)
    if quotient := re.fullmatch(r"Z/(.*?)Z?", compact, re.IGNORECASE):
        compact = quotient[1]
    return modulus_spec(parse_integer(compact, max_bits), max_bits, compact)


def parse_integer(text: str, max_bits: int) -> int:
    """Read sums, products and powers of integers. No step may grow much past `max_bits`."""
    tokens = ["", *reversed(_TOKEN.findall("".join(text.split()).replace("**", "^")))]

    def bounded(bits: int) -> None:
        check_size(bits - 2, max_bits)

    def take(*symbols: str) -> str:
        return tokens.pop() if tokens[-1] in symbols else ""

    def fail() -> ValueError:
        return ValueError(f"cannot read {quoted(text)} as an integer; {_EXAMPLES}")

    def power(depth: int) -> int:
        if depth > _DEEPEST:
            raise ValueError(f"it is nested more than {_DEEPEST} deep")
        if take("("):
            base = total(depth + 1)
            if not take(")"):
                raise fail()
        elif tokens[-1][:1].isascii() and tokens[-1][:1].isdigit():
            token = tokens.pop()
            base = from_text(token) if token.isdigit() else int(token, 0)
        else:
            raise fail()
        if not take("^"):
            return base
        exponent = power(depth + 1)
        if exponent < 0:
            raise fail()
        bounded((base.bit_length() - 1) * exponent)
        return int(base**exponent)

    def product(depth: int) -> int:
        value = power(depth)
        while take("*"):
            value *= power(depth)
            bounded(value.bit_length())
        return value

    def total(depth: int) -> int:
        value = -product(depth) if take("-") else product(depth)
        while sign := take("+", "-"):
            value += product(depth) if sign == "+" else -product(depth)
        return value

    result = total(0)
    if tokens != [""]:
        raise fail()
    bounded(result.bit_length())
    return result


def _prime_power(text: str, max_bits: int, role: str) -> tuple[int, int]:
    value = parse_integer(text, max_bits)
    if not (power := prime_power(value)):
        raise ValueError(
            f"{number_text(value)} is not a prime power, as {role} must be; "
            "for the integers modulo it, write the bare number"
        )
    return power.base, power.exponent


def _field(arguments: list[str], max_bits: int) -> RingSpec:
    if len(arguments) > 2:
        raise ValueError("GF takes a size and, optionally, a defining polynomial")
    prime, degree = _prime_power(arguments[0], max_bits, "the size of a field")
    if degree == len(arguments) == 1:
        return RingSpec(f"GF({arguments[0]})", prime)
    return _extension(prime, 1, degree, arguments[1:], max_bits)


def _galois_ring(arguments: list[str], max_bits: int) -> RingSpec:
    if len(arguments) not in (2, 3):
        raise ValueError("GR takes p^r, a degree and, optionally, a defining polynomial")
    prime, depth = _prime_power(arguments[0], max_bits, "the characteristic of a Galois ring")
    degree = parse_integer(arguments[1], max_bits)
    if degree < 1:
        raise ValueError(f"the degree must be at least 1, not {number_text(degree)}")
    return _extension(prime, depth, degree, arguments[2:], max_bits)


def _extension(prime: int, depth: int, degree: int, given: list[str], max_bits: int) -> RingSpec:
    import flint

    modulus = prime**depth
    # The test for irreducibility is slow long before the elements are large.
    check_size(max(16, (modulus - 1).bit_length()) * degree, max_bits)
    if given:
        defining = _defining_polynomial(given[0], modulus, degree, max_bits)
        if not flint.fmpz_mod_poly_ctx(prime)(list(defining)).is_irreducible():
            raise ValueError(
                f"the defining polynomial {polynomial_text(defining)} is reducible "
                f"modulo {number_text(prime)}"
            )
    elif degree > 1:
        # FLINT's table of Conway polynomials reaches further for small primes.
        is_within_table = prime < 100 and degree < 256
        if degree * math.log2(prime) > _LARGEST_DEFAULT_FIELD_BITS and not is_within_table:
            raise ValueError("a field this large has no default defining polynomial; give one")
        kind = "FQ_NMOD" if prime < 1 << 63 else "FQ"
        field = flint.fq_default_ctx(prime, degree, fq_type=kind, check_prime=False)
        defining = tuple(map(int, field.modulus().coeffs()))
    if degree == 1:
        return modulus_spec(modulus, max_bits)
    written = "+".join(reversed(polynomial_text(defining, whole=True).split(" + ")))
    size = f"GF({to_text(prime)}^{degree}" if depth == 1 else f"GR({to_text(modulus)}, {degree}"
    return RingSpec(f"{size}, {written})", modulus, defining)


def _defining_polynomial(text: str, modulus: int, degree: int, max_bits: int) -> tuple[int, ...]:
    terms: dict[int, int] = {}
    if re.fullmatch(r"0x[0-9a-f]+|0b[01]+|[0-9]+", text, re.IGNORECASE):
        terms.update(enumerate(to_digits(parse_integer(text, 2 * max_bits), modulus)))
    else:
        for monomial in re.findall(r"[+-][^+-]*", text if text[:1] == "-" else f"+{text}"):
            match = _MONOMIAL.fullmatch(monomial.lower())
            if not match or not (match[2] or match[3]):
                raise ValueError(f"cannot read {quoted(text)} as a polynomial like x^3+2x+1")
            power = int(match[4] or 1) if match[3] else 0
            value = from_text(match[1].strip("+") + (match[2] or "1"))
            terms[power] = (terms.get(power, 0) + value) % modulus
    if max((power for power, c in terms.items() if c), default=0) != degree or terms[degree] != 1:
        raise ValueError(f"the defining polynomial {quoted(text)} must be monic of degree {degree}")
    return tuple(terms.get(power, 0) for power in range(degree + 1))
