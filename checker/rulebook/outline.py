"""Sentences in nested lists: what stands in for brackets where a condition has several parts."""

from collections.abc import Iterator
from typing import Annotated

from msgspec import Meta, Struct


class Point(Struct, frozen=True):
    """A sentence, with the list that completes it."""

    text: Annotated[str, Meta(description="The sentence.")]
    points: Annotated["tuple[Point, ...]", Meta(description="The items of its list.")] = ()

    def lines(self, depth: int = 0) -> Iterator[tuple[str, str]]:
        """Each line's bullet with its indent, and its text."""
        yield "  " * (depth - 1) + "- " * bool(depth), self.text
        for point in self.points:
            yield from point.lines(depth + 1)

    def __str__(self) -> str:
        return "\n".join(bullet + text for bullet, text in self.lines())
