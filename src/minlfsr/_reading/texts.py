"""Tells which layout a whole text has, once its wrappers are off, and reads it."""

from __future__ import annotations

import dataclasses
import re

from minlfsr._reading import (
    bitstreams,
    dumps,
    encoded_bytes,
    field_elements,
    json_documents,
    layouts,
    lists,
    tables,
    wrappers,
)
from minlfsr._reading.bitstreams import only_has
from minlfsr._reading.decoding import without_comments
from minlfsr._reading.lists import line_of
from minlfsr._reading.numerals import looks_numeric
from minlfsr._reading.options import Options, Reading, at_line
from minlfsr._reading.units import read_bytes
from minlfsr._rings.ring import structure_of
from minlfsr._support.arrays import Array
from minlfsr._support.text import quoted

_PLAIN = "0123456789 \t\n,;-"
_C_TYPE = r"\b(?:int|long|short|char|unsigned|u?int[0-9]+_t|u[0-9]+)\b"


def read_text(raw: str, options: Options) -> Reading:
    kind = options.format
    if kind == "auto" and options.column is None and not options.unit and _is_plain_list(raw):
        return _whole(layouts.read_lines(raw, options))
    if kind == "oeis" or (kind == "auto" and layouts.is_oeis_entry(raw)):
        return _whole(layouts.read_oeis_entry(raw, options))
    raw = wrappers.unframed(raw)
    if kind in ("auto", "hex", "bits", "base64") and (found := _read_bytes(raw, options)):
        return found
    uncommented = re.sub(r"\A(?:\s*(?:#|//).*)+", lambda found: lists.lines_only(found[0]), raw)
    if json_documents.is_document(uncommented):
        key, text = json_documents.terms_text(uncommented, options)
        inner = read_text(text, dataclasses.replace(options, column=None))
        return inner._replace(layout=f"the JSON key {quoted(key)}: {inner.layout}")
    if kind == "base64" or (kind == "auto" and encoded_bytes.is_base64(raw)):
        return encoded_bytes.read_base64(re.sub(r"\A.*[:=] +(?=\S)", "", raw), options)
    raw = wrappers.without_notation(raw)
    is_declared = kind == "auto" and tables.declared_delimiter(raw) is not None
    is_table = kind == "csv" or options.column is not None or is_declared
    if is_table and not lists.is_bracketed(re.sub("#.*", "", raw[: 1 << 16])):
        return _table(raw, options)
    text = "".join(chunk for _, chunk in without_comments([raw]))
    if kind in ("auto", "numbers") and (listed := wrappers.indexed_terms(text)):
        terms = layouts.read_lines(listed, dataclasses.replace(options, format="numbers"))[1]
        return Reading("terms after their indices", [terms])
    return _read_after_heading(raw, text, options)


def _is_plain_list(text: str) -> bool:
    """Whether no wrapper need be looked for, which spares a short command many patterns."""
    return only_has(text, "0123456789,- ") and "," in text and not only_has(text, "01,- ")


def _whole(found: tuple[str, Array]) -> Reading:
    layout, terms = found
    return Reading(layout, [terms])


def _table(raw: str, options: Options) -> Reading:
    return _whole(tables.read_column(tables.split_rows(raw, options), options))


def _read_bytes(raw: str, options: Options) -> Reading | None:
    """Read the layouts in which # may be data rather than a comment."""
    literal = encoded_bytes.bytes_literal(raw)
    if literal is not None:
        is_text = options.format != "auto" or re.fullmatch(rb"[01 ]{2,}", literal)
        if is_text:
            return read_text(literal.decode("latin-1"), options)
        return encoded_bytes.read_literal(literal, options)
    if options.column is None and (dump := dumps.parse_dump(raw)):
        return read_bytes(
            [dump.data], "a dump, without its offsets, as", options, dump.natural_unit
        )
    return None


