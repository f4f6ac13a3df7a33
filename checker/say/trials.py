"""Compares groups of runs: do they have a breach more often than runs like them?

The verdicts of one run hang together, so the run is what counts: it has a breach, or it has none.
"""

from dataclasses import dataclass

import polars as pl

from .cases import Cases
from .chance import chance_of_excess, wilson
from .groups import Group
from .review import DISMISSED

# Runs that agree in these have the same duties, and about as much trouble in keeping them.
ALIKE = ("unit_type", "mission", "between_runs")
FEWEST_OCCASIONS = 3  # clusters with a breach; fewer show no pattern


@dataclass(frozen=True)
class Standing:
    """One group among the others."""

    runs: int
    breached: int
    expected: float
    interval: tuple[float, float]
    chance: float  # of so many breached runs or more, if the group were like the others


def trials_of(cases: Cases, chosen: pl.Expr) -> pl.DataFrame:
    """A row for each run with a verdict among the chosen marks, with the facts of its first such trigger.

    `after` and `before` say whether it has a breach, after and before dismissals; null if nothing is judged.
    A unit's duties between its runs count as one run a day.
    """
    mark = pl.col("mark")
    marks = cases.marks.filter(chosen, mark.is_in(["met", "violated", DISMISSED]))
    runs = cases.facts["run"][marks["event"]]
    if runs.has_nulls():
        loose = runs.is_null().arg_true()
        days = cases.facts.select("unit", "day")[marks["event"][loose]].with_columns(marks["event"][loose])
        runs = runs.scatter(loose, days.select(pl.min("event").over("unit", "day")).to_series())
    counts = (
        marks.select("event", run=runs, **{name: mark == name for name in ("met", "violated", DISMISSED)})
        .group_by("run")
        .agg(pl.min("event"), pl.sum("met", "violated", DISMISSED))
    )
    standing = pl.col("violated") - pl.col(DISMISSED)
    trials = counts.select(
        "event", before=pl.col("violated") > 0, after=pl.when(pl.col("met") + standing > 0).then(standing > 0)
    )
    return trials.hstack(cases.facts[trials["event"]]).with_columns(
        between_runs=pl.col("run").is_null(), incident_id=pl.coalesce("incident_id", "event")
    )


def standings(
    trials: pl.DataFrame, breached: str, group: pl.Expr, cluster: pl.Expr, alike: tuple[str, ...] = ALIKE
) -> dict[Group, Standing]:
    """Runs of one `cluster`, such as an incident, may fail together, and then weigh less than their number."""
    y, rate, n = pl.col("y"), pl.col("rate"), pl.len().cast(pl.Float64)
    runs = _runs(trials, breached, alike, group=group, cluster=cluster).collect()
    residual = pl.col("residual")
    mean = residual.sum() / pl.sum("n")
    clusters = (
        runs.lazy()
        .with_columns(rate=y.mean().over(alike))
        .with_columns(residual=y - rate, square=(y - rate) ** 2)
        .group_by("group", "cluster")
        .agg(pl.sum("y", "residual", "square"), n=n)
        .group_by("group")
        .agg(
            pl.sum("n", "y"),
            clusters=pl.len(),
            occasions=(y > 0).sum(),
            of_clusters=((residual - pl.col("n") * mean) ** 2).sum(),
            of_runs=pl.sum("square") - residual.sum() * mean,
        )
    )
    table = clusters.join(_excesses(runs.lazy(), alike), on="group", nulls_equal=True).collect()
    return {row["group"]: _standing(row) for row in table.iter_rows(named=True)}


def least_chances(trials: pl.DataFrame, breached: str, group: pl.Expr, alike: tuple[str, ...]) -> list[float]:
    """Each group's `chance` as if there were no clusters, which can only raise it. This is much quicker."""
    excesses = _excesses(_runs(trials, breached, alike, group=group), alike).collect()
    return [chance_of_excess(excess, variance) for _, excess, variance in excesses.iter_rows()]


def _runs(trials: pl.DataFrame, breached: str, alike: tuple[str, ...], **columns: pl.Expr) -> pl.LazyFrame:
    return trials.lazy().select(*alike, **columns, y=pl.col(breached).cast(pl.Float64)).drop_nulls("y")


def _excesses(runs: pl.LazyFrame, alike: tuple[str, ...]) -> pl.LazyFrame:
    """With the variance of a draw without replacement, summed over the kinds of run."""
    n, size, rate = pl.col("n"), pl.col("size"), pl.col("rate")
    return (
        runs.group_by("group", *alike)
        .agg(pl.sum("y"), n=pl.len().cast(pl.Float64))
        .with_columns(size=n.sum().over(alike), rate=(pl.sum("y") / n.sum()).over(alike))
        .group_by("group")
        .agg(
            excess=(pl.col("y") - n * rate).sum(),
            variance=(n * (size - n) / (size - 1).clip(1) * rate * (1 - rate)).sum(),
        )
    )


def _standing(sums: dict[str, float]) -> Standing:
    runs, breached, clusters = sums["n"], sums["y"], sums["clusters"]
    # The design effect: how much more the clusters scatter than independent runs would.
    effect = runs / clusters if clusters > 1 else 1
    if clusters > 1 and sums["of_runs"] > 1e-6:
        effect = max(1, sums["of_clusters"] / sums["of_runs"] * clusters / (clusters - 1))
    chance = chance_of_excess(sums["excess"] / effect, sums["variance"] / effect)
    return Standing(
        runs=round(runs),
        breached=round(breached),
        expected=abs(round(breached - sums["excess"], 6)),
        interval=wilson(breached / runs, runs / effect),
        chance=chance if sums["occasions"] >= FEWEST_OCCASIONS else 1.0,
    )
