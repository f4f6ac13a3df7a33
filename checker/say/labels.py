"""The words that findings and reports share."""

from collections.abc import Sequence

from ...kb import KnowledgeBase
from ...kb.model import Text, tr
from ..judge.reasons import MISSIONS, REPEATS

OUTCOME = {
    "met": tr("met"),
    "violated": tr("violated"),
    "pending": tr("pending"),
    "unknown": tr("unknown"),
    "inapplicable": tr("no finding"),
}
SEVERITY = {"must": tr("must"), "should": tr("should"), "hint": tr("hint")}
RESPONSIBLE = {"crew": tr("crew"), "centre": tr("centre"), "commander": tr("commander")}
MODEL_LABELLED = tr(
    "The rules are model-labelled from the regulations. No issuing authority has reviewed them."
)

AND, OR = tr("{first} and {last}"), tr("{first} or {last}")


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


def quoted(label: Text) -> Text:
    return tr("“{label}”", label=label)


def listed(names: Sequence[Text], pair: Text) -> Text:
    """With commas, and AND or OR before the last."""
    first = Text.plain(", ").join(names[:-1] or names)
    return pair.format(first=first, last=names[-1]) if names[1:] else first


def duration(seconds: int) -> str:
    """The same in every language."""
    if seconds < 120:
        return f"{seconds} s"
    amounts = {"h": seconds // 3600, "min": seconds // 60 % 60, "s": seconds % 60}
    return " ".join(f"{amount} {unit}" for unit, amount in amounts.items() if amount)
