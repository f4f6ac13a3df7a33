"""Finds the lists that hold the log, in JSON that nests units or statuses in incidents."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import islice

from ....kb.model import tr
from ..cells import listed, quoted
from ..notes import note
from ..times.spelling import is_time
from .json_headers import headers_of, qualified, with_short_headers
from .json_levels import MOST_LISTS, Key, Lists, Path
from .records import as_text, table_of_records
from .table import HEAD_ROWS, HeaderScore, Records, Table, holds

SEARCHED = 10_000  # records, for the first with a list
NO_STEPS = ("time", "date", "incident", "unit", "value")
INHERITED = tr(
    "Each entry of {list} was read as a row, with the fields around it. Row numbers count these entries."
)
LACKING = tr("Records without {list}, not read: {n}.")
NOT_READ = tr("The lists {lists} hold times, but were not read. --sheet NAME reads one of them.")
TOO_MANY = tr("Only the first {n} lists in the file were looked at.")


class _Content(IntEnum):
    NOTHING = 0
    ALARMS = 1
    STATUSES = 2


@dataclass(frozen=True)
class _Level:
    """A list, as far as a sample shows it."""

    path: Path
    names: dict[Key, str]
    cells: dict[str, list[str]]  # by header
    own: list[str]  # the headers that are not inherited
    timed: list[str]
    score: HeaderScore

    @property
    def title(self) -> str:
        return ".".join(self.path)

    def has_events(self, headers: Collection[str]) -> bool:
        timed = [header for header in headers if header in self.timed]
        return holds(self.score, timed, "time", "date") and holds(self.score, [*headers], "event", "value")

    def content(self, headers: Collection[str] | None = None) -> _Content:
        headers = self.cells if headers is None else headers
        if not holds(self.score, [*headers], "unit"):
            return _Content.NOTHING
        steps = [h for h in self.timed if h in headers and self.score([h]) and not self.means(h, *NO_STEPS)]
        if self.has_events(headers) or not all(self.means(header, "alarm") for header in steps):
            return _Content.STATUSES
        return _Content.ALARMS if steps else _Content.NOTHING

    def means(self, header: str, *fields: str) -> bool:
        return holds(self.score, [header], *fields)

    def improves_on(self, outer: "_Level") -> bool:
        """It adds what the outer one lacks, is a log by itself, or is the history of the outer one's status."""
        same = {key for depth, key in outer.names if depth == len(outer.path)}.intersection(self.own)
        return self.content() > outer.content() or bool(self.content(self.own)) or self.has_events(same)


def nested_tables(
    name: str, kind: str, records: Records, flat: Callable[[], Table], score: HeaderScore, sheet: str | None
) -> list[Table]:
    """`flat` gives the table of the outermost records."""
    lists, head = Lists(score), [record for _, record in islice(records(), HEAD_ROWS)]
    if len(lists.paths(head)) == 1:
        table = with_short_headers(flat(), score)
        if holds(score, table.headers, "unit"):
            return [table]
        # The first incidents may all have gone without a unit.
        further = (record for _, record in islice(records(), SEARCHED) if len(lists.paths([record])) > 1)
        head = list(islice(further, HEAD_ROWS))
        if not head:
            return [table]
    paths = lists.paths(head)
    levels = [_level(name, lists, head, path) for path in paths]
    named = [level for level in levels[1:] if sheet in (level.title, level.path[-1])]
    chosen = named or _logs(levels[0], levels) or [max(levels, key=_promise)]

    def build(level: _Level, without: Sequence[str] = (), distinct: bool = False) -> Table:
        if level.path or without:
            return _table(name, kind, records, level, without, distinct)
        return with_short_headers(flat(), score)

    tables: list[tuple[str, Table]] = []
    for level in chosen:
        # An alarm beside a list of statuses makes a list of alarms, unless there is one already.
        alarms = [h for h in level.timed if h not in level.own and level.means(h, "alarm")]
        if not level.has_events(level.own):
            alarms = []
        elif alarms and not _lists_alarms(level) and all(o.content() != _Content.ALARMS for o in chosen):
            outer = next(other for other in levels if other.path == level.path[:-1])
            events = [h for h in level.own if not level.means(h, "unit", "unit type", "incident")]
            table = build(outer, level.path[-1:]) if outer.content() else build(level, events, True)
            tables.append((alarms[0], table))
        tables.append((level.title, build(level, alarms)))
    found = [replace(table, part=part if len(tables) > 1 else None) for part, table in tables]
    read = {level.path[:depth] for level in chosen for depth in range(len(level.path) + 1)}
    others = [o.title for o in levels if o.path not in read and (o.has_events(o.own) or o.content(o.own))]
    unread = [NOT_READ.format(lists=listed(others))] if others and not named else []
    unread += [TOO_MANY.format(n=MOST_LISTS)] if len(paths) > MOST_LISTS else []
    found[0] = found[0].with_notes(*(note("other_lists", said, partial=True) for said in unread))
    return found


