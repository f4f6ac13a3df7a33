"""The figures of the text report."""

from collections.abc import Iterator, Sequence

from ...kb.model import Language, tr
from ..say.cases import Tally
from . import interval_words
from .figures import Figures
from .options import ReportOptions
from .plain import heading, paragraph, table
from .words import HEADINGS, PARTY, compliance, number, percent, seconds


def summary_lines(figures: Figures, options: ReportOptions) -> Iterator[str]:
    lang, summary = figures.cases.audit.overview.lang, figures.summary
    if summary.key_findings or summary.remarks:
        yield from heading(HEADINGS["key_findings"][lang])
    for place, finding in enumerate(summary.key_findings, 1):
        yield paragraph(f"{figures.cases.rules[finding.rule].label} [{finding.rule}]", f"  {place}. ")
        yield paragraph(" ".join(finding.sentences), "     ")
    yield from (paragraph(remark, "  ") for remark in summary.remarks)
    for title, lines in (("change", summary.change_sentences), ("conclusion", options.paragraphs)):
        if lines:
            yield from heading(HEADINGS[title][lang])
            yield from (paragraph(line, "  ") for line in lines)


def compliance_lines(figures: Figures) -> Iterator[str]:
    lang, statistics = figures.cases.audit.overview.lang, figures.statistics
    marked = {row.group for row in figures.summary.stations}
    rows = [
        (party.tally, PARTY[party.responsible][lang]) for party in statistics.parties if party.tally.occasions
    ]
    for own in statistics.stations if rows else ():
        mark = f" ▲ {HEADINGS['stands_out'][lang]}" if own.station in marked else ""
        name = f"{HEADINGS['station'][lang]}: {own.station}" if own.station else HEADINGS["no_station"][lang]
        rows.append((own.tally, name + mark))
    if rows:
        yield from heading(HEADINGS["compliance"][lang])
        yield from _tallies(rows, bool(statistics.total.dismissed), lang)


def _tallies(rows: Sequence[tuple[Tally, str]], reviewed: bool, lang: Language) -> list[str]:
    titles = ("compliance", "judged", "breaches", *(("before_dismissals", "dismissed") if reviewed else ()))
    lines = [[*(HEADINGS[title][lang] for title in titles), ""]]
    for tally, name in rows:
        cells = [compliance(tally, lang), number(tally.judged, lang), number(tally.breaches, lang)]
        cells += [compliance(tally, lang, before_dismissals=True), number(tally.dismissed, lang)]
        lines.append([*cells[: len(titles)], name])
    return table(lines, right=range(len(titles)))


def time_lines(figures: Figures) -> Iterator[str]:
    lang = figures.cases.audit.overview.lang
    rows = [row for row in figures.intervals() if row.measured or row.targets]
    if not rows:
        return
    yield from heading(HEADINGS["times"][lang])
    lines = [
        [
            "",
            *(HEADINGS[title][lang] for title in ("measured", "median")),
            "90 %",
            "95 %",
            HEADINGS["excluded"][lang],
        ]
    ]
    for row in rows:
        times = map(seconds, (row.median_seconds, row.p90_seconds, row.p95_seconds))
        name, excluded = interval_words.NAMES[row.interval][lang], interval_words.exclusions(row, lang)
        lines.append([name, number(row.measured, lang), *times, excluded])
    yield from table(lines, right=range(1, 5))
    targets = [(row.interval, own) for row in rows for own in row.targets]
    for interval, own in targets:
        said = tr(
            "Your target for “{interval}” is {target}. Within it: {share} ({within} of {measured}).",
            interval=interval_words.NAMES[interval],
            target=interval_words.target(own, lang),
            share=percent(own.within, own.measured, lang),
            within=number(own.within, lang),
            measured=number(own.measured, lang),
        )
        verdict = interval_words.verdict(own, lang)
        yield paragraph(said[lang] + (f" {verdict.capitalize()}." if verdict else ""), "  ")
    if targets:
        yield paragraph(interval_words.NOT_STATUTORY[lang], "  ")
