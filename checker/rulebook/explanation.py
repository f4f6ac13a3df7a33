"""All there is to know about one rule."""

from msgspec import Struct

from ...kb import KnowledgeBase
from ...kb.model import Audience, Clause, Example, Kind, Language, Reading, Rule
from .conditions_in_words import ConditionWords
from .example_wrong_keys import withdrawn_steps
from .listings import RuleEntry, rule_entry
from .outline import Point
from .patterns_in_words import logic_of


class Line(Struct, frozen=True):
    heading: str
    text: str  # the outline as plain text
    outline: Point | None = None


class Source(Struct, frozen=True):
    section: str
    label: str
    duties: tuple[str, ...]  # those that this rule checks, paraphrased


class Binding(Struct, frozen=True):
    """Where the reasoner places each unit type or mission."""

    scope: str | None  # None: all
    inside: tuple[str, ...]
    outside: tuple[str, ...]
    unknown: tuple[str, ...]


class ExceptionEntry(Struct, frozen=True):
    label: str
    sections: tuple[str, ...]
    when: str  # the outline as plain text
    outline: Point | None = None


class ParameterEntry(Struct, frozen=True):
    id: str
    label: str
    seconds: int


class ReadingEntry(Struct, frozen=True):
    sections: tuple[str, ...]
    flaw: str
    reading: str


class ExampleEntry(Struct, frozen=True):
    label: str
    outcome: str
    timelines: tuple[str, ...]
    records: str
    until: str | None
    start: str | None
    withdrawn: tuple[tuple[str, ...], ...] = ()  # for each timeline: its wrong keys that were corrected


class Explanation(Struct, frozen=True):
    rule: RuleEntry
    definition: str | None
    regulation: str | None  # its title
    sources: tuple[Source, ...]
    logic: tuple[Line, ...]
    audience: Audience
    unit_types: Binding
    missions: Binding
    exceptions: tuple[ExceptionEntry, ...]
    yields_to: tuple[str, ...]
    parameters: tuple[ParameterEntry, ...]
    readings: tuple[ReadingEntry, ...]
    examples: tuple[ExampleEntry, ...]
    yields_to_labels: tuple[str, ...] = ()
    terms: tuple[Line, ...] = ()  # what the labels in `logic` and `exceptions` stand for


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
