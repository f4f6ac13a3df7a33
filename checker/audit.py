"""The result of a check. It holds all that a report needs, so it reads the same after the rules change."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl
from msgspec import Struct

from ..kb.model import Language, Responsible, Severity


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


class InputFile(Struct, frozen=True):
    name: str
    sha256: str
    layout: str
    rows: int
    used: int
    duplicates: int
    set_aside: int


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
    warnings: tuple[str, ...]
    files: tuple[InputFile, ...]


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


@dataclass(frozen=True)
class Audit:
    """docs/checking.md lists the columns of the three tables. Times are in `overview.input.timezone`."""

    overview: Overview
    findings: pl.DataFrame
    events: pl.DataFrame
    verdicts: pl.DataFrame
