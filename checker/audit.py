"""The result of a check. It holds all that a report needs, so it reads the same after the rules change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import polars as pl
from msgspec import Struct
from msgspec.structs import force_setattr, replace

from ..kb.model import Language, Responsible, Severity
from .logs.log import Log
from .logs.notes import InputNote as InputNote
from .sampling.results import SpotChecks

Result = Literal["breaches", "no_breaches", "nothing_judged"]


class Counts(Struct, frozen=True):
    met: int = 0
    violated: int = 0
    pending: int = 0
    unknown: int = 0


class RuleResult(Struct, frozen=True):
    id: str
    iri: str
    region: str | None  # None: a plausibility hint
    label: str
    sections: tuple[str, ...]
    severity: Severity
    responsible: Responsible
    checkable: bool
    missing: tuple[str, ...]  # what the log would have to record to make it checkable
    met: int
    violated: int
    pending: int
    unknown: int


def counts_over(rules: Sequence[RuleResult]) -> Counts:
    return Counts(*(sum(getattr(rule, outcome) for rule in rules) for outcome in Counts.__struct_fields__))


def duties_among(rules: Sequence[RuleResult]) -> list[RuleResult]:
    """Those that a regulation demands. Hints judge nothing."""
    return [rule for rule in rules if rule.severity != "hint"]


class InputFile(Struct, frozen=True):
    name: str
    sha256: str
    layout: str
    rows: int
    used: int
    duplicates: int
    set_aside: int


class LeftOut(Struct, frozen=True):
    """The runs that were not judged on purpose, by reason."""

    test_alarm: int = 0
    ignored: int = 0
    excluded: int = 0

    @property
    def runs(self) -> int:
        return self.test_alarm + self.ignored + self.excluded


class Input(Struct, frozen=True):
    events: int
    runs: int
    units: int
    first: str | None
    last: str | None
    until: str | None
    timezone: str
    records: tuple[str, ...]
    records_assumed: bool
    warnings: tuple[str, ...]  # the messages of `notes`
    files: tuple[InputFile, ...]
    notes: tuple[InputNote, ...] = ()
    incidents: int | None = (
        None  # with a number and a run that was judged; None: saved before they were counted
    )
    left_out: LeftOut = LeftOut()  # of `runs`
    withdrawn: int = 0  # wrong keys, of `events`

    def with_notes(self, notes: Sequence[InputNote]) -> "Input":
        return replace(self, notes=tuple(notes), warnings=tuple(note.message for note in notes))


class Regulation(Struct, frozen=True):
    region: str
    label: str
    title: str


class Setting(Struct, frozen=True):
    """A parameter in force."""

    id: str
    label: str
    seconds: int
    default: int


class Unlock(Struct, frozen=True):
    """What recording one more thing would add."""

    record: str
    label: str
    rules: int  # become checkable with it alone
    with_others: int  # need it and something else


class Overview(Struct, frozen=True):
    input: Input
    summary: Counts  # over all rules, hints included
    breaches: int  # violations of a `must` or `should`
    hints: int
    lang: Language
    ontology: str  # its version
    regulations: tuple[Regulation, ...]
    parameters: tuple[Setting, ...]
    unlocks: tuple[Unlock, ...]
    rules: tuple[RuleResult, ...]
    # These two follow from the rest, so an audit that was saved without them has them too.
    result: Result = "nothing_judged"
    partial: bool = False  # some note limits the result

    def __post_init__(self) -> None:
        counts = counts_over(duties_among(self.rules))
        result = "breaches" if counts.violated else "no_breaches" if counts.met else "nothing_judged"
        force_setattr(self, "result", result)
        force_setattr(self, "partial", any(note.partial for note in self.input.notes))


@dataclass(frozen=True)
class Audit:
    """docs/checking.md lists the columns of the three tables. Times are in `overview.input.timezone`."""

    overview: Overview
    findings: pl.DataFrame
    events: pl.DataFrame
    verdicts: pl.DataFrame
    translations: Mapping[Language, Overview] = field(default_factory=dict)  # in each other language
    log: Log | None = None  # as it was read; a saved audit has none
    samples: SpotChecks | None = None  # of a saved audit that has spot checks, for its reports
