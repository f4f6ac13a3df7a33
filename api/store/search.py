"""Picks findings from an audit, and the events around one."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Literal

import polars as pl
from pydantic import BaseModel, ConfigDict, Field, field_validator

from ...kb.model import Language, Outcome, Responsible, Severity

WHICH_LANGUAGE = "Default: the `lang` that the check named, else Accept-Language, else that of the check."
MOST_EVENTS = 2000
AROUND_A_LONE_EVENT = timedelta(hours=1)
_Month = Annotated[str, Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]
_EXACT = ("rule", "outcome", "severity", "responsible", "region", "unit", "unit_type", "incident", "decision")


class Paging(BaseModel):
    model_config = ConfigDict(extra="forbid")  # a misspelt filter must not pass for a filter

    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(100, ge=0, le=1000)
    lang: Language | None = Field(None, description=WHICH_LANGUAGE)


class FindingFilter(Paging):
    """A repeated filter takes any of its values."""

    rule: list[str] = []
    outcome: list[Outcome] = []
    severity: list[Severity] = []
    responsible: list[Responsible] = []
    region: list[str] = []
    unit: list[str] = []
    unit_type: list[str] = []
    incident: list[str] = []
    decision: list[Literal["confirmed", "dismissed", "undecided"]] = []
    month: list[_Month] = Field([], description="2025-03")
    since: datetime | date | None = Field(None, description="Inclusive. Without an offset: the audit's zone.")
    before: datetime | date | None = Field(None, description="Exclusive.")
    text: str = Field("", max_length=200, description="Words in the message, rule, unit, incident or reason.")

    @field_validator("since", "before", mode="before")
    @classmethod
    def _iso(cls, given: object) -> object:
        return datetime.fromisoformat(given) if isinstance(given, str) else given


def matching(findings: pl.DataFrame, wanted: FindingFilter) -> pl.DataFrame:
    at, conditions = pl.col("time"), []
    for name in _EXACT:
        if values := getattr(wanted, name):
            column = pl.col(name).fill_null("undecided") if name == "decision" else pl.col(name)
            conditions.append(column.is_in(values))
    if wanted.month:
        months = [int(month.replace("-", "")) for month in wanted.month]
        conditions.append((at.dt.year() * 100 + at.dt.month()).is_in(months))
    if wanted.since:
        conditions.append(_time_after(wanted.since) >= 0)
    if wanted.before:
        conditions.append(_time_after(wanted.before) < 0)
    searched = pl.col("message", "rule", "unit", "incident", "decision_reason")
    for word in wanted.text.split():
        conditions.append(pl.any_horizontal(searched.str.contains(f"(?i){pl.escape_regex(word)}")))
    return findings.filter(conditions) if conditions else findings


def _time_after(bound: datetime | date) -> pl.Expr:
    moment = bound if isinstance(bound, datetime) else datetime.combine(bound, time())
    if moment.tzinfo:
        return pl.col("time").dt.epoch("ms") - round(moment.timestamp() * 1000)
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
