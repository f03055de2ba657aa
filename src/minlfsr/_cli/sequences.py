"""Several sequences on the command line: files, rows, columns, or the bits of words."""

from __future__ import annotations

import dataclasses
import io
import itertools
import os
import re
import sys
from typing import Any

import click
import numpy as np

from minlfsr._cli import documents
from minlfsr._cli.console import note, print_lines, progress_bar, table
from minlfsr._cli.descriptions import recurrence_text
from minlfsr._cli.fitting import warn_of_guesses
from minlfsr._cli.inputs import Input, names_files, ring_note, suggested_ring
from minlfsr._reading import decoding
from minlfsr._reading.containers import GZIP_MAGIC, ZIP_MAGIC, gunzipped, sheet_as_text
from minlfsr._reading.conversions import are_bits, reduction_doubt
from minlfsr._reading.encoded_bytes import is_hex
from minlfsr._reading.lists import line_of
from minlfsr._reading.npy_files import NPY_MAGIC
from minlfsr._reading.numerals import join
from minlfsr._reading.options import Options
from minlfsr._reading.reader import is_file_name, text_reader
from minlfsr._reading.wrappers import unframed
from minlfsr._rings.packed import pack_bits
from minlfsr._rings.ring import as_ring, short_name
from minlfsr._support.arrays import Array
from minlfsr._support.text import exact_text, list_text, number_text, polynomial_text
from minlfsr._synthesis.joint import JointFit, synthesize_jointly

_SHOWN_SEEDS = 6


class Sequences:
    def __init__(self, words: tuple[str, ...], options: Options, several: str | None) -> None:
        self.are_planes = several == "bit-planes"
        if several and names_files(words):
            raise click.UsageError(f"--{several} takes one file")
        if self.are_planes:
            self.ring = as_ring("GF(2)")
            self.rows = _bit_planes(words, options)
            return
        if several:
            self.rows = (_rows if several == "rows" else _columns)(_text(words), options)
            lengths = sorted(map(len, self.rows))
            span = (
                str(lengths[0]) if lengths[0] == lengths[-1] else f"{lengths[0]} to {lengths[-1]}"
            )
            first = list_text(self.rows[0].tolist())
            note(f"read {len(self.rows)} {several} of {span} terms; the first is {first}")
        else:
            self.rows = [Input((word,), options).terms(suggests_ring=False) for word in words]
        self.ring = options.ring or suggested_ring(all(map(are_bits, self.rows)))
        if options.ring is None:
            note(ring_note(self.ring))
        elif several and (doubt := reduction_doubt(join(self.rows), self.ring)):
            note(f"warning: {doubt}")

    def fit(self) -> JointFit:
        with progress_bar() as progress:
            return synthesize_jointly(self.rows, self.ring, progress=progress)


def _bit_planes(words: tuple[str, ...], options: Options) -> list[Array]:
    if options.wants_numbers:
        raise click.UsageError("--bit-planes are over GF(2); leave out --ring")
    wide = dataclasses.replace(options, ring=as_ring(2**64))
    values = Input(words, wide).terms(may_be_empty=False, checks_reduction=False).tolist()
    for at, value in enumerate(values):
        if not isinstance(value, int) or value < 0:
            raise ValueError(
                f"term {at} is {number_text(value)}; --bit-planes takes unsigned words"
            )
    size = (max(values).bit_length() + 7) // 8 or 1
    data = np.frombuffer(b"".join(value.to_bytes(size, "little") for value in values), np.uint8)
    planes = np.unpackbits(data.reshape(-1, size), axis=1, bitorder="little").T
    return list(planes[: max(max(values).bit_length(), 1)])


def _text(words: tuple[str, ...]) -> str:
    if words == ("-",):
        data = sys.stdin.buffer.read()
    elif len(words) == 1 and (os.path.exists(words[0]) or is_file_name(words[0])):
        with open(words[0], "rb") as file:
            data = file.read()
    else:
        return "\n".join(words)
    if data.startswith(GZIP_MAGIC):
        data = b"".join(gunzipped(iter([data]), 1 << 20))
    if data.startswith(ZIP_MAGIC):
        return sheet_as_text(data)
    if data.startswith(NPY_MAGIC):
        return "\n".join(f"{row}" for row in np.atleast_2d(np.load(io.BytesIO(data))).tolist())
    return "".join(decoding.decode(iter([data])))