def _level(name: str, lists: Lists, head: Sequence[object], path: Path) -> _Level:
    entries = (row for record in head for row in lists.rows(record, path, Counter()) if row)
    rows = list(islice(entries, HEAD_ROWS))
    keys = dict.fromkeys(key for row in rows for key in row)
    samples = {key: [text for row in rows if (text := as_text(row.get(key)))] for key in keys}
    names = headers_of(samples, path, lists.score)
    if len(head) == 1:  # a time around everything may be that of the export
        idle = (k for k in keys if path and not k.depth and not lists.score([names[k]]))
        names |= {key: "" for key in idle if any(map(is_time, samples[key]))}
    shown = [key for key in keys if names[key]]
    sample = table_of_records(name, "", lambda: [(1, {names[k]: row.get(k) for k in shown}) for row in rows])
    headers = dict(zip(shown, with_short_headers(sample, lists.score).headers, strict=False))
    cells = {header: samples[key] for key, header in headers.items()}
    own = [header for (depth, _), header in headers.items() if depth == len(path)]
    timed = [header for header in cells if any(map(is_time, cells[header][:10]))]
    return _Level(path, names, cells, own, timed, lists.score)


def _logs(level: _Level, levels: Sequence[_Level]) -> list[_Level]:
    children = (other for other in levels if other.path and other.path[:-1] == level.path)
    better = [log for child in children for log in _logs(child, levels) if log.improves_on(level)]
    # Beside whole runs, a list that only inherits the alarm names stations or groups.
    if any(log.content() == _Content.STATUSES and not log.has_events(log.cells) for log in better):
        better = [log for log in better if log.content() == _Content.STATUSES or log.content(log.own)]
    return better or ([level] if level.content() else [])


def _promise(level: _Level) -> tuple[int, int]:
    """Where no list is recognised, the user is shown the headers of the one with the most times."""
    times = sum(":" in cell or is_time(cell) for h in level.own for cell in level.cells[h])
    return times, level.score(level.own)


def _lists_alarms(level: _Level) -> bool:
    words = {cell for h in level.own if level.means(h, "event", "value") for cell in level.cells[h]}
    return any(level.means(word, "alarm") for word in words)


def _table(
    name: str, kind: str, records: Records, level: _Level, without: Sequence[str], distinct: bool
) -> Table:
    lists = Lists(level.score)
    lacking: Counter[str] = Counter()
    names, taken = dict(level.names), set(level.names.values())
    left_out = {"", *without, *(header for header in taken if header.rpartition(".")[2] in without)}

    def header(key: Key) -> str:
        """Also of a key that the sample lacks."""
        if key not in names:
            is_clear = key.depth == len(level.path) and key.name not in taken
            names[key] = key.name if is_clear else qualified(key, level.path)
        return names[key]

    def rows() -> Iterator[object]:
        counted: Counter[str] = Counter()
        seen: set[str] = set()
        for row in (row for _, record in records() for row in lists.rows(record, level.path, counted)):
            named = ((header(key), value) for key, value in (row or {}).items())
            cells = None if row is None else {h: value for h, value in named if h not in left_out}
            if not distinct or repr(cells) not in seen:
                yield cells
            if distinct:
                seen.add(repr(cells))
        lacking.update(counted - lacking)

    table = with_short_headers(table_of_records(name, kind, lambda: enumerate(rows(), start=1)), lists.score)
    if lists.score([header for header in level.cells if header not in level.own]) and not distinct:
        table = table.with_notes(note("nested_list", INHERITED.format(list=quoted(level.title))))
    said = (LACKING.format(list=quoted(key), n=n) for key, n in lacking.items())
    notes = (note("records_without_list", text, partial=True) for text in said)
    return replace(table, records=None).with_notes(*notes)
