"""A saved series: its periods, its findings and their review."""

import sqlite3
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import polars as pl
from msgspec import structs

from ...checker.audit import Overview
from ...checker.series.period import Earlier, Period, SeriesAudit
from ...kb import InputError
from ...kb.model import Language, tr
from ..problems import Refusal
from . import decisions, standing
from .audits import AuditStore, Choice
from .loading import Loaded
from .members import entry_of_series, members_of
from .records import Decision, SeriesEntry, Wish
from .remembered import Remembered, last_remembered
from .search import Filters, period_of
from .standing import Ending, StandingDismissal

# A series that is loaded in advance: exports, and stored bytes, which are about 140 for a run.
MOST_PREPARED, LARGEST_PREPARED = 36, 32 << 20
AnyFilters = TypeVar("AnyFilters", bound=Filters)


class Series:
    """Each call sees the series as it is then, whichever process added to it."""

    def __init__(self, store: AuditStore, name: str) -> None:
        self.name, self._store, self._transaction = name, store, store.database.transaction

    @staticmethod
    def entries(store: AuditStore) -> list[SeriesEntry]:
        with store.database.transaction() as db:
            names = db.execute("SELECT name FROM series ORDER BY name COLLATE NOCASE").fetchall()
            return [entry_of_series(db, name) for (name,) in names]

    @classmethod
    def prepare_latest(cls, store: AuditStore) -> None:
        """The one that was last added to is the likeliest to be opened. No fault in it may stop a start."""
        with suppress(Exception, pl.exceptions.PanicException):
            with store.database.transaction() as db:
                names = db.execute("SELECT series FROM exports ORDER BY number DESC LIMIT 1").fetchall()
            for (name,) in names:
                cls(store, name).prepare(None)

    def members(self) -> tuple[str, ...]:
        with self._transaction() as db:
            return self._members(db)

    def revision(self) -> Hashable:
        """It changes with every export and decision."""
        with self._transaction() as db:
            return self._revision(db)

    def remembered(self) -> Remembered:
        """Nothing, for a series that is yet to be made."""
        with self._transaction() as db:
            return last_remembered(db, self.name)

    def language(self, wish: Wish | None) -> Language:
        with self._transaction() as db:
            return self._loaded(db).language(db, wish)

    def prepare(self, wish: Wish | None) -> None:
        """Does the slow half of an overview in advance, unless that would keep a save or a start waiting long."""
        query = "SELECT sum(length(parquet)) FROM tables JOIN exports USING (audit) WHERE series = ?"
        with self._transaction() as db:
            (size,), exports = db.execute(query, (self.name,)).fetchone(), len(self._members(db))
        if exports <= MOST_PREPARED and (size or 0) <= LARGEST_PREPARED:
            self.audit(Period(), self.language(wish))

    def overviews(self) -> list[Overview]:
        """Of the audits that count, the last save last."""
        with self._transaction() as db:
            return self._loaded(db).overviews

    def audit(self, period: Period, lang: Language) -> SeriesAudit:
        with self._transaction() as db:
            loaded, members = self._loaded(db), self._members(db)
            period = period.in_zone(loaded.merged.stack.zone)
            audit = self._store.periods.get((members, period, lang), lambda: loaded.cut(db, period, lang))
            findings = decisions.reviewed(audit.findings, self._decisions(db))

        def earlier() -> SeriesAudit | None:
            before = (preceding := period.preceding()) and self.audit(preceding, lang)
            return replace(before, earlier=Earlier()) if before and before.overview.input.events else None

        return replace(audit, findings=findings, earlier=Earlier(earlier))

    def understood(self, wanted: AnyFilters) -> AnyFilters:
        """With units as the series spells them. Refuses a period that cannot be meant."""
        with self._transaction() as db:
            loaded = self._loaded(db)
        period_of(wanted.since, wanted.before).in_zone(loaded.merged.stack.zone)
        return wanted.model_copy(update={"unit": [*map(loaded.spelled, wanted.unit)]})

    def findings(self) -> pl.DataFrame:
        """Each as its `audit` has it, with the latest decision."""
        with self._transaction() as db:
            return self._findings(db)

    def decide_all(self, choose: Choice, decision: Decision) -> int:
        """Chooses and decides in one transaction, and gives the number of findings."""
        self.overviews()  # loaded before other writers have to wait
        with self._transaction(write=True) as db:
            chosen = choose(self._findings(db))
            decisions.append(db, decisions.twins(self._of_all_audits(db), chosen), decision)
        return len(chosen)

    def dismissals(self) -> list[StandingDismissal]:
        with self._transaction() as db:
            counts = dict(self._findings(db)["decision_standing"].value_counts().iter_rows())
            listed = standing.dismissals_of(db, self.name)
        return [structs.replace(dismissal, dismissed=counts.get(dismissal.id, 0)) for dismissal in listed]

    def dismissal(self, dismissal_id: str) -> StandingDismissal:
        return _one(self.dismissals(), dismissal_id)

    def begin_dismissal(self, dismissal: StandingDismissal) -> None:
        self.overviews()
        with self._transaction(write=True) as db:
            loaded = self._loaded(db)
            period = Period(dismissal.since, dismissal.before).in_zone(loaded.merged.stack.zone)
            dismissal = structs.replace(dismissal, unit=dismissal.unit and loaded.spelled(dismissal.unit))
            known = {
                "rule": [r.id for o in loaded.overviews for r in o.rules],
                **loaded.merged.names,
            }
            for term, values in known.items():
                if (value := getattr(dismissal, term)) is not None and value not in values:
                    raise InputError(tr("The series does not know {value!r}.", value=value), field=term)
            dismissal = structs.replace(dismissal, since=period.since, before=period.before)
            standing.begin(db, self.name, dismissal, self._of_all_audits(db))

    def end_dismissal(self, dismissal_id: str, ending: Ending) -> None:
        with self._transaction(write=True) as db:
            members = self._members(db)
            standing.end(db, _one(standing.dismissals_of(db, self.name), dismissal_id), ending, members)

    def _members(self, db: sqlite3.Connection) -> tuple[str, ...]:
        if members := members_of(db, self.name):
            return members
        raise Refusal(404, tr("There is no such series."), field="name")

    def _revision(self, db: sqlite3.Connection) -> tuple[tuple[str, ...], int]:
        return (members := self._members(db)), decisions.revision(db, members)

    def _loaded(self, db: sqlite3.Connection) -> Loaded:
        members = self._members(db)
        return self._store.merged.get(members, lambda: Loaded(db, self._store.tables, self.name, members))

    def _decisions(self, db: sqlite3.Connection) -> pl.DataFrame:
        revision = self._revision(db)
        return self._store.reviews.get(revision, lambda: decisions.latest(db, revision[0]))

    def _findings(self, db: sqlite3.Connection) -> pl.DataFrame:
        return decisions.reviewed(self._loaded(db).merged.findings, self._decisions(db))

    def _of_all_audits(self, db: sqlite3.Connection) -> pl.DataFrame:
        return decisions.findings_in(db, self._store.tables, self._members(db))


def _one(dismissals: list[StandingDismissal], dismissal_id: str) -> StandingDismissal:
    for dismissal in dismissals:
        if dismissal.id == dismissal_id:
            return dismissal
    raise Refusal(404, tr("The series has no such standing dismissal."), field="dismissal_id")
