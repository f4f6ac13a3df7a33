"""funkaudit explain"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Annotated

from typer import Argument

from ..checker import rulebook
from ..checker.reports.plain import heading, paragraph, printable, table
from ..checker.rulebook.example_timelines import example_timeline
from ..checker.rulebook.explanation import Explanation, ReadingEntry
from ..checker.rulebook.outline import Point
from ..checker.say.labels import MODEL_LABELLED, OUTCOME, RESPONSIBLE, SEVERITY, duration
from ..kb import KnowledgeBase, load
from ..kb.model import Language, Rule, Text, tr
from .options import LangOption, ListingFormatOption, OntologyOption, language
from .output import show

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
    kb, lang = load(ontology or ()), language(lang)
    explanation = rulebook.explain(kb, rule, lang)
    show(listing_format, explanation, _lines(kb, explanation, lang))


def _lines(kb: KnowledgeBase, explanation: Explanation, lang: Language) -> Iterator[str]:
    rule = explanation.rule
    yield printable(f"{rule.id}  ({SEVERITY[rule.severity][lang]}, {RESPONSIBLE[rule.responsible][lang]})")
    yield from (paragraph(text) for text in (rule.label, explanation.definition) if text)
    exceptions = ((f"{e.label} (§ {', '.join(e.sections)})", e.outline) for e in explanation.exceptions)
    figures = ((p.id, duration(p.seconds), p.label) for p in explanation.parameters)
    for title, lines in (
        (tr("Source"), _source(explanation, lang)),
        (tr("What is checked"), _logic(explanation, lang)),
        (tr("Whom it binds, as inferred"), _bound(explanation, lang)),
        (tr("Exceptions"), _headed(exceptions)),
        (tr("What the terms mean"), _headed((term.heading, term.outline) for term in explanation.terms)),
        (tr("Figures set by funkaudit"), table(figures)),
        (tr("How we read the text"), reading_lines(explanation.readings)),
        (tr("Examples"), _examples(kb, kb.rule(rule.id), lang)),
    ):
        if body := list(lines):
            yield from (*heading(title[lang]), *body)
    yield from ("", paragraph(MODEL_LABELLED[lang]))


def ending(end: datetime | None, successors: Sequence[str], lang: Language) -> str:
    sentences = (
        end and tr("It no longer holds from {date}.", date=tr("{start:%Y-%m-%d}", start=end)),
        successors and tr("Its successor is {names}.", names=", ".join(successors)),
    )
    return " ".join(sentence[lang] for sentence in sentences if isinstance(sentence, Text))


def _source(explanation: Explanation, lang: Language) -> Iterator[str]:
    if explanation.regulation:
        start = explanation.rule.valid_from
        since = tr(", in force from {0:%Y-%m-%d}")[lang].format(start) if start else ""
        yield paragraph(explanation.regulation + since, "  ")
    if ended := ending(explanation.rule.valid_until, explanation.rule.successors, lang):
        yield paragraph(ended, "  ")
    for source in explanation.sources:
        yield paragraph(f"§ {source.section} {source.label}", "  ")
        yield from (paragraph(duty, "    - ") for duty in source.duties)


def _outline(point: Point | None, first: str) -> Iterator[str]:
    for number, (bullet, text) in enumerate(point.lines() if point else ()):
        yield paragraph(text, (" " * len(first) if number else printable(first)) + bullet)


def _logic(explanation: Explanation, lang: Language) -> Iterator[str]:
    others = zip(explanation.yields_to_labels, explanation.yields_to, strict=True)
    rows = [(line.heading, line.outline) for line in explanation.logic]
    rows += [(tr("Yields to")[lang], Point(f"{label} ({other})")) for label, other in others]
    width = max(len(title) for title, _ in rows)
    for title, point in rows:
        yield from _outline(point, f"  {title:{width}}  ")


def _headed(entries: Iterable[tuple[str, Point | None]]) -> Iterator[str]:
    for title, point in entries:
        yield paragraph(title, "  * ")
        yield from _outline(point, "      ")


def _bound(explanation: Explanation, lang: Language) -> list[str]:
    rows = [(tr("Addresses")[lang], _AUDIENCE[explanation.audience][lang])]
    bindings = (tr("Unit types"), explanation.unit_types), (tr("Missions"), explanation.missions)
    for title, binding in bindings:
        rows.append((title[lang], binding.scope or tr("all")[lang]))
        names = (tr("bound"), tr("not bound"), OUTCOME["unknown"])
        groups = zip(names, (binding.inside, binding.outside, binding.unknown), strict=True)
        rows += [(f"  {name[lang]}", ", ".join(own)) for name, own in groups if own and binding.scope]
    return table(rows)


def reading_lines(readings: Iterable[ReadingEntry]) -> Iterator[str]:
    for reading in readings:
        yield paragraph(f"§ {', '.join(reading.sections)}: {reading.flaw}", "  - ")
        yield paragraph(reading.reading, "    > ")


def _examples(kb: KnowledgeBase, rule: Rule, lang: Language) -> Iterator[str]:
    for example in rule.examples:
        shown = example_timeline(kb, rule, example, lang)
        yield paragraph(f"{OUTCOME[example.outcome][lang]}: {example.label[lang]}", "  - ")
        yield from (paragraph(line, "    ") for line in shown.setting)
        rows = (
            (step.time, *[step.unit] * shown.several_units, "x" if step.withdrawn else "|", step.label)
            for step in shown.steps
        )
        yield from table(rows, right=[0], indent="      ")
        yield from [paragraph(shown.message, "    > ")] if shown.message else []
        yield ""
