"""An audit's verdicts and decisions as one table, from which every figure of compliance is counted."""

from collections import Counter, defaultdict
from functools import cached_property
from typing import Annotated, Any, get_args

import polars as pl
from msgspec import Meta, Struct

from ...kb.model import Responsible
from ..audit import Audit
from ..logs.coded import Coded
from .review import CONFIRMED, DISMISSED

PARTIES: tuple[Responsible, ...] = get_args(Responsible)
MARKS = ("met", "violated", CONFIRMED, DISMISSED, "pending", "unknown", "hints")


class Tally(Struct, frozen=True):
    """Verdicts on duties. A hint is no duty: it counts in `hints` and nowhere else."""

    met: Annotated[int, Meta(description="Cases in which the duty was kept.")]
    violated: Annotated[int, Meta(description="Breaches as checked, whatever the review said.")]
    confirmed: Annotated[int, Meta(description="Those of `violated` that were confirmed.")]
    dismissed: Annotated[int, Meta(description="Those of `violated` that were dismissed.")]
    pending: Annotated[int, Meta(description="Cases that were not yet due when the log ended.")]
    unknown: Annotated[int, Meta(description="Cases that lack a fact.")]
    hints: Annotated[int, Meta(description="Hints, which are never breaches.")]
    judged: Annotated[int, Meta(description="`met` + `violated` - `dismissed`.")]
    compliance: Annotated[float | None, Meta(description="`met` / `judged`: after dismissals.")]
    compliance_before_dismissals: Annotated[float | None, Meta(description="`met` / (`met` + `violated`).")]

    @classmethod
    def of(cls, counts: Counter[str]) -> "Tally":
        met, checked = counts["met"], counts["met"] + counts["violated"]
        judged = checked - counts[DISMISSED]
        return cls(
            **{name: counts[name] for name in MARKS},
            judged=judged,
            compliance=met / judged if judged else None,
            compliance_before_dismissals=met / checked if checked else None,
        )

    @property
    def breaches(self) -> int:
        return self.violated - self.dismissed

    @property
    def occasions(self) -> int:
        return self.met + self.violated + self.pending + self.unknown


NOTHING = Tally.of(Counter())


class Cases:
    """Each table is made when a figure first needs it."""

    def __init__(self, audit: Audit) -> None:
        self.audit, self.events = audit, audit.events
        self.rules = {rule.id: rule for rule in audit.overview.rules}

    @cached_property
    def marks(self) -> pl.DataFrame:
        """A row for each verdict, and another for each decision on a violation. `mark` is one of MARKS."""
        verdicts = self.audit.verdicts
        marks = [self._marked(verdicts, "outcome"), self._marked(self.decided, "decision")]
        return pl.concat(marks, rechunk=True).drop_nulls("mark")

    @cached_property
    def decided(self) -> pl.DataFrame:
        """The violations that were confirmed or dismissed."""
        findings = self.audit.findings
        absent = [name for name in ("decision", "decision_cause") if name not in findings.columns]
        return (
            findings.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
            .select("event", pl.col("rule", "outcome", "decision", "decision_cause").cast(pl.String))
            .filter(pl.col("decision").is_in([CONFIRMED, DISMISSED]), outcome="violated")
        )

    @cached_property
    def facts(self) -> pl.DataFrame:
        """For each event, what its verdicts are grouped by. `time` is on the local clock."""
        columns = ("run", "incident_id", "unit", "unit_type", "mission", "station")
        return self.events.select(*columns, pl.col("time").dt.replace_time_zone(None)).with_columns(
            day=pl.col("time").dt.date()
        )

    @cached_property
    def counts(self) -> pl.DataFrame:
        return self.marks.group_by("rule", "responsible", "mark").len()

    @cached_property
    def by_day(self) -> pl.DataFrame:
        return self.counted("day")

    @cached_property
    def by_rule(self) -> dict[str, Tally]:
        return {rule: tally for (rule,), tally in tallies(self.counts, "rule").items()}

    @cached_property
    def by_party(self) -> dict[Responsible, Tally]:
        found = tallies(self.counts, "responsible")
        return {party: found[party,] for party in PARTIES if (party,) in found}

    def counted(self, *facts: str) -> pl.DataFrame:
        """How many marks of each kind each party has, by these facts of their triggers."""
        marks = self.marks.hstack(self.facts.select(facts)[self.marks["event"]])
        return marks.group_by(*facts, "responsible", "mark").len()

    def _marked(self, table: pl.DataFrame, column: str) -> pl.DataFrame:
        rules: Coded[str] = Coded.of(table["rule"])
        mark = Coded.of(table[column]).series(pl.Enum(MARKS))
        hint = pl.when(mark == "violated").then(pl.lit("hints", mark.dtype))
        return pl.select(
            rule=rules.series(pl.Enum(list(self.rules))),
            responsible=rules.map(lambda rule: self.rules[rule].responsible).series(pl.Enum(PARTIES)),
            event=table["event"],
            mark=pl.when(rules.where(lambda rule: self.rules[rule].severity == "hint"))
            .then(hint)
            .otherwise(mark),
        )


def tallies(counted: pl.DataFrame, *keys: str) -> dict[tuple[Any, ...], Tally]:
    """Sums up a table of counted marks."""
    counts: dict[tuple[Any, ...], Counter[str]] = defaultdict(Counter)
    for *key, mark, count in counted.select(*keys, "mark", "len").iter_rows():
        counts[tuple(key)][mark] += count
    return {key: Tally.of(own) for key, own in counts.items()}
