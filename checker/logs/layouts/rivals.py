"""Names the columns that could have been read for a field, and were not."""

from collections.abc import Iterator, Mapping, Sequence

from ....kb.model import tr
from ..cells import fold, listed, quoted
from ..containers.table import Table
from ..notes import Note, note
from ..times.spelling import HOUR, either_way
from .field_labels import assignments, named
from .headers import EVENT_TIMES, Hint, recognise
from .probes import gaps, mostly

DECISIVE = ("event", "value")  # with the wrong column for one of these, every verdict is in doubt
NAMING = ("unit", "incident")  # two columns that tell the same rows apart are as good as each other
RIVALS = tr(
    "{read} was read as {label}, but {others} could be that too, with other values. Choose with "
    "--column {field}=HEADER, or leave a column out with --ignore-column HEADER."
)
NO_PLACE = tr(
    "{headers} may hold the times of steps, but this table has one event in each row, so they were not "
    "read. Export those steps as a file of their own, or leave a column out with --ignore-column HEADER."
)
DIRECTIONS = ("richtung", "direction", "sens", "senderichtung")
BOTH_WAYS = tr(
    "{headers} was not read, so every digit counts as a key that the unit pressed, even one that the "
    "centre sent. Export only what units sent, or leave the column out with --ignore-column HEADER."
)
INFERRED = tr("Inferred from headers and values: {columns}. --column overrides this.")


def rivalry(field: str, read: str, others: Sequence[str], partial: bool) -> Note:
    said = RIVALS.format(field=field, label=named(field), read=quoted(read), others=listed(others))
    return note("rival_columns", said, partial=partial, columns=[read, *others])


def inference(headers: Mapping[str, str]) -> Note:
    return note("columns_inferred", INFERRED.format(columns=assignments(headers)), columns=headers.values())


def notes_on_rivals(table: Table, ranked: Mapping[str, Sequence[Sequence[int]]]) -> Iterator[Note]:
    for field, ([best], *others) in ranked.items():
        if field not in ("time", "text"):
            rivals = [table.headers[p] for rank in others for p in rank if _differs(table, field, best, p)]
            if rivals:
                yield rivalry(field, table.headers[best], rivals, field in DECISIVE)


def notes_on_times(
    table: Table, positions: Mapping[str, int], others: Mapping[int, Hint], chosen: bool
) -> Iterator[Note]:
    """An event log's other times: one that keeps close to the event's may be the true one."""
    if not others:
        return
    read = table.headers[positions["time"]]
    own = list(map(either_way, table.cells_of(positions["time"])))
    said = (cell for field in DECISIVE if field in positions for cell in table.sample_of(positions[field]))
    has_alarms = any(fold(cell).startswith(("alarm", "alert", "dispatch")) for cell in said)
    rivals, steps = [], []
    for position, hint in others.items():
        apart = gaps(own, list(map(either_way, table.cells_of(position))))
        header = table.headers[position]
        if hint.step and hint.sure:
            steps += [] if hint.alarm and has_alarms else [header]
        elif any(apart) and (recognise(header) or _keeps_close(table, position, apart)):
            rivals.append(header)
    if rivals and not chosen:
        yield rivalry("time", read, rivals, fold(read) not in map(fold, EVENT_TIMES.split(", ")))
    if steps:
        yield note("unread_columns", NO_PLACE.format(headers=listed(steps)), partial=True, columns=steps)


def notes_on_direction(table: Table, positions: Mapping[str, int], spare: Sequence[int]) -> Iterator[Note]:
    """On analogue radio, the centre's instructions are digits too."""
    if "value" not in positions or "event" in positions:
        return
    for position in (p for p in spare if fold(table.headers[p]) in DIRECTIONS):
        rows = zip(table.cells_of(position), table.cells_of(positions["value"]), strict=True)
        if len({direction for direction, value in rows if direction and value and value.isdigit()}) > 1:
            said = BOTH_WAYS.format(headers=quoted(table.headers[position]))
            yield note("both_directions", said, partial=True, columns=[table.headers[position]])


def _keeps_close(table: Table, position: int, apart: Sequence[int]) -> bool:
    """A time of the whole incident repeats, and one in UTC is whole hours off."""
    sample = table.sample_of(position)
    close = mostly(abs(gap) < 3 * HOUR and abs(gap - round(gap / HOUR) * HOUR) < HOUR / 6 for gap in apart)
    return close and 2 * len(set(sample)) > len(sample)


def _differs(table: Table, field: str, read: int, other: int) -> bool:
    pairs = {(a, b) for a, b in zip(table.cells_of(read), table.cells_of(other), strict=True) if b}
    # A key beside its name is one status twice. Two columns of keys are two statuses.
    named_keys = field == "value" and not any(a and a.isdigit() and b.isdigit() for a, b in pairs)
    if (field in NAMING or named_keys) and all(a for a, _ in pairs):
        return not len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    return any(a != b for a, b in pairs)
