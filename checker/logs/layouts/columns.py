"""Decides which column holds which field, and with that whether a table is wide or an event log."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..cells import fold
from ..containers.table import HeaderScore, Row, Table
from ..notes import Note
from ..times.spelling import either_way, has_clock, has_date, is_time, may_be_duration, mentions_clock
from ..words.call_signs import IsType
from . import by_values
from .column_errors import missing_columns, rival_columns
from .headers import EXPLICIT, LAST, NAMES, VAGUE, Hint, hint_of_field, hint_of_header, hints_of, recognise
from .probes import mostly
from .rivals import inference, notes_on_direction, notes_on_rivals, notes_on_times, rivalry

EVENT_LOG, WIDE_TABLE = "event_log", "wide_table"
ONLY_IN_EVENT_LOGS = ("event", "value", "text", "time")
# Headers that count only if the cells bear them out. A name could as well be the patient's.
VAGUE_UNIT = ("name", "kennung", "em")
VAGUE_INCIDENT = ("einsatz", "intervention")
VAGUE_TYPE = ("typ", "type")
DATA = re.compile(r"\d{4}|\d:\d\d")
NO_YEAR = re.compile(r"\D*\d\d?[./]\d\d?\.?")  # still the date, so that a refusal can say what it lacks
EVENT_WORDS = {"alarm", "alarmierung", "status", "statusmeldung"}

Ranked = dict[str, list[list[int]]]  # for each field, its columns in groups of equal rank, the best first
Timed = list[tuple[int, Hint]]  # the columns of a wide table that may hold a step


class Assignment(NamedTuple):
    layout: str
    positions: dict[str, int]  # of each field but the steps
    timed: Timed
    notes: list[Note]


def header_score(chosen: Mapping[str, str], keys: frozenset[str] = frozenset()) -> HeaderScore:
    wanted = {fold(header): field for field, header in chosen.items()}

    def name(cell: str) -> object:
        if field := wanted.get(fold(cell)) or ((match := recognise(cell)) and match.field):
            return field
        if DATA.search(cell):
            return None
        hint = hint_of_header(cell, keys)
        plain = hint.sure or (hint.meanings and hint.rank <= VAGUE)
        return (hint.step, hint.dated) if plain else None

    def score(row: Row) -> int:
        cells = [cell for cell in row if cell and len(cell) < 200 and not cell.strip().isdigit()]
        return len(set(map(name, cells)) - {None})

    return score


def find_chosen(table: Table, header: str) -> int | None:
    if header in table.headers:
        return table.headers.index(header)
    return next((p for p, name in enumerate(table.headers) if fold(name) == fold(header)), None)


def assign_columns(
    name: str, table: Table, chosen: dict[str, int], unwanted: set[int], keys: frozenset[str], is_type: IsType
) -> Assignment:
    """The user's choices win over what we recognise."""
    free = [p for p in range(len(table.headers)) if p not in unwanted and p not in chosen.values()]
    ranked = _ranked(table, free) | {field: [[p]] for field, p in chosen.items() if field in NAMES}
    inferred = _add_by_values(table, ranked, chosen, free, is_type)
    # A lone "Datum" may hold the time as well.
    if "time" not in ranked and any(map(has_clock, _sample(table, ranked, "date"))):
        ranked["time"] = ranked["date"][:1]
    facts = {p for field, (equals, *_) in ranked.items() if field not in ("time", "date") for p in equals}
    hints = {p: hint for p, hint in enumerate(hints_of(table.headers, keys)) if p in free}
    hints |= by_values.dates_beside_clocks(table, hints)
    timed = [(p, hints[p]) for p in free if p not in facts and _may_hold_a_step(table, p, hints[p])]
    timed += [(p, hint) for field, p in chosen.items() if (hint := hint_of_field(field))]
    clocks = [p for p, _ in timed if any(map(has_clock, table.sample_of(p)))]

    layout = _layout(table, ranked, chosen, timed, clocks)
    if layout == WIDE_TABLE:
        if "date" not in ranked and any(map(has_date, _sample(table, ranked, "time"))):
            ranked["date"] = [[_best(ranked, "time")]]
        ranked = {field: ranks for field, ranks in ranked.items() if field not in ONLY_IN_EVENT_LOGS}
    elif "time" not in ranked and clocks:
        ranked["time"] = [clocks]
        inferred.append("time")
    spare = [p for p in free if not any(p in rank for ranks in ranked.values() for rank in ranks)]
    times = clocks if layout == WIDE_TABLE else ranked.get("time", [[]])[0]
    if "date" not in ranked and (dates := by_values.dates_for(table, times, {p: hints[p] for p in spare})):
        ranked["date"] = [dates]
        inferred.append("date")
    if missing := _missing(layout, ranked):
        raise missing_columns(name, table.headers, missing)
    for field, (equals, *_) in ranked.items():
        if len(equals) > 1:
            raise rival_columns(name, table.headers, field, [table.headers[p] for p in equals])
    positions = {field: _best(ranked, field) for field in NAMES if field in ranked}
    notes = list(notes_on_rivals(table, ranked))
    if found := {field: table.headers[positions[field]] for field in inferred if field in positions}:
        notes.append(inference(found))
    unit = positions["unit"]
    if "unit" not in chosen and (finer := by_values.call_signs_of_types(table, unit, spare, is_type)):
        notes.append(rivalry("unit", table.headers[unit], [table.headers[p] for p in finer], True))
    if layout == WIDE_TABLE:
        return Assignment(layout, positions, timed, notes)
    notes += notes_on_direction(table, positions, spare)
    others = {p: hints[p] for p in clocks if p not in positions.values()}
    notes += notes_on_times(table, positions, others, "time" in chosen)
    return Assignment(layout, positions, [], notes)


