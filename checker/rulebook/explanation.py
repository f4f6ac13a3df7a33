"""All there is to know about one rule."""

from typing import Annotated

from msgspec import Meta, Struct

from ...kb import KnowledgeBase
from ...kb.model import Audience, Clause, Example, Kind, Language, Reading, Rule
from .conditions_in_words import ConditionWords
from .example_wrong_keys import withdrawn_steps
from .fields import Label, Section, Sections
from .listings import RuleEntry, rule_entry
from .outline import Point
from .patterns_in_words import logic_of

Outline = Annotated[Point | None, Meta(description="The content as a nested list.")]
PlainOutline = Annotated[str, Meta(description="The outline as plain text.")]


class Line(Struct, frozen=True):
    """A heading with its content."""

    heading: Annotated[str, Meta(description="Such as “After” or “Expected”.")]
    text: PlainOutline
    outline: Outline = None


class Source(Struct, frozen=True):
    """A clause on which a rule rests."""

    section: Section
    label: Label
    duties: Annotated[
        tuple[str, ...], Meta(description="Those of its duties that the rule checks, paraphrased.")
    ]


class Binding(Struct, frozen=True):
    """Where the reasoner places each unit type or mission."""

    scope: Annotated[str | None, Meta(description="The class that the rule is limited to; null for all.")]
    inside: Annotated[tuple[str, ...], Meta(description="Those that it binds.")]
    outside: Annotated[tuple[str, ...], Meta(description="Those that it does not bind.")]
    unknown: Annotated[tuple[str, ...], Meta(description="Those that it may bind.")]


class ExceptionEntry(Struct, frozen=True):
    """A condition under which a rule does not apply."""

    label: Label
    sections: Sections
    when: PlainOutline
    outline: Outline = None


class ParameterEntry(Struct, frozen=True):
    """A length of time that is ours and not the regulation's."""

    id: Annotated[str, Meta(description="The id by which a check can set it.")]
    label: Label
    seconds: Annotated[int, Meta(description="Its default.")]


class ReadingEntry(Struct, frozen=True):
    """An unclear place in the text."""

    sections: Sections
    flaw: Annotated[str, Meta(description="What is unclear.")]
    reading: Annotated[str, Meta(description="How the rules read it.")]


class ExampleEntry(Struct, frozen=True):
    """An invented log that shows and tests a rule."""

    label: Label
    outcome: Annotated[str, Meta(description="The verdict, or `inapplicable` for none.")]
    timelines: Annotated[tuple[str, ...], Meta(description="For each unit: its type, mission and steps.")]
    records: Annotated[str, Meta(description="The channels that the log records, separated by commas.")]
    until: Annotated[str | None, Meta(description="The minutes and seconds after which the log ends.")]
    start: Annotated[str | None, Meta(description="The local time of 0:00, if it matters.")]
    withdrawn: Annotated[
        tuple[tuple[str, ...], ...],
        Meta(description="For each timeline: its wrong keys that were corrected."),
    ] = ()


class Explanation(Struct, frozen=True):
    """All there is to know about one rule."""

    rule: Annotated[RuleEntry, Meta(description="The rule in brief.")]
    definition: Annotated[str | None, Meta(description="More on what it demands.")]
    regulation: Annotated[str | None, Meta(description="The title of its regulation.")]
    sources: Annotated[tuple[Source, ...], Meta(description="The clauses on which it rests.")]
    logic: Annotated[tuple[Line, ...], Meta(description="What it checks, line by line.")]
    audience: Annotated[
        Audience, Meta(description="Whether it is for the region's own units, visitors or both.")
    ]
    unit_types: Annotated[Binding, Meta(description="The unit types that it binds.")]
    missions: Annotated[Binding, Meta(description="The missions on which it binds them.")]
    exceptions: Annotated[tuple[ExceptionEntry, ...], Meta(description="Where it does not apply.")]
    yields_to: Annotated[tuple[str, ...], Meta(description="The ids of the rules whose breach silences it.")]
    parameters: Annotated[tuple[ParameterEntry, ...], Meta(description="The figures of ours that it uses.")]
    readings: Annotated[tuple[ReadingEntry, ...], Meta(description="How unclear text was read.")]
    examples: Annotated[tuple[ExampleEntry, ...], Meta(description="Invented logs with their verdicts.")]
    yields_to_labels: Annotated[tuple[str, ...], Meta(description="The labels for `yields_to`.")] = ()
    terms: Annotated[
        tuple[Line, ...], Meta(description="What the labels in `logic` and `exceptions` stand for.")
    ] = ()


