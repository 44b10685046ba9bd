"""Exact integer arrays: 64 bits where no overflow is possible, Python integers elsewhere."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

SMALL = 2**62
"""Entries of a 64-bit array stay below this, so that two can be added."""

MANY_TUPLES = 500
"""Fewer new objects than this start no collection of garbage."""


def magnitude(array: Array) -> int:
    """Return the largest absolute value of an entry."""
    return max(int(array.max()), -int(array.min())) if array.size else 0


def integer_array(rows: Sequence[Sequence[Any]], width: int) -> Array:
    """Return a matrix of integers, which the caller has made sure they are."""
    try:
        array = np.fromiter(chain.from_iterable(rows), dtype=np.int64)
        if magnitude(array) >= SMALL:
            array = array.astype(object)
    except OverflowError:
        array = np.array(rows, dtype=object)
    return array.reshape(len(rows), width)


def widened(array: Array, bound: int) -> Array:
    """Return ``array`` in a type that holds results up to ``bound``."""
    return array.astype(
        object if bound >= SMALL else np.promote_types(array.dtype, np.int64), copy=False
    )


def product(left: Array, right: Array) -> Array:
    """Return the matrix product, exactly."""
    sizes = magnitude(left), magnitude(right)
    bound = max(*sizes, sizes[0] * sizes[1] * left.shape[-1])
    if bound >= SMALL:
        return np.matmul(left.astype(object), right.astype(object))
    if bound < 2**53 and left.size * right.shape[-1] > 20_000:
        # Doubles hold every partial sum exactly, and BLAS is faster than integer loops.
        return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
    return left.astype(np.int64, copy=False) @ right.astype(np.int64, copy=False)


def overlaps(left: Array, right: Array) -> Array:
    """Return how many ``True`` places each row of ``left`` shares with each row of ``right``."""
    kind = np.float32 if left.shape[1] < 2**24 else np.float64
    return np.matmul(left.astype(kind, copy=False), right.astype(kind, copy=False).T)


def primitive_rows(array: Array) -> Array:
    """Return each row divided by the greatest common divisor of its entries."""
    if not array.size:
        return array
    return array // np.maximum(abs(np.gcd.reduce(array, axis=1)), 1)[:, None]


@contextmanager
def without_collection() -> Iterator[None]:
    """Making many tuples would set off a collection of all of Sage's objects, to no purpose."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def tuples(array: Array) -> tuple[tuple[int, ...], ...]:
    """Return the rows as tuples of Python integers."""
    with without_collection() if len(array) > MANY_TUPLES else nullcontext():
        return tuple(zip(*array.T.tolist())) if array.size else ((),) * len(array)


def compact(array: Array) -> Array:
    """Return the integers in the least type that holds them, to be kept and not computed with."""
    return array.astype(np.min_scalar_type(-magnitude(array) - 1))


def bit_matrix(masks: Array, width: int) -> Array:
    """Return bit sets as the rows of a matrix of zeros and ones."""
    if masks.dtype != object:
        return masks[:, None] >> np.arange(width) & 1
    content = b"".join(bits.to_bytes(width // 8 + 1, "little") for bits in masks)
    rows = np.frombuffer(content, dtype=np.uint8).reshape(len(masks), width // 8 + 1)
    return np.unpackbits(rows, 1, width, bitorder="little")


def row_masks(array: Array) -> list[int]:
    """Return each row of a Boolean matrix as a bit set."""
    return [int.from_bytes(row, "little") for row in np.packbits(array, 1, bitorder="little")]
