"""The options that describe a Reed-Solomon or BCH code."""

from __future__ import annotations

import dataclasses
import os
from typing import Any

import click

from minlfsr._cli.options import Integer, integer_option
from minlfsr._reading.options import Options
from minlfsr._reading.reader import Reader, is_file_name, text_reader
from minlfsr._recovery.decoding.codes import Code, successive_powers
from minlfsr._recovery.decoding.points import checked_points
from minlfsr._rings.algebra import Element, to_tuple
from minlfsr._rings.group_orders import least_generator
from minlfsr._rings.ring import Ring, short_name, structure_of
from minlfsr._rings.terms import to_array, to_element
from minlfsr._support.text import counted, number_text

_LONGEST_CODE = 10**7

CODE_OPTIONS = [
    click.option("--ring", "-r", required=True, help="GF(256), GF(2^8, 0x187), 929, 31^3, ..."),
    integer_option("--checks", default=None, least=1, help="The number of consecutive roots."),
    integer_option("--first-root", default=0, least=None, help="The first root's exponent."),
    click.option("--generator", type=Integer(), help="By default the least primitive element."),
    click.option("--points", metavar="TERMS|FILE", help="A point for each place, instead."),
    integer_option("--length", default=None, least=1, help="The word's length, with --syndromes."),
    click.option("--lowest-first", is_flag=True, help="The first symbol goes with x^0."),
    click.option("--bch", is_flag=True, help="Symbols lie in the prime field, as bits do."),
]


def listed(text: str | None, name: str) -> list[Any]:
    """Return the numbers of an option, or of the file that it names."""
    if text is None:
        return []
    options = Options(format="numbers")  # 10 is one number here, and not two bits
    is_file = is_file_name(text) or (os.path.isfile(text) and not text.isdecimal())
    reader = Reader(text, options) if is_file else text_reader(text, options, name)
    return list(reader.read_all().tolist())


@dataclasses.dataclass
class CodeOptions:
    checks: int | None
    first_root: int
    generator: int | None
    points: str | None
    length: int | None
    lowest_first: bool
    bch: bool

    @staticmethod
    def take(values: dict[str, Any]) -> CodeOptions:
        """Take these options out of a command's."""
        names = [field.name for field in dataclasses.fields(CodeOptions)]
        options = CodeOptions(**{name: values.pop(name) for name in names})
        if options.points and (
            options.generator is not None or options.lowest_first or options.bch
        ):
            raise click.UsageError("--points does not go with --generator, --lowest-first or --bch")
        return options

    def for_word(self, ring: Ring, length: int) -> Code:
        if self.checks is None:
            raise click.UsageError("give --checks, or --syndromes if the terms are syndromes")
        if self.checks >= length:
            raise ValueError(
                f"the word has {counted(length, 'symbol')}, too few for --checks {self.checks}"
            )
        if self.length not in (None, length):
            raise ValueError(
                f"the word has {counted(length, 'symbol')}, but --length is {self.length}; "
                "a shortened code needs no --length"
            )
        return self._code(ring, length, self.checks)

    def for_syndromes(self, ring: Ring, count: int) -> Code:
        if self.checks not in (None, count):
            raise ValueError(f"{counted(count, 'syndrome')} came, but --checks is {self.checks}")
        if self.length is None and not self.points:
            raise click.UsageError("--syndromes needs --length or --points")
        return self._code(ring, self.length, count)

    def description(self, ring: Ring) -> str:
        if self.points:
            return f"the given points, first power {self.first_root}"
        order = "lowest" if self.lowest_first else "highest"
        generator = number_text(self._generator(ring))
        return f"generator {generator}, first root {self.first_root}, {order} power first"

    def _code(self, ring: Ring, length: int | None, checks: int) -> Code:
        algebra = structure_of(ring).chain_ring("decoding")
        if self.points:
            values = to_tuple(to_array(listed(self.points, "--points"), ring, "points"))
            if length not in (None, len(values)):
                raise ValueError(f"{counted(len(values), 'point')} came for {length} places")
        else:
            assert length is not None
            if length > _LONGEST_CODE:
                raise ValueError(f"the length is limited to {_LONGEST_CODE}")
            rising = successive_powers(algebra, self._generator(ring), length)
            values = rising if self.lowest_first else rising[::-1]
        points = checked_points(algebra, values, checks)
        return Code(ring, points, self.first_root, checks, is_bch=self.bch)

    def _generator(self, ring: Ring) -> Element:
        if self.generator is not None:
            return to_element(self.generator, ring, "--generator")
        algebra = structure_of(ring).chain_ring("decoding")
        if algebra.depth > 1 or not 0 < algebra.size <= 2**64:
            raise click.UsageError(f"{short_name(ring)} needs --generator or --points")
        return least_generator(algebra)
