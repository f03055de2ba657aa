"""Finding the check of some frames, beside crcglot."""

from collections.abc import Callable, Iterator

from crccheck.crc import Crc, Crc16Modbus, Crc32
from measure import Row, agree, generator, race

import minlfsr


def _frames(count: int, sizes: tuple[int, ...], check: Callable[[bytes], bytes]) -> list[bytes]:
    rng = generator()
    messages = (rng.bytes(sizes[i % len(sizes)]) for i in range(count))
    return [message + check(message) for message in messages]


def _beside_crcglot(name: str, crc: Crc, order: str, count: int) -> Row:
    import crcglot

    size = len(crc.calcbytes(b""))
    frames = _frames(count, (20 - size, 19 - size), lambda own: crc.calc(own).to_bytes(size, order))

    def theirs() -> int:
        found = crcglot.reverse_packets(frames, crc_byte_order="both", std_algo_only=False)
        return found.candidates[0].poly

    agree(minlfsr.find_checksum(frames).polynomial, theirs(), name)
    own, other = race(lambda: minlfsr.find_checksum(frames), theirs)
    return Row(f"{name}, {count} frames of 20 bytes", own, "crcglot", other)


def _beside_lookup() -> Row:
    """crcglot's detect() tries only its catalogue, on frames with no damage and no other bytes."""
    import crcglot

    frames = _frames(100, (16, 15), lambda own: Crc32.calcbytes(own, byteorder="little"))
    agree(crcglot.detect(frames).matched, True, "the lookup")
    own, other = race(lambda: minlfsr.find_checksum(frames), lambda: crcglot.detect(frames))
    return Row("CRC-32, 100 frames of 20 bytes", own, "crcglot's lookup by name alone", other)


def checksums() -> Iterator[Row]:
    """Checks of frames"""
    import bchlib

    for count in (8, 100):
        yield _beside_crcglot("CRC-32", Crc32(), "little", count)
        yield _beside_crcglot("CRC-16/MODBUS", Crc16Modbus(), "little", count)
        yield _beside_crcglot(
            "an unlisted CRC", Crc(16, 0x3A4B, 0x1234, False, False, 0x77), "big", count
        )
    yield _beside_lookup()
    code = bchlib.BCH(24, m=15)
    sectors = _frames(100, (2048,), lambda own: bytes(code.encode(own)))
    agree(minlfsr.find_checksum(sectors).kind, "BCH", "flash sectors")
    cases = {
        "BCH, 100 sectors of 2 kB": sectors,
        "no check, 100 frames of 20 bytes": _frames(100, (20,), lambda own: b""),
        "no check, 100 sectors of 2 kB": _frames(100, (2048,), lambda own: b""),
    }
    for name, frames in cases.items():
        yield Row(name, race(lambda frames=frames: minlfsr.find_checksum(frames))[0])
