"""NumPy's .npy files, as a stream of arrays."""

from __future__ import annotations

import io
import itertools
import math
from collections.abc import Iterator

import numpy as np
import numpy.lib.format as npy

from minlfsr._reading.options import Options, ReadError
from minlfsr._reading.units import whole_records
from minlfsr._support.arrays import Array

NPY_MAGIC = b"\x93NUMPY"


def from_npy(chunks: Iterator[bytes], options: Options) -> Iterator[Array]:
    """Read the header with NumPy and the data as it comes. Nothing is ever unpickled."""
    head = io.BytesIO(next(chunks, b""))
    try:
        is_old = npy.read_magic(head) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0
        shape, by_columns, dtype = read_header(head)
    except Exception:  # NumPy passes on whatever Python's parser makes of a damaged header
        raise ReadError("this is not a valid .npy file") from None
    if dtype.kind not in ("iubf" if options.signs else "iub"):
        kind = "pickled objects, which are never loaded" if dtype.hasobject else str(dtype)
        hint = ", or give --signs for soft decisions" if dtype.kind == "f" else ""
        raise ReadError(f"the .npy file holds {kind}; save integers{hint}")
    total = math.prod(shape)
    column = options.column
    wanted = range(total)
    if column is not None:
        if len(shape) != 2 or isinstance(column, str) or column > shape[1]:
            raise ReadError(f"an array of shape {shape} has no column {column!r}")
        rows, width = shape
        wanted = (
            wanted[(column - 1) * rows : column * rows]
            if by_columns
            else wanted[column - 1 :: width]
        )
    elif sum(length > 1 for length in shape) > 1:
        raise ReadError(f"the array has shape {shape}; give --column")
    seen = 0
    for chunk in whole_records(itertools.chain([head.read()], chunks), dtype.itemsize):
        values = np.frombuffer(chunk, dtype)
        start = wanted.start - seen
        own = values[start if start >= 0 else start % wanted.step : max(wanted.stop - seen, 0)]
        yield own[:: wanted.step].astype(np.uint8 if dtype.kind == "b" else dtype.newbyteorder("="))
        seen += len(values)
    if seen != total:
        raise ReadError(f"the .npy file should hold {total} values, but holds {seen}")
