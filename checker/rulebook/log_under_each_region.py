"""One log, judged by several regulations in turn."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl
from msgspec import Struct

from ...kb import KnowledgeBase
from ...kb.model import Language
from ..audit import Audit, Counts, InputNote, Result, counts_over, duties_among
from ..evaluation import audit_log
from ..logs import Log, Recording


class RegionResult(Struct, frozen=True):
    """Over `must` and `should` rules."""

    counts: Counts
    checkable: int
    rules: int
    warnings: tuple[str, ...]
    result: Result = "nothing_judged"
    partial: bool = False
    notes: tuple[InputNote, ...] = ()


class RunVerdict(Struct, frozen=True):
    outcome: str | None  # the heaviest; None if no rule applied
    violated: tuple[str, ...]


class RunComparison(Struct, frozen=True):
    unit: str
    incident: str | None
    time: str
    row: int
    verdicts: dict[str, RunVerdict]
    left_out: str | None = None  # why it was not judged


class SideBySide(Struct, frozen=True):
    regions: dict[str, RegionResult]
    runs: tuple[RunComparison, ...]


def side_by_side(
    log: Log, kb: KnowledgeBase, regions: Sequence[str] = (), lang: Language = "en"
) -> SideBySide:
    chosen = [kb.region(name).id for name in regions or kb.regions]
    audits = {region: audit_log(_as_if_in(log, region), kb, lang=lang) for region in chosen}
    # Keys can differ in meaning, so runs can differ too; those of the first region are the ones shown.
    events = next(iter(audits.values())).events
    verdicts = {region: _by_run(audit, events["run"]) for region, audit in audits.items()}
    starts = events.filter(pl.col("run") == pl.col("id"))
    starts = starts.select("run", "unit", "incident", "time", "row", "left_out")
    runs = []
    for run, unit, incident, time, row, left_out in starts.iter_rows():
        judged = {region: own.get(run, RunVerdict(None, ())) for region, own in verdicts.items()}
        runs.append(RunComparison(unit, incident, time.isoformat(), row, judged, left_out))
    return SideBySide({region: _result(audit) for region, audit in audits.items()}, tuple(runs))


def _as_if_in(log: Log, region: str) -> Log:
    """As if one centre had recorded it all, with only the channels that every part records."""
    parts = list(log.recordings.values())
    recording = Recording(
        channels=frozenset.intersection(*(part.channels for part in parts)),
        lacks=frozenset.union(*(part.lacks for part in parts)),
        repeats=all(part.repeats for part in parts),
        assumed=any(part.assumed for part in parts),
    )
    events = log.events.with_columns(region=pl.lit(region, pl.Enum([region])))
    zone = min(log.timezones.values())
    return replace(log, events=events, recordings={region: recording}, timezones={region: zone})


def _by_run(audit: Audit, runs: pl.Series) -> dict[int, RunVerdict]:
    binding = [rule.id for rule in duties_among(audit.overview.rules)]
    rule = pl.col("rule").cast(pl.String)
    verdicts = audit.verdicts.with_columns(rule, run=runs[audit.verdicts["event"]])
    violated = rule.filter(pl.col("outcome") == "violated").unique().sort()
    heaviest = verdicts.filter(rule.is_in(binding)).group_by("run").agg(pl.col("outcome").max(), violated)
    return {run: RunVerdict(outcome, tuple(rules)) for run, outcome, rules in heaviest.iter_rows()}


def _result(audit: Audit) -> RegionResult:
    overview, given = audit.overview, audit.overview.input
    rules = duties_among(overview.rules)
    checkable = sum(rule.checkable for rule in rules)
    return RegionResult(
        counts_over(rules),
        checkable,
        len(rules),
        given.warnings,
        overview.result,
        overview.partial,
        given.notes,
    )
