"""Picks findings from an audit, and the events around one."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Final

import polars as pl
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from pydantic_core import PydanticCustomError

from ...checker.logs.times.spelling import milliseconds
from ...checker.say.messages import with_messages
from ...checker.say.review import UNDECIDED
from ...checker.series.period import Period
from ...kb.model import Language, Outcome, Responsible, Severity
from .records import Cause, Standpoint

WHICH_LANGUAGE = "Default: the `lang` that the check named, else Accept-Language, else that of the check."
MOST_EVENTS = 2000
AROUND_A_LONE_EVENT = timedelta(hours=1)
_HOW_TO_WRITE: Final = "Input should be a date or time, like 2025-04-01 or 2025-04-01T08:00%2B02:00"
_Month = Annotated[str, Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]
_EXACT = ("rule", "outcome", "severity", "responsible", "region", "unit", "unit_type", "mission", "station")
_COLUMNS = {name: pl.col(name) for name in (*_EXACT, "incident")} | {
    "decision": pl.col("decision").fill_null(UNDECIDED),
    "cause": pl.col("decision_cause"),
    "standing": pl.col("decision_standing"),
    "hour": pl.col("time").dt.hour(),
    "weekday": pl.col("time").dt.weekday(),
}


class Query(BaseModel):
    model_config = ConfigDict(extra="forbid")  # a misspelt filter must not pass for a filter

    lang: Language | None = Field(None, description=WHICH_LANGUAGE)


class Paging(Query):
    offset: int = Field(0, ge=0, le=10**9, description="How many to skip.")
    limit: int = Field(100, ge=0, le=1000, description="How many to give at most.")


def _iso(given: object) -> object:
    """Without this, a number would pass for seconds since 1970."""
    try:
        return datetime.fromisoformat(given) if isinstance(given, str) else given
    except ValueError:
        raise PydanticCustomError("period", _HOW_TO_WRITE) from None


Bound = Annotated[datetime | date | None, BeforeValidator(_iso)]
SINCE = "The period's start, inclusive: a date or a time. Without an offset, it is in the log's zone."
BEFORE = "The period's end, exclusive."


class Filters(Query):
    """A repeated filter takes any of its values."""

    rule: list[str] = Field([], description="A rule's id.")
    outcome: list[Outcome] = Field([], description="The verdict.")
    severity: list[Severity] = Field([], description="How binding the rule is.")
    responsible: list[Responsible] = Field([], description="Whose duty it was.")
    region: list[str] = Field([], description="A region's id.")
    unit: list[str] = Field([], description="A call sign.")
    unit_type: list[str] = Field([], description="A unit type, such as RTW.")
    mission: list[str] = Field([], description="A kind of mission, such as emergency.")
    station: list[str] = Field([], description="The unit's station.")
    incident: list[str] = Field([], description="An incident's number.")
    decision: list[Standpoint] = Field([], description="The latest decision.")
    cause: list[Cause] = Field([], description="The cause that the latest decision gives.")
    standing: list[str] = Field([], description="The id of the standing dismissal that decided it.")
    month: list[_Month] = Field([], description="A month, such as 2025-03.")
    weekday: list[Annotated[int, Field(ge=1, le=7)]] = Field([], description="1 is Monday, in local time.")
    hour: list[Annotated[int, Field(ge=0, le=23)]] = Field([], description="An hour of the local day.")
    since: Bound = Field(None, description=SINCE)
    before: Bound = Field(None, description=BEFORE)
    text: str = Field(
        "", max_length=200, description="Words in the message, rule, unit, incident, reason or statement."
    )


class FindingFilter(Filters, Paging):
    pass


def period_of(since: date | None, before: date | None) -> Period:
    return Period(_moment(since) if since else None, _moment(before) if before else None)


def matching(findings: pl.DataFrame, wanted: Filters, lang: Language | None = None) -> pl.DataFrame:
    """Words are sought in the messages of `lang`."""
    at = pl.col("time")
    conditions = [
        column.is_in(values) for name, column in _COLUMNS.items() if (values := getattr(wanted, name))
    ]
    if wanted.month:
        months = [int(month.replace("-", "")) for month in wanted.month]
        conditions.append((at.dt.year() * 100 + at.dt.month()).is_in(months))
    if wanted.since:
        conditions.append(_time_after(wanted.since) >= 0)
    if wanted.before:
        conditions.append(_time_after(wanted.before) < 0)
    searched = pl.col("message", "rule", "unit", "incident", "decision_reason", "decision_statement")
    for word in wanted.text.split():
        conditions.append(pl.any_horizontal(searched.str.contains(f"(?i){pl.escape_regex(word)}")))
    findings = with_messages(findings, lang) if lang and wanted.text else findings
    return findings.filter(conditions) if conditions else findings


def _moment(bound: date) -> datetime:
    return bound if isinstance(bound, datetime) else datetime.combine(bound, time())


def _time_after(bound: date) -> pl.Expr:
    moment = _moment(bound)
    if moment.tzinfo:
        return pl.col("time").dt.epoch("ms") - milliseconds(moment)
    wall_clock = (moment - datetime(1970, 1, 1)) // timedelta(milliseconds=1)
    return pl.col("time").dt.replace_time_zone(None).dt.epoch("ms") - wall_clock


def events_around(events: pl.DataFrame, finding: dict[str, Any]) -> tuple[int, pl.DataFrame]:
    """The finding's incident, or its run if that has no number, or else what its unit did around that time.

    Gives their number, and as many as fit: the evidence first, then the run, then the nearest.
    """
    at, trigger = pl.col("time"), finding["event"]
    cited = pl.col("id").is_in(finding["evidence"])
    own_run = pl.col("run") == pl.lit(finding["run"], pl.UInt32)
    if finding["incident"] is not None:
        near = events.filter(incident_id=events["incident_id"][trigger])
    elif finding["run"] is None:
        apart = (at - events["time"][trigger]).abs()
        near = events.filter(apart <= AROUND_A_LONE_EVENT, unit=finding["unit"])
    else:
        near = events.clear()
    found = pl.concat([near, events.filter(cited | own_run)]).unique("id")
    distance = (pl.col("id").cast(pl.Int64) - trigger).abs()
    return len(found), found.sort(~cited, ~own_run.fill_null(False), distance).head(MOST_EVENTS).sort("id")
