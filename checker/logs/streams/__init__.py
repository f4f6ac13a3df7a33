"""The event streams of alerting and radio systems, recognised from their content."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import polars as pl

from ..cells import clean_all, fold
from ..coded import Coded
from ..containers.table import Table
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
# The field under which a role's column is shown.
SHOWN_AS = {"name": "unit", "id": "unit", "vehicles": "unit", "units": "unit", "alarmed": "time"}
SHOWN_AS |= {"code": "value", "status": "value", "type_hint": "unit_type"}


def read_stream(
    name: str, sha256: str, table: Table, stream: Stream, chosen: Mapping[str, int], setup: Setup
) -> Sheet:
    places = _places(table, stream, chosen, setup.options.ignore_columns or ())
    used = sorted({position for positions in places.values() for position in positions})
    body = table.load(used, ())
    loaded = pl.DataFrame({str(p): clean_all(column) for p, column in zip(used, body.columns, strict=True)})
    records = loaded.with_row_index().select(
        "index", **{role: pl.coalesce(*map(str, positions), NULL) for role, positions in places.items()}
    )
    entries = stream.read(records).sort("index", maintain_order=True)
    names = _names(entries)
    entries = entries.with_columns(
        unit=pl.coalesce("unit", "id", "name"), unit_type=_types(entries, setup.kinds)
    )

    columns: dict[str, str] = {}
    for role, positions in sorted(places.items(), key=lambda item: item[0] not in chosen):
        if positions and (field := SHOWN_AS.get(role, role)) in (*ALWAYS, *IF_CHOSEN):
            columns.setdefault(field, table.headers[positions[0]])
    ignored = tuple(header for position, header in enumerate(table.headers) if position not in used)
    sheet = Sheet(
        Source(name, sha256, stream.layout, columns, ignored, 0, 0, 0, 0, table.format, table.details),
        body.rows[entries["index"]],
        {
            field: entries[field]
            for field in (*ALWAYS, *IF_CHOSEN)
            if field in ("time", "unit", *chosen) or entries[field].null_count() < entries.height
        },
        setup.mapping.translations,
        # Where a repeated alarm may have passed as an update, its absence proves nothing.
        can_hold=replace(stream.can_hold, repeats=False) if _hides_repeats(entries) else stream.can_hold,
        doubt=stream.doubt,
        names=names,
        notes=[note.in_file(name) for note in table.notes],
    )
    if body.broken:
        sheet.reject(
            (entry, Reason(body.broken[entries["index"][entry]]))
            for entry in entries["index"].is_in(list(body.broken)).arg_true()
        )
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


def _hides_repeats(entries: pl.DataFrame) -> bool:
    return "hides_repeat" in entries.columns and entries["hides_repeat"].any()
