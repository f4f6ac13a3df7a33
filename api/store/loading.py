"""Loads the audits of a series, and cuts periods from them."""

import sqlite3
from collections.abc import Sequence

from ...checker import Audit
from ...checker.audit import Overview
from ...checker.say.messages import with_labels, with_messages
from ...checker.series.breaks import changes_in, gaps_in
from ...checker.series.merged import Merged
from ...checker.series.period import Earlier, Period, Scope, SeriesAudit
from ...checker.series.summary import overview_of as overview_of_period
from ...kb.model import Language
from .members import pseudonyms_of
from .parts import Damaged, Tables, options_of, overview_of, read_table, row_of, translation_of
from .records import Wish


class Loaded:
    """All that does not change with a decision."""

    def __init__(self, db: sqlite3.Connection, tables: Tables, name: str, audit_ids: Sequence[str]) -> None:
        self.name = name
        damaged: dict[str, Damaged] = {}
        audits: dict[str, Audit] = {}
        readings = set()
        for audit_id in reversed(audit_ids):
            try:
                options = options_of(db, audit_id)
                # The same file once more, say with the right time zone, replaces its earlier reading.
                reading = (*row_of(db, audit_id, "input_hash"), options.get("sheet"), options.get("until"))
                if reading not in readings:
                    findings = tables.get(db, audit_id, "findings")
                    events, verdicts = (read_table(db, audit_id, table) for table in ("events", "verdicts"))
                    audits[audit_id] = Audit(overview_of(db, audit_id), findings, events, verdicts)
                    readings.add(reading)
            except Damaged as error:
                damaged[audit_id] = error
        if not audits:
            raise next(iter(damaged.values()))
        self.damaged, self.merged = list(damaged), Merged(dict(reversed(audits.items())))
        self.overviews = [audits[audit_id].overview for audit_id in self.merged.stack.ids]
        self._key, self._numbers = pseudonyms_of(db, name, self.merged.names)

    def spelled(self, unit: str) -> str:
        return self.merged.stack.spellings.get(unit, unit)

    def language(self, db: sqlite3.Connection, wish: Wish | None) -> Language:
        """That of the last audit, unless an earlier one lacks it."""
        lang = translation_of(db, self.merged.stack.ids[-1], wish) or self.overviews[-1].lang
        others = (
            audit
            for audit, own in zip(self.merged.stack.ids, self.overviews, strict=True)
            if own.lang != lang
        )
        return lang if all(translation_of(db, audit, Wish(lang, firm=True)) for audit in others) else "en"

    def cut(self, db: sqlite3.Connection, period: Period, lang: Language) -> SeriesAudit:
        """Without decisions and without the period before."""
        merged, cut = self.merged, self.merged.cut(period)
        overviews: list[Overview] = [
            own if own.lang == lang else overview_of(db, audit_id, lang)
            for audit_id, own in zip(merged.stack.ids, self.overviews, strict=True)
        ]
        scope = Scope(
            self.name,
            period.since,
            period.before,
            tuple(merged.stack.ids[export] for export in cut.exports),
            tuple(gaps_in(merged, overviews, period)),
            tuple(changes_in(merged, overviews, period)),
        )
        translate = any(own.lang != lang for own in self.overviews)
        return SeriesAudit(
            overview_of_period(merged, cut, overviews, scope, self.damaged),
            with_messages(cut.findings, lang) if translate else cut.findings,
            with_labels(cut.events, lang),
            cut.verdicts,
            pseudonym_key=self._key,
            pseudonym_numbers=self._numbers,
            scope=scope,
            earlier=Earlier(),
        )
