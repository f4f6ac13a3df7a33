"""All the figures that a report shows, each worked out when it is first asked for."""

from collections.abc import Sequence
from functools import cached_property

from ...kb.model import Responsible
from ..audit import Audit
from ..say.cases import Cases
from ..say.concentrations import Concentration, concentrations
from ..say.groups import Grouping
from ..say.interval_figures import IntervalFigures, Times
from ..say.spread import Spread, spreads
from ..say.station import is_one_stations
from ..say.statistics import Statistics, statistics_of
from ..say.targets import Target
from ..series.period import SeriesAudit
from .summary import Summary, summary


class Figures:
    def __init__(self, audit: Audit, targets: Sequence[Target] = ()) -> None:
        self.cases, self._targets = Cases(audit), targets
        self.scope = audit.scope if isinstance(audit, SeriesAudit) else None

    @cached_property
    def statistics(self) -> Statistics:
        return statistics_of(self.cases)

    @cached_property
    def summary(self) -> Summary:
        return summary(self.cases)

    @cached_property
    def concentrations(self) -> dict[Responsible, list[Concentration]]:
        """Of each party that has a breach."""
        breached = (party for party, tally in self.cases.by_party.items() if tally.violated)
        return {party: concentrations(self.cases, responsible=party) for party in breached}

    @cached_property
    def spreads(self) -> list[Spread]:
        return spreads(self.cases)

    @cached_property
    def _times(self) -> Times:
        return Times(self.cases.audit)

    def intervals(self, by: Grouping | None = None) -> list[IntervalFigures]:
        """A station's part of the log does not show who was first at an incident."""
        partial = is_one_stations(self.cases.audit.overview)
        return [
            row
            for row in self._times.figures(by, self._targets)
            if not (partial and row.interval == "response")
        ]

    def everything(self) -> dict[str, object]:
        """Under the names of their routes."""
        return {
            "summary": self.summary,
            "statistics": self.statistics,
            "concentrations": self.concentrations,
            "deadlines": self.spreads,
            "intervals": self.intervals(),
        }
