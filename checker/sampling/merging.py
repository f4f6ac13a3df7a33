"""Makes one log of an incident's surroundings and the auditor's facts, and has the engine judge it."""

import dataclasses
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

import polars as pl
from msgspec.structs import replace

from ...kb.model import Rule
from ..audit import Audit
from ..evaluation import audit_log
from ..logs.joining.doubts import doubt_mixed_precision
from ..logs.log import Log, Recording, RowDoubt, Source
from ..logs.part import with_doubt
from .facts import Fact
from .incident import CIRCUMSTANCES, MS, Incident, Unit

Row = dict[str, Any]
_WORDS = ("unit", "event", "value", "unit_type", "mission", "region", "radio", "flags", "inferred")
_OF_THE_AUDIT = ("run", "meaning", "label", "labels", "incident_id", "withdrawn", "corrects", "left_out")
_BEYOND_ALL_ROWS = 2**31
# Facts come in the order of the prompts. Within one second, a call request precedes its answer and the words.
_KEYS_FIRST = pl.col("event").replace_strict({"status": 0, "instruction": 1}, default=2)
# Without seconds, a key that the auditor adds may be a slip that a logged status of that minute corrected.
_ROUNDED_KEY = (pl.col("event") == "status") & (pl.col("slack") > 0)
_MAY_BE_CORRECTED = (
    (_ROUNDED_KEY & pl.col("saved").is_null()).any() & (_ROUNDED_KEY & pl.col("saved").is_not_null()).any()
).over("unit", "time")
_ALARMS_AND_STATUSES = {"alarm", "status"}
# What cannot be in doubt once the auditor has compared all alarms and statuses with the centre's own record.
_GAPS = (RowDoubt.ROW_SET_ASIDE, RowDoubt.SNAPSHOTS, RowDoubt.OTHER_FILE, RowDoubt.SILENT_UNIT)


