"""The words that findings and reports share."""

from ...kb import KnowledgeBase
from ...kb.model import Text, tr
from ..judge.reasons import MISSIONS, REPEATS, Doubt
from ..logs.log import DOUBTS
from ..reconstruct.doubts import DataDoubt

OUTCOME = {
    "met": tr("met"),
    "violated": tr("violated"),
    "pending": tr("pending"),
    "unknown": tr("unknown"),
    "inapplicable": tr("no finding"),
}
SEVERITY = {"must": tr("must"), "should": tr("should"), "hint": tr("hint")}
RESPONSIBLE = {
    "crew": tr("crew"),
    "centre": tr("centre"),
    "commander": tr("commander"),
}
MODEL_LABELLED = tr(
    "The rules are model-labelled from the regulations. No issuing authority has reviewed them."
)

_MISSING = DOUBTS | {
    DataDoubt.UNCLEAR_KEY: tr("the key may have been pressed by mistake"),
    DataDoubt.BOOKED_AHEAD: tr("the alarm was entered before another whole run of the unit"),
    DataDoubt.BOOKED_AT_ARRIVAL: tr("the alarm was entered at the moment of arrival"),
    DataDoubt.CLOCK_OFFSET: tr("the clocks of the files seem to differ by hours"),
    DataDoubt.OUTAGE: tr(
        "no unit sent anything at the time, so the radio or the recording may have been down"
    ),
    DataDoubt.EXCLUDED: tr("it reaches into a period that was left out"),
    DataDoubt.OTHER_CENTRE: tr("the unit was with another centre, which gets its messages"),
    Doubt.UNIT_TYPE: tr("the unit's type is not known well enough"),
    Doubt.MISSION: tr("the kind of mission is not known well enough"),
    Doubt.INCIDENT: tr("the run has no incident number"),
    Doubt.GROUP: tr("the talkgroup is not named"),
    Doubt.LOG_START: tr("the log starts too late for this unit"),
    Doubt.LOG_END: tr("the log ends too early"),
    Doubt.OVERLAP: tr("the unit had already begun another run"),
    Doubt.ROUNDING: tr("the times are rounded"),
    Doubt.NOTE: tr("a text entry was not understood"),
    Doubt.SET_BY_CENTRE: tr("the centre set the status by hand"),
}


def record_label(kb: KnowledgeBase, record: str) -> Text:
    """A channel, a single key (`status=6`), `repeats` or `missions`, in words."""
    if record == MISSIONS:
        return tr("the kind of mission (or --mission gave it)")
    if record == REPEATS:
        return tr("repeated events and those between runs")
    if "=" in record:
        event, _, value = record.partition("=")
        return tr("status {value}", value=value) if event == "status" else Text.plain(f"{event} {value}")
    return next(channel.label for channel in kb.channels if channel.id == record)


def missing_label(kb: KnowledgeBase, missing: str) -> Text:
    """Why the log cannot tell."""
    if missing in _MISSING:
        return _MISSING[missing]
    if missing.startswith("flag="):
        flag = next(flag for flag in kb.flags if missing == f"flag={flag.notation}")
        sentence = tr("it is not recorded whether this holds: {flag}")
        return sentence.format(flag=flag.label)
    return tr("it does not record {what}", what=record_label(kb, missing))


def duration(seconds: int) -> str:
    """The same in both languages. `sentences.py` has its twin for whole columns."""
    hours, minutes, rest = seconds // 3600, seconds // 60 % 60, seconds % 60
    if seconds < 120:
        return f"{seconds} s"
    return " ".join(
        f"{amount} {unit}" for amount, unit in ((hours, "h"), (minutes, "min"), (rest, "s")) if amount
    )
