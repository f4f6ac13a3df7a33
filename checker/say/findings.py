"""Turns a region's verdicts into findings, each with its rows and its sentence."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import polars as pl

from ...kb.model import Language, Precedence, Rule, Text, tr
from ..judge.context import RuleContext
from ..judge.judgement import Happened
from ..judge.outcomes import MET, OUTCOMES, is_outcome
from ..judge.verdicts import EVIDENCE, Verdicts
from ..logs.coded import Coded, repeated
from ..logs.log import Log
from ..reconstruct.rows import FAR_MS
from ..reconstruct.series import Positions, distinct, order_of, packed, rows_at, rows_where, scalar, unpacked
from .expectations import EXPECTATIONS, expected_signals, limit_as_data, limit_of
from .messages import FACTS, messages, said_in, texts
from .sentences import Case, mention, sentence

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
        **EXPECTATIONS,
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
_WORDS = ("region", "unit", "unit_type", "mission", "incident")
_OF_THE_TRIGGER = (*_WORDS, "id", "time", "run", "inferred", "radio")
_ROWS_IN_A_FILE = 2**32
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
    frame = verdicts.frame
    if not include_met:
        frame = rows_where(frame, ~is_outcome(frame["outcome"], MET))
    if frame.is_empty():
        return pl.DataFrame(
            schema=COLUMNS | dict.fromkeys(("time", "due", "other_time"), events["time"].dtype)
        )
    frame = rows_at(frame, order_of(packed(frame["at"], frame["rule"], len(rules))))
    at, other = frame["at"], frame[EVIDENCE[0]]
    counted = context.counted(at, other).zip_with(frame["happened"] <= int(Happened.LATE), other)
    trigger = {name: events[name][at - scalar(1)] for name in _OF_THE_TRIGGER}
    kinds = [
        *(frame[name] for name in ("rule", "outcome", "happened", "step", "missing")),
        _other_is_earlier(context, rules, frame),
        *(trigger[name] for name in ("inferred", "radio", "unit_type")),
    ]
    cases = Coded.of_rows(kinds)
    shared = _shared_fields(context, rules, verdicts, cases.values)
    in_conflict = frame["happened"] == int(Happened.CONFLICT)
    columns = {
        **{name: trigger[name].cast(pl.String) for name in _WORDS},
        "time": trigger["time"],
        "run": trigger["run"],
        "event": trigger["id"],
        **_mentions(context, frame),
        "other_time": _of_events(events["time"], counted),
        "other_unit": _of_events(events["unit"], other.zip_with(in_conflict, scalar(0))).cast(pl.String),
        **_cited(events, [at, counted, *(frame[name] for name in EVIDENCE)], log),
        **{name: column[cases.codes] for name, column in shared.items()},
    }
    columns["due"] = columns["time"] + columns["allowed"]
    sentences = Coded(said_in(shared["sentence"], lang).to_list(), cases.codes)
    columns["message"] = messages(columns, sentences, lang)
    return pl.DataFrame({name: columns[name] for name in COLUMNS})


def _other_is_earlier(context: RuleContext, rules: Sequence[Rule], frame: pl.DataFrame) -> pl.Series:
    """Null if there is none, or if it lies further back than a precedence looks."""
    timeline, at, other = context.timeline, frame["at"], frame[EVIDENCE[0]]
    limits = (limit_of(rule) if isinstance(rule.pattern, Precedence) else None for rule in rules)
    reach = pl.Series([context.seconds(limit) * 1000 if limit else FAR_MS // 2 for limit in limits])
    beyond = timeline.time[at] - timeline.time[other] > reach[frame["rule"].cast(pl.UInt32)]
    return (other < at).set(beyond | (other == scalar(timeline.never)), None)


def _mentions(context: RuleContext, frame: pl.DataFrame) -> dict[str, pl.Series]:
    logged = context.reconstruction.logged
    names = texts([mention(kind, alarm) for alarm in (_AN_ALARM, _THE_ALARM) for kind in logged.kinds])
    after_or_before = (frame["happened"] <= int(Happened.UNPRECEDED)).cast(pl.UInt32)
    return {
        "trigger": names[after_or_before * len(logged.kinds) + logged.codes[frame["at"]]],
        "other": names[logged.codes[frame[EVIDENCE[0]]]],
    }


def _of_events(column: pl.Series, positions: Positions) -> pl.Series:
    """Null where the position stands for "none"."""
    none = repeated(None, 1, column.dtype)
    return pl.concat([none, column, none])[positions]


def _cited(events: pl.DataFrame, cited: list[Positions], log: Log) -> dict[str, pl.Series]:
    """The events behind each finding, and their rows. A wide table has several events in one row."""
    size, base = len(cited[0]), len(events) + 2
    each = pl.int_range(size, dtype=pl.UInt32, eager=True)
    finding, at = unpacked(distinct(pl.concat([packed(each, part, base) for part in cited])), base)
    real = (at > scalar(0)) & (at < scalar(base - 1))
    finding, at = finding.filter(real), at.filter(real) - scalar(1)
    rows = packed(events["source"][at], events["row"][at], _ROWS_IN_A_FILE)
    lists = pl.DataFrame({"finding": finding, "id": events["id"][at], "row": rows})
    lists = lists.group_by("finding", maintain_order=True).agg("id", pl.col("row").unique().sort())
    names = pl.lit(pl.Series([source.name for source in log.sources], dtype=pl.String))
    return lists.select(
        evidence="id",
        rows=(pl.col("row") % _ROWS_IN_A_FILE).cast(COLUMNS["rows"]),
        files=pl.col("row").list.eval(names.gather(pl.element() // _ROWS_IN_A_FILE)),
    ).to_dict()


def _shared_fields(
    context: RuleContext, rules: Sequence[Rule], verdicts: Verdicts, kinds: Sequence[tuple[Any, ...]]
) -> dict[str, pl.Series]:
    """Words are made in Python once for each kind of finding, of which there are few."""

    @cache
    def worded(number: int, *facts: Any) -> Text:
        return sentence(context, Case(rules[number], *facts))

    rows, sentences = [], []
    for number, outcome, happened, step, missing_code, earlier, inferred, radio, unit_type in kinds:
        rule, missing, columns = rules[number], verdicts.missing[missing_code], tuple(inferred.split())
        sentences.append(worded(number, outcome, happened, step, earlier, missing, columns))
        duty = (rule.id, list(rule.sections), rule.severity, rule.responsible)
        asked = (
            expected_signals(context, rule, step, radio, unit_type),
            limit_as_data(context, rule),
        )
        rows.append(
            (*duty, OUTCOMES[outcome], list(missing), list(columns), *asked, verdicts.limits_ms[number])
        )
    names = ("rule", "sections", "severity", "responsible", "outcome", "missing", "inferred", *EXPECTATIONS)
    schema = {name: COLUMNS[name] for name in names} | {"allowed": pl.Duration("ms")}
    return pl.DataFrame(rows, schema, orient="row").to_dict() | {"sentence": texts(sentences)}
