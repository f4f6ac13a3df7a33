"""funkaudit explain"""

from collections.abc import Iterable, Iterator
from typing import Annotated

from typer import Argument

from ..checker import rulebook
from ..checker.reports.plain import heading, paragraph, printable, table
from ..checker.rulebook.explanation import Binding, Explanation, ReadingEntry
from ..checker.wording import MODEL_LABELLED, OUTCOME, RESPONSIBLE, SEVERITY, duration
from ..kb import load
from ..kb.model import Language, Text
from .options import LangOption, ListingFormatOption, OntologyOption, language
from .output import show_json, show_lines

_AUDIENCE = {
    "home": Text("the region's own units", "eigene Einheiten der Region"),
    "visitors": Text("visiting units", "Fremdfahrzeuge"),
    "everyone": Text("own and visiting units", "eigene und fremde Einheiten"),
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
        (Text("Source", "Quelle"), _source(explanation, lang)),
        (Text("What is checked", "Was geprüft wird"), _logic(explanation, lang)),
        (Text("Whom it binds, as inferred", "Für wen sie gilt, wie gefolgert"), _bound(explanation, lang)),
        (Text("Exceptions", "Ausnahmen"), exceptions),
        (
            Text("Parameters", "Parameter"),
            table((p.id, duration(p.seconds), p.label) for p in explanation.parameters),
        ),
        (Text("How we read the text", "Wie wir den Text lesen"), reading_lines(explanation.readings)),
        (Text("Examples", "Beispiele"), _examples(explanation, lang)),
    ):
        if body := list(lines):
            yield from (*heading(title[lang]), *body)
    yield from ("", paragraph(MODEL_LABELLED[lang]))


def _source(explanation: Explanation, lang: Language) -> Iterator[str]:
    if explanation.regulation:
        start = explanation.rule.valid_from
        in_force = Text(", in force from {0:%Y-%m-%d}", ", in Kraft ab {0:%d.%m.%Y}")[lang]
        since = in_force.format(start) if start else ""
        yield paragraph(explanation.regulation + since, "  ")
    for source in explanation.sources:
        yield paragraph(f"§ {source.section} {source.label}", "  ")
        yield from (paragraph(duty, "    - ") for duty in source.duties)


def _logic(explanation: Explanation, lang: Language) -> list[str]:
    rows = [(line.heading, line.text) for line in explanation.logic]
    if explanation.yields_to:
        rows.append((Text("Yields to", "Tritt zurück hinter")[lang], ", ".join(explanation.yields_to)))
    return table(rows)


def _bound(explanation: Explanation, lang: Language) -> list[str]:
    def rows(title: Text, binding: Binding) -> Iterator[tuple[str, str]]:
        yield title[lang], binding.scope or Text("all", "alle")[lang]
        groups = (
            (Text("bound", "gebunden"), binding.inside),
            (Text("not bound", "nicht gebunden"), binding.outside),
            (OUTCOME["unknown"], binding.unknown),
        )
        yield from (
            (f"  {name[lang]}", ", ".join(members)) for name, members in groups if members and binding.scope
        )

    return table(
        [
            (Text("Addresses", "Richtet sich an")[lang], _AUDIENCE[explanation.audience][lang]),
            *rows(Text("Unit types", "Einsatzmittel"), explanation.unit_types),
            *rows(Text("Missions", "Einsatzarten"), explanation.missions),
        ]
    )


def reading_lines(readings: Iterable[ReadingEntry]) -> Iterator[str]:
    for reading in readings:
        yield paragraph(f"§ {', '.join(reading.sections)}: {reading.flaw}", "  - ")
        yield paragraph(reading.reading, "    > ")


def _examples(explanation: Explanation, lang: Language) -> Iterator[str]:
    ends_at = Text("log ends at {0}", "Protokoll endet bei {0}")[lang]
    withdrawn = Text("withdrawn as a wrong key: {0}", "als falsche Taste zurückgenommen: {0}")[lang]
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
