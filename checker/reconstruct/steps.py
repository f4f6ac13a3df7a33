"""How far a unit has got, whatever the region calls its keys."""

from enum import IntEnum, auto

from ...kb.model import CORE
from .vocabulary import EventKind


class Step(IntEnum):
    """In the order of a run."""

    NONE = 0  # the event leaves the unit's state as it is
    ALARMED = auto()
    ACCEPTED = auto()
    AT_WORK = auto()  # in a way that only its region knows
    ON_SCENE = auto()
    ABOARD = auto()
    AT_DESTINATION = auto()
    FREE = auto()
    HOME = auto()
    OUT_OF_SERVICE = auto()


_BY_MEANING = {
    f"{CORE}Alarm": Step.ALARMED,
    f"{CORE}AssignmentAccepted": Step.ACCEPTED,
    f"{CORE}OnScene": Step.ON_SCENE,
    f"{CORE}PatientAboard": Step.ABOARD,
    f"{CORE}AtDestination": Step.AT_DESTINATION,
    f"{CORE}Engaged": Step.AT_WORK,
    f"{CORE}AvailableAtStation": Step.HOME,
    f"{CORE}OutOfService": Step.OUT_OF_SERVICE,
    f"{CORE}AssignmentEnded": Step.FREE,
}


def step_of(kind: EventKind) -> Step:
    return step_meant(kind.meanings)


def step_meant(meanings: frozenset[str]) -> Step:
    return next((step for meaning, step in _BY_MEANING.items() if meaning in meanings), Step.NONE)
