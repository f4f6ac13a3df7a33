"""funkaudit explain"""

from collections.abc import Iterable, Iterator
from typing import Annotated

from typer import Argument

from ..checker import rulebook
from ..checker.reports.plain import heading, paragraph, printable, table
from ..checker.rulebook.explanation import Binding, Explanation, ReadingEntry
from ..checker.say.labels import MODEL_LABELLED, OUTCOME, RESPONSIBLE, SEVERITY, duration
from ..kb import load
from ..kb.model import Language, Text, tr
from .options import LangOption, ListingFormatOption, OntologyOption, language
from .output import show_json, show_lines

_AUDIENCE = {
    "home": tr("the region's own units"),
    "visitors": tr("visiting units"),
    "everyone": tr("own and visiting units"),
}


def explain(
    rule: Annotated[str, Argument(metavar="RULE", help="A rule's id, as `funkaudit rules` lists it.")],
    ontology: OntologyOption = None,
    listing_format: ListingFormatOption = "text",
    lang: LangOption = None,
) -> None:
    """Show what a rule means, where it comes from and whom it binds."""
    explanation = rulebook.explain(load(ontology or ()), rule, language(lang))
    if listing_format == "json":
        show_json(explanation)
    else:
        show_lines(_lines(explanation, language(lang)))


def _lines(explanation: Explanation, lang: Language) -> Iterator[str]:
    rule = explanation.rule
    yield printable(f"{rule.id}  ({SEVERITY[rule.severity][lang]}, {RESPONSIBLE[rule.responsible][lang]})")
    yield from (paragraph(text) for text in (rule.label, explanation.definition) if text)
    exceptions = (
        line
        for e in explanation.exceptions
        for line in (paragraph(f"{e.label} (§ {', '.join(e.sections)})", "  - "), paragraph(e.when, "      "))
    )
    for title, lines in (
        (tr("Source"), _source(explanation, lang)),
        (tr("What is checked"), _logic(explanation, lang)),
        (tr("Whom it binds, as inferred"), _bound(explanation, lang)),
        (tr("Exceptions"), exceptions),
        (
            tr("Parameters"),
            table((p.id, duration(p.seconds), p.label) for p in explanation.parameters),
        ),
        (tr("How we read the text"), reading_lines(explanation.readings)),
        (tr("Examples"), _examples(explanation, lang)),
    ):
        if body := list(lines):
            yield from (*heading(title[lang]), *body)
    yield from ("", paragraph(MODEL_LABELLED[lang]))


def _source(explanation: Explanation, lang: Language) -> Iterator[str]:
    if explanation.regulation:
        start = explanation.rule.valid_from
        in_force = tr(", in force from {0:%Y-%m-%d}")[lang]
        since = in_force.format(start) if start else ""
        yield paragraph(explanation.regulation + since, "  ")
    for source in explanation.sources:
        yield paragraph(f"§ {source.section} {source.label}", "  ")
        yield from (paragraph(duty, "    - ") for duty in source.duties)


def _logic(explanation: Explanation, lang: Language) -> list[str]:
    rows = [(line.heading, line.text) for line in explanation.logic]
    if explanation.yields_to:
        rows.append((tr("Yields to")[lang], ", ".join(explanation.yields_to)))
    return table(rows)


def _bound(explanation: Explanation, lang: Language) -> list[str]:
    def rows(title: Text, binding: Binding) -> Iterator[tuple[str, str]]:
        yield title[lang], binding.scope or tr("all")[lang]
        groups = (
            (tr("bound"), binding.inside),
            (tr("not bound"), binding.outside),
            (OUTCOME["unknown"], binding.unknown),
        )
        yield from (
            (f"  {name[lang]}", ", ".join(members)) for name, members in groups if members and binding.scope
        )

    return table(
        [
            (tr("Addresses")[lang], _AUDIENCE[explanation.audience][lang]),
            *rows(tr("Unit types"), explanation.unit_types),
            *rows(tr("Missions"), explanation.missions),
        ]
    )


def reading_lines(readings: Iterable[ReadingEntry]) -> Iterator[str]:
    for reading in readings:
        yield paragraph(f"§ {', '.join(reading.sections)}: {reading.flaw}", "  - ")
        yield paragraph(reading.reading, "    > ")


def _examples(explanation: Explanation, lang: Language) -> Iterator[str]:
    ends_at = tr("log ends at {0}")[lang]
    withdrawn = tr("withdrawn as a wrong key: {0}")[lang]
    for example in explanation.examples:
        settings = (
            f"--records {example.records}" if example.records != "all" else "",
            ends_at.format(example.until) if example.until else "",
            f"0:00 = {example.start}" if example.start else "",
        )
        aside = f" ({', '.join(filter(None, settings))})" if any(settings) else ""
        yield paragraph(f"{OUTCOME[example.outcome][lang]}: {example.label}{aside}", "  - ")
        for timeline, steps in zip(example.timelines, example.withdrawn, strict=True):
            yield paragraph(timeline, "      ", "        ")
            if steps:
                yield paragraph(withdrawn.format(", ".join(steps)), "        ")