def _starts_terms(line: str, options: Options) -> bool:
    if re.match(r"\w+\[\w*\] *[:=]|A[0-9]{6}\b(?! [0-9a-fA-F]{7}\b)", line):
        return False
    token = wrappers.first_token(line).strip("\"'").removesuffix("...")
    if not token:
        return not re.search(r"[^\W\d]", wrappers.first_token(line.lstrip(",; ")))
    if looks_numeric(token) or re.fullmatch(r"[-+]+|(?:[0-9]*'b|b')[01_]+|[01.]+", token):
        return True
    if re.match(r"(?:np|numpy)\.u?int|Integer\(|Fraction\(|mpz\(|Rational\[", token):
        return True
    is_extension = options.ring is not None and structure_of(options.ring).spec.defining
    if field_elements.is_element(token) and ("^" in line or (is_extension and "+" in line)):
        return True
    bare = encoded_bytes.bare_hex(line).removesuffix("...")
    is_hex = only_has(bare, "0123456789abcdefABCDEF \t,;:_")
    return is_hex and (options.format == "hex" or re.search("[0-9]", bare) is not None)


def _read_after_heading(raw: str, text: str, options: Options) -> Reading:
    if options.format == "auto" and encoded_bytes.is_hex(lists.without_trailer(text), options):
        return encoded_bytes.read_hex(lists.without_trailer(text), options)
    body, titles, label = wrappers.split_heading(text, lambda line: _starts_terms(line, options))
    if options.format == "auto":
        if label:
            _check_label(body, label)
        if re.search(_C_TYPE, label):
            options = dataclasses.replace(options, format="c")
    body = re.sub(r"\A(\s*+[\[({]?\s*+)\.\.\.[, ]*", r"\1", body)
    found = _read_characters(body, options)
    may_be_table = options.format == "auto" and options.column is None and not label
    if not found and may_be_table and _has_header(raw, body, titles):
        return _table(raw, options)
    wrappers.check_titles(titles)
    found = found or _whole(layouts.read_lines(_with_octal(body, options), options))
    dropped = label or (titles[-1][1] if titles else "")
    return found._replace(layout=f"{found.layout}, after {quoted(dropped)}") if dropped else found


def _has_header(raw: str, body: str, titles: list[tuple[int, str]]) -> bool:
    if titles:
        return not layouts.is_one_list(body)
    first_line = re.search(r"\S[^\n]{0,4096}", body)
    if not first_line or lists.is_bracketed(body.lstrip()):
        return False
    is_unnamed_first = first_line[0][0] in ",;" and "\n" in body.strip()
    is_word = not looks_numeric(re.split(r"[,;\s]", first_line[0])[0]) and "\n" in body.strip()
    return is_unnamed_first or is_word or tables.has_default_header(raw)


def _check_label(body: str, label: str) -> None:
    """A labelled number above a column may as well describe it."""
    if re.match(r"\s*[-+]?\w+ *\n\s*[-+]?\w+ *(?:\n|\Z)", body) and not re.match(
        r"\s*[01]{8}", body
    ):
        value = body.split()[0]
        raise at_line(
            line_of(body, body.find(value)),
            f"{quoted(f'{label} {value}')} may be the first term or a title; "
            "give --format numbers or --format csv",
        )


def _read_characters(body: str, options: Options) -> Reading | None:
    """Read the layouts whose terms are not numbers between separators."""
    kind = options.format
    if options.column is not None:
        return None
    body = lists.without_trailer(body)
    bare = re.sub(r",? *\.\.\.(?=[\"'\])}]+\Z)", "", body) if "..." in body[-64:] else body
    if kind == "digits":
        return bitstreams.read_digits(bare)
    if kind == "bits" or (kind == "auto" and bitstreams.is_bit_string(bare, options)):
        return bitstreams.read_bits([(1, bitstreams.bare_bits(bare))])
    if kind == "hex" or (kind == "auto" and encoded_bytes.is_hex(bare, options)):
        return encoded_bytes.read_hex(bare, options)
    if kind == "auto" and bitstreams.is_chip_string(bare):
        return bitstreams.read_chips(bare, options)
    if not only_has(body[: 1 << 16], _PLAIN) and field_elements.has_elements(body, options):
        return field_elements.read_elements(body, options)
    return None


def _with_octal(body: str, options: Options) -> str:
    """In C a leading zero means octal. Braces alone do not show that a list is C."""
    octal = r"(?<![\w.])0([0-7]*[1-7][0-7]+)(?![\w.])"
    if options.format == "c":
        return re.sub(octal, r"0o\1", body)
    if (
        options.format == "auto"
        and body.lstrip().startswith("{")
        and (found := re.search(octal, body))
    ):
        raise at_line(
            line_of(body, found.start()),
            f"{quoted(found[0])} is octal in C; give --format c or --format numbers",
        )
    return body
