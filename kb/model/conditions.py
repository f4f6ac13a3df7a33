"""Conditions on an event. Each is true, false or unknown; docs/rule-language.md defines them."""

from typing import Literal

from msgspec import Struct

from .terms import Radio
from .text import Text

Span = Literal["run", "unit", "incident", "others", "region"]


class Limit(Struct, frozen=True):
    """A length of time: the regulation's own figure plus named parameters."""

    seconds: int = 0
    parameters: tuple[str, ...] = ()


class Moment(Struct, frozen=True):
    """The events that have one of the meanings and meet the condition."""

    iri: str
    label: Text
    meanings: frozenset[str]
    when: "Condition | None" = None
    needs: tuple[str, ...] = ()
    named: bool = False  # its label says more than those of its signals
    tolerated: bool = False  # the text does not demand it, but the rule lets it pass


Events = tuple[Moment, ...]  # any of them


class _Condition(Struct, frozen=True, tag=True, kw_only=True, omit_defaults=True):
    # For the rule book: sentences that say that it holds, and that it does not.
    label: Text | None = None
    opposite_label: Text | None = None


class AtLeast(_Condition, frozen=True):
    """True when `count` of the parts are; all-of and any-of are its two ends."""

    count: int
    parts: "tuple[Condition, ...]"


class Not(_Condition, frozen=True):
    part: "Condition"


class UnitIs(_Condition, frozen=True):
    scope: str


class MissionIs(_Condition, frozen=True):
    scope: str
    seen_only: bool = False


class RadioIs(_Condition, frozen=True):
    radio: Radio


class Flagged(_Condition, frozen=True):
    flag: str
    seen_only: bool = False


class GroupIs(_Condition, frozen=True):
    group: str


class EventIs(_Condition, frozen=True):
    events: Events


class InStatus(_Condition, frozen=True):
    events: Events


class Repeats(_Condition, frozen=True):
    """The unit's latest event among these had the same value."""

    among: Events


class Occurs(_Condition, frozen=True):
    direction: Literal["earlier", "later"]
    events: Events
    bound: Events = ()  # the search stops at the nearest of these
    within: Limit | None = None
    span: Span = "run"
    same_value: bool = False
    seen_only: bool = False  # what the log does not show counts as false, not as unknown


class OthersBetween(_Condition, frozen=True):
    """Another unit of the incident has passed `start` and not yet `end`."""

    start: Events
    end: Events


class Calendar(_Condition, frozen=True):
    from_second: int | None = None
    to_second: int | None = None
    weekdays: tuple[int, ...] = ()
    weeks: tuple[int, ...] = ()  # 1: the first seven days of the month
    months: tuple[int, ...] = ()


Condition = (
    AtLeast
    | Not
    | UnitIs
    | MissionIs
    | RadioIs
    | Flagged
    | GroupIs
    | EventIs
    | InStatus
    | Repeats
    | Occurs
    | OthersBetween
    | Calendar
)
