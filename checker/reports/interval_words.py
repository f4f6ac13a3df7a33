"""Intervals, their exclusions and a user's targets, in words."""

from ...kb.model import Language, Text, tr
from ..say.groups import group_label
from ..say.interval_figures import IntervalFigures, TargetShare
from ..say.intervals import Exclusion, Interval
from .words import number, portion, seconds

NAMES: dict[Interval, Text] = {
    "turnout": tr("Turnout"),
    "travel": tr("Travel"),
    "response": tr("Response time"),
    "on_scene": tr("Time on scene"),
    "transport": tr("Transport"),
    "handover": tr("Handover"),
}
SPANS: dict[Interval, Text] = {
    "turnout": tr("from the alarm to its acceptance"),
    "travel": tr("from the acceptance to the arrival"),
    "response": tr("from an incident's first alarm to its first arrival"),
    "on_scene": tr("from the arrival until the unit leaves with a patient or is free"),
    "transport": tr("from leaving with a patient to the destination"),
    "handover": tr("from the destination until the unit is free"),
}
EXCLUDED: dict[Exclusion, Text] = {
    "left_out": tr("left out"),
    "not_reached": tr("did not get this far"),
    "no_start": tr("start not in the log"),
    "no_end": tr("end not in the log"),
    "set_by_centre": tr("set by the centre"),
    "doubtful_time": tr("time in doubt"),
    "out_of_order": tr("times out of order"),
    "several_legs": tr("several legs"),
}
NOT_STATUTORY = tr(
    "The targets are the auditor's own. They count measured cases only, and give no statutory figure."
)


def exclusions(row: IntervalFigures, lang: Language) -> str:
    return "; ".join(f"{EXCLUDED[why][lang]}: {number(count, lang)}" for why, count in row.excluded.items())


def target(own: TargetShare, lang: Language) -> str:
    said = seconds(own.seconds)
    if own.percent:
        digits = len(f"{own.percent:g}".partition(".")[2])
        said = tr("{time} in {share}", time=said, share=portion(own.percent / 100, lang, digits))[lang]
    return f"{said}, {group_label('mission', own.mission, lang)}" if own.mission else said


def verdict(own: TargetShare, lang: Language) -> str:
    return "" if own.reached is None else (tr("reached") if own.reached else tr("missed"))[lang]