def explain(kb: KnowledgeBase, rule_id: str, lang: Language = "en", *, withdrawn: bool = True) -> Explanation:
    """Without `withdrawn`, the examples are not read to find their wrong keys, which takes most of the time."""
    rule = kb.rule(rule_id)
    region = kb.regions[rule.region] if rule.region else None
    words = ConditionWords(kb, region, lang)
    logic = [Line(head[lang], str(point), point) for head, point in logic_of(kb, rule, words) if point.text]
    exceptions = [(exception, words.condition(exception.when)) for exception in rule.exceptions]
    clauses = {clause.section: clause for clause in region.clauses} if region else {}
    parameters = {name: kb.parameters[name] for name in rule.parameters}
    readings = region.readings if region else ()
    return Explanation(
        rule=rule_entry(kb, rule, lang),
        definition=rule.definition[lang] if rule.definition else None,
        regulation=region.title if region else None,
        sources=tuple(_source(clauses[s], rule, lang) for s in rule.sections if s in clauses),
        logic=tuple(logic),
        audience=rule.audience,
        unit_types=_binding(kb, rule.unit_scope, kb.unit_types, lang),
        missions=_binding(kb, rule.mission_scope, kb.missions, lang),
        exceptions=tuple(ExceptionEntry(e.label[lang], e.sections, str(p), p) for e, p in exceptions),
        yields_to=rule.yields_to,
        parameters=tuple(ParameterEntry(name, p.label[lang], p.seconds) for name, p in parameters.items()),
        readings=tuple(reading_entry(reading, lang) for reading in readings if _bears_on(reading, rule)),
        examples=tuple(_example(kb, rule, example, lang, withdrawn) for example in rule.examples),
        yields_to_labels=tuple(kb.rule(other).label[lang] for other in rule.yields_to),
        terms=tuple(Line(name, str(point), point) for name, point in words.terms()),
    )


def _source(clause: Clause, rule: Rule, lang: Language) -> Source:
    duties = tuple(duty.text[lang] for duty in clause.duties if rule.id in duty.rules)
    return Source(clause.section, clause.label[lang], duties)


def _example(kb: KnowledgeBase, rule: Rule, given: Example, lang: Language, withdrawn: bool) -> ExampleEntry:
    label, start = given.label[lang], given.start.isoformat() if given.start else None
    steps = withdrawn_steps(kb, rule, given) if withdrawn else ()
    return ExampleEntry(label, given.outcome, given.timelines, given.records, given.until, start, steps)


def reading_entry(reading: Reading, lang: Language) -> ReadingEntry:
    return ReadingEntry(reading.sections, reading.flaw[lang], reading.reading[lang])


def _bears_on(reading: Reading, rule: Rule) -> bool:
    return rule.id in reading.rules if reading.rules else not set(reading.sections).isdisjoint(rule.sections)


def _binding(kb: KnowledgeBase, scope: str | None, kinds: tuple[Kind, ...], lang: Language) -> Binding:
    notations = sorted((kind.notation for kind in kinds), key=str.casefold)
    groups = (
        tuple(notation for notation in notations if kb.membership(scope, notation) == membership)
        for membership in ("inside", "outside", "unknown")
    )
    return Binding(kb.labels[scope][lang] if scope else None, *groups)
