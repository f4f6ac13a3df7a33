"""Names the columns of nested JSON, so that each key is recognised as what it means in its place."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..times.spelling import is_time
from .json_levels import Key, Path, singular
from .table import HeaderScore, Table, holds

SIGNAL = ("event", "value")
OF_A_UNIT = ("unit type", "text", *SIGNAL)  # further out, `type` and `status` are the incident's


def qualified(key: Key, path: Path) -> str:
    depth, name = key
    return f"{singular(path[depth - 1]) if depth else 'record'}.{name}"


def headers_of(samples: Mapping[Key, Sequence[str]], path: Path, score: HeaderScore) -> dict[Key, str]:
    """A key stays as it is, unless an inner one means the same, or its list's name makes it clear."""
    headers: dict[Key, str] = {}
    for depth in reversed(range(len(path) + 1)):
        inner = list(headers.values())
        # A name without a number is a person's or a step's, and no call sign.
        plain = {
            key: key.name.lower() != "name" or any(re.search(r"\d", cell) for cell in cells)
            for key, cells in samples.items()
            if key.depth == depth
        }
        around = [*inner, *(key.name for key in plain if plain[key])]
        for key in plain:
            bare, full = key.name, qualified(key, path)
            if score([bare]):
                misleads = holds(score, inner, "unit") and holds(score, [bare], *OF_A_UNIT)
                misleads |= holds(score, inner, *SIGNAL) and holds(score, [bare], *SIGNAL)
                keep = plain[key] and not misleads and not holds(score, inner, bare)
            else:
                keep = bare not in inner and holds(score, around, full)
            headers[key] = bare if keep else full
    return {key: headers[key] for key in samples}


def with_short_headers(table: Table, score: HeaderScore) -> Table:
    return _with_short_unit(_with_short_times(table, score), score)


def _with_short_unit(table: Table, score: HeaderScore) -> Table:
    """`vehicle.callsign` and `vehicle.type` are `callsign` and `type`, if nothing else names the unit."""
    if holds(score, table.headers, "unit"):
        return table

    def short(header: str) -> str:
        outer, _, key = header.rpartition(".")
        of_a_unit = outer and holds(score, [outer.rpartition(".")[2]], "unit")
        clear = of_a_unit and holds(score, [key], "unit", "unit type") and key not in table.headers
        return key if clear and not score([header]) else header

    headers = list(map(short, table.headers))
    return replace(table, headers=headers) if len(set(headers)) == len(headers) else table


def _with_short_times(table: Table, score: HeaderScore) -> Table:
    """`times.alarm` and `times.s3` are `alarm` and `s3`. A time alone, like `position.time`, is not."""
    parts = [header.rpartition(".") for header in table.headers]
    known = [bool(outer and score([key]) and key not in table.headers) for outer, _, key in parts]
    timed = Counter(
        outer for n, (outer, _, _) in enumerate(parts) if known[n] and any(map(is_time, table.sample_of(n)))
    )
    named = {outer for header, (outer, _, _) in zip(table.headers, parts, strict=True) if score([header])}
    groups = [outer for outer, count in timed.items() if count > 1 and outer not in named]
    if len(groups) != 1:  # planned and actual times, perhaps
        return table
    short = {n: key for n, (outer, _, key) in enumerate(parts) if known[n] and outer in groups}
    return replace(table, headers=[short.get(n, header) for n, header in enumerate(table.headers)])
