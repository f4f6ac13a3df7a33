"""What a rule looks for, and whether finding it or missing it speaks against the unit."""

from collections.abc import Iterable, Iterator

from ...kb import model
from ...kb.model import Condition, Occurs, Rule
from ..reconstruct.vocabulary import EFFECTIVE_STATUS


def meanings_of(moments: Iterable[model.Moment]) -> set[str]:
    return {meaning for moment in moments for meaning in moment.meanings}


def circumstances(rule: Rule) -> set[str]:
    """The meanings that the rule looks for, besides what sets it off, meets it or releases from it."""
    pattern = rule.pattern
    limits = [getattr(pattern, name, ()) for name in ("before", "since", "condition")]
    parts = (rule.when, *(moment.when for moment in pattern.trigger), *limits)
    meanings = meanings_of(model.parts_of(parts, model.Moment))
    return meanings | {EFFECTIVE_STATUS} if any(model.parts_of(parts, model.InStatus)) else meanings


def missed(rule: Rule) -> list[Occurs]:
    """The searches that convict by finding nothing."""
    conditions = [*_absent(rule.when), *(s for e in rule.exceptions for s in _absent(model.Not(e.when)))]
    return [*_demanded(rule.pattern), *(search for search in conditions if not search.seen_only)]


def _demanded(pattern: model.Pattern) -> Iterator[Occurs]:
    match pattern:
        case model.Response() | model.Recurrence():
            yield Occurs("later", pattern.expect)
        case model.Procedure():
            yield from (Occurs("later", step.events) for step in pattern.steps)
        case model.Precedence():
            yield Occurs("earlier", pattern.requires, within=pattern.within)
        case model.Prohibition():
            yield from _absent(pattern.condition)


def _absent(condition: Condition | None, *, negated: bool = False) -> Iterator[Occurs]:
    """The searches that help to make the condition true by finding nothing."""
    match condition:
        case model.AtLeast():
            for part in condition.parts:
                yield from _absent(part, negated=negated)
        case model.Not():
            yield from _absent(condition.part, negated=not negated)
        case model.Occurs() if negated:
            yield condition
