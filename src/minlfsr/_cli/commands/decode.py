"""minlfsr decode"""

from __future__ import annotations

import dataclasses
from typing import Any

import click
import numpy as np

from minlfsr._cli import documents
from minlfsr._cli.code_options import CODE_OPTIONS, CodeOptions, listed
from minlfsr._cli.console import chance_text, note, print_lines, table
from minlfsr._cli.inputs import Input
from minlfsr._cli.options import (
    READING_OPTIONS,
    given_ring,
    integer_option,
    json_option,
    reading_options,
    ring_bits_option,
    sharing,
    terms_argument,
    terms_command,
)
from minlfsr._cli.writing import output_file, write_terms
from minlfsr._recovery.decoding.codes import Code
from minlfsr._recovery.decoding.patterns import Pattern, checked_erasures
from minlfsr._rings.ring import Ring, as_ring, short_name, structure_of
from minlfsr._rings.terms import to_array
from minlfsr._support.arrays import Array
from minlfsr._support.text import counted, list_text, number_text

_SHOWN_PATTERNS = 12
_SHOWN_ERRORS = 20


@dataclasses.dataclass
class _Decoding:
    code: Code
    word: Array | None
    syndromes: Array
    erasures: list[int]
    most: int
    patterns: list[Pattern]

    def weight(self, pattern: Pattern) -> int:
        return len(pattern.keys() - self.erasures)

    def chance(self, pattern: Pattern) -> float:
        """A bound on how often random data has a pattern this light."""
        exponent = self.code.chance_fit(self.weight(pattern), len(self.erasures))
        return 10 ** min(max(exponent, -300), 0)


@terms_command("decode")
@sharing(terms_argument, *CODE_OPTIONS)
@click.option("--syndromes", "are_syndromes", is_flag=True, help="The terms are syndromes.")
@click.option("--erasures", metavar="LIST", help="Places, from 0, whose symbols are unknown.")
@integer_option("--most", default=None, help="The most errors. By default, half the checks.")
@click.option("--output", "-o", metavar="FILE", help="Write the corrected word here.")
@sharing(ring_bits_option, *READING_OPTIONS, json_option)
def decode_command(
    words: tuple[str, ...],
    are_syndromes: bool,
    erasures: str | None,
    most: int | None,
    output: str | None,
    as_json: bool,
    **values: Any,
) -> None:
    """Correct a word of a Reed-Solomon or BCH code, or find the errors that syndromes show."""
    ring = given_ring(values)
    assert ring is not None
    algebra = structure_of(ring).chain_ring("decoding")
    options = CodeOptions.take(values)
    if are_syndromes and output:
        raise click.UsageError("--output needs a word; syndromes give only the errors")
    symbols = as_ring(algebra.characteristic) if options.bch and not are_syndromes else ring
    reading = dataclasses.replace(reading_options(values, symbols), missing=not are_syndromes)
    if reading.format == "raw" and symbols.size == 256 and not reading.unit:
        reading = dataclasses.replace(reading, unit="u8")
    source = Input(words, reading)
    terms = source.terms(may_be_empty=False, checks_reduction=False)
    unknown = listed(erasures, "--erasures")
    if are_syndromes:
        word = None
        syndromes = to_array(terms, ring, "syndromes")
        code = options.for_syndromes(ring, len(syndromes))
    else:
        given = terms.tolist()
        unknown += [i for i, symbol in enumerate(given) if symbol is None]
        word = _checked_word([symbol or 0 for symbol in given], ring, symbols)
        code = options.for_word(ring, len(word))
        syndromes = code.syndromes(word)
    unknown = checked_erasures(unknown, len(code.points), code.checks)
    most = (code.checks - len(unknown)) // 2 if most is None else most
    found = _Decoding(code, word, syndromes, unknown, most, code.patterns(syndromes, most, unknown))

    if as_json:
        documents.print_json(ring, **_fields(found))
    elif output != "-":
        print_lines(table(_rows(found, options.description(ring))))
    if not found.patterns:
        note(_advice(found, options))
        raise click.exceptions.Exit(1)
    if output and word is not None:
        if len(found.patterns) > 1:
            raise ValueError("several words fit, so none was written; lower --most, or use --json")
        with output_file(output) as file:
            corrected = code.corrected(word, found.patterns[0])
            write_terms([corrected], source.reader.form, source.reader.unit, file)


