"""The compiled inner loops, and the guards on what goes into them. They need no Sage."""

import os
import warnings
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from ..errors import NotApplicableError
from ..exact.arrays import Array, magnitude, product
from ..stopping.control import cores
from ._released import MEMORY, matrix_of, ticker  # noqa: F401

MOST_MEMORY = 6 << 30
"""The bytes that the kernel holds at most, or a third of the machine's memory if that is less.

The rest is for Python's copy of a proof, and for methods that run beside the kernel.
"""

BYTES_OF_A_HEIGHT, BYTES_OF_A_COORDINATE = 6, 24
"""What a table of forms takes in NumPy, with the copies that are made on the way."""

MOST_THREADS = 1024
"""More than any machine has use for here, and few enough to start."""

QUICK_ELIMINATION = 1 << 28
"""The steps of an elimination, which cannot be stopped. A longer one is left to FLINT."""


def _load() -> Any:
    try:
        return import_module("._compiled", __name__)
    except ImportError:
        return None


compiled: Any = None if os.environ.get("SAGE_TDI_KERNEL") == "python" else _load()


@cache
def warn_if_missing() -> None:
    """Say once that the slow way is taken."""
    if compiled is None and os.environ.get("SAGE_TDI_KERNEL") != "python":
        warnings.warn(
            "sage_tdi was installed without its compiled kernel, so large systems are decided far "
            "more slowly; install it again with a C++ compiler at hand",
            RuntimeWarning,
            stacklevel=2,
        )


def _setting(name: str, unit: str, least: int) -> int | None:
    given = os.environ.get(name)
    if given is not None and not (given.isdecimal() and int(given) >= least):
        raise ValueError(
            f"{name} must be a whole number of {unit}, at least {least}, not {given!r}"
        )
    return None if given is None else int(given)


def memory() -> int:
    """Return the bytes that the kernel may hold. ``SAGE_TDI_MEMORY`` sets them, in megabytes."""
    if (megabytes := _setting("SAGE_TDI_MEMORY", "megabytes", 0)) is not None:
        return min(megabytes << 20, 1 << 60)
    return min(MOST_MEMORY, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 3)


def require_room(forms: int, rows: int, dimension: int) -> None:
    """Raise ``MemoryError`` unless NumPy may hold so many forms, with their heights on the rows."""
    if forms * (BYTES_OF_A_HEIGHT * rows + BYTES_OF_A_COORDINATE * dimension) > memory():
        raise MemoryError


def threads() -> int:
    """Return how many threads may work: one for each core, unless ``SAGE_TDI_THREADS`` says."""
    return min(_setting("SAGE_TDI_THREADS", "threads", 1) or cores(), MOST_THREADS)


def required() -> Any:
    """Return the compiled module with its limit set, or raise ``NotApplicableError``."""
    if compiled is None:
        raise NotApplicableError("the kernel is not compiled")
    compiled.limit_memory(memory())
    return compiled


def narrowed(array: Array) -> Array:
    """Return a matrix in 32 bits, or raise ``NotApplicableError``."""
    if array.dtype != np.int32 and magnitude(array) >= 2**31:
        raise NotApplicableError("a number is too large for the compiled kernel")
    return np.ascontiguousarray(array, dtype=np.int32)


def table(left: Array, right: Array) -> Array:
    """Return the matrix product exactly, in 32 bits where it fits: a table to read, not to sum."""
    if left.size and right.size:
        with suppress(NotApplicableError):
            return required().product(narrowed(left), narrowed(right), threads())
    return product(left, right)


def reduced(matrix: Array, to_hermite_form: bool) -> Array | None:
    """Return the non-zero rows of an echelon form, unless that is no job for the kernel."""
    try:
        return required().reduced(narrowed(matrix), to_hermite_form, QUICK_ELIMINATION)
    except (NotApplicableError, MemoryError):
        return None
