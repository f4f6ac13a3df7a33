"""The audit as a workbook: summary, findings, units, rules not checkable, method, and further figures."""

import io
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import BinaryIO

import polars as pl
from xlsxwriter import Workbook

from ...kb.model import Language, Text, tr
from ..audit import Audit, RuleResult
from ..say.labels import RESPONSIBLE, SEVERITY
from ..say.review import CAUSES
from . import method, samples
from .figures import Figures
from .flat import flat_findings
from .lead import lead_to_sign
from .options import PLAIN, ReportOptions
from .sheets import Cell, Prose, Sheet, Styles
from .words import DECISION, HEADINGS, NO_CAUSE, PARTY, TITLE, number
from .xlsx_figures import TALLY, tables, tally_cells

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
# Each column with its width. Those up to the decision are printed.
_FINDINGS = {
    **{"result": 11, "time": 19, "unit": 26, "unit_type": 8, "incident": 14, "rule": 54, "sections": 16},
    **{"responsible": 14, "rows": 14, "decision": 16, "message": 150, "decision_reason": 40},
    **{"decided_by": 18, "decided_at": 19, "severity": 18, "due": 19, "mission": 17, "files": 24},
    **{"region": 14, "rule_id": 40, "station": 20, "decision_cause": 30, "decision_statement": 40},
}
_UNCHECKABLE = tr(
    "{count} of {total} rules cannot be checked with this log. They are on the sheet “{sheet}”."
)
_CONTINUED = tr("The {count} findings are more than one sheet holds, so they fill {sheets} sheets.")


def write(audit: Audit, out: BinaryIO, options: ReportOptions = PLAIN) -> None:
    # A zip file that is written to a pipe has other bytes than one that is written to a file.
    buffer = io.BytesIO()
    with Workbook(buffer, {"constant_memory": True, "remove_timezone": True, "use_zip64": True}) as book:
        end = datetime.fromisoformat(audit.overview.input.last or "2000-01-01")
        book.set_properties({"title": TITLE[audit.overview.lang], "created": end})  # or it reads the clock
        writer = _Writer(book, audit, options)
        writer.summary()
        writer.findings()
        writer.units()
        writer.uncheckable()
        writer.method()
        writer.further_figures()
        if audit.samples:
            samples.fill_sheet(Sheet(book, writer.styles, samples.TITLE[writer.lang], samples.WIDTHS), audit)
    out.write(buffer.getbuffer())


