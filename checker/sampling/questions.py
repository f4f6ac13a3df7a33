"""The wording of prompts."""

from collections.abc import Sequence
from datetime import datetime

from ...kb.model import Channel, Kind, Text, tr
from ..say.labels import AND, listed, quoted
from .incident import CIRCUMSTANCES

SPOKEN, LOGGED = "voice", ("alarm", "status")
STATUSES = tr(
    "Does the centre's own record have an alarm or status that the log lacks, or a more exact time?"
)
_CHANNELS = {
    "alarm": tr("When was each unit alarmed?"),
    "status": tr("Did a unit send a status that the export does not show?"),
    "call_request": tr("Did a unit press a key to ask to speak?"),
    "instruction": tr("Did the centre send an instruction, such as an invitation to speak?"),
    SPOKEN: tr("Did a unit or the centre say anything?"),
    "talkgroup": tr("Was a talkgroup assigned or changed, or a gateway or repeater used?"),
    CIRCUMSTANCES: tr(
        "Was a unit outside the area, was there an emergency call, or any special circumstance?"
    ),
    "vitals": tr("Were vital signs recorded?"),
}
# Whoever takes "I heard none" for "there was none" accuses a crew.
_SILENT_KEYS = tr("Keys cannot be heard. Without the centre's list of them, answer “cannot tell”.")
_HINTS = {
    **dict.fromkeys(("status", "call_request", "instruction"), _SILENT_KEYS),
    "talkgroup": tr(
        "If a group was assigned and you cannot hear whether the unit switched, answer “cannot tell”."
    ),
}
_MESSAGES = {  # by whether the centre speaks, and whether it is due before the time
    (False, False): tr("Did {units} give the {what} after {time}?"),
    (False, True): tr("Did {units} give the {what} before {time}?"),
    (True, False): tr("Did the centre give {units} the {what} after {time}?"),
    (True, True): tr("Did the centre give {units} the {what} before {time}?"),
}
_MOST_NAMED = 3


def for_message(what: Text, event: str, units: Sequence[str], time: datetime, *, earlier: bool) -> Text:
    question = _MESSAGES[event == "call", earlier]
    return question.format(units=_named(units), what=quoted(what), time=f"{time:%H:%M:%S}")


def for_channel(channel: Channel, *, further: bool) -> Text:
    """`further` says that prompts above have asked for part of it."""
    if further:
        return tr("Did a unit or the centre say anything else?")
    return _CHANNELS.get(channel.id) or tr("Is there any of this: {what}?", what=channel.label)


def hint(channel: str, flags: Sequence[Kind]) -> Text | None:
    if flags:
        return tr("Above all: {flags}.", flags=Text.plain("; ").join([flag.label for flag in flags]))
    return _HINTS.get(channel)


def for_runs(column: str, units: Sequence[str]) -> Text:
    if column == "mission":
        return tr("What kind of mission was it exactly?")
    return tr("Of what type exactly: {units}?", units=_named(units))


def _named(units: Sequence[str]) -> Text:
    if len(units) > _MOST_NAMED:
        return tr("each of {count} units", count=len(units))
    return listed([Text.plain(unit) for unit in units], AND)
