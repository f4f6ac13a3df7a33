"""Counts anew for a part of an audit, such as a period or a station."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import polars as pl
from msgspec.structs import replace

from ..audit import Counts, Input, LeftOut, Overview, RuleResult, Unlock, counts_over, duties_among


def outcome_counts(verdicts: pl.DataFrame) -> Counter[tuple[str, str]]:
    """By rule and outcome."""
    return Counter(
        {(rule, outcome): n for rule, outcome, n in verdicts.group_by("rule", "outcome").len().rows()}
    )


def with_counts(overview: Overview, rules: Iterable[RuleResult], verdicts: pl.DataFrame) -> Overview:
    counts = outcome_counts(verdicts)
    counted = tuple(
        replace(rule, **{outcome: counts[rule.id, outcome] for outcome in Counts.__struct_fields__})
        for rule in rules
    )
    summary, breaches = counts_over(counted), counts_over(duties_among(counted)).violated
    return replace(
        overview, rules=counted, summary=summary, breaches=breaches, hints=summary.violated - breaches
    )


def with_extent(given: Input, events: pl.DataFrame, inside: pl.Expr) -> Input:
    """A run or incident counts if its first event is `inside`."""
    events = events.select("id", "time", "run", "incident_id", "incident", "unit", "left_out", "withdrawn")
    judged = events.filter(pl.col("incident").is_not_null(), pl.col("left_out").is_null())["incident_id"]
    events = events.filter(inside)
    reasons = events["left_out"].filter(events["run"] == events["id"])
    return replace(
        given,
        events=len(events),
        runs=len(reasons),
        incidents=int(events["id"].is_in(judged.unique().implode()).sum()),
        left_out=LeftOut(**Counter(reasons.drop_nulls())),
        withdrawn=int(events["withdrawn"].sum()),
        units=events["unit"].n_unique(),
    )


def unlocks_of(rules: Sequence[RuleResult], label: Callable[[str], str]) -> tuple[Unlock, ...]:
    alone = Counter(rule.missing[0] for rule in rules if len(rule.missing) == 1)
    needed = Counter(record for rule in rules for record in rule.missing)
    unlocks = (Unlock(r, label(r), alone[r], count - alone[r]) for r, count in needed.items())
    return tuple(sorted(unlocks, key=lambda unlock: (-unlock.rules, -unlock.with_others, unlock.record)))
