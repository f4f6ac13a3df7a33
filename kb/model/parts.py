"""Looks inside nested values."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import astuple

T = TypeVar("T")


def parts_of(value: object, kind: type[T]) -> Iterator[T]:
    """Everything of one type in a rule, a condition or a tuple of them, however deep."""
    if isinstance(value, kind):
        yield value
    if isinstance(value, Struct | tuple):
        for part in value if isinstance(value, tuple) else astuple(value):
            yield from parts_of(part, kind)
