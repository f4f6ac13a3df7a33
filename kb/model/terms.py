"""What the words in a log stand for: channels, signals, unit types, missions, flags and talkgroups."""

from typing import Literal

from msgspec import Struct

from .text import Text

CORE = "urn:funkaudit:core#"

Radio = Literal["digital", "analog"]
Membership = Literal["inside", "outside", "unknown"]


class Term(Struct, frozen=True):
    iri: str
    label: Text


class Channel(Struct, frozen=True):
    id: str
    label: Text
    carries: tuple[str, ...]  # "event", or "event=value", which takes precedence
    automatic: bool  # written by the dispatch system itself, so that some rows suggest all rows
    keys_for: tuple[str, ...] = ()  # IRIs of the meanings whose keys it carries


class Signal(Struct, frozen=True):
    """One `event` and `value` of a log, with everything that the reasoner found it to mean."""

    iri: str
    label: Text
    event: str
    value: str | None  # None: any value
    radio: Radio | None  # None: both
    channel: str
    meanings: frozenset[str]
    might_mean: frozenset[str] = frozenset()
    sections: tuple[str, ...] = ()
    # A measurement is logged as `value=amount`; these bounds say which amounts this signal covers.
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None
    unit_scope: str | None = None  # for these units, it replaces the signals without a scope


class Kind(Struct, frozen=True):
    """A unit type, mission or flag, under the names that logs use for it."""

    iri: str
    notation: str
    label: Text
    aliases: tuple[str, ...] = ()


class Scope(Struct, frozen=True):
    """A class of units or missions, with the notations entailed to be inside and outside it.

    The empty notation stands for a unit or mission of which nothing is known.
    """

    iri: str
    label: Text
    inside: frozenset[str]
    outside: frozenset[str]

    def membership(self, notation: str | None) -> Membership:
        known = notation if notation in self.inside or notation in self.outside else ""
        return "inside" if known in self.inside else "outside" if known in self.outside else "unknown"


class Talkgroup(Struct, frozen=True):
    """A digital group, a family of groups (`pattern`) or an analogue channel."""

    iri: str
    names: tuple[str, ...]
    pattern: str | None
    label: Text
    mode: str  # TMO, DMO or analog
    classes: frozenset[str]
    users: tuple[str, ...]  # IRIs of unit classes
    assigned_by: tuple[str, ...]  # IRIs of roles
    centre: str | None  # IRI of the neighbouring centre that it belongs to
    sections: tuple[str, ...]


class Clue(Struct, frozen=True):
    """A regular expression on a call sign or alarm keyword, and what a match implies."""

    iri: str
    reads: Literal["call_sign", "keyword"]
    pattern: str
    regions: tuple[str, ...]  # where it holds; empty: everywhere
    unit_type: str | None = None
    mission: str | None = None
    flags: tuple[str, ...] = ()
    region: str | None = None