def _best(ranked: Ranked, field: str) -> int:
    equals = ranked[field][0]
    return equals[0]


def _sample(table: Table, ranked: Ranked, field: str) -> list[str]:
    return table.sample_of(_best(ranked, field)) if field in ranked else []


def _add_by_values(
    table: Table, ranked: Ranked, chosen: Collection[str], free: Sequence[int], is_type: IsType
) -> list[str]:
    """Adds to `ranked` what cells tell and headers do not. Gives the fields that rest on that alone."""
    inferred = []
    unknown = [p for p in free if not recognise(table.headers[p])]
    units = ranked.get("unit", [])
    if len(units) > 1 and by_values.call_signs_of_types(table, _best(ranked, "unit"), units[1], is_type):
        unknown += units.pop(0)
    types = [p for p in unknown if by_values.holds_types(table, p, is_type)]
    if "unit_type" not in ranked and "unit" in ranked and len(types) == 1:
        ranked["unit_type"] = [types]
        inferred.append("unit_type")
    samples = {p: table.sample_of(p) for p in unknown}
    events = [p for p, cells in samples.items() if cells and mostly(fold(c) in EVENT_WORDS for c in cells)]
    gaps = "value" in ranked and len(table.sample_of(_best(ranked, "value"))) < len(table.sample)
    if "event" not in ranked and gaps and len(events) == 1:
        ranked["event"] = [events]
        inferred.append("event")
    if "value" not in chosen and (keys := [p for p in unknown if by_values.holds_keys(table, p)]):
        if "value" not in ranked:
            inferred.append("value")
        ranked.setdefault("value", []).append(keys)
    return inferred


def _ranked(table: Table, free: Sequence[int]) -> Ranked:
    ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    matches = {p: match for p in free if (match := recognise(table.headers[p]))}
    types = [p for p, match in matches.items() if match.field == "unit_type"]
    for position, (field, rank) in matches.items():
        header, sample = fold(table.headers[position].partition(" (")[0]), table.sample_of(position)
        if field == "date" and sample and not any(is_time(c) or NO_YEAR.fullmatch(c) for c in sample):
            continue
        if field == "value" and sample and all(map(has_clock, sample)):
            continue
        if header in VAGUE_UNIT and not _holds_call_signs(table, position, types):
            continue
        if header in VAGUE_INCIDENT and sample and not by_values.is_numbered(sample):
            continue
        if header in VAGUE_TYPE and EVENT_WORDS.intersection(map(fold, sample)):
            field, rank = "event", LAST  # after any header that says so
        if field == "time" and not any(map(is_time, sample)):
            rank += LAST  # after any that holds times
        ranked[field][rank].append(position)
    return {field: [ranks[rank] for rank in sorted(ranks)] for field, ranks in ranked.items()}


def _may_hold_a_step(table: Table, position: int, hint: Hint) -> bool:
    """A column that begins empty may hold times further down."""
    sample = table.sample_of(position)
    may_be_step = hint.step or by_values.speaks_of_status(table.headers[position])
    if may_be_step and any(map(mentions_clock, sample)):
        return True
    if not sample or (hint.sure and hint.key and hint.rank == EXPLICIT):
        return True
    if hint.step:
        only_placeholders = not any(either_way(cell).form for cell in sample)
        return only_placeholders or any(is_time(cell) or may_be_duration(cell) for cell in sample)
    return any(map(has_clock, sample))


def _holds_call_signs(table: Table, position: int, types: Sequence[int]) -> bool:
    """Call signs have numbers in them, and stand beside the type if another column has the same header."""
    namesakes = sum(recognise(header) == recognise(table.headers[position]) for header in table.headers)
    beside_type = any(abs(position - other) == 1 for other in types)
    return by_values.is_numbered(table.sample_of(position)) and (beside_type or namesakes == 1 or not types)


def _layout(table: Table, fields: Ranked, chosen: Collection[str], timed: Timed, clocks: list[int]) -> str:
    if any((hint := hint_of_field(field)) and not hint.dated for field in chosen):
        return WIDE_TABLE
    if any(field in chosen for field in ("time", "event", "value")):
        return EVENT_LOG
    steps = {hint.step for p, hint in timed if hint.step and (p in clocks or (hint.sure and not hint.dated))}
    if "event" in fields or "value" in fields:
        return WIDE_TABLE if len(steps) > 1 or (steps and "time" not in fields) else EVENT_LOG
    unnamed = [p for p in clocks if not recognise(table.headers[p])]
    return WIDE_TABLE if steps or len(unnamed) > 1 else EVENT_LOG


def _missing(layout: str, fields: Collection[str]) -> list[str]:
    needed = [("unit",)] if layout == WIDE_TABLE else [("time",), ("unit",), ("event", "value", "text")]
    return [choices[0] for choices in needed if not any(field in fields for field in choices)]