class _Writer:
    def __init__(self, book: Workbook, audit: Audit, options: ReportOptions) -> None:
        self.book, self.audit, self.overview, self.options = book, audit, audit.overview, options
        self.figures = Figures(audit, options.targets)
        self.lang: Language = audit.overview.lang
        self.styles = Styles(book, self.lang)
        self.starts = range(0, max(len(audit.findings), 1), ROWS_PER_SHEET)

    def sheet(self, key: str, widths: Iterable[int], suffix: str = "") -> Sheet:
        return Sheet(self.book, self.styles, HEADINGS[key][self.lang] + suffix, list(widths))

    def headings(self, *keys: str) -> list[str]:
        return [HEADINGS[key][self.lang] for key in keys]

    def summary(self) -> None:
        lang, overview, figures = self.lang, self.overview, self.figures.statistics
        sheet = self.sheet("summary", [64, 18, 16, *[15] * len(TALLY)])
        sheet.add([TITLE[lang]], self.styles.title)
        headline, reasons = lead_to_sign(overview)
        sheet.add([headline], self.styles.heading)
        for reason in reasons:
            sheet.add([Prose(reason)])
        uncheckable = _UNCHECKABLE[lang].format(
            count=sum(not rule.checkable for rule in overview.rules),
            total=len(overview.rules),
            sheet=HEADINGS["uncheckable"][lang],
        )
        lines = [
            *(r.title for r in overview.regulations),
            method.covered(self.audit),
            method.extent(overview),
        ]
        if len(self.starts) > 1:
            count = number(len(self.audit.findings), lang)
            lines.append(_CONTINUED[lang].format(count=count, sheets=len(self.starts)))
        for line in (*lines, uncheckable):
            sheet.add([line], self.styles.line)
        self._first_page(sheet)
        sheet.block(
            tr("By responsibility")[lang],
            [*self.headings("responsible"), " ", " ", *self.headings(*TALLY)],
            ([PARTY[p.responsible][lang], None, None, *tally_cells(p.tally)] for p in figures.parties),
        )
        rules = {rule.id: rule for rule in overview.rules}
        for party, name in PARTY.items():
            own = [(rules[r.rule], r.tally) for r in figures.rules if rules[r.rule].responsible == party]
            if rows := [[*self._rule(rule), *tally_cells(tally)] for rule, tally in own]:
                sheet.block(name[lang], self.headings("rule", "sections", "severity", *TALLY), rows)
        self._months_and_turnout(sheet)

    def _first_page(self, sheet: Sheet) -> None:
        summary, rules, given = self.figures.summary, self.figures.cases.rules, self.options.sign_off
        key_findings = (f"{rules[own.rule].label}. {' '.join(own.sentences)}" for own in summary.key_findings)
        parts: dict[str, list[str]] = {
            **{name: [given[name]] for name in ("auditor", "date") if name in given},
            "key_findings": [*key_findings, *summary.remarks],
            "change": list(summary.change_sentences),
            "conclusion": self.options.paragraphs,
        }
        for key, lines in parts.items():
            if lines:
                sheet.add()
                sheet.add(self.headings(key), self.styles.heading)
            for line in lines:
                sheet.add([Prose(line)])

    def _months_and_turnout(self, sheet: Sheet) -> None:
        lang, figures = self.lang, self.figures.statistics
        header = [*self.headings("month", "responsible"), " ", *self.headings(*TALLY)]
        rows: list[list[Cell]] = [
            [date.fromisoformat(f"{m.month}-01"), PARTY[m.responsible][lang], None, *tally_cells(m.tally)]
            for m in figures.months
        ]
        sheet.block(HEADINGS["months"][lang], header, rows)
        header = self.headings("unit_type", "alarms", "measured")
        header += [f"{heading} (s)" for heading in self.headings("median", "p90")]
        rows = [
            [t.unit_type or HEADINGS["no_type"][lang], t.alarms, t.measured, t.median_seconds, t.p90_seconds]
            for t in figures.turnout
        ]
        sheet.block(HEADINGS["turnout"][lang], header, rows)
        if figures.causes:
            rows = [
                [CAUSES.get(c.cause or "", NO_CAUSE)[lang], c.confirmed, c.dismissed] for c in figures.causes
            ]
            sheet.block(
                HEADINGS["review"][lang], self.headings("decision_cause", "confirmed", "dismissed"), rows
            )

    def further_figures(self) -> None:
        """After the other sheets, whose places a script may rely on."""
        for table in tables(self.figures, self.lang):
            sheet = Sheet(
                self.book, self.styles, table.name[self.lang], [width for _, width in table.columns]
            )
            sheet.fill([title[self.lang] for title, _ in table.columns], table.rows)

    def findings(self) -> None:
        worded: dict[str, Mapping[str, Text]] = {
            "severity": SEVERITY,
            "responsible": RESPONSIBLE,
            "decision": DECISION,
            "decision_cause": CAUSES,
        }
        table = flat_findings(self.audit).with_columns(
            *(pl.col(c).replace({k: t[self.lang] for k, t in words.items()}) for c, words in worded.items()),
            pl.col("time", "due", "decided_at").dt.replace_time_zone(None),
            rule=pl.col("rule").replace({rule.id: rule.label for rule in self.overview.rules}),
            rule_id="rule",
        )
        for place, start in enumerate(self.starts, 1):
            sheet = self.sheet("findings", _FINDINGS.values(), f" {place}" if place > 1 else "")
            rows = table.select(*_FINDINGS).slice(start, ROWS_PER_SHEET).iter_rows()
            sheet.fill(self.headings(*_FINDINGS), rows)
            sheet.print_only(list(_FINDINGS).index("decision") + 1)

    def units(self) -> None:
        sheet, units = (
            self.sheet("units", [28, 12, *[15] * (len(TALLY) + 1), 20]),
            self.figures.statistics.units,
        )
        rows = (
            [
                u.unit,
                ", ".join(u.unit_types) or None,
                u.alarms,
                *tally_cells(u.tally),
                ", ".join(u.stations) or None,
            ]
            for u in units
        )
        sheet.fill(self.headings("unit", "unit_type", "alarms", *TALLY, "station"), rows)

    def uncheckable(self) -> None:
        sheet, overview = self.sheet("uncheckable", [64, 18, 18, 14, 50, 44]), self.overview
        rows = (
            [*self._rule(r), RESPONSIBLE[r.responsible][self.lang], Prose(method.needs(overview, r)), r.id]
            for r in overview.rules
            if not r.checkable
        )
        sheet.fill(self.headings("rule", "sections", "severity", "responsible", "needs", "rule_id"), rows)

    def _rule(self, rule: RuleResult) -> list[Cell]:
        sections = Prose(", ".join(rule.sections)) if rule.region else None
        return [Prose(rule.label), sections, SEVERITY[rule.severity][self.lang]]

    def method(self) -> None:
        sheet = self.sheet("method", [20, 130])
        sheet.add(self.headings("method"), self.styles.title)
        terms = [(term[self.lang], [meaning[self.lang]]) for term, meaning in method.DEFINITIONS.items()]
        for part in (method.statement(self.overview), terms):
            sheet.add()
            for heading, lines in part:
                for line in lines:
                    sheet.add([heading, Prose(line)])
