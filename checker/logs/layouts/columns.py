"""Decides which column holds which field, and with that whether a table is wide or an event log."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..cells import fold
from ..containers.table import HeaderScore, Row, Table
from ..times.spelling import is_time
from .column_errors import missing_columns, rival_columns
from .headers import BY_NAME, FIELDS, NAMES, TIME_FIELDS, recognise

EVENT_LOG, WIDE_TABLE = "event_log", "wide_table"
ONLY_IN_EVENT_LOGS = ("event", "value", "text", "time")
# Headers that count only if the cells bear them out. A name could as well be the patient's.
VAGUE_UNIT = ("name", "kennung", "em")
VAGUE_INCIDENT = ("einsatz", "intervention")
VAGUE_TYPE = ("typ", "type")
EVENT_WORDS = {"alarm", "alarmierung", "status", "statusmeldung"}


def header_score(chosen: Mapping[str, str]) -> HeaderScore:
    wanted = {fold(header): field for field, header in chosen.items()}

    def score(row: Row) -> int:
        cells = [cell for cell in row if cell and len(cell) < 200 and not cell.strip().isdigit()]
        matches = (wanted.get(fold(cell)) or ((match := recognise(cell)) and match.field) for cell in cells)
        return len(set(matches) - {None})

    return score


def find_chosen(table: Table, header: str) -> int | None:
    if header in table.headers:
        return table.headers.index(header)
    return next((p for p, name in enumerate(table.headers) if fold(name) == fold(header)), None)


def assign_columns(
    name: str, table: Table, chosen: Mapping[str, int], unwanted: set[int]
) -> tuple[str, dict[str, int]]:
    """The layout, and the position of each field. The user's choices win over what we recognise."""
    candidates = _candidates(table, unwanted | set(chosen.values())) | {
        field: [position] for field, position in chosen.items()
    }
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
        raise missing_columns(name, table, missing)
    for field, positions in candidates.items():
        if len(positions) > 1:
            raise rival_columns(name, table, field, positions)
    return layout, {field: candidates[field][0] for field in FIELDS if field in candidates}


def _candidates(table: Table, taken: set[int]) -> dict[str, list[int]]:
    ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    matches = {p: m for p, header in enumerate(table.headers) if p not in taken and (m := recognise(header))}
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
        if header in VAGUE_UNIT and not _holds_call_signs(table, position, types):
            continue
        if header in VAGUE_INCIDENT and not _is_numbered(table.sample_of(position), if_empty=True):
            continue
        if header in VAGUE_TYPE and EVENT_WORDS.intersection(map(fold, table.sample_of(position))):
            field, rank = "event", len(NAMES["event"])  # after any header that says so
        ranked[field][rank].append(position)
    return {field: ranks[min(ranks)] for field, ranks in ranked.items()}


def _holds_call_signs(table: Table, position: int, types: Sequence[int]) -> bool:
    """Call signs have numbers in them, and stand beside the type if another column has the same header."""
    namesakes = sum(recognise(header) == recognise(table.headers[position]) for header in table.headers)
    beside_type = any(abs(position - other) == 1 for other in types)
    return _is_numbered(table.sample_of(position)) and (beside_type or namesakes == 1 or not types)


def _is_numbered(sample: Sequence[str], if_empty: bool = False) -> bool:
    return 2 * sum(any(c.isdigit() for c in cell) for cell in sample) > len(sample) if sample else if_empty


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
