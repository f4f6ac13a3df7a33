"""The section on spot checks, as blocks that each format lays out in its own way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from msgspec.structs import replace

from ...kb.model import Language, Text, tr
from ..audit import Audit
from ..sampling.results import CaseFinding, Estimate, PickedCase, Sample, SampleCase, SpotChecks
from ..say.groups import group_label
from ..say.labels import OUTCOME
from ..say.pseudonyms import is_pseudonymised
from .plain import heading, paragraph, table
from .sheets import Cell, Prose, Sheet
from .words import moment, percent

TITLE = tr("Spot checks")
WIDTHS = (80, 18, 20, 26, 14, 26)  # of the workbook's columns
_REACH = tr(
    "Of {total} binding rules, the log reaches {log}. Listening to recordings has added {added}, "
    "and {remaining} remain. Spot checks change none of the other figures in this report."
)
_DRAWN = tr(
    "{cases} of {population} incidents were drawn at random (size {size}, seed {seed}). Done: {done}. "
    "Still open: {open}."
)
_METHOD = tr(
    "The share for all incidents lies within the interval with 95 % confidence. The interval counts the "
    "verdicts of one incident as if they always agreed. * marks a rule that the log alone cannot check."
)
_UNFINISHED = tr("Until all cases are done, these figures hold only if no case was passed over for a reason.")
_REMAINING = {
    True: tr("Rules that remain: the facts are still lacking"),
    False: tr("Rules that remain: no verdict in any case"),
}
_ESTIMATES = (tr("Rule"), tr("Met of judged"), tr("Share met"), tr("95 % interval"), tr("Not settled"))
_BREACHES = (tr("Finding"), tr("Case"), tr("Time"), tr("Unit"), tr("Incident"))
_PICKED = (tr("Rule"), tr("On the log alone"), tr("With the facts"), tr("Time"), tr("Incident"), tr("Unit"))


@dataclass(frozen=True)
class Block:
    title: str
    paragraphs: list[str] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    figures: tuple[int, ...] = ()  # the columns that are set flush right


def spot_checks(audit: Audit) -> SpotChecks | None:
    """In a pseudonymised audit: without call signs, incident numbers, stations, names and sentences."""
    checks = audit.samples
    if checks is None or not is_pseudonymised(audit.overview):
        return checks

    def finding(own: CaseFinding) -> CaseFinding:
        return replace(own, unit="", incident=None, files=[], message="")

    def case(own: SampleCase) -> SampleCase:
        return replace(own, incident=None, units=[], breaches=[*map(finding, own.breaches)])

    samples = [
        replace(own, station=own.station and "[…]", auditors=[], cases=[*map(case, own.cases)])
        for own in checks.samples
    ]
    picked = [replace(own, finding="", unit="", incident=None, name="") for own in checks.picked]
    return replace(checks, samples=samples, picked=picked)


def blocks(audit: Audit) -> list[Block]:
    """Empty if the audit has no spot check."""
    if (checks := spot_checks(audit)) is None:
        return []
    lang, reach = audit.overview.lang, checks.reach
    counts = {"log": reach.log, "added": reach.added, "remaining": len(reach.remaining)}
    found = [Block("", [_REACH.format(total=sum(counts.values()), **counts)[lang]])]
    for number, sample in enumerate(checks.samples, 1):
        found += _sample(sample, tr("Sample {number}", number=number)[lang], lang)
    if checks.picked:
        said = tr("Facts were supplied for these findings by choice, so they count in no estimate.")
        rows = [_picked(case, lang) for case in checks.picked]
        found.append(_listing(tr("Hand-picked cases")[lang], _PICKED, rows, lang, said))
    for unheard, why in _REMAINING.items() if checks.samples else ():
        if rows := [[_named(r.label, r.sections)] for r in reach.remaining if bool(r.missing) == unheard]:
            found.append(_listing(why[lang], (tr("Rule"),), rows, lang))
    return found


def text_lines(audit: Audit) -> Iterator[str]:
    """The first column comes last, since only the last one wraps."""
    for block in blocks(audit):
        yield from heading(block.title or TITLE[audit.overview.lang])
        yield from map(paragraph, block.paragraphs)
        rows = [block.header, *block.rows] if block.rows else []
        yield from table(([*row[1:], row[0]] for row in rows), right=[column - 1 for column in block.figures])


def fill_sheet(sheet: Sheet, audit: Audit) -> None:
    """A sheet with the columns WIDTHS."""
    for block in blocks(audit):
        if block.rows:
            rows: list[list[Cell]] = [[*map(Prose, row)] for row in block.rows]
            sheet.block(block.title, block.header, rows)
        elif block.title:
            sheet.add()
            sheet.add([block.title])
        for said in block.paragraphs:
            sheet.add([Prose(said)])


def _sample(sample: Sample, title: str, lang: Language) -> Iterator[Block]:
    counts = {
        "cases": len(sample.cases),
        "open": len(sample.open),
        "done": len(sample.cases) - len(sample.open),
    }
    said = [_DRAWN.format(population=sample.population, size=sample.size, seed=sample.seed, **counts)]
    if sample.mission:
        mission = group_label("mission", sample.mission, lang)
        said.append(tr("Only incidents with the mission “{mission}”.", mission=mission))
    if sample.station:
        said.append(tr("Only incidents of the station {station}.", station=sample.station))
    if sample.auditors:
        said.append(tr("Listened to by: {names}.", names=", ".join(sample.auditors)))
    paragraphs = [Text.plain(" ").join(said)]
    if waiting := [f"{c.id} ({c.incident})" if c.incident else c.id for c in sample.cases if not c.done]:
        paragraphs.append(tr("Open cases: {cases}.", cases=", ".join(waiting)))
    if sample.rules:
        paragraphs.append(Text.plain(" ").join([_METHOD, _UNFINISHED] if waiting else [_METHOD]))
    rows = [_estimate(rule, lang) for rule in sample.rules]
    yield Block(title, [p[lang] for p in paragraphs], [h[lang] for h in _ESTIMATES], rows, (1, 2, 3, 4))
    if breaches := [_breach(case, own, lang) for case in sample.cases for own in case.breaches]:
        yield _listing(tr("{sample}: breaches", sample=title)[lang], _BREACHES, breaches, lang)


def _listing(
    title: str, header: tuple[Text, ...], rows: list[list[str]], lang: Language, *said: Text
) -> Block:
    """Without the columns that are empty, as those with names are in a pseudonymised report."""
    kept = [column for column in range(len(header)) if any(row[column] for row in rows)]
    paragraphs, titles = [text[lang] for text in said], [header[column][lang] for column in kept]
    return Block(title, paragraphs, titles, [[row[column] for column in kept] for row in rows])


def _estimate(rule: Estimate, lang: Language) -> list[str]:
    """The interval is rounded outwards."""
    span = "–"
    if rule.low is not None and rule.high is not None:
        span = f"{math.floor(rule.low * 100)} – {math.ceil(rule.high * 100)}\u00a0%"
    name = _named(rule.label, rule.sections) + (" *" if rule.added else "")
    share = percent(rule.met, rule.judged, lang)
    return [name, f"{rule.met} / {rule.judged}", share, span, str(rule.unknown or "–")]


def _breach(case: SampleCase, finding: CaseFinding, lang: Language) -> list[str]:
    """Its sentence names the rule too."""
    said = finding.message or _named(finding.label, finding.sections)
    return [said, case.id, moment(finding.time, lang), finding.unit, finding.incident or ""]


def _picked(case: PickedCase, lang: Language) -> list[str]:
    before, after = (OUTCOME[outcome][lang] for outcome in (case.before, case.after or "inapplicable"))
    return [case.label, before, after, moment(case.time, lang), case.incident or "", case.unit]


def _named(label: str, sections: list[str]) -> str:
    return f"{label} (§\u00a0{', '.join(sections)})"
