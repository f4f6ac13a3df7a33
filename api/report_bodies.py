"""A report as JSON, described for OpenAPI."""

import datetime
from typing import Annotated

from msgspec import UNSET, Meta, Struct, UnsetType

from ..checker.audit import Overview
from ..checker.reports.summary import Summary
from ..checker.sampling.results import SpotChecks
from ..checker.say.concentrations import Concentration
from ..checker.say.interval_figures import IntervalFigures
from ..checker.say.spread import Spread
from ..checker.say.statistics import Statistics
from ..checker.series.period import Scope
from ..kb.model import Responsible
from .bodies import Finding
from .store.records import OptionalCause, Ruling, Standing, Statement


class ReportedFinding(Finding):
    """A finding with its latest decision."""

    decision: Ruling | None
    decided_by: str | None
    decision_reason: str | None
    decided_at: datetime.datetime | None
    decision_cause: OptionalCause
    decision_statement: Statement
    decision_standing: Standing
    station: Annotated[str | None, Meta(description="The unit's station, if it is known.")] = None
    audit: Annotated[str | UnsetType, Meta(description="In a series: the id of the finding's audit.")] = UNSET


class ReportFigures(Struct):
    """What the routes of the same names answer."""

    summary: Annotated[Summary, Meta(description="The few findings that matter.")]
    statistics: Annotated[Statistics, Meta(description="Compliance before and after dismissals.")]
    concentrations: Annotated[
        dict[Responsible, list[Concentration]], Meta(description="For each party that has a breach.")
    ]
    deadlines: Annotated[list[Spread], Meta(description="For each deadline that has a breach.")]
    intervals: Annotated[list[IntervalFigures], Meta(description="With the targets that the request gave.")]


class JsonReport(Overview, frozen=True, kw_only=True):
    """A check's result with its review. The counts are those of the check, before any dismissal."""

    findings: Annotated[list[ReportedFinding], Meta(description="All of them, including dismissed ones.")]
    auditor: Annotated[str | UnsetType, Meta(description="As given. Never with pseudonyms.")] = UNSET
    date: Annotated[datetime.date | UnsetType, Meta(description="As given.")] = UNSET
    conclusion: Annotated[str | UnsetType, Meta(description="As given. Never with pseudonyms.")] = UNSET
    scope: Annotated[Scope | UnsetType, Meta(description="Only of a series.")] = UNSET
    figures: Annotated[ReportFigures | UnsetType, Meta(description="Only with `figures` or a `target`.")] = (
        UNSET
    )
    samples: Annotated[SpotChecks | UnsetType, Meta(description="Only if the audit has spot checks.")] = UNSET
