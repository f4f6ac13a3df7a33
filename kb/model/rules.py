"""Rules: a pattern, whom it binds, its exceptions and its examples."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from .conditions import Condition, Events, Limit, Span
from .text import Text

Severity = Literal["must", "should", "hint"]
Responsible = Literal["crew", "centre", "commander"]
Outcome = Literal["met", "violated", "pending", "unknown"]
Audience = Literal["home", "visitors", "everyone"]


class _Pattern(Struct, frozen=True, tag=True):
    trigger: Events


class Step(Struct, frozen=True):
    events: Events
    if_recorded: bool = False


class Response(_Pattern, frozen=True):
    expect: Events
    within: Limit | None = None
    before: Events = ()
    released_by: Events = ()
    span: Span = "run"
    same_value: bool = False


class Procedure(_Pattern, frozen=True):
    steps: tuple[Step, ...]
    within: Limit | None = None
    before: Events = ()
    released_by: Events = ()
    span: Span = "run"


class Recurrence(_Pattern, frozen=True):
    expect: Events
    every: Limit
    until: Events
    span: Span = "run"


class Precedence(_Pattern, frozen=True):
    requires: Events
    since: Events = ()
    within: Limit | None = None
    span: Span = "run"
    same_value: bool = False


class Prohibition(_Pattern, frozen=True):
    condition: Condition | None = None


class Exclusion(_Pattern, frozen=True):
    until: Events
    span: Span = "region"


Pattern = Response | Procedure | Recurrence | Precedence | Prohibition | Exclusion


class Exemption(Struct, frozen=True):
    """An exception: where its condition holds, the rule does not apply."""

    iri: str
    label: Text
    sections: tuple[str, ...]
    when: Condition
    valid_from: datetime | None = None


class Example(Struct, frozen=True):
    label: Text
    timelines: tuple[str, ...]
    outcome: Outcome | Literal["inapplicable"]
    records: str = "all"
    until: str | None = None
    start: datetime | None = None
    exception: str | None = None  # IRI of the exemption that it shows


class Parameter(Struct, frozen=True):
    id: str
    iri: str
    label: Text
    seconds: int


class Rule(Struct, frozen=True, kw_only=True):
    id: str
    iri: str
    region: str | None  # None: a plausibility hint for every region
    label: Text
    definition: Text | None = None
    why_forbidden: Text | None = None  # of a prohibition: what its finding says of the circumstances
    topic: str | None = None  # IRI
    sections: tuple[str, ...]
    severity: Severity
    responsible: Responsible
    pattern: Pattern
    audience: Audience = "home"
    unit_scope: str | None = None
    mission_scope: str | None = None
    when: Condition | None = None
    exceptions: tuple[Exemption, ...] = ()
    needs: tuple[str, ...] = ()
    yields_to: tuple[str, ...] = ()
    once_per: Literal["run", "incident"] | None = None
    valid_from: datetime | None = None  # local time
    parameters: tuple[str, ...] = ()
    examples: tuple[Example, ...] = ()
    also_when_away: bool = False
    valid_until: datetime | None = None  # local time; the first moment at which it no longer holds
    successors: tuple[str, ...] = ()  # ids of rules

    @property
    def is_hint(self) -> bool:
        """Whether it is a plausibility hint, which belongs to no regulation."""
        return self.region is None