def _rows(text: str, options: Options) -> list[Array]:
    text = unframed(text)
    if re.match(r"[^\n\[]*\[\s*\[", text):  # a list of lists
        lines = [(line_of(text, row.start()), row[0]) for row in re.finditer(r"\[[^][]*\]", text)]
    else:
        lines = [(i, line.rstrip(", \t;")) for i, line in enumerate(text.split("\n"), 1)]
    lines = [(i, line) for i, line in lines if line.partition("#")[0].strip()]
    if (
        lines
        and re.fullmatch(r"(?:\W*[^\W\d]\w*)+\W*", lines[0][1])
        and not is_hex(lines[0][1], options)
    ):
        note(f"took line {lines[0][0]} for a header")
        lines = lines[1:]
    if not lines:
        raise ValueError("there are no rows")
    # Blank lines before a row make an error name its line.
    return [text_reader("\n" * (i - 1) + line, options, "the rows").read_all() for i, line in lines]


def _columns(text: str, options: Options) -> list[Array]:
    columns: list[Array] = []
    while True:
        try:
            own = dataclasses.replace(options, column=len(columns) + 1)
            columns.append(text_reader(text, own, "the columns").read_all())
        except ValueError as error:
            if not columns or "there is no column" not in str(error):
                raise
            break
    first = columns[0].tolist()
    counts_up = len(first) > 2 and all(b == a + 1 for a, b in itertools.pairwise(first))
    if len(columns) > 1 and counts_up and first[0] in (0, 1):
        note("took the first column for an index")
        return columns[1:]
    return columns


def find_jointly(sequences: Sequences, as_json: bool) -> None:
    joint = sequences.fit()
    first = joint.registers[0]
    if as_json:
        documents.print_json(
            joint.ring,
            term_counts=[len(row) for row in sequences.rows],
            complexity=joint.complexity,
            feedback=joint.feedback,
            signature=first.signature,
            seed=first.seed,
            seeds=[register.seed for register in joint.registers],
            shortest={
                "length": joint.complexity,
                "count": joint.count,
                "base": joint.feedback,
                "directions": [direction._asdict() for direction in joint.directions],
            },
            spare_terms=joint.spare_terms,
            evidence=joint.evidence,
            known_as=first.known_as,
        )
        return
    seeds = [list_text(own.seed) or "empty" for own in joint.registers[:_SHOWN_SEEDS]]
    if len(sequences.rows) > _SHOWN_SEEDS:
        seeds.append("...")
    total = sum(map(len, sequences.rows))
    rows = [
        ("Sequences", f"{len(sequences.rows)}, with {total} terms over {short_name(joint.ring)}"),
        ("Length", str(joint.complexity)),
        ("Recurrence", recurrence_text(first)),
        ("Seeds", "\n".join(seeds)),
        ("Feedback polynomial", polynomial_text(joint.feedback)),
        ("Known as", "; ".join(first.known_as) if joint.evidence != "none" else ""),
        ("Shortest", f"{joint:count}" + ("" if joint.count == 1 else f":\n{joint}")),
        ("Evidence", _evidence_text(joint)),
    ]
    print_lines(table([(label, text) for label, text in rows if text]))


def _evidence_text(joint: JointFit) -> str:
    if joint.evidence == "strong":
        return "strong"
    return f"{joint.evidence}: the data is too short, or too alike, to be evidence of a recurrence"


def predict_jointly(sequences: Sequences, count: int, as_json: bool) -> None:
    if not any(map(len, sequences.rows)):
        raise ValueError("there are no terms")
    joint = sequences.fit()
    futures: list[Any] = joint.predict(count)
    fewest = min(map(len, futures))
    if sequences.are_planes:
        futures = [pack_bits(bits) for bits in zip(*futures, strict=False)]
        lines = [exact_text(word) for word in futures]
    else:
        lines = [", ".join(map(exact_text, terms)) for terms in futures]
    if as_json:
        documents.print_json(joint.ring, terms=futures, evidence=joint.evidence)
        return
    print_lines(lines)
    warn_of_guesses(fewest, count, joint.evidence)
