"""The audit as text: a summary that a person can take in, then the findings by rule."""

from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import polars as pl
from msgspec.structs import asdict

from ...kb.model import Language, Text, tr
from ..audit import Audit, Overview, RuleResult
from ..say.labels import MODEL_LABELLED, OUTCOME, RESPONSIBLE, SEVERITY, duration
from ..say.review import CAUSES
from ..series.period import SeriesAudit
from .figures import Figures
from .lead import lead_lines, leading
from .method import covered, extent, row_account
from .options import PLAIN, ReportOptions
from .plain import heading, paragraph, printable, table
from .text_figures import compliance_lines, summary_lines, time_lines
from .words import COUNTED, DECISION, HEADINGS

MOST_PER_RULE = 25  # findings of one rule and outcome; the other formats list all

_LOG = tr("{extent}, from {first} to {last} ({timezone})")
_RESULT = tr("Breaches: {breaches}. Hints: {hints}. Unknown: {unknown}. Pending: {pending}. Met: {met}.")
_UNCHECKABLE = tr("Not checkable: {count} of {total} rules")
_UNLOCK_HEADER = (tr("unlocks"), tr("with others"), tr("if the log recorded"))
_MORE = tr("... and {count} more. --format csv, xlsx, html or json lists them all.")


def write(audit: Audit, out: BinaryIO, options: ReportOptions = PLAIN) -> None:
    overview, figures = audit.overview, Figures(audit, options.targets)
    times = list(time_lines(figures))  # which may refuse a target, before anything is written
    for part in (
        (*lead_lines(overview), "") if leading(overview.input.notes) else (),
        _opening(audit, options),
        summary_lines(figures, options),
        compliance_lines(figures),
        times,
        _per_rule(overview),
        _not_checkable(overview),
        _notes(overview),
        _findings(audit),
        _spot_checks(audit),
        _method(overview),
    ):
        out.write("".join(f"{line}\n" for line in part).encode())


def _opening(audit: Audit, options: ReportOptions) -> Iterator[str]:
    overview = audit.overview
    lang, given = overview.lang, overview.input
    first, last = ((moment or "")[:16].replace("T", " ") for moment in (given.first, given.last))
    recorded = ", ".join(given.records)
    if given.records_assumed:
        recorded = tr("{recorded} (assumed; --records states it)", recorded=recorded)[lang]
    span = _LOG[lang].format(extent=extent(overview), first=first, last=last, timezone=given.timezone)
    counts = asdict(overview.summary) | {"breaches": overview.breaches, "hints": overview.hints}
    lines = [(tr("Regulation"), f"{r.title} ({r.region})") for r in overview.regulations]
    for file in given.files:  # a path may be long, so it has a line of its own
        lines += [(tr("File"), file.name), (Text.plain(""), row_account(file, lang))]
    lines += [(tr("Log"), span), (tr("Recorded"), recorded), (tr("Result"), _RESULT[lang].format(**counts))]
    if isinstance(audit, SeriesAudit):
        lines.append((tr("Series"), f"{audit.scope.name}, {covered(audit)}"))
    lines += [(HEADINGS[name], value) for name, value in options.sign_off.items() if name != "conclusion"]
    yield from table(((name[lang], value) for name, value in lines), indent="")


def _per_rule(overview: Overview) -> Iterator[str]:
    lang = overview.lang
    checkable = [rule for rule in overview.rules if rule.checkable]
    active = [rule for rule in checkable if any(getattr(rule, outcome) for outcome in COUNTED)]
    for title, noted, rules in (
        (tr("Rules"), OUTCOME["violated"], [r for r in active if r.severity != "hint"]),
        (tr("Hints (no breaches)"), tr("noted"), [r for r in active if r.severity == "hint"]),
    ):
        if rules:
            yield from heading(title[lang])
            rows = [[noted[lang], *(OUTCOME[outcome][lang] for outcome in COUNTED[1:]), "", "§", ""]]
            for rule in rules:
                counts = (getattr(rule, outcome) or "-" for outcome in COUNTED)
                section = rule.sections[0] if rule.region else ""
                rows.append([*counts, SEVERITY[rule.severity][lang], section, rule.id])
            yield from table(rows, right=range(4))
    if idle := len(checkable) - len(active):
        yield from ("", tr("Checkable, but with no occasion in this log: {count} more.", count=idle)[lang])