def _checked_word(word: list[Any], ring: Ring, symbols: Ring) -> Array:
    """Reducing a symbol would hide that the ring is the wrong one."""
    for place, symbol in enumerate(word):
        if symbols.size and not -symbols.size < symbol < symbols.size:
            raise ValueError(
                f"word[{place}] = {number_text(symbol)} is no element of {short_name(symbols)}"
            )
    return to_array(to_array(word, symbols, "word"), ring)


def _advice(found: _Decoding, options: CodeOptions) -> str:
    """Libraries differ in the first root and in the order, so try the usual ones."""
    if found.word is not None and not options.points:
        for is_lowest_first in (options.lowest_first, not options.lowest_first):
            for first_root in (0, 1):
                other = dataclasses.replace(
                    options, first_root=first_root, lowest_first=is_lowest_first
                )
                code = other.for_word(found.code.ring, len(found.word))
                patterns = code.patterns(code.syndromes(found.word), None, found.erasures)
                if patterns and found.chance(patterns[0]) < 0.01:
                    order = " --lowest-first" if is_lowest_first else ""
                    errors = counted(found.weight(patterns[0]), "error")
                    return f"with --first-root {first_root}{order} instead, it has {errors}"
    return "check the field's polynomial, --generator and --first-root, or try a larger --most"


def _fields(found: _Decoding) -> dict[str, Any]:
    patterns = []
    for pattern in found.patterns:
        fields = {"places": list(pattern), "values": list(pattern.values())}
        if found.word is not None:
            fields["word"] = found.code.corrected(found.word, pattern).tolist()
        patterns.append(fields | {"false_find_chance": found.chance(pattern)})
    return {
        "length": len(found.code.points),
        "first_root": found.code.first_root,
        "syndromes": found.syndromes.tolist(),
        "erasures": found.erasures,
        "most": found.most,
        "patterns": patterns,
    }


def _rows(found: _Decoding, description: str) -> list[tuple[str, str]]:
    code = found.code
    size = f"length {len(code.points)} over {short_name(code.ring)}"
    count = len(found.patterns) or "none"
    rows = [
        ("Code", f"{size}, {counted(code.checks, 'check')}\n{description}"),
        ("Erasures", list_text(found.erasures)),
        ("Patterns", f"{count} with at most {counted(found.most, 'error')}"),
    ]
    for pattern in found.patterns[:_SHOWN_PATTERNS]:
        rows.append(("Errors", _errors_text(pattern)))
        if found.word is not None:
            rows.append(("Corrected", _word_text(code, code.corrected(found.word, pattern))))
        rows.append(("Chance of a false find", _false_find_text(found.chance(pattern))))
    if len(found.patterns) > _SHOWN_PATTERNS:
        rows.append(("...", "--json lists them all"))
    return [(label, text) for label, text in rows if text]


def _errors_text(pattern: Pattern) -> str:
    texts = [f"{number_text(value)} at {place}" for place, value in pattern.items()]
    if len(texts) > _SHOWN_ERRORS:
        texts[_SHOWN_ERRORS:] = [f"... ({len(pattern)} in all)"]
    return ", ".join(texts) or "none"


def _word_text(code: Code, word: Array) -> str:
    if code.symbols == 2 and len(word) <= 64:
        return "".join(map(str, word.tolist()))
    if code.symbols == 256 and len(word) <= 32:
        return np.asarray(word, np.uint8).tobytes().hex()
    return list_text(word.tolist())


def _false_find_text(chance: float) -> str:
    if chance > 0.01:
        return "high: random data often fits as well"
    return chance_text(chance)
