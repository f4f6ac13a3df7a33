"""Where breaches gather, and whether that is beyond chance. docs/figures.md gives the method."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, get_args

import polars as pl
from msgspec import Meta, Struct

from ...kb import InputError
from ...kb.model import Language, Responsible, tr
from .cases import Cases
from .chance import LEVEL
from .groups import OF_TIME, Group, group_label, group_of, in_order
from .trials import ALIKE, Standing, least_chances, standings, trials_of

Dimension = Literal["station", "time_of_day", "hour", "weekday", "mission", "unit"]
DIMENSIONS: tuple[Dimension, ...] = get_args(Dimension)
WITHOUT_UNITS = DIMENSIONS[:-1]  # single crews are shown only to those who ask
# Of LEVEL, over all duties. Stations get most, since they are what an auditor can write to.
_OF_STATIONS = 0.7


class Breached(Struct, frozen=True):
    """How many of a group's runs have a breach."""

    runs: Annotated[
        int, Meta(description="Those with a judged case. Duties between runs count as one a day.")
    ]
    breached: Annotated[int, Meta(description="Those with at least one breach.")]
    share: Annotated[float, Meta(description="`breached` / `runs`.")]
    low: Annotated[float, Meta(description="The lower end of the share's 95 % interval.")]
    high: Annotated[float, Meta(description="Its upper end.")]
    expected: Annotated[
        float, Meta(description="The share among all runs of the same unit types and missions.")
    ]
    stands_out: Annotated[bool, Meta(description="The share exceeds `expected` beyond chance.")]


class Concentration(Struct, frozen=True):
    """One station, time of day, hour, weekday, mission or unit."""

    by: Annotated[Dimension, Meta(description="What kind of group it is.")]
    group: Annotated[Group, Meta(description="A name, a first hour, or a weekday from 1; null if unknown.")]
    label: Annotated[str, Meta(description="The group in words.")]
    after_dismissals: Annotated[Breached | None, Meta(description="Null if all its cases were dismissed.")]
    before_dismissals: Annotated[Breached, Meta(description="As checked.")]

    @property
    def stands_out(self) -> bool:
        return self.after_dismissals is not None and self.after_dismissals.stands_out


def concentrations(
    cases: Cases,
    by: Sequence[Dimension] = WITHOUT_UNITS,
    *,
    responsible: Responsible = "crew",
    rule: str | None = None,
    only_marked: bool = False,
) -> list[Concentration]:
    """Among one party's duties, or one rule's. Stations and units answer only for the crews'."""
    shares = dict.fromkeys(DIMENSIONS, (1 - _OF_STATIONS) / (len(DIMENSIONS) - 1))
    shares["station"] = _OF_STATIONS
    if rule is not None:
        if rule not in cases.rules or cases.rules[rule].severity == "hint":
            remedy = tr("Give the id of a must or a should.")
            raise InputError(tr("The audit has no duty {rule!r}.", rule=rule), remedy, field="rule")
        # Whoever looks at one rule may look at each that has breaches.
        views = sum(bool(tally.violated) for tally in cases.by_rule.values())
        shares = dict.fromkeys(DIMENSIONS, 1 / len(DIMENSIONS) / max(views, 1))
        responsible = cases.rules[rule].responsible
    trials = trials_of(
        cases, pl.col("responsible") == responsible if rule is None else pl.col("rule") == rule
    )
    shown = (name for name in dict.fromkeys(by) if responsible == "crew" or name not in ("station", "unit"))
    lang = cases.audit.overview.lang
    rows = (row for name in shown for row in _groups(trials, name, LEVEL * shares[name], lang, only_marked))
    return [row for row in rows if row.stands_out or not only_marked]


def _groups(
    trials: pl.DataFrame, by: Dimension, level: float, lang: Language, only_marked: bool
) -> Iterator[Concentration]:
    if by == "mission":  # a run without one has fewer duties judged, and would make every mission look bad
        trials = trials.drop_nulls(by)
    if by not in OF_TIME and trials[by].null_count() == len(trials):
        return
    alike = tuple(name for name in ALIKE if name != by)
    if only_marked:
        chances = least_chances(trials, "after", group_of(by), alike)
        if not any(chance <= level / len(chances) for chance in chances):
            return
    # One bad night is no bad hour, and one bad Monday no bad weekday.
    compared = (group_of(by), pl.col("day" if by in OF_TIME else "incident_id"), alike)
    before = standings(trials, "before", *compared)
    after = before if trials["after"].equals(trials["before"]) else standings(trials, "after", *compared)

    def breached(group: Group, own: Standing) -> Breached:
        shares = (own.breached / own.runs, *own.interval, own.expected / own.runs)
        share, low, high, expected = (round(value, 6) for value in shares)
        # A group that is nearly everyone can differ surely, and yet by next to nothing.
        marked = group is not None and own.chance <= level / len(before) and low > expected
        return Breached(own.runs, own.breached, share, low, high, expected, marked)

    def urgency(row: Concentration) -> tuple[object, ...]:
        """By the runs that are too many, and not by the share, which would put 1 of 2 first."""
        own = after.get(row.group)
        return not row.stands_out, row.group is None, own.expected - own.breached if own else 0

    rows = [
        Concentration(
            by,
            group,
            group_label(by, group, lang),
            breached(group, after[group]) if group in after else None,
            breached(group, before[group]),
        )
        for group in sorted(before, key=in_order)
    ]
    yield from rows if by in OF_TIME else sorted(rows, key=urgency)
