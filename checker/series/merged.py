"""The exports of a series with each run once, and the periods that are cut from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import accumulate

import polars as pl

from ..audit import Audit
from ..judge.reasons import Doubt
from .overlaps import overlapping
from .period import Period
from .stacking import ID, Stack

_INTERNAL = ("trigger_id", "start", "export")
EDGE = timedelta(hours=3)  # so near to its start or end, an export may not show that the radio was down


@dataclass(frozen=True)
class Cut:
    """A period's tables. Its events have `labels`, but no `label` yet."""

    exports: list[int]  # those that have a part in it, in the order in which `source` counts
    findings: pl.DataFrame
    events: pl.DataFrame
    verdicts: pl.DataFrame


class Merged:
    def __init__(self, audits: Mapping[str, Audit]) -> None:
        """By audit id, the oldest save first."""
        self.stack = stack = Stack(audits)
        self.names = names_in(stack.events)
        findings = stack.findings.with_columns(trigger_id=pl.col("event") + pl.col("start"))
        self._counts, self._order = _count_once(stack, findings)
        counted = findings.filter(self._counts[findings["trigger_id"]] == findings["trigger_id"])
        self._findings = counted.sort("time", "trigger_id", maintain_order=True)
        self.findings = self._findings.drop(_INTERNAL)  # each as its `audit` has it
        # From when each export counts, the earliest first.
        self.starts: list[tuple[int, datetime]] = (
            self._order.group_by("export", maintain_order=True).agg(pl.first("time")).rows()
        )

    def cut(self, period: Period) -> Cut:
        inside = period.holds(pl.col("time"))
        findings = self._findings.filter(inside)
        cited = (
            findings.select(id=pl.col("evidence") + pl.col("start")).with_row_index("finding").explode("id")
        )
        order = self._order if period == Period() else self._around(inside, self._counts[cited["id"]])
        order = order.with_row_index("place")
        own_place = self._no_places().scatter(order["id"], order["place"])
        place = own_place[self._counts]
        exports = order["export"].unique(maintain_order=True).to_list()
        events = self._renumbered(order, place, exports)
        triggers = own_place.scatter(order.filter(~inside)["id"], None)
        verdicts = self.stack.verdicts.with_columns(event=triggers[self.stack.verdicts["event"]]).drop_nulls(
            "event"
        )
        evidence = cited.with_columns(id=place[cited["id"]]).group_by("finding", maintain_order=True)
        trigger = place[findings["trigger_id"]]
        findings = findings.drop(_INTERNAL).with_columns(
            event=trigger, run=events["run"][trigger], evidence=evidence.agg(pl.col("id").drop_nulls())["id"]
        )
        return Cut(exports, findings, events, verdicts)

    def _around(self, inside: pl.Expr, cited: pl.Series) -> pl.DataFrame:
        """The period's events and those that its findings cite, with the rest of their incidents."""
        needed = inside | pl.col("id").is_in(cited.implode())
        incidents = self._order.filter(needed)["incident_id"].drop_nulls().unique()
        return self._order.filter(needed | pl.col("incident_id").is_in(incidents.implode()))

    def _renumbered(self, order: pl.DataFrame, place: pl.Series, exports: list[int]) -> pl.DataFrame:
        events = self.stack.events.drop("id", "run", "incident_id", "time", "export")[order["id"]]
        files_before = [0, *accumulate(self.stack.file_counts[export] for export in exports)][:-1]
        sources = order["export"].replace_strict(exports, files_before, default=0, return_dtype=pl.UInt16)
        return events.with_columns(
            order.select("time", id="place"),
            run=self._first_of(order["run"]),
            incident_id=self._first_of(order["incident_id"]),
            corrects=place[events["corrects"]],
            source=events["source"] + sources,
        ).select(self.stack.events.drop("export").columns)

    def _first_of(self, labels: pl.Series) -> pl.Series:
        """A run or incident is known by the place of its first event."""
        firsts = (labels.is_first_distinct() & labels.is_not_null()).arg_true()
        return self._no_places().scatter(labels[firsts], firsts)[labels]

    def _no_places(self) -> pl.Series:
        return pl.repeat(None, len(self.stack.events), dtype=ID, eager=True)


def names_in(events: pl.DataFrame) -> dict[str, list[str]]:
    return {kind: events[kind].unique().drop_nulls().to_list() for kind in ("unit", "station")}


def _count_once(stack: Stack, findings: pl.DataFrame) -> tuple[pl.Series, pl.DataFrame]:
    """For each event the one that counts for it; and those that count, in order, with their labels."""
    events = stack.events.select("id", "export", "time", "run", "incident_id").rechunk()
    in_milliseconds = pl.selectors.datetime().dt.epoch("ms")
    shared = overlapping(
        events.with_columns(in_milliseconds),
        stack.events.select("unit", "incident", "meaning", "left_out"),
        stack.spans.with_columns(in_milliseconds),
        _cut_short(findings, stack.spans),
    )
    counts = events["id"].clone().scatter(shared["id"], shared["counts"])
    incidents = shared.drop_nulls("incident_id")
    labels = events["id"].clone().scatter(incidents["incident_id"], incidents["shared_incident"])
    events = events.with_columns(
        run=events["run"].clone().scatter(shared["id"], shared["run"]),
        incident_id=labels[events["incident_id"]],
    )
    return counts, events.filter(counts == events["id"]).sort("time", maintain_order=True)


def _cut_short(findings: pl.DataFrame, spans: pl.DataFrame) -> pl.Series:
    """The triggers of verdicts that a longer export might settle otherwise."""
    outcome, doubts = pl.col("outcome"), (Doubt.LOG_START, Doubt.LOG_END)
    left_open = pl.any_horizontal(
        outcome == "pending", *(pl.col("missing").list.contains(str(d)) for d in doubts)
    )
    time, first, last = pl.col("time"), pl.col("first"), pl.col("last")
    at_edge = ((time < first + EDGE) & (first > spans["first"].min())) | (
        (time > last - EDGE) & (last < spans["last"].max())
    )
    return findings.join(spans, on="export").filter(left_open | (at_edge & (outcome == "violated")))[
        "trigger_id"
    ]
