"""Reed-Solomon decoding, beside galois and libfec."""

import ctypes
import ctypes.util
from collections.abc import Callable, Iterator

import numpy as np
from measure import Row, agree, generator, race

import minlfsr


def _errors(size: int, length: int, weight: int) -> np.ndarray:
    rng, errors = generator(), np.zeros(length, np.uint8)
    errors[rng.choice(length, weight, replace=False)] = rng.integers(1, size, weight)
    return errors


def _libfec(word: np.ndarray) -> Callable[[], bytes]:
    library = ctypes.CDLL(ctypes.util.find_library("fec"))
    library.init_rs_char.restype = ctypes.c_void_p
    code = ctypes.c_void_p(library.init_rs_char(8, 0x11D, 1, 1, 32, 0))
    received = word.tobytes()

    def decode() -> bytes:
        buffer = ctypes.create_string_buffer(received, len(received))
        library.decode_rs_char(code, buffer, None, 0)
        return buffer.raw

    return decode


def _from_the_word() -> Iterator[Row]:
    import galois

    theirs, code = galois.ReedSolomon(255, 223), minlfsr.Code("GF(256)", 32, first_root=1)
    sent = np.array(theirs.encode(generator().integers(0, 256, 223)), np.uint8)
    word = sent ^ _errors(256, 255, 16)
    received = theirs.field(word)
    decoders = (
        lambda: code.decode(word)[0].word,
        lambda: theirs.decode(received, output="codeword"),
        _libfec(word),
    )
    for decode in decoders:
        agree([int(symbol) for symbol in decode()], sent.tolist(), "RS(255, 223)")
    own, by_galois, by_libfec = race(*decoders)
    yield Row("RS(255, 223), 16 errors, from the word", own, "galois", by_galois)
    yield Row("the same", own, "libfec, in C", by_libfec)


def _stream(blocks: int = 2000) -> Row:
    """libfec is called on each block where it lies."""
    library = ctypes.CDLL(ctypes.util.find_library("fec"))
    library.init_rs_char.restype = ctypes.c_void_p
    theirs = ctypes.c_void_p(library.init_rs_char(8, 0x11D, 1, 1, 32, 0))
    rng = generator()
    sent = rng.integers(0, 256, (blocks, 255), np.uint8)
    received = sent.copy()
    for word, damaged in zip(sent, received, strict=True):
        address = word.ctypes.data
        library.encode_rs_char(theirs, ctypes.c_void_p(address), ctypes.c_void_p(address + 223))
        damaged[:] = word
        damaged[rng.choice(255, 16, replace=False)] ^= rng.integers(1, 256, 16, np.uint8)
    work = received.copy()
    addresses = [ctypes.c_void_p(word.ctypes.data) for word in work]
    code = minlfsr.Code("GF(256)", 32, first_root=1)

    def by_libfec() -> np.ndarray:
        work[:] = received
        for address in addresses:
            library.decode_rs_char(theirs, address, None, 0)
        return work

    def own() -> np.ndarray:
        return np.concatenate(
            [symbols for symbols, _ in code.decode_stream([received.ravel()], 255)]
        )

    for decode in (own, by_libfec):
        agree(decode().ravel().tolist(), sent.ravel().tolist(), "a stream")
    times = race(own, by_libfec, rounds=10)
    return Row(
        "the same, for each block of a stream", times[0] / blocks, "libfec, in C", times[1] / blocks
    )


def _list(ring: str, primitive: int, length: int, dimension: int, weight: int) -> Row:
    code = minlfsr.Code(ring, length - dimension, first_root=1, generator=primitive)
    errors = _errors(minlfsr.Ring(ring).size, length, weight)
    syndromes = code.syndromes(errors)
    points = minlfsr.LFSR([1, primitive if ring == "GF(256)" else -primitive], [1], ring).generate(
        length
    )[::-1]

    def decode() -> list[dict[int, int]]:
        return minlfsr.error_patterns(syndromes, points, ring, weight, first_power=1)

    made = {place: value for place, value in enumerate(errors.tolist()) if value}
    agree(made in decode(), True, f"{weight} errors")
    name = f"every pattern, RS({length}, {dimension}) over {ring}, {weight} errors"
    return Row(name, race(decode, seconds=0.5, rounds=1)[0])


def decoding() -> Iterator[Row]:
    """Decoding"""
    yield from _from_the_word()
    yield _stream()
    yield _list("GF(97)", 5, 40, 28, 7)
    yield _list("GF(256)", 2, 255, 223, 17)
    for weight in (68, 72, 74):
        yield _list("GF(256)", 2, 255, 127, weight)
