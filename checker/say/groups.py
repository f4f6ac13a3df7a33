"""What figures are grouped by, and the groups in words."""

import re
from typing import Literal

import polars as pl

from ...kb.model import Language, Text, tr

Grouping = Literal[
    "unit_type", "mission", "station", "unit", "quarter", "month", "weekday", "time_of_day", "hour"
]
Group = str | int | None

GROUPINGS: dict[Grouping, Text] = {
    "unit_type": tr("Unit type"),
    "mission": tr("Mission"),
    "station": tr("Station"),
    "unit": tr("Unit"),
    "quarter": tr("Quarter"),
    "month": tr("Month"),
    "weekday": tr("Weekday"),
    "time_of_day": tr("Time of day"),
    "hour": tr("Hour"),
}
OF_TIME = ("quarter", "month", "weekday", "time_of_day", "hour")
TIME_OF_DAY_HOURS = 6
WEEKDAYS = (
    tr("Monday"),
    tr("Tuesday"),
    tr("Wednesday"),
    tr("Thursday"),
    tr("Friday"),
    tr("Saturday"),
    tr("Sunday"),
)
# An audit names these by id only, and a report must not need the ontology. A test compares the two.
MISSIONS = {
    "emergency": tr("medical emergency"),
    "patient_transport": tr("patient transport"),
    "multi_transport": tr("transport of several patients"),
    "incubator": tr("incubator transport"),
    "fire": tr("fire"),
    "technical": tr("technical rescue"),
    "minor": tr("small job"),
    "storm": tr("non-urgent job in storm mode"),
    "area_cover": tr("area cover"),
    "standby": tr("standby at an event"),
    "exercise": tr("exercise"),
    "movement": tr("drive without an incident"),
    "break": tr("break"),
    "none": tr("no mission"),
}


def group_of(by: Grouping) -> pl.Expr:
    """Of a table with these columns and `time`. Monday is 1."""
    time = pl.col("time").dt
    groups = {
        "quarter": pl.format("{}-Q{}", time.year(), time.quarter()),
        "month": time.strftime("%Y-%m"),
        "weekday": time.weekday(),
        "time_of_day": time.hour() // TIME_OF_DAY_HOURS * TIME_OF_DAY_HOURS,
        "hour": time.hour(),
    }
    return groups.get(by, pl.col(by)).alias("group")


def group_label(by: Grouping, group: Group, lang: Language) -> str:
    if group is None:
        return tr("not known")[lang]
    if isinstance(group, int):
        end = group + (TIME_OF_DAY_HOURS if by == "time_of_day" else 1)
        return WEEKDAYS[group - 1][lang] if by == "weekday" else f"{group:02}:00–{end:02}:00"
    if by == "month":
        return tr("{year}-{month}", year=group[:4], month=group[5:])[lang]
    return MISSIONS[group][lang] if by == "mission" and group in MISSIONS else group


def in_order(group: Group) -> tuple[bool, list[str]]:
    """Sorts "Wache 2" before "Wache 10", and the unknown group last."""
    return group is None, [
        part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", str(group))
    ]
