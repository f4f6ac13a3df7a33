"""Figures of a saved audit or a period of a series, with its review."""

from collections.abc import Callable, Hashable
from typing import Annotated

from fastapi import APIRouter, Query, Response

from ...checker import Audit
from ...checker.reports.summary import Summary, summary
from ...checker.say.cases import Cases
from ...checker.say.concentrations import WITHOUT_UNITS, Concentration, Dimension, concentrations
from ...checker.say.groups import Grouping
from ...checker.say.interval_figures import IntervalFigures, Times
from ...checker.say.spread import Spread, spreads
from ...checker.say.statistics import Statistics, statistics
from ...checker.say.targets import read_targets
from ...kb.model import Responsible
from ..openapi import answers, json_response
from ..services import Server
from .both import get_for_both
from .subjects import Subject

router = APIRouter()
_TARGET = (
    "A target of your own, as INTERVAL:TIME[:PERCENT[:MISSION]], such as response:15min:95. May be repeated."
)
Targets = Annotated[tuple[str, ...], Query(description=_TARGET)]
Party = Annotated[Responsible, Query(description="Whose duties to look at.")]
Duty = Annotated[
    str | None, Query(description="The id of one rule to look at, in place of a party's duties.")
]


async def worked_out(
    subject: Subject, server: Server, key: Hashable, compute: Callable[[Audit], object]
) -> Response:
    return json_response(await server.work.run(subject.cached, key, compute, large=False))


@get_for_both(router, "/statistics", responses=answers(Statistics))
async def get_statistics(subject: Subject, server: Server) -> Response:
    """Compliance before and after dismissals by rule, station, unit and time, and turnout times."""
    return await worked_out(subject, server, "statistics", statistics)


@get_for_both(router, "/summary", responses=answers(Summary))
async def get_summary(subject: Subject, server: Server) -> Response:
    """The few findings that matter, and the change from the period before."""
    return await worked_out(subject, server, "summary", lambda audit: summary(Cases(audit)))


@get_for_both(router, "/concentrations", responses=answers(list[Concentration]))
async def get_concentrations(
    subject: Subject,
    server: Server,
    by: Annotated[
        tuple[Dimension, ...], Query(description="The kinds of group. Units are given only if asked for.")
    ] = WITHOUT_UNITS,
    responsible: Party = "crew",
    rule: Duty = None,
) -> Response:
    """Where breaches gather: each group's share of runs with a breach, and whether it is beyond chance."""

    def compute(audit: Audit) -> list[Concentration]:
        return concentrations(Cases(audit), by, responsible=responsible, rule=rule)

    return await worked_out(subject, server, ("concentrations", by, responsible, rule), compute)


@get_for_both(router, "/deadlines", responses=answers(list[Spread]))
async def get_deadlines(subject: Subject, server: Server) -> Response:
    """For each deadline that has a breach, how the times lie around its limit."""
    return await worked_out(subject, server, "deadlines", lambda audit: spreads(Cases(audit)))


@get_for_both(router, "/intervals", responses=answers(list[IntervalFigures]))
async def get_intervals(
    subject: Subject,
    server: Server,
    by: Annotated[Grouping | None, Query(description="Gives a row for each interval and group.")] = None,
    target: Targets = (),
    mission: Annotated[str | None, Query(description="Only the runs of this kind of mission.")] = None,
    unit_type: Annotated[str | None, Query(description="Only the runs of this unit type.")] = None,
) -> Response:
    """Turnout, travel, response, time on scene, transport and handover. None is a statutory figure."""
    targets = read_targets(target)

    def compute(audit: Audit) -> list[IntervalFigures]:
        return Times(audit, mission=mission, unit_type=unit_type).figures(by, targets)

    return await worked_out(subject, server, ("intervals", by, targets, mission, unit_type), compute)
