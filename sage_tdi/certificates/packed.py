"""Fields that stay in arrays until they are first read.

A proof can have millions of numbers. As tuples they take ten times the memory, and making them and
sending them from a worker can take longer than the search.
"""

from collections.abc import Callable
from dataclasses import fields
from typing import Any, NamedTuple, TypeVar

from ..exact.arrays import Array, without_collection

T = TypeVar("T")

FEW_NUMBERS = 5_000
"""So many numbers become tuples in well under a millisecond."""


class Packed(NamedTuple):
    """Stands for ``unpack(array)``."""

    unpack: Callable[[Array], Any]
    array: Array

    def value(self) -> Any:
        """Return what this stands for."""
        with without_collection():
            return self.unpack(self.array)


def unpacked_later(unpack: Callable[[Array], Any], array: Array) -> Any:
    """Return ``unpack(array)`` if that takes no time, and else what stands for it."""
    return unpack(array) if array.size < FEW_NUMBERS else Packed(unpack, array)


class _Field:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        if isinstance(held := vars(instance)[self.name], Packed):
            held = vars(instance)[self.name] = held.value()
        return held

    def __set__(self, instance: Any, value: Any) -> None:
        vars(instance)[self.name] = value


def with_packed(*names: str) -> Callable[[type[T]], type[T]]:
    """Let these fields of a dataclass be given as :class:`Packed`."""

    def decorated(cls: type[T]) -> type[T]:
        for name in names:
            setattr(cls, name, _Field(name))
        return cls

    return decorated


def as_held(certificate: Any) -> dict[str, Any]:
    """Return the fields of a certificate, and unpack none."""
    return {f.name: vars(certificate)[f.name] for f in fields(certificate)}


def changed(certificate: T, **changes: Any) -> T:
    """As ``dataclasses.replace``, but unpack nothing."""
    return type(certificate)(**as_held(certificate) | changes)
