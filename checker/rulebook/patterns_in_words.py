"""What a rule checks, line by line."""

from collections.abc import Iterator

from ...kb import KnowledgeBase, model
from ...kb.model import Events, Limit, Rule, Text, tr
from .conditions_in_words import WHERE, ConditionWords, limit_in_words
from .outline import Point


def logic_of(kb: KnowledgeBase, rule: Rule, words: ConditionWords) -> Iterator[tuple[Text, Point]]:
    """Headings with their lines. A line without text stands for what the rule does not have."""
    pattern, lang, events = rule.pattern, words.lang, words.events

    def length(limit: Limit | None) -> Point:
        return Point(limit_in_words(kb, limit, lang) if limit else "")

    def due(heading: Text, given: Events, frame: str = "{what}") -> Iterator[tuple[Text, Point]]:
        yield heading, events(tuple(moment for moment in given if not moment.tolerated), frame)
        if tolerated := tuple(moment for moment in given if moment.tolerated):
            yield tr("Also accepted"), events(tolerated, frame)

    starts_duty = isinstance(pattern, model.Response | model.Procedure | model.Recurrence)
    yield tr("After") if starts_duty else tr("At"), events(pattern.trigger)
    match pattern:
        case model.Response():
            yield from due(tr("Expected"), pattern.expect, words.alike(pattern.expect, pattern.same_value))
        case model.Procedure():
            for number, step in enumerate(pattern.steps, 1):
                optional = tr("{what}, if the log records it")[lang] if step.if_recorded else "{what}"
                yield from due(tr("Step {number}", number=number), step.events, optional)
        case model.Recurrence():
            yield from due(tr("Expected"), pattern.expect)
            yield tr("Every"), length(pattern.every)
        case model.Precedence():
            yield from due(
                tr("Requires"), pattern.requires, words.alike(pattern.requires, pattern.same_value)
            )
            yield tr("Since"), events(pattern.since)
        case model.Prohibition(condition=None):
            yield tr("Forbidden"), Point(tr("always")[lang])
        case model.Prohibition() if pattern.condition:
            yield tr("Forbidden when"), words.condition(pattern.condition)
        case model.Exclusion():
            yield tr("Forbidden"), Point(tr("while another unit holds the same group")[lang])
    if isinstance(pattern, model.Response | model.Procedure | model.Precedence):
        yield tr("Within"), length(pattern.within)
    if isinstance(pattern, model.Response | model.Procedure):
        yield tr("Before"), events(pattern.before)
        yield tr("Released by"), events(pattern.released_by)
    if isinstance(pattern, model.Recurrence | model.Exclusion):
        yield tr("Until"), events(pattern.until)
    if not isinstance(pattern, model.Prohibition):
        yield tr("Looks"), Point(WHERE[pattern.span][lang])
    if rule.when:
        yield tr("Only when"), words.condition(rule.when)
