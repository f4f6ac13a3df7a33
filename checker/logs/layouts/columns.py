"""Decides which column holds which field, and with that whether a table is wide or an event log."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from ....kb.errors import InputError
from ....kb.model import Text
from ..cells import fold, listed, quoted
from ..containers.table import HeaderScore, Row, Table
from ..times.spelling import is_time
from .headers import BY_NAME, FIELDS, NAMES, TIME_FIELDS, recognise

EVENT_LOG, WIDE_TABLE = "event_log", "wide_table"
ONLY_IN_EVENT_LOGS = ("event", "value", "text", "time")
VAGUE = ("name", "kennung", "em")  # could as well be the patient's


class ColumnError(InputError):
    """A column is missing or ambiguous. `headers` are those found, for offering a choice."""

    headers: tuple[str, ...] = ()


def header_score(chosen: Mapping[str, str]) -> HeaderScore:
    wanted = {fold(header): field for field, header in chosen.items()}

    def score(row: Row) -> int:
        cells = [cell for cell in row if cell and len(cell) < 200 and not cell.strip().isdigit()]
        matches = (wanted.get(fold(cell)) or ((match := recognise(cell)) and match.field) for cell in cells)
        return len(set(matches) - {None})

    return score


def check_fields(chosen: Mapping[str, str], file: str | None = None) -> None:
    if unknown := [field for field in chosen if field not in FIELDS]:
        known = ", ".join((*NAMES, *TIME_FIELDS))
        raise InputError(
            Text(f"There is no field {listed(unknown)}.", f"Das Feld {listed(unknown)} gibt es nicht."),
            Text(f"Use one of: {known}.", f"Möglich sind: {known}."),
            file=file,
            field="columns",
        )


def find_chosen(table: Table, header: str) -> int | None:
    if header in table.headers:
        return table.headers.index(header)
    return next((p for p, name in enumerate(table.headers) if fold(name) == fold(header)), None)


def absent_header(name: str, table: Table, field: str, header: str) -> ColumnError:
    similar = listed(get_close_matches(header, _shown_headers(table), n=1))
    cause = Text(
        f"There is no column {quoted(header)} for {field}.",
        f"Die Spalte {quoted(header)} für {field} gibt es nicht.",
    )
    remedy = Text(f"Did you mean {similar}?", f"Meinten Sie {similar}?") if similar else _name_it(field)
    return _error(name, table, cause, remedy)


def assign_columns(name: str, table: Table, chosen: Mapping[str, int]) -> tuple[str, dict[str, int]]:
    """The layout, and the position of each field. The user's choices win over what we recognise."""
    candidates = _candidates(table, chosen) | {field: [position] for field, position in chosen.items()}
    # A lone "Datum" or "Alarmdatum" may hold the time as well.
    for date, time in (("date", "time"), *((f"{field}_date", field) for field in TIME_FIELDS)):
        if date in candidates and time not in candidates and _has_clock(table, candidates[date][0]):
            candidates[time] = candidates[date] if date == "date" else candidates.pop(date)
    layout = _layout(candidates, chosen)
    if layout == WIDE_TABLE:
        if "date" not in candidates and "time" in candidates:
            candidates["date"] = candidates["time"][:1]
        unused = [*ONLY_IN_EVENT_LOGS]
    else:
        unused = [field for field in candidates if field.removesuffix("_date") in TIME_FIELDS]
    candidates = {field: positions for field, positions in candidates.items() if field not in unused}
    if missing := _missing(layout, candidates):
        cause = Text(
            f"No column was recognised as {', '.join(missing)}.",
            f"Keine Spalte wurde als {', '.join(missing)} erkannt.",
        )
        raise _error(name, table, cause, _name_it(missing[0], wide_too=missing != ["unit"]))
    for field, positions in candidates.items():
        if len(positions) > 1:
            rivals = listed(table.headers[position] for position in positions)
            cause = Text(f"Each of {rivals} could be {field}.", f"Für {field} kommen {rivals} in Frage.")
            raise _error(name, table, cause, _name_it(field))
    return layout, {field: candidates[field][0] for field in FIELDS if field in candidates}


