"""Writes episodes as an event log or a wide table, a batch at a time, and the slips as answers."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import BinaryIO, Literal

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import Region
from ..logs.words.keys import AVAILABLE, Keys
from .episode import Episode, Planted, Run

Layout = Literal["events", "wide"]
Row = tuple[int | str | None, ...]

INVENTED = "Erfundenes Beispiel (invented example)"
_BATCH_ROWS = 100_000
_ISO = "%Y-%m-%dT%H:%M:%S%:z"
_GERMAN = "%d.%m.%Y %H:%M:%S"


class EventLog:
    separator = ","
    _facts = ("incident", "unit_type", "mission", "region", "radio", "flags")
    columns = ("time", "unit", "event", "value", *_facts, "text")
    times = ("time",)

    def __init__(self, kb: KnowledgeBase, region: Region, records: Collection[str]) -> None:
        self._region = region
        self.shows = cache(lambda event, value: kb.channel_of(event, value, region.id) in records)
        self.events = 0

    def rows(self, run: Run) -> list[Row]:
        fleet = run.unit.fleet
        facts = (run.incident, fleet.type, run.mission, self._region.id, fleet.radio, run.flags)
        rows: list[Row] = [
            (time, run.unit.name, event, value, *facts, text or (run.keyword if event == "alarm" else None))
            for time, (event, value, text) in run.sent
            if self.shows(event, value)
        ]
        self.events += len(rows)
        return rows

    def spelled(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows.with_columns(_local("time", self._region).dt.strftime(_ISO))


class WideTable:
    """A row for each run, with the first time of each step, as dispatch systems export it."""

    separator = ";"

    def __init__(self, kb: KnowledgeBase, region: Region) -> None:
        keys = Keys(kb, region.id)
        self._region = region
        self._steps = ("Alarm", *(f"Status {key}" for key in keys.order))
        # These end a run, and so begin no row.
        self._closing = {f"Status {key}" for key in keys.order if AVAILABLE in keys.meanings[key]}
        self.times = ("time", *self._steps)
        facts = ("Einsatznummer", "Funkrufname", "Fahrzeugtyp", "Einsatzart", "Stichwort")
        self.columns = ("time", *facts, *self._steps, "Bemerkung")
        self._missions = {kind.notation: (*kind.aliases, kind.notation)[0] for kind in kb.missions}
        self.events = 0

    def rows(self, run: Run) -> list[Row]:
        before: dict[str, int] = {}
        first: dict[str, int] = {}
        for time, (event, value, _) in run.sent:
            step = f"Status {value}" if event in ("status", "set_status") else event.capitalize()
            if step in self._steps:
                (first if first or step not in self._closing else before).setdefault(step, time)
        if not (run.incident and first):
            return []
        first = before | first
        self.events += len(first)
        mission = self._missions.get(run.mission or "", run.mission)
        facts = (run.incident, run.unit.name, run.unit.fleet.type, mission, run.keyword)
        return [(min(first.values()), *facts, *map(first.get, self._steps), None)]

    def spelled(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows.drop("time").with_columns(map(self._clock_time, self._steps))

    def shows(self, event: str, value: str | None) -> bool:
        return f"{event} {value}".capitalize() in self._steps

    def _clock_time(self, column: str) -> pl.Expr:
        """Only a time in the hour that autumn repeats carries its offset."""
        local = _local(column, self._region)
        again = local.dt.replace_time_zone(None).dt.replace_time_zone(self._region.timezone, ambiguous="null")
        return pl.when(again.is_null()).then(local.dt.strftime(_ISO)).otherwise(local.dt.strftime(_GERMAN))


def write(
    episodes: Iterable[tuple[int, Episode]],
    table: EventLog | WideTable,
    out: BinaryIO,
    alarms: BinaryIO | None = None,
) -> list[Planted]:
    planted: list[Planted] = []

    def batches() -> Iterator[tuple[list[Row], int | None]]:
        rows: list[Row] = []
        for time, episode in episodes:
            if len(rows) >= _BATCH_ROWS:
                yield rows, time
                rows = []
            for run in episode.runs:
                rows += table.rows(run)
            planted.extend(episode.planted)
        yield rows, None

    def put(batch: pl.DataFrame, file: BinaryIO) -> None:
        batch = batch if begun else _marked(batch)
        file.write(batch.write_csv(include_header=not begun, separator=table.separator).encode())

    schema = {name: pl.Int64 if name in table.times else pl.String for name in table.columns}
    waiting, begun = pl.DataFrame(schema=schema), False
    for rows, before in batches():
        added = pl.DataFrame(rows, schema, orient="row")
        waiting = pl.concat([waiting, added]).sort("time", maintain_order=True)
        ripe = len(waiting) if before is None else (waiting["time"] < before).sum()
        if ripe or before is None:
            batch, waiting = waiting[: int(ripe)], waiting[int(ripe) :]
            if alarms:
                in_utc = pl.from_epoch("time", "s").dt.strftime("%Y-%m-%d %H:%M:%S")
                put(batch.filter(event="alarm").with_columns(in_utc), alarms)
                batch = batch.remove(event="alarm")
            put(table.spelled(batch), out)
            begun = True
    return planted


def write_answers(planted: Iterable[Planted], region: Region, out: BinaryIO) -> None:
    columns = ("time", "unit", "incident", "section", "responsible", "rule", "slip")
    rows = [
        (p.time, p.unit, p.incident, p.answer.section, p.answer.responsible, p.answer.rule or None, p.slip)
        for p in sorted(planted, key=lambda p: p.time)
    ]
    schema = {name: pl.Int64 if name == "time" else pl.String for name in columns}
    answers = pl.DataFrame(rows, schema, orient="row")
    out.write(answers.with_columns(_local("time", region).dt.strftime(_ISO)).write_csv().encode())


def _local(column: str, region: Region) -> pl.Expr:
    return pl.from_epoch(column, "s").dt.replace_time_zone("UTC").dt.convert_time_zone(region.timezone)


def _marked(batch: pl.DataFrame) -> pl.DataFrame:
    remark = batch.columns[-1]
    marked = pl.concat_str(pl.lit(INVENTED), remark, separator=": ", ignore_nulls=True)
    first_row = pl.int_range(pl.len()) == 0
    return batch.with_columns(pl.when(first_row).then(marked).otherwise(remark).alias(remark))
