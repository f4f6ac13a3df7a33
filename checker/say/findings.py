"""Turns a region's verdicts into findings, each with its rows and its sentence."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from ...kb.model import Language, Precedence, Rule, tr
from ..judge.context import RuleContext
from ..judge.judgement import Happened
from ..judge.outcomes import MET, OUTCOMES
from ..judge.verdicts import EVIDENCE, Verdicts
from ..logs.coded import Coded
from ..logs.log import Log
from .messages import FACTS, messages, texts
from .sentences import Case, limit_of, mention, sentence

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
        **FACTS,
    }
)
_OF_THE_TRIGGER = ("region", "unit", "unit_type", "mission", "incident")
# Translators: as in "After the alarm at 10:00:00".
_THE_ALARM = tr("the alarm")
# Translators: as in "At 10:00:00 the log shows an alarm".
_AN_ALARM = tr("an alarm")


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
        return pl.DataFrame(
            schema=COLUMNS | dict.fromkeys(("time", "due", "other_time"), events["time"].dtype)
        )
    frame = frame.sort("at", "rule")
    trigger = events[frame["at"] - 1]
    other = _events_at(events, frame[EVIDENCE[0]])
    evidence = [other, *(_events_at(events, frame[name]) for name in EVIDENCE[1:] if frame[name].max())]
    counted = context.counted(frame["at"], frame[EVIDENCE[0]])
    if (corrected := (counted != frame[EVIDENCE[0]]) & (frame["happened"] <= int(Happened.LATE))).any():
        evidence.append(_events_at(events, counted.set(~corrected, 0)))
        other = other.with_columns(time=evidence[-1]["time"].fill_null(other["time"]))
    kinds = frame.select("rule", "outcome", "happened", "step", "missing").with_columns(
        _other_is_earlier(context, rules, frame["rule"], trigger, other), trigger["inferred"]
    )
    cases = Coded.of_rows(kinds)
    shared, codes = _shared_fields(context, rules, verdicts, cases.values), cases.codes
    in_conflict = frame["happened"] == int(Happened.CONFLICT)
    facts = pl.DataFrame(
        {
            **{name: trigger[name].cast(pl.String) for name in _OF_THE_TRIGGER},
            "time": trigger["time"],
            "run": trigger["run"],
            "event": trigger["id"],
            **_mentions(context, frame),
            "other_time": other["time"],
            "other_unit": other["unit"].cast(pl.String).set(~in_conflict, None),
            **_cited([trigger, *evidence], log),
            **shared[codes].to_dict(),
        }
    )
    facts = facts.with_columns(due=facts["time"] + facts["limit"])
    sentences = Coded(shared["sentence"].struct[lang].to_list(), codes)
    return facts.with_columns(message=messages(facts, sentences, lang))[COLUMNS.names()]


def _other_is_earlier(
    context: RuleContext, rules: Sequence[Rule], rule: pl.Series, trigger: pl.DataFrame, other: pl.DataFrame
) -> pl.Series:
    """Null if there is none, or if it lies further back than a precedence looks."""
    limits = (limit_of(rule) if isinstance(rule.pattern, Precedence) else None for rule in rules)
    reach = pl.Series([limit and context.seconds(limit) * 1000 for limit in limits], dtype=pl.Int64)
    beyond = (trigger["time"] - other["time"]).dt.total_milliseconds() > reach[rule.cast(pl.UInt32)]
    return (other["id"] < trigger["id"]).set(beyond.fill_null(False), None).alias("other_is_earlier")


def _mentions(context: RuleContext, frame: pl.DataFrame) -> dict[str, pl.Series]:
    logged = context.reconstruction.logged
    names = texts([mention(kind, alarm) for alarm in (_AN_ALARM, _THE_ALARM) for kind in logged.kinds])
    after_or_before = (frame["happened"] <= int(Happened.UNPRECEDED)).cast(pl.UInt32)
    return {
        "trigger": names[after_or_before * len(logged.kinds) + logged.codes[frame["at"]]],
        "other": names[logged.codes[frame[EVIDENCE[0]]]],
    }


def _events_at(events: pl.DataFrame, positions: pl.Series) -> pl.DataFrame:
    """A row of nulls where the position stands for "none"."""
    none = (positions == 0) | (positions > len(events))
    return events.select(
        pl.col("id", "time", "unit", "source", "row").gather((positions - 1).set(none, None))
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


def _shared_fields(
    context: RuleContext, rules: Sequence[Rule], verdicts: Verdicts, kinds: Sequence[tuple[Any, ...]]
) -> pl.DataFrame:
    """Words are made in Python once for each kind of finding, of which there are few."""
    rows, sentences = [], []
    for number, outcome, happened, step, missing_code, earlier, inferred in kinds:
        rule, missing, columns = rules[number], verdicts.missing[missing_code], inferred.split()
        sentences.append(sentence(context, Case(rule, outcome, happened, step, earlier, missing, columns)))
        duty = (rule.id, list(rule.sections), rule.severity, rule.responsible)
        rows.append((*duty, OUTCOMES[outcome], list(missing), columns, verdicts.limits_ms[number]))
    names = ("rule", "sections", "severity", "responsible", "outcome", "missing", "inferred")
    schema = {name: COLUMNS[name] for name in names} | {"limit": pl.Duration("ms")}
    return pl.DataFrame(rows, schema, orient="row").with_columns(sentence=texts(sentences))
