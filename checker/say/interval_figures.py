"""Medians and percentiles of the intervals, and the share within a user's target."""

from collections.abc import Collection, Iterator, Sequence
from typing import Annotated

import polars as pl
from msgspec import Meta, Struct

from ...kb import InputError
from ...kb.model import Language, tr
from ..audit import Audit
from ..series.period import in_period
from .groups import MISSIONS, Group, Grouping, group_label, group_of, in_order
from .intervals import EXCLUSIONS, INTERVALS, Exclusion, Interval, run_times
from .targets import Target

Seconds = Annotated[float | None, Meta(description="Interpolated; null if nothing was measured.")]


class TargetShare(Struct, frozen=True):
    """How many cases lie within a target that the user set. It is no statutory figure."""

    seconds: Annotated[float, Meta(description="The target's time, inclusive.")]
    percent: Annotated[float | None, Meta(description="The share that it asks for, if any.")]
    mission: Annotated[str | None, Meta(description="The only kind of mission that it is for, if any.")]
    measured: Annotated[int, Meta(description="The measured cases that it is for.")]
    within: Annotated[int, Meta(description="Those of them that took no longer.")]
    share: Annotated[float | None, Meta(description="`within` / `measured`.")]
    reached: Annotated[bool | None, Meta(description="Null without `percent` or a measured case.")]


class IntervalFigures(Struct, frozen=True):
    """One interval, of all runs or of one group. Dismissals do not change it."""

    interval: Annotated[Interval, Meta(description="`response` counts incidents, and the others runs.")]
    group: Annotated[Group, Meta(description="With `by`, the group; null if that is not known.")]
    label: Annotated[str | None, Meta(description="With `by`, the group in words.")]
    total: Annotated[int, Meta(description="`measured` and all that are `excluded`.")]
    measured: Annotated[int, Meta(description="The cases whose start and end the log shows.")]
    excluded: Annotated[dict[Exclusion, int], Meta(description="The other cases, by their reason.")]
    instant: Annotated[int, Meta(description="Those of `measured` that took 0 s, as if entered at once.")]
    median_seconds: Seconds
    p90_seconds: Seconds
    p95_seconds: Seconds
    targets: Annotated[tuple[TargetShare, ...], Meta(description="The user's targets for this interval.")]


class Times:
    """`mission` and `unit_type` keep only such runs, so a response is then that of the first such unit."""

    def __init__(self, audit: Audit, *, mission: str | None = None, unit_type: str | None = None) -> None:
        self._audit, events = audit, audit.events
        _require(mission, _missions(events), "mission")
        _require(unit_type, events["unit_type"].drop_nulls().unique().to_list(), "unit_type")
        wanted = {name: word for name, word in (("mission", mission), ("unit_type", unit_type)) if word}
        self._runs = run_times(
            events, *(pl.col(name).cast(pl.String) == word for name, word in wanted.items())
        )

    def figures(self, by: Grouping | None = None, targets: Sequence[Target] = ()) -> list[IntervalFigures]:
        require_missions(self._audit.events, targets)
        lang = self._audit.overview.lang
        return [
            row
            for interval in INTERVALS
            for row in _rows(
                self._cases(interval), interval, by, [t for t in targets if t.interval == interval], lang
            )
        ]

    def _cases(self, interval: Interval) -> pl.DataFrame:
        """A case belongs to the time of its first alarm."""
        seconds, excluded = pl.col(f"{interval}_seconds"), pl.col(f"{interval}_excluded")
        start = pl.coalesce("incident_alarm" if interval == "response" else "alarm", "time")
        own = self._runs.select(
            "unit", "unit_type", "mission", "station", time=start, seconds=seconds, excluded=excluded
        )
        counted = pl.col("seconds").is_not_null() | pl.col("excluded").is_not_null()
        return own.filter(counted, in_period(self._audit, pl.col("time")))


def require_missions(events: pl.DataFrame, targets: Sequence[Target]) -> None:
    for target in targets:
        _require(target.mission, _missions(events), "target")


def _missions(events: pl.DataFrame) -> set[str]:
    return {*MISSIONS, *events["mission"].unique().drop_nulls()}


def _require(word: str | None, known: Collection[str], field: str) -> None:
    if word is not None and word not in known:
        remedy = tr("Use one of: {known}.", known=", ".join(sorted(known))) if known else None
        raise InputError(tr("The audit knows no {word!r}.", word=word[:80]), remedy, field=field)


def _rows(
    cases: pl.DataFrame, interval: Interval, by: Grouping | None, targets: Sequence[Target], lang: Language
) -> Iterator[IntervalFigures]:
    seconds, reasons = pl.col("seconds"), EXCLUSIONS.categories.to_list()
    columns = {
        "total": pl.len(),
        "measured": seconds.count(),
        "instant": (seconds == 0).sum(),
        **{
            f"{name}_seconds": seconds.quantile(share, interpolation="linear").round(3)
            for name, share in (("median", 0.5), ("p90", 0.9), ("p95", 0.95))
        },
    }
    counts = {reason: (pl.col("excluded") == reason).sum() for reason in reasons}
    for place, target in enumerate(targets):
        own = (
            seconds.filter(pl.col("mission").cast(pl.String) == target.mission) if target.mission else seconds
        )
        counts |= {f"measured {place}": own.count(), f"within {place}": (own <= target.seconds).sum()}
    table = cases.group_by(group_of(by)).agg(**columns, **counts) if by else cases.select(**columns, **counts)
    for row in sorted(table.iter_rows(named=True), key=lambda row: in_order(row.get("group"))):
        yield IntervalFigures(
            interval=interval,
            group=row.get("group"),
            label=group_label(by, row["group"], lang) if by else None,
            excluded={reason: row[reason] for reason in reasons if row[reason]},
            targets=tuple(_share(t, row[f"measured {n}"], row[f"within {n}"]) for n, t in enumerate(targets)),
            **{name: row[name] for name in columns},
        )


def _share(target: Target, measured: int, within: int) -> TargetShare:
    percent = target.percent
    reached = within * 100_000 >= round(percent * 1000) * measured if percent and measured else None
    share = within / measured if measured else None
    return TargetShare(target.seconds, percent, target.mission, measured, within, share, reached)
