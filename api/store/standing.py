"""Standing dismissals: they dismiss what a series has of a kind, and what later exports bring."""

import sqlite3
from datetime import datetime
from typing import Annotated

import msgspec
import polars as pl
from msgspec import Meta, Struct
from msgspec.structs import replace

from ...checker.series.period import Period
from ...checker.series.stacking import first_spellings
from ...kb.model import tr
from ..problems import Refusal
from . import decisions
from .drafts import as_json
from .records import Decision, OptionalCause, Statement


class Ending(Struct, frozen=True):
    """The end of a standing dismissal."""

    name: Annotated[str, Meta(description="Who ended it.")]
    reason: Annotated[str, Meta(description="Why it was ended.")]
    time: Annotated[datetime, Meta(description="When it was ended.")]
    reopen: Annotated[bool, Meta(description="Whether the findings that it had dismissed became undecided.")]


class StandingDismissal(Struct, frozen=True):
    """It covers the findings that meet all of its terms."""

    id: Annotated[str, Meta(description="Findings name it in `decision_standing`.")]
    rule: Annotated[str | None, Meta(description="A rule's id; null for all rules.")]
    unit: Annotated[str | None, Meta(description="A call sign; null for all units.")]
    station: Annotated[str | None, Meta(description="A station; null for all stations.")]
    since: Annotated[datetime | None, Meta(description="The start of the period that it covers, inclusive.")]
    before: Annotated[datetime | None, Meta(description="The end of that period, exclusive.")]
    name: Annotated[str, Meta(description="Who made it.")]
    reason: Annotated[str, Meta(description="Why these findings are dismissed.")]
    time: Annotated[datetime, Meta(description="When it was made.")]
    cause: OptionalCause
    statement: Statement
    ended: Annotated[Ending | None, Meta(description="Null while it stands.")] = None
    dismissed: Annotated[int, Meta(description="The findings of the series that it keeps dismissed.")] = 0


def dismissals_of(db: sqlite3.Connection, series: str) -> list[StandingDismissal]:
    """The oldest first, without their counts."""
    query = "SELECT terms, ending FROM dismissals LEFT JOIN endings ON dismissal = id WHERE series = ?"
    decode = msgspec.json.decode
    return [
        replace(decode(terms, type=StandingDismissal), ended=decode(ending or "null", type=Ending | None))
        for terms, ending in db.execute(f"{query} ORDER BY dismissals.rowid", (series,))
    ]


def begin(db: sqlite3.Connection, series: str, dismissal: StandingDismissal, findings: pl.DataFrame) -> None:
    """`findings` are those of all its audits. A decision that somebody made stays."""
    db.execute("INSERT INTO dismissals VALUES (?, ?, ?)", (dismissal.id, series, as_json(dismissal)))
    decided = decisions.latest(db, findings["audit"].unique().to_list())
    _dismiss(db, dismissal, findings, findings, decided.filter(pl.col("decision") != "undecided"))


def apply_to_new(db: sqlite3.Connection, series: str, findings: pl.DataFrame, audit_id: str) -> None:
    """A finding that somebody made undecided again stays so."""
    for dismissal in dismissals_of(db, series):
        if not dismissal.ended:
            _dismiss(
                db, dismissal, findings.filter(audit=audit_id), findings, decisions.latest(db, [audit_id])
            )


def end(
    db: sqlite3.Connection, dismissal: StandingDismissal, ending: Ending, audit_ids: tuple[str, ...]
) -> None:
    if dismissal.ended:
        raise Refusal(409, tr("This standing dismissal has already been ended."), field="dismissal_id")
    db.execute("INSERT INTO endings VALUES (?, ?)", (dismissal.id, as_json(ending)))
    if ending.reopen:
        reopening = Decision("undecided", ending.name, ending.reason, ending.time, standing=dismissal.id)
        decisions.append(
            db, decisions.latest(db, audit_ids).filter(decision_standing=dismissal.id), reopening
        )


def _dismiss(
    db: sqlite3.Connection,
    terms: StandingDismissal,
    offered: pl.DataFrame,
    findings: pl.DataFrame,
    spared: pl.DataFrame,
) -> None:
    conditions = [pl.col("outcome") != "met", Period(terms.since, terms.before).holds(pl.col("time"))]
    conditions += (pl.col(name) == value for name in ("rule", "station") if (value := getattr(terms, name)))
    if terms.unit:
        conditions.append(
            pl.col("unit") == first_spellings([findings["unit"].unique(), [terms.unit]])[terms.unit]
        )
    covered = offered.filter(conditions).join(spared, on=("audit", "id"), how="anti")
    decision = Decision(
        "dismissed", terms.name, terms.reason, terms.time, terms.cause, terms.statement, terms.id
    )
    decisions.append(db, decisions.twins(findings, covered), decision)
