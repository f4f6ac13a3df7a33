"""The event streams of alerting and radio systems, recognised from their content."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import polars as pl

from ....kb.model import tr
from ..cells import clean_all, fold, listed
from ..coded import Coded
from ..containers.table import Table
from ..layouts.column_errors import missing_columns
from ..layouts.headers import recognise
from ..log import Source
from ..settings.setup import Setup
from ..sheet import Reason, Sheet
from ..words.kinds import Kinds
from .feuersoftware import as_assignments
from .recognition import is_stream, recognise_stream, unwrapped
from .stream import NULL, REASONS, Stream, plain_key

__all__ = ["as_assignments", "is_stream", "read_stream", "recognise_stream", "unwrapped"]

ALWAYS = ("time", "date", "unit", "event", "value", "incident", "keyword", "radio", "unit_type")
IF_CHOSEN = ("mission", "region", "flags", "text")
TYPE_HINTS = ("type_hint", "other_type_hint")  # free text, so they count only if they name a known type
POINT_ZERO = r"^([0-9]+)\.0$"
# The field under which a role's column is shown.
SHOWN_AS = {"name": "unit", "id": "unit", "vehicles": "unit", "units": "unit", "alarmed": "time"}
SHOWN_AS |= {"code": "value", "status": "value", "type_hint": "unit_type"}
SHOWN_AS |= {"direction": "event", "direction_text": "event"}
NO_STEPS = tr(
    "This file has a row for each message, in both directions, so {columns} is not read as one step's time."
)


def read_stream(
    name: str, sha256: str, table: Table, stream: Stream, chosen: Mapping[str, int], setup: Setup
) -> Sheet:
    places = _places(table, stream, chosen, setup.unwanted_columns)
    if not places["time"] and not places.get("alarmed"):
        raise missing_columns(name, table.headers, ["time"], wide_too=False)
    used = sorted({position for positions in places.values() for position in positions})
    body = table.load(used, ())
    loaded = pl.DataFrame({str(p): clean_all(column) for p, column in zip(used, body.columns, strict=True)})
    # A table that went through pandas has 10.0 for 10, if the column has gaps.
    pointed = [str(p) for p in used if any(re.match(POINT_ZERO, cell) for cell in table.sample_of(p))]
    loaded = loaded.with_columns(pl.col(pointed).str.replace(POINT_ZERO, "$1"))
    roles = {role: pl.coalesce(*map(str, positions), NULL) for role, positions in places.items()}
    entries = stream.read(loaded.with_row_index().select("index", **roles)).sort("index", maintain_order=True)
    names = _names(entries)
    types = _types(entries, setup.kinds)
    entries = entries.with_columns(unit=pl.coalesce("unit", "id", "name"), unit_type=types)

    columns: dict[str, str] = {}
    for role, positions in sorted(places.items(), key=lambda item: item[0] not in chosen):
        if positions and (field := SHOWN_AS.get(role, role)) in (*ALWAYS, *IF_CHOSEN):
            columns.setdefault(field, table.headers[positions[0]])
    ignored = tuple(header for position, header in enumerate(table.headers) if position not in used)
    # Where a repeated alarm may have passed as an update, its absence proves nothing.
    hides_repeats = "hides_repeat" in entries.columns and entries["hides_repeat"].any()
    sheet = Sheet(
        Source(name, sha256, stream.layout, columns, ignored, 0, 0, 0, 0, table.format, table.details),
        body.rows[entries["index"]],
        {
            field: entries[field]
            for field in (*ALWAYS, *IF_CHOSEN)
            if field in ("time", "unit", *chosen) or entries[field].null_count() < entries.height
        },
        setup.mapping.translations,
        can_hold=replace(stream.can_hold, repeats=False) if hides_repeats else stream.can_hold,
        doubt=stream.doubt,
        names=names,
        notes=[note.in_file(name) for note in table.notes],
    )
    if idle := [table.headers[position] for field, position in chosen.items() if field not in places]:
        sheet.note("column_not_for_stream", NO_STEPS.format(columns=listed(idle)), columns=idle)
    if body.broken:
        broken = entries["index"].is_in(list(body.broken)).arg_true()
        sheet.reject((entry, Reason(body.broken[entries["index"][entry]])) for entry in broken)
    sheet.reject(Coded.of(entries["reason"]).map(REASONS.get).items())
    return sheet


def _places(
    table: Table, stream: Stream, chosen: Mapping[str, int], ignored: Iterable[str]
) -> dict[str, list[int]]:
    """For each role, the columns that may fill it."""
    unwanted = set(map(fold, ignored))
    keys = [None if fold(header) in unwanted else plain_key(header) for header in table.headers]
    places = {
        role: [position for key in wanted for position, found in enumerate(keys) if found == key]
        for role, wanted in stream.roles.items()
    }
    if not places["time"] and not places.get("alarmed"):  # whoever logged the records added it
        added = [(m, p) for p, key in enumerate(keys) if key and (m := recognise(key))]
        for field in ("time", "date"):
            places[field] = [position for match, position in sorted(added) if match.field == field][:1]
    for field in (*ALWAYS, *IF_CHOSEN, "name"):
        places[field] = [*([chosen[field]] if field in chosen else []), *places.get(field, [])]
    return places


def _names(entries: pl.DataFrame) -> dict[str, str]:
    """The first call sign that each id is given; the user's column wins."""
    pairs = (entries.select("id", role).drop_nulls() for role in ("name", "unit"))
    return {k: v for pair in pairs for k, v in pair.unique("id", keep="first", maintain_order=True).rows()}


def _types(entries: pl.DataFrame, kinds: Kinds) -> pl.Series:
    types = entries["unit_type"]
    for role in (role for role in TYPE_HINTS if role in entries.columns):
        hints: Coded[str | None] = Coded.of(entries[role])
        types = types.fill_null(hints.map(lambda word: word and kinds.unit_type(word)).series(pl.String))
    return types
