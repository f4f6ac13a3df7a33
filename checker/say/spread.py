"""How the times of a deadline's cases lie around its limit."""

from collections.abc import Collection
from typing import Annotated

import polars as pl
from msgspec import Meta, Struct

from .cases import Cases
from .review import DISMISSED

REACH = 3  # times the limit; what lies beyond shares one band
_ROUND_WIDTHS = (1, 2, 5, 10, 15, 20, 30)


class Band(Struct, frozen=True):
    """The cases whose answer came within a stretch of time."""

    over_seconds: Annotated[float, Meta(description="Its start, which only the first band includes.")]
    up_to_seconds: Annotated[float | None, Meta(description="Its end, included; null for the last band.")]
    met: Annotated[int, Meta(description="Cases in which the duty was kept.")]
    violated: Annotated[int, Meta(description="Breaches as checked.")]
    dismissed: Annotated[int, Meta(description="Those of `violated` that were dismissed.")]


class Spread(Struct, frozen=True):
    """The times of one deadline."""

    rule: Annotated[str, Meta(description="The rule's id.")]
    limit_seconds: Annotated[float, Meta(description="The deadline, as in the rule's latest finding.")]
    bands: Annotated[tuple[Band, ...], Meta(description="From 0 up. The limit is the end of one of them.")]
    late: Annotated[
        int, Meta(description="The breaches, after dismissals, whose answer came after the limit.")
    ]
    unanswered: Annotated[int, Meta(description="Those without a late answer, which are in no band.")]
    median_excess_seconds: Annotated[float | None, Meta(description="By how much the late ones were late.")]


def spreads(cases: Cases, only: Collection[str] | None = None) -> list[Spread]:
    """Of each deadline that has a breach, the most breaches first. Audits of earlier releases lack the times."""
    findings = cases.audit.findings
    limit = (pl.col("due") - pl.col("time")).dt.total_milliseconds()
    limits = dict(findings.select("rule", limit).drop_nulls().unique("rule", keep="last").iter_rows())
    breaches = {rule: tally.breaches for rule, tally in cases.by_rule.items() if tally.violated}
    rules = sorted(
        breaches.keys() & (breaches if only is None else only), key=lambda rule: (-breaches[rule], rule)
    )
    found = (_spread(cases, rule, limits[rule]) for rule in rules if limits.get(rule))
    return [spread for spread in found if spread]


def _spread(cases: Cases, rule: str, limit_ms: int) -> Spread | None:
    taken, violated = pl.col("elapsed").dt.total_milliseconds(), pl.col("outcome") == "violated"
    dismissed = cases.decided.filter(rule=rule, decision=DISMISSED)["event"]
    times = cases.audit.verdicts.filter(
        pl.col("rule") == rule, violated | (pl.col("outcome") == "met")
    ).select(taken=taken, violated=violated, dismissed=pl.col("event").is_in(dismissed.implode()))
    if times["taken"].null_count() == len(times):
        return None
    parts = _parts(limit_ms // 1000)
    width, last = limit_ms // parts, parts * REACH
    counts = (
        times.drop_nulls()
        .group_by(band=((pl.col("taken") - 1) // width).clip(0, last))
        .agg(met=(~pl.col("violated")).sum(), violated=pl.sum("violated"), dismissed=pl.sum("dismissed"))
    )
    found = {band: counted for band, *counted in counts.iter_rows()}
    bands = tuple(
        Band(n * width / 1000, (n + 1) * width / 1000 if n < last else None, *found.get(n, (0, 0, 0)))
        for n in range(last + 1)
    )
    breaches = times.filter("violated", ~pl.col("dismissed"))
    late = breaches.drop_nulls().select(((pl.col("taken") - limit_ms) / 1000).clip(0))
    return Spread(rule, limit_ms / 1000, bands, len(late), len(breaches) - len(late), late.median().item())


def _parts(limit: int) -> int:
    """Into how many bands the time allowed is cut, so that each is a round number of seconds."""
    whole = [parts for parts in (6, 5, 4, 3, 2, 1) if limit % parts == 0]
    round_ones = (p for p in whole if limit // p in _ROUND_WIDTHS or limit // p % 60 == 0)
    return next(round_ones, whole[0])
