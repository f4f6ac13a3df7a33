"""Why a log cannot settle a verdict. A finding lists these, by their values, as `missing`."""

from enum import StrEnum, auto
from typing import NewType

from ...kb.model import Signal
from ..logs.log import Recording, RowDoubt
from ..reconstruct.doubts import DataDoubt


class Doubt(StrEnum):
    """What a rule finds out for itself."""

    UNIT_TYPE = auto()
    MISSION = auto()
    INCIDENT = auto()
    GROUP = auto()
    LOG_START = auto()
    LOG_END = auto()
    OVERLAP = auto()
    ROUNDING = auto()
    NOTE = auto()
    SET_BY_CENTRE = auto()


# What the log does not record: a channel, a key (`status=6`), a flag (`flag=child`), REPEATS or MISSIONS.
Unrecorded = NewType("Unrecorded", str)
STATUSES, REPEATS, MISSIONS = map(Unrecorded, ("status", "repeats", "missions"))

Reason = RowDoubt | DataDoubt | Doubt | Unrecorded


def unrecorded_signal(signal: Signal, recording: Recording) -> Unrecorded | None:
    """What the log would have to record to show this signal; None if it does."""
    if signal.channel not in recording.channels:
        return Unrecorded(signal.channel)
    lacking = (signal.event, signal.value) in recording.lacks
    return Unrecorded(f"{signal.event}={signal.value}") if lacking else None


def unrecorded_flag(flag: str) -> Unrecorded:
    return Unrecorded(f"flag={flag}")
