"""A region: its regulation, what that defines, and the ledger of its clauses."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from .rules import Responsible, Rule
from .terms import Signal, Talkgroup, Term
from .text import Text


class Deadline(Struct, frozen=True):
    """How soon a duty is due, in the regulation's own figures."""

    seconds: int | None = None  # after the occasion
    notice_seconds: int | None = None  # ahead of it
    interval_seconds: int | None = None
    before: tuple[Term, ...] = ()
    promptly: bool = False


class Duty(Struct, frozen=True):
    kind: Literal["obligation", "prohibition", "permission", "information"]
    text: Text
    coverage: Literal["checked", "unobservable", "informative"]
    rules: tuple[str, ...] = ()
    reason: Text | None = None  # why no log can show it
    iri: str | None = None  # None: a blank node
    bearers: tuple[Term, ...] = ()
    actions: tuple[Term, ...] = ()
    contents: tuple[Term, ...] = ()  # meanings
    occasions: tuple[Term, ...] = ()
    unit_scopes: tuple[Term, ...] = ()  # any of them; empty: all units
    mission_scopes: tuple[Term, ...] = ()
    deadline: Deadline | None = None


class Clause(Struct, frozen=True):
    iri: str
    section: str
    label: Text
    duties: tuple[Duty, ...]


class Reading(Struct, frozen=True):
    """A flaw or ambiguity in the text, and how we read it."""

    iri: str
    flaw: Text
    reading: Text
    sections: tuple[str, ...]
    rules: tuple[str, ...]


class Role(Struct, frozen=True):
    iri: str
    label: Text
    acts_as: Responsible | None
    decides: Text | None
    sections: tuple[str, ...]
    powers: tuple[Term, ...] = ()


class Definition(Struct, frozen=True):
    """Something else that a regulation defines: a neighbouring centre, alarm group, warning signal, ..."""

    iri: str
    kind: str  # IRI of its class
    label: Text
    definition: Text | None
    sections: tuple[str, ...]


class Amendment(Struct, frozen=True):
    label: Text
    valid_from: datetime
    sections: tuple[str, ...]


class SequenceStep(Struct, frozen=True):
    meanings: frozenset[str]  # any of them
    at_once: bool = False  # it is meant to follow the step before within seconds


class StatusSequence(Struct, frozen=True):
    """The usual order of statuses in one kind of run."""

    iri: str
    label: Text
    sections: tuple[str, ...]
    unit_scope: str | None
    mission_scope: str | None
    steps: tuple[SequenceStep, ...]


class Region(Struct, frozen=True, kw_only=True):
    id: str
    iri: str
    label: Text
    title: str
    timezone: str
    valid_from: datetime | None  # local time
    valid_until: datetime | None = None  # the first moment at which it no longer holds
    successors: tuple[str, ...] = ()  # ids of regions
    remark: Text | None = None  # on what became of the regulation
    contents: tuple[str, ...]  # the regulation's section numbers, in its order
    signals: tuple[Signal, ...] = ()
    talkgroups: tuple[Talkgroup, ...] = ()
    roles: tuple[Role, ...] = ()
    definitions: tuple[Definition, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    clauses: tuple[Clause, ...] = ()
    readings: tuple[Reading, ...] = ()
    rules: tuple[Rule, ...] = ()
    sequences: tuple[StatusSequence, ...] = ()