def _candidates(table: Table, chosen: Mapping[str, int]) -> dict[str, list[int]]:
    ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    matches = {
        p: m
        for p, header in enumerate(table.headers)
        if p not in chosen.values() and (m := recognise(header))
    }
    keyed = any(m.field.startswith("status") and m.rank < BY_NAME for m in matches.values())
    types = [p for p, match in matches.items() if match.field == "unit_type"]
    for position, (field, rank) in matches.items():
        header = fold(table.headers[position].partition(" (")[0])
        if field.startswith("status") and rank == BY_NAME and keyed:
            continue
        if field == "date" or field.startswith("alarm") or (field.startswith("status") and rank == BY_NAME):
            sample = table.sample_of(position)
            if sample and not any(map(is_time, sample)):
                continue
        if header in VAGUE and not _holds_call_signs(table, position, types):
            continue
        ranked[field][rank].append(position)
    return {field: ranks[min(ranks)] for field, ranks in ranked.items()}


def _holds_call_signs(table: Table, position: int, types: Sequence[int]) -> bool:
    """Call signs have numbers in them, and stand beside the type if another column has the same header."""
    sample = table.sample_of(position)
    namesakes = sum(recognise(header) == recognise(table.headers[position]) for header in table.headers)
    beside_type = any(abs(position - other) == 1 for other in types)
    numbered = 2 * sum(any(c.isdigit() for c in cell) for cell in sample) > len(sample)
    return numbered and (beside_type or namesakes == 1 or not types)


def _has_clock(table: Table, position: int) -> bool:
    sample = table.sample_of(position)
    return any(
        is_time(cell) and (":" in cell or len(cell) > 10) and "00:00:00" not in cell for cell in sample
    )


def _layout(fields: Mapping[str, object], chosen: Mapping[str, int]) -> str:
    if any(field in chosen for field in TIME_FIELDS):
        return WIDE_TABLE
    if any(field in chosen for field in ("time", "event", "value")):
        return EVENT_LOG
    steps = sum(field in fields for field in TIME_FIELDS)
    has_events = "time" in fields and ("event" in fields or "value" in fields)
    return WIDE_TABLE if steps > 1 or (steps and not has_events) else EVENT_LOG


def _missing(layout: str, fields: Mapping[str, object]) -> list[str]:
    needed = [("unit",)] if layout == WIDE_TABLE else [("time",), ("unit",), ("event", "value", "text")]
    return [choices[0] for choices in needed if not any(field in fields for field in choices)]


def _name_it(field: str, wide_too: bool = False) -> Text:
    en, de = f"Name it with --column {field}=HEADER", f"Geben Sie sie mit --column {field}=SPALTE an"
    if wide_too:
        en += (
            ", or, if each status has a column, with --column alarm=HEADER --column status3=HEADER and so on"
        )
        de += (
            " oder, wenn jeder Status eine Spalte hat, mit --column alarm=SPALTE --column status3=SPALTE usw"
        )
    return Text(en + ".", de + ".")


def _shown_headers(table: Table) -> list[str]:
    """None if the supposed header is a row of data, which may name a patient."""
    return [] if any(map(is_time, table.headers)) else table.headers


def _error(name: str, table: Table, cause: Text, remedy: Text) -> ColumnError:
    headers = _shown_headers(table)
    found = Text(f"The headers are {listed(headers, 60)}.", f"Die Spalten heißen {listed(headers, 60)}.")
    if not headers:
        found = Text("The file seems to have no header row.", "Die Datei hat offenbar keine Kopfzeile.")
        remedy = Text(
            "Add one, or export the file with headers.",
            "Ergänzen Sie eine, oder exportieren Sie mit Kopfzeile.",
        )
    error = ColumnError(
        Text(f"{cause.en} {found.en}", f"{cause.de} {found.de}"), remedy, file=name, field="columns"
    )
    error.headers = tuple(headers)
    return error
