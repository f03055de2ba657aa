"""Polynomials as people write them: 1 + x^6 + x^7, x7+x6+1, 1 - (1/2)D**2."""

from __future__ import annotations

import re
from fractions import Fraction

from minlfsr._reading.decoding import plain_characters
from minlfsr._reading.field_elements import plain_powers
from minlfsr._reading.numerals import parse_number
from minlfsr._reading.options import Options
from minlfsr._reading.reader import text_reader
from minlfsr._rings.algebra import Element, to_list
from minlfsr._rings.ring import Ring
from minlfsr._support.text import quoted

_MONOMIAL = re.compile(
    r"([+-]?)(?:\(?(-?[0-9]+(?:/[0-9]+)?)\)?\*?)?(?:([A-Za-z])(?:\^?[{(]?(-?)([0-9]{1,9})[)}]?)?)?"
)
_HIGHEST_POWER = 10**8


def read_coefficients(text: str, length: int, ring: Ring | None, name: str) -> list[Element]:
    """Read a list, or a polynomial, which cannot show trailing zeros and is padded to `length`."""
    if not is_polynomial(text):
        may_be_bits = ring is None or ring.size == 2
        options = Options("auto" if may_be_bits and "," not in text else "numbers", ring=ring)
        if may_be_bits and re.fullmatch(r"\s*0[xX][0-9a-fA-F]{2,}\s*", text):
            raise ValueError(f"{name}: a mask has several meanings; give --mask and --convention")
        return to_list(text_reader(text, options, name).read_all())
    coefficients = _parse(text, name)
    return coefficients + [0] * (length + 1 - len(coefficients))


def is_polynomial(text: str) -> bool:
    has_variable = re.search(r"(?<![\w.])[0-9]*[xXzZD](?![a-zA-Z])", re.sub(r"\b0[xX]", "", text))
    return bool(has_variable) and "," not in text


def _parse(text: str, name: str) -> list[Element]:
    """Return the coefficients, lowest power first. z^-k, a delay, counts as x^k."""
    compact = "".join(plain_powers(plain_characters(text)).split()).rpartition("=")[2]
    if ".." in compact:
        raise ValueError(f"{name}: the polynomial is abridged; find --json gives it in full")
    terms: dict[int, int | Fraction] = {}
    variables = set()
    for part in re.split(r"(?<=[^^({])(?=[-+])", compact):
        found = _MONOMIAL.fullmatch(part)
        if not found or not (found[2] or found[3]):
            raise ValueError(f"{name}: cannot read {quoted(part)} as a term such as 3x^2")
        sign, number, variable, minus, exponent = found.groups("")
        power = int(exponent or 1) if variable else 0
        if power in terms:
            raise ValueError(f"{name}: the power {power} occurs twice")
        if power > _HIGHEST_POWER:
            raise ValueError(f"{name}: the power {power} is above {_HIGHEST_POWER}")
        if power:
            variables.add(variable.lower() + ("^-1" if minus else ""))
        value = parse_number(number or "1", Options())
        terms[power] = -value if sign == "-" else value
    if len(variables) > 1:
        raise ValueError(f"{name}: the polynomial mixes {' and '.join(sorted(variables))}")
    return [terms.get(power, 0) for power in range(max(terms) + 1)]
