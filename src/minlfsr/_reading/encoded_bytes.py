"""Bytes written as text: hex, base64 and Python's literals."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator

from minlfsr._reading.bitstreams import characters, only_has
from minlfsr._reading.lists import line_of
from minlfsr._reading.numerals import to_numpy
from minlfsr._reading.options import Options, ReadError, Reading, at_line
from minlfsr._reading.units import from_bytes, read_bytes, unit_bytes
from minlfsr._support.text import quoted

_HEX_DIGITS = "0123456789abcdefABCDEF"
_HEX_TOKEN = re.compile("[0-9a-fA-F][0-9a-fA-F_]*")
_PREFIX = r"\b0[xX]|\\x|\$|\b[0-9]*'h"
_QUOTED = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_LITERAL = rf"(?<![\w'])b(?:{_QUOTED})"
_FEWEST_BASE64_CHARACTERS = 16


def bare_hex(text: str) -> str:
    """Drop the prefixes, brackets, quotes and dashes around hex digits."""
    text = re.sub(r"\b(?:\w{1,9}\.)?(?:fromhex|unhexlify)\(|\bb(?=['\"])", " ", text)
    text = re.sub(r"(?<=[0-9a-fA-F])(?:-(?=[0-9a-fA-F])|[hH]\b)", " ", re.sub(_PREFIX, " ", text))
    return re.sub(r"[\[\](){}\"']", " ", text)


def is_hex(text: str, options: Options) -> bool:
    """Whether the text is certainly hex bytes, rather than numbers with a slip or a title."""
    head = text[: 1 << 16]
    bare = bare_hex(head)
    if not only_has(bare, _HEX_DIGITS + " \t\n,;:_"):
        return False
    tokens = _HEX_TOKEN.findall(bare)
    if re.search(r"\b0[xX]", head):
        # A list of such numbers is a list of numbers, but one long one is a string of bits.
        return len(tokens) == 1 and len(tokens[0]) > 1 and not options.wants_numbers
    if "\\x" in head or "fromhex" in head:
        return True
    if all(map(_is_decimal_or_binary, tokens)):
        return bool(options.unit) and _are_digit_bytes(tokens)
    if len(tokens) == 1:
        return len(tokens[0]) >= 6
    width = len(tokens[0])
    is_even = all(len(token) == width for token in tokens[:-1]) and len(tokens[-1]) <= width
    if not is_even or width % 2:
        return False
    first_line, _, rest = bare.strip().partition("\n")
    if rest and re.fullmatch(r"[a-fA-F\W]+", first_line) and not re.search("[a-fA-F]", rest):
        raise at_line(
            line_of(bare, bare.find(first_line)),
            f"{quoted(first_line)} may be a header or hex; give --format csv or --format hex",
        )
    return True


def _are_digit_bytes(tokens: list[str]) -> bool:
    """Whether bytes that happen to have no letter are hex. Decimal ones have at most 3 digits."""
    widths = set(map(len, tokens[:-1] or tokens))
    if len(widths) != 1 or min(widths) % 2 or re.fullmatch("[01]{4,}|0[bB].*", tokens[0]):
        return False
    if widths == {2} and len(tokens[-1]) == 2:
        raise ReadError("the bytes may be hex or decimal; give --format hex or --format numbers")
    return min(widths) > 2


def _is_decimal_or_binary(token: str) -> bool:
    return bool(re.fullmatch("[0-9_]+|[0-9][eE][0-9]+|0[bB][01]+", token))


def read_hex(text: str, options: Options) -> Reading:
    """Read bytes, or numbers that were printed without their leading zeros."""
    bare = bare_hex(text)
    (digits,) = characters([(1, bare)], _HEX_DIGITS, "a hex digit")
    tokens = [token.replace("_", "") for token in _HEX_TOKEN.findall(bare)]
    widths = [len(token) for token in tokens]
    widest = max(widths, default=2)
    fits_ring = options.ring is not None and options.ring.size == 16**widest
    is_wrapped = len(set(widths[:-1])) <= 1 and widths[-1:] <= widths[:1]
    unit = options.unit
    if not unit and options.wants_numbers and fits_ring and len(tokens) > 1:
        return _numbers(tokens)
    if unit and unit.startswith("u") and widest <= 2 * unit_bytes(unit):
        has_odd = any(width % 2 for width in widths)
        is_ragged = len(set(widths)) > 1 and widest > unit_bytes(unit)
        if has_odd or (
            is_ragged and (len(set(widths[1:-1])) > 1 or widest == 2 * unit_bytes(unit))
        ):
            return _numbers(tokens)
    odd = next((token for token in tokens if len(token) % 2), None)
    if odd and not is_wrapped and widest in (2, 4, 8, 16):
        digits = "".join(token.zfill(widest) for token in tokens).encode()
    elif odd and (not is_wrapped or widest == 2 or (widest == 1 and re.search(_PREFIX, text))):
        raise at_line(
            line_of(bare, re.search(rf"\b{odd}\b|\Z", bare).start()),  # type: ignore[union-attr]
            f"{quoted(odd)} is no byte; pad it with a zero, or give --unit u8 or a wider one "
            "to read each group as a number",
        )
    if len(digits) % 2:
        return _nibbles(digits.decode(), options)
    return read_bytes([bytes.fromhex(digits.decode())], "hex", options, _byte_unit(options))


def _byte_unit(options: Options) -> str | None:
    """Over a ring of 256 elements, a byte can only be a term."""
    return "u8" if options.ring is not None and options.ring.size == 256 else None


def _numbers(tokens: list[str]) -> Reading:
    return Reading(
        "hex numbers", [to_numpy([int(token, 16) for token in tokens])], form="hex numbers"
    )


def _nibbles(digits: str, options: Options) -> Reading:
    if options.unit not in (None, "msb") or (options.wants_numbers and not options.unit):
        raise ReadError("the number of hex digits is odd, so the last byte is incomplete")
    (bits,) = from_bytes([bytes.fromhex(digits + "0")], "msb")
    return Reading("hex bits, msb first", [bits[:-4]], unit="msb", form="hex")


def is_plain_hex(head: str) -> bool:
    """Whether the start of a long text is whole bytes and nothing else, so that it can stream."""
    widths = [len(token) for token in head.split()[:-1]]
    is_even = len(set(widths)) <= 1 and not any(width % 2 for width in widths)
    return is_even and only_has(head, _HEX_DIGITS + " \t\n")


def stream_hex(chunks: Iterable[tuple[int, str]], options: Options) -> Reading:
    def decoded() -> Iterator[bytes]:
        odd = b""
        for more in characters(chunks, _HEX_DIGITS, "a hex digit"):
            digits = odd + more
            end = len(digits) // 2 * 2
            odd = digits[end:]
            yield bytes.fromhex(digits[:end].decode())
        if odd:
            raise ReadError("the number of hex digits is odd, so the last byte is incomplete")

    return read_bytes(decoded(), "hex", options, _byte_unit(options))


def is_base64(text: str) -> bool:
    lines = text[: 1 << 16].strip().strip("\"'").split("\n")
    joined = "".join(lines)
    is_wrapped = len(lines) == 1 or (len(lines[0]) >= 60 and len(set(map(len, lines[:-1]))) == 1)
    if not is_wrapped or not re.fullmatch("[A-Za-z0-9+/]{6,}={0,2}", joined):
        return False
    if len(text) <= 1 << 16 and len(joined) % 4:
        return False
    is_mixed = all(re.search(kind, joined) for kind in ("[g-z]", "[G-Z]", "[0-9+/]"))
    is_padded = joined.endswith("=") and re.search("[A-Z]", joined[1:]) is not None
    return is_padded or (is_mixed and len(joined) >= _FEWEST_BASE64_CHARACTERS)


def read_base64(text: str, options: Options) -> Reading:
    import base64

    bare = re.sub(r"\A\s*b?['\"]|['\"=\s]+\Z", lambda found: "\n" * found[0].count("\n"), text)
    if stray := re.search(r"[^A-Za-z0-9+/_\s-]", bare):
        raise at_line(line_of(bare, stray.start()), f"{quoted(stray[0])} is not base64")
    digits = "".join(bare.split())
    if len(digits) % 4 == 1:
        raise ReadError("the base64 is cut off: its last byte is incomplete")
    data = base64.urlsafe_b64decode(digits + "=" * (-len(digits) % 4))
    return read_bytes([data], "base64", options, _byte_unit(options))


def bytes_literal(text: str) -> bytes | None:
    """Return the value if the text is a Python bytes literal, perhaps after a label."""
    if "b'" not in text[:4096] and 'b"' not in text[:4096]:
        return None
    label = r"(?:[^\n'\"]*[:=])?\s*(?:bytearray|bytes)?"
    found = re.fullmatch(rf"\s*{label}\(?\s*((?:{_LITERAL}\s*)+)\)?\s*", text)
    if not found:
        return None
    import ast

    try:
        with warnings.catch_warnings(action="error"):
            value: bytes = ast.literal_eval(f"({found[1]})")
    except (SyntaxError, ValueError) as error:
        fault = f"the bytes literal is malformed: {error.args[0]}"
        raise at_line(line_of(text, found.start(1)), fault) from None
    return value


def read_literal(data: bytes, options: Options) -> Reading:
    return read_bytes([data], "a bytes literal as", options, _byte_unit(options))
