"""The words that findings and reports share."""

from ...kb import KnowledgeBase
from ...kb.model import Text, tr
from ..logs.log import DOUBTS
from ..reconstruct import telling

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

_MISSING = (
    DOUBTS
    | telling.DOUBTS
    | {
        "unit_type": tr("the unit's type is not known well enough"),
        "mission": tr("the kind of mission is not known well enough"),
        "incident": tr("the run has no incident number"),
        "group": tr("the talkgroup is not named"),
        "log_start": tr("the log starts too late for this unit"),
        "log_end": tr("the log ends too early"),
        "overlap": tr("the unit had already begun another run"),
        "rounding": tr("the times are rounded"),
        "note": tr("a text entry was not understood"),
        "set_by_centre": tr("the centre set the status by hand"),
    }
)


def record_label(kb: KnowledgeBase, record: str) -> Text:
    """A channel, a single key (`status=6`), `repeats` or `missions`, in words."""
    if record == "missions":
        return tr("the kind of mission (or --mission gave it)")
    if record == "repeats":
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