class Merged:
    """`events` also have `saved` (their id in the audit), `fact` (a place in `facts`, from 1) and `own`."""

    def __init__(
        self,
        incident: Incident,
        facts: Sequence[Fact],
        records: Collection[str],
        ruled_out: Collection[str] = (),
    ) -> None:
        self.incident, self.facts = incident, facts
        self.records, self.ruled_out = frozenset(records), frozenset(ruled_out)
        self.statuses_compared = self.records >= _ALARMS_AND_STATUSES
        table = incident.surroundings.drop(_OF_THE_AUDIT).rename({"id": "saved"})
        table = table.with_columns(
            MS,
            pl.col(_WORDS).cast(pl.String),
            fact=pl.lit(None, pl.UInt32),
            own=pl.col("saved").is_in(incident.events["id"].implode()),
        )
        rows = table.filter("own").to_dicts()
        for number, fact in enumerate(facts, 1):
            if fact.event:
                self._add_event(rows, fact, number)
        mistaken = {fact.corrects for fact in facts if not fact.event} - {None}
        rows = [row for row in rows if row["saved"] not in mistaken]
        for row in rows:
            if row["doubt"] == RowDoubt.MIXED_PRECISION or (self.statuses_compared and row["doubt"] in _GAPS):
                row["doubt"] = None
            for fact in facts:
                if row["own"] and fact.unit in (None, row["unit"]):
                    _state(row, fact)
        merged = pl.concat([table.filter(~pl.col("own")), pl.DataFrame(rows, table.schema)])
        merged = doubt_mixed_precision(merged.sort("time", "saved", _KEYS_FIRST, "fact", nulls_last=True))
        merged = with_doubt(merged, _MAY_BE_CORRECTED, RowDoubt.MIXED_PRECISION)
        self.events = merged.with_columns(
            pl.col("time").cast(pl.Datetime("ms", "UTC")),
            *(merged[name].cast(pl.Enum(merged[name].drop_nulls().unique().sort())) for name in _WORDS),
        )

    def unit(self, name: str) -> Unit:
        """With what the facts say of its run."""
        logged, row = self.incident.units[name], self.events.filter("own", unit=name).row(0, named=True)
        return dataclasses.replace(
            logged,
            unit_type=row["unit_type"],
            mission=row["mission"],
            flags=logged.flags.union(row["flags"].split()),
            all_flags=logged.all_flags or CIRCUMSTANCES in self.records,
        )

    def recording(self, listened: Collection[str]) -> Recording:
        kb, logged, region = self.incident.kb, self.incident.recording, self.incident.region.id
        lacks = frozenset(signal for signal in logged.lacks if kb.channel_of(*signal, region) not in listened)
        return Recording(logged.channels.union(listened), lacks, logged.repeats)

    def judged(self, rules: Sequence[Rule], listened: Collection[str]) -> Audit:
        """By these rules, as if the `listened` channels were recorded. Its findings are the incident's."""
        incident, saved = self.incident, self.incident.saved
        region, given = incident.region, saved.overview.input
        book = replace(region, rules=tuple(rule for rule in rules if not rule.is_hint))
        hints = tuple(rule for rule in rules if rule.is_hint)
        kb = replace(incident.kb, regions={region.id: book}, hints=hints)
        log = Log(
            self.events,
            {region.id: self.recording(listened)},
            tuple(Source(file.name, file.sha256, file.layout, {}, (), 0, 0, 0, 0) for file in given.files),
            {region.id: saved.reading.timezones[region.id]},
            self._until(),
            saved.reading.names_missions,
            excluded=tuple(
                (incident.moment(start), incident.moment(end)) for start, end in saved.reading.excluded
            ),
            ruled_out=self.ruled_out,
        )
        parameters = {p.id: p.seconds for p in saved.overview.parameters if p.id in kb.parameters}
        audit = audit_log(log, kb, parameters=parameters, include_met=True)
        own = audit.findings.filter(self.events["own"][audit.findings["event"]])
        return Audit(audit.overview, own, audit.events, audit.verdicts)

    def _until(self) -> datetime:
        """A word that was heard after the log's end does not show that no status came."""
        incident, until = self.incident, self.incident.saved.overview.input.until
        times = incident.saved.events.select("region", "time").filter(region=incident.region.id)["time"]
        end = datetime.fromisoformat(until) if until else times[-1]
        return max(end, incident.moment(incident.stretch.end)) if self.statuses_compared else end

    def _add_event(self, rows: list[Row], fact: Fact, number: int) -> None:
        """One that the log has already is not added again, but may make its row more exact."""
        (time, slack), value = fact.instant, fact.value or ""
        own = [row for row in rows if row["unit"] == fact.unit and row["own"]]
        if fact.corrects is not None:
            next(row for row in own if row["saved"] == fact.corrects).update(
                time=time, slack=slack, fact=number
            )
            return
        near = (row for row in own if abs(row["time"] - time) <= max(slack, row["slack"]))
        same = [row for row in near if self._stands_for(row, fact, time)]
        if row := min(same, key=lambda row: abs(row["time"] - time), default=None):
            row.update(event=fact.event, value=value, fact=row["fact"] or number)
            row.update({"time": time, "slack": slack} if slack < row["slack"] else {})
            return
        # It takes after the run's own rows, also in its file: one of its own could seem to be on another clock.
        model = next((row for row in own if row["event"] == "status"), own[0])
        said = {"time": time, "slack": slack, "event": fact.event, "value": value, "text": None}
        place = {"saved": None, "fact": number, "row": _BEYOND_ALL_ROWS + number, "own": not fact.outside}
        if fact.outside and time < model["time"]:  # with the run's number, it would be the run's beginning
            place |= {"incident": None, "run_key": None, "mission": None}
        rows.append(model | said | place | {"radio": fact.radio or model["radio"]})

    def _stands_for(self, row: Row, fact: Fact, time: int) -> bool:
        if row["fact"]:
            return (row["event"], row["value"], row["time"]) == (fact.event, fact.value or "", time)
        if row["event"] == "note":  # an entry that the reader did not understand
            channel_of = self.incident.kb.channel_of
            return channel_of(fact.event or "", None) == channel_of("note", None)
        return row["event"] == fact.event and row["value"] in ("", fact.value)


def _state(row: Row, fact: Fact) -> None:
    stated = {name: word for name in ("unit_type", "mission") if (word := getattr(fact, name))}
    row.update(stated, inferred=" ".join(name for name in row["inferred"].split() if name not in stated))
    if fact.flags:
        row["flags"] = " ".join(dict.fromkeys(f"{row['flags']} {fact.flags}".split()))
