"""Turns a region's verdicts into findings, each with its rows and its sentence."""

from collections.abc import Callable, Sequence

import polars as pl

from ...kb.model import Language, Rule, tr
from ..judge.context import RuleContext
from ..judge.excuses import unseen_excuses
from ..judge.judgement import Happened
from ..judge.outcomes import MET, OUTCOMES, VIOLATED
from ..judge.verdicts import EVIDENCE, Verdicts
from ..logs.log import Log
from . import sentences
from .labels import duration, missing_label, record_label

COLUMNS = pl.Schema(
    {
        "rule": pl.String(),
        "region": pl.String(),
        "sections": pl.List(pl.String),
        "outcome": pl.String(),
        "severity": pl.String(),
        "responsible": pl.String(),
        "unit": pl.String(),
        "unit_type": pl.String(),
        "mission": pl.String(),
        "incident": pl.String(),
        "time": pl.Datetime("ms"),
        "due": pl.Datetime("ms"),
        "rows": pl.List(pl.UInt32),
        "files": pl.List(pl.String),
        "missing": pl.List(pl.String),
        "inferred": pl.List(pl.String),
        "message": pl.String(),
        "run": pl.UInt32(),
        "event": pl.UInt32(),
        "evidence": pl.List(pl.UInt32),
    }
)
_INFERRED = {
    "unit_type": tr("unit type"),
    "mission": tr("kind of mission"),
    "region": tr("region"),
    "event": tr("the kind of message"),
    "flags": tr("flags"),
    "time": tr("date or time"),
}


def findings_of(
    context: RuleContext,
    rules: Sequence[Rule],
    verdicts: Verdicts,
    events: pl.DataFrame,
    log: Log,
    lang: Language,
    include_met: bool,
) -> pl.DataFrame:
    frame = verdicts.frame if include_met else verdicts.frame.filter(verdicts.frame["outcome"] != MET)
    if frame.is_empty():
        return pl.DataFrame(schema={**COLUMNS, "time": events["time"].dtype, "due": events["time"].dtype})
    frame = frame.sort("at", "rule")
    trigger = events[frame["at"] - 1]
    evidence = [_events_at(events, frame[name]) for name in EVIDENCE if frame[name].max()]
    evidence = evidence or [trigger.clear(len(frame))]
    other = evidence[0]
    counted = context.counted(frame["at"], frame[EVIDENCE[0]])
    if (corrected := (counted != frame[EVIDENCE[0]]) & (frame["happened"] <= int(Happened.LATE))).any():
        evidence.append(_events_at(events, counted.set(~corrected, 0)))
        other = other.with_columns(time=evidence[-1]["time"].fill_null(other["time"]))
    names = ("region", "unit", "unit_type", "mission", "incident")
    facts = pl.DataFrame(
        {
            **{name: trigger[name].cast(pl.String) for name in names},
            "time": trigger["time"],
            "run": trigger["run"],
            "event": trigger["id"],
            "trigger": trigger["label"],
            "other": other["label"],
            "other_time": other["time"],
            "other_event": other["id"],
            "other_unit": other["unit"].cast(pl.String),
            "happened": frame["happened"],
            **_cited([trigger, *evidence], log),
        }
    )
    kinds = frame.select("rule", "outcome", "step", "missing")
    kinds = kinds.with_columns(inferred=trigger["inferred"])
    facts = facts.hstack(
        _per_kind(kinds, lambda *kind: _shared_fields(context, rules, verdicts, lang, *kind))
    )
    facts = facts.with_columns(due=pl.col("time") + pl.duration(milliseconds="limit_ms", time_unit="ms"))
    parts = [
        part.lazy()
        .with_columns(message=sentences.sentence(Happened(part["happened"][0]), lang))
        .select(*COLUMNS, "place")
        for part in facts.with_row_index("place").partition_by("happened")
    ]
    return pl.concat(parts).sort("place").drop("place").collect(engine="in-memory")


def _events_at(events: pl.DataFrame, positions: pl.Series) -> pl.DataFrame:
    """A row of nulls where the position stands for "none"."""
    none = (positions == 0) | (positions > len(events))
    return events.select(
        pl.col("id", "time", "unit", "label", "source", "row").gather((positions - 1).set(none, None))
    )


def _cited(cited: list[pl.DataFrame], log: Log) -> dict[str, pl.Series]:
    """The events behind each finding, and their rows. A wide table has several events in one row."""
    numbered = (part.lazy().select("id", "source", "row").with_row_index("finding") for part in cited)
    events = pl.concat(numbered).drop_nulls()
    names = pl.lit(pl.Series([source.name for source in log.sources], dtype=pl.String))

    def per_finding(*columns: str, **lists: pl.Expr) -> pl.LazyFrame:
        distinct = events.select("finding", *columns).unique().sort("finding", *columns).with_columns(**lists)
        return distinct.group_by("finding", maintain_order=True).agg(*lists).drop("finding")

    evidence = per_finding("id", evidence=pl.col("id"))
    rows = per_finding("source", "row", rows=pl.col("row"), files=names.gather(pl.col("source")))
    return pl.concat([evidence, rows], how="horizontal").collect(engine="in-memory").to_dict()


def _per_kind(kinds: pl.DataFrame, describe: Callable[..., dict[str, object]]) -> pl.DataFrame:
    """Words are made in Python once for each kind of finding, of which there are few."""
    distinct = kinds.unique()
    schema = {
        name: COLUMNS[name]
        for name in ("rule", "sections", "outcome", "severity", "responsible", "missing", "inferred")
    }
    schema |= {
        "limit_ms": pl.Int64(),
        **dict.fromkeys(("duty", "expected", "limit_length", "note"), pl.String()),
    }
    described = pl.DataFrame([describe(*kind) for kind in distinct.iter_rows()], schema=schema)
    numbered = kinds.join(distinct.with_row_index(), on=kinds.columns, how="left", maintain_order="left")
    return described[numbered["index"]]


def _shared_fields(
    context: RuleContext,
    rules: Sequence[Rule],
    verdicts: Verdicts,
    lang: Language,
    number: int,
    outcome: int,
    step: int,
    missing_code: int,
    inferred: str,
) -> dict[str, object]:
    rule, missing, limit_ms = rules[number], verdicts.missing[missing_code], verdicts.limits_ms[number]
    notes = []
    if missing:
        reasons = "; ".join(missing_label(context.kb, reason)[lang] for reason in missing)
        notes.append(sentences.CANNOT_TELL.format(reasons=reasons))
    if outcome == VIOLATED and (unseen := unseen_excuses(context, rule)):
        records = ", ".join(record_label(context.kb, record)[lang] for record in context.unrecorded(unseen))
        notes.append(sentences.UNSEEN_EXCUSE.format(records=records))
    if named := [_INFERRED[column][lang] for column in inferred.split() if column in _INFERRED]:
        notes.append(sentences.INFERRED.format(columns=", ".join(named)))
    return {
        "rule": rule.id,
        "sections": list(rule.sections),
        "outcome": OUTCOMES[outcome],
        "severity": rule.severity,
        "responsible": rule.responsible,
        "missing": list(missing),
        "inferred": inferred.split(),
        "limit_ms": limit_ms,
        "duty": sentences.duty(rule)[lang],
        "expected": sentences.expected(context, rule, step)[lang],
        "limit_length": None if limit_ms is None else duration(limit_ms // 1000),
        "note": "".join(note[lang] for note in notes),
    }