def _not_checkable(overview: Overview) -> Iterator[str]:
    lang = overview.lang
    if rules := [rule for rule in overview.rules if not rule.checkable]:
        yield from heading(_UNCHECKABLE[lang].format(count=len(rules), total=len(overview.rules)))
        rows = ((u.rules or "-", u.with_others or "-", f"{u.label} [{u.record}]") for u in overview.unlocks)
        yield from table([[title[lang] for title in _UNLOCK_HEADER], *rows], right=(0, 1))
        concerned = tr("Sections concerned in {region}: {sections}")[lang]
        for region in (regulation.region for regulation in overview.regulations):
            if sections := dict.fromkeys(rule.sections[0] for rule in rules if rule.region == region):
                yield paragraph(concerned.format(region=region, sections=", ".join(sections)), "  ")


def _notes(overview: Overview) -> Iterator[str]:
    said = leading(overview.input.notes)
    if others := [note for note in overview.input.notes if note not in said]:
        yield from heading(tr("Notes on the log")[overview.lang])
        yield from (paragraph(note.message, "  - ") for note in others)


def _findings(audit: Audit) -> Iterator[str]:
    lang, several_files = audit.overview.lang, len(audit.overview.input.files) > 1
    groups = audit.findings.partition_by("rule", "outcome", as_dict=True)
    for outcome in COUNTED:
        for rule in sorted(audit.overview.rules, key=lambda rule: rule.severity == "hint"):
            if (findings := groups.get((rule.id, outcome))) is not None:
                yield from heading(_title(rule, outcome, len(findings), lang))
                yield from _listed(findings, several_files, lang)


def _title(rule: RuleResult, outcome: str, count: int, lang: Language) -> str:
    verdict = SEVERITY["hint"] if rule.severity == "hint" and outcome == "violated" else OUTCOME[outcome]
    return f"{verdict[lang].capitalize()} ({count}): {rule.id}, {RESPONSIBLE[rule.responsible][lang]}"


def _listed(findings: pl.DataFrame, several_files: bool, lang: Language) -> Iterator[str]:
    for finding in findings.head(MOST_PER_RULE).iter_rows(named=True):
        places = zip(finding["files"], finding["rows"], strict=True)
        rows = [f"{file}:{row}" if several_files else str(row) for file, row in places]
        incident = finding["incident"] and tr("incident {number}", number=finding["incident"])[lang]
        cited = tr("rows {rows}", rows=", ".join(rows)) if rows[1:] else tr("row {row}", row="".join(rows))
        facts = (f"{finding['time']:%Y-%m-%d %H:%M}", finding["unit"], incident, cited[lang])
        yield printable("  ".join(filter(None, facts)))
        yield paragraph(finding["message"], "    ")
        yield from (paragraph(line, "    ") for line in _decision(finding, lang))
    if len(findings) > MOST_PER_RULE:
        yield _MORE[lang].format(count=len(findings) - MOST_PER_RULE)


def _decision(finding: Mapping[str, Any], lang: Language) -> Iterator[str]:
    if ruling := DECISION.get(finding.get("decision", "")):
        cause = CAUSES.get(finding.get("decision_cause", ""))
        details = (finding.get("decided_by"), cause[lang] if cause else None, finding.get("decision_reason"))
        yield f"{ruling[lang].capitalize()}: {'; '.join(filter(None, details))}"
        if statement := finding.get("decision_statement"):
            yield f"{HEADINGS['decision_statement'][lang]}: {statement}"


def _spot_checks(audit: Audit) -> Iterator[str]:
    if audit.samples:
        from . import samples  # it loads the library for workbooks

        yield from samples.text_lines(audit)


def _method(overview: Overview) -> Iterator[str]:
    lang = overview.lang
    yield from heading(tr("Method")[lang])
    yield paragraph(tr("Ontology")[lang] + f" {overview.ontology}. {MODEL_LABELLED[lang]}", "  ")
    yield from (printable(f"  SHA-256 {file.sha256}  {file.name}") for file in overview.input.files)
    if overview.parameters:
        yield "  " + tr("Parameters (--set ID=SECONDS changes one):")[lang]
        rows = []
        for p in overview.parameters:
            changed = tr("{label} (default: {default})", label=p.label, default=duration(p.default))
            rows.append((p.id, duration(p.seconds), p.label if p.seconds == p.default else changed[lang]))
        yield from table(rows, right=(1,), indent="    ")
