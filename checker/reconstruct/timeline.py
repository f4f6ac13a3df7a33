"""One region's events with their runs and incidents: what rules look things up in."""

from functools import cached_property

import polars as pl

from ...kb.model import Span
from .index import Groups, Index
from .kinds import EventKinds
from .placing import Runs
from .rows import Rows
from .series import Mask, Positions, first_of_each, looked_up, marked, packed
from .vocabulary import ENGAGED


class Timeline(Rows):
    """A run and an incident each go by the position of their first event."""

    def __init__(self, rows: Rows, kinds: EventKinds, runs: Runs) -> None:
        super().__init__(rows.bare, kinds)
        self.runs = runs
        self.run = runs.of_rows("first")
        self.incident = runs.of_rows("incident")  # a run without a number is an incident of its own
        self.numbered = runs.table["number"].is_not_null()[runs.place]
        self._groups: dict[tuple[Span, bool], Groups] = {("unit", False): self.units}
        self._listed: dict[tuple[str, str], Mask | None] = {}
        self.indexes: list[Index] = []  # those that selections keep

    def _completed(self, column: str, codes: pl.Series) -> pl.Series:
        """A mission counts for its whole run, and a unit type also for the unit's other runs."""
        if column == "mission" and len(self.runs.mislabelled):
            codes = codes.clone().scatter(self.runs.mislabelled, None)
        if column in ("unit_type", "mission") and 0 < codes.null_count() < len(self.events):
            codes = _spread(codes, self.run)
            return _spread(codes, self.unit) if column == "unit_type" else codes
        return codes

    def groups(self, span: Span, same_value: bool = False) -> Groups:
        if (span, same_value) not in self._groups:
            groups = {
                "run": lambda: self.run,
                "unit": lambda: self.unit,
                "region": lambda: self.run - self.run,
            }.get(span, lambda: self.incident)()
            if same_value:
                codes, values = self.coded("value")
                groups = packed(groups, codes, len(values))
                if len(values) * (self.never + 2) ** 2 >= 2**62:  # too large to be packed again
                    groups = groups.rank("dense")
            self._groups[span, same_value] = Groups(groups)
        return self._groups[span, same_value]

    @cached_property
    def unnamed(self) -> Mask:
        codes, values = self.coded("value")
        return looked_up([not value for value in values], codes)

    @cached_property
    def first_positions(self) -> Positions:
        """Of the runs that take their unit away from the one before."""
        table = self.runs.table.slice(1)
        return table["first"].filter(~table["aside"])

    @cached_property
    def run_starts(self) -> Index:
        return self.of_unit(self.first_positions)

    def listed(self, column: str, entry: str) -> Mask | None:
        """For each position, whether any row of its run has the entry in that column; None if no row has."""
        if (column, entry) not in self._listed:
            rows = self.listing(column, entry)
            if column == "flags" and len(self.runs.mislabelled):
                rows = rows.filter(~rows.is_in(self.runs.mislabelled.implode()))
            self._listed[column, entry] = self.whole_runs(rows) if len(rows) else None
        return self._listed[column, entry]

    def whole_runs(self, events: Positions) -> Mask:
        """For each position, whether its run has one of the events."""
        return marked(self.runs.place[events], len(self.runs.table))[self.runs.place]

    @cached_property
    def overlapping(self) -> Mask:
        """The runs in which a unit starts work before it has stopped working on an earlier one."""
        engaged = self.where(ENGAGED)
        starts = engaged.filter(first_of_each(self.run[engaged]))
        resumed = Index(engaged, self.groups("run")).following(self.of_unit(engaged).preceding(starts))
        return self.whole_runs(
            starts.filter((resumed < self.never) & (self.time[resumed] > self.time[starts]))
        )

    @cached_property
    def outside_runs(self) -> Mask:
        """Events that belong to no assignment: no incident number, no alarm and no working status."""
        table = self.runs.table
        return ~self.numbered & ((table["alarm"] == 0) & (table["work"] == 0))[self.runs.place]


def _spread(codes: pl.Series, groups: pl.Series) -> pl.Series:
    """Fills the gaps from the group's nearest earlier row, or else its nearest later one."""
    if not codes.has_nulls():
        return codes
    # Units are numbered across all regions, so a code may exceed this region's positions.
    open_groups = marked(groups.filter(codes.is_null()), groups[groups.arg_max() or 0] + 1)[groups]
    frame = pl.DataFrame({"code": codes, "group": groups}).filter(open_groups)
    spread = frame.select(pl.col("code").forward_fill().backward_fill().over("group")).to_series()
    return codes.clone().scatter(open_groups.arg_true(), spread)
