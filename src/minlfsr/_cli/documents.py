"""The JSON that commands print, and loading a register back from it."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import click

from minlfsr._reading import decoding
from minlfsr._reading.numerals import parse_number
from minlfsr._reading.options import Options
from minlfsr._registers.register import LFSR
from minlfsr._rings.ring import Ring
from minlfsr._support.text import exact_text
from minlfsr._synthesis.family import Family

FORMAT_VERSION = 1
# Python's own json module cannot load a longer integer, so it goes as a string.
_LONG = 10**4300


def _plain(value: Any) -> Any:
    if isinstance(value, (int, Fraction)) and not isinstance(value, bool):
        return (
            int(value)
            if value.denominator == 1 and abs(value.numerator) < _LONG
            else exact_text(value)
        )
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        is_plain = set(map(type, value)) == {int} and min(value) > -_LONG and max(value) < _LONG
        return value if is_plain else [_plain(item) for item in value]
    return "inf" if value == math.inf else value


def _document(ring: Ring, fields: dict[str, Any]) -> str:
    command = click.get_current_context().info_name
    header = {"format_version": FORMAT_VERSION, "command": command, "ring": str(ring)}
    return json.dumps(_plain(header | fields))


def print_json(ring: Ring, **fields: Any) -> None:
    click.echo(_document(ring, fields))


def stream_json(ring: Ring, key: str, batches: Iterable[list[Any]], **fields: Any) -> None:
    """Print a document whose last field is a list that need not fit in memory."""
    opening = _document(ring, fields | {key: []}).removesuffix("]}")
    separator = ""
    for batch in batches:
        click.echo(opening + separator + json.dumps(_plain(batch))[1:-1], nl=False)
        opening = ""
        separator = ", "
    click.echo(opening + "]}")


def known_count(family: Family) -> int | float | None:
    try:
        return family.count
    except ValueError:  # it needs primes that are not known
        return None


def family_fields(family: Family) -> dict[str, Any]:
    return {
        "length": family.length,
        "count": known_count(family),
        "base": family.base,
        "directions": [direction._asdict() for direction in family.directions],
    }


def is_saved_register(head: bytes) -> bool:
    text = head.replace(b"\0", b"")  # also in UTF-16
    return bool(re.search(rb'"command":\s*"(find|recover|explain)"|"format_version".*"seed"', text))


def load_register(data: bytes, name: str, max_ring_bits: int) -> LFSR:
    """Read what find, recover or explain printed with --json."""
    options = Options(max_digits=len(data))

    def numbers(key: str) -> Iterator[int | Fraction]:
        for value in saved[key]:
            if type(value) not in (int, str):
                raise ValueError(f"{key} must hold integers or fractions")
            yield value if type(value) is int else parse_number(value, options)

    try:
        text = "".join(decoding.decode(iter([data])))
        saved = json.loads(text, parse_int=lambda digits: parse_number(digits, options))
        kinds = {"format_version": int, "ring": str, "feedback": list, "seed": list}
        for key, kind in kinds.items():
            if not isinstance(saved, dict) or not isinstance(saved.get(key), kind):
                raise ValueError(f"{key} is missing or not as `minlfsr find --json` writes it")
            if saved["format_version"] != FORMAT_VERSION:
                raise ValueError(f"this release reads format version {FORMAT_VERSION} only")
        ring = Ring(saved["ring"], max_bits=max_ring_bits)
        return LFSR(numbers("feedback"), numbers("seed"), ring)
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"{name}: not the JSON of `minlfsr find --json`: {error}") from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
