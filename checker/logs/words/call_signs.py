"""Tells whether a cell names one unit, several, or one that any station may have."""

import re
from collections.abc import Callable, Container

IsType = Callable[[str], object]

SEPARATOR = re.compile(r"\s*[,;+&|]\s*| (?:/|und|u\.|and|et) ")
NEXT_LINE = re.compile(r"(?<=\d) (?=[^\W\d])")  # all that is left of a line break in a cell
WORD = re.compile(r"[^\W\d]+")
NUMBER = re.compile(r"\d+")


def names_several(cell: str, known: Container[str | None], is_type: IsType) -> bool:
    """Its parts are built alike, or are `known` units. "Adler 1-44-1, LF 16/12" is one unit and its type."""
    separated = SEPARATOR.split(cell)
    parts = [part for piece in separated for part in NEXT_LINE.split(piece) if NUMBER.search(part)]
    builds = {_build(part) for part in parts}
    return (
        len(builds) < len(parts)
        or sum(part in known for part in parts) > 1
        or sum(bool(is_type(piece)) for piece in separated) > 1
    )


def _build(part: str) -> object:
    """One word with two numbers may be a type and its size, so there the word has to be the same."""
    numbers, words = NUMBER.findall(part), tuple(WORD.findall(part.casefold()))
    if len(numbers) > 2 or (len(numbers) == 2 and len(words) > 1):
        return len(numbers)
    return words or ("digits", len(part))


def may_recur(name: str, is_type: IsType) -> bool:
    """Every station may have its "RTW 1". A full call sign is one vehicle, wherever it is posted."""
    return not name.isdigit() and (len(NUMBER.findall(name)) < 2 or bool(is_type(name)))
