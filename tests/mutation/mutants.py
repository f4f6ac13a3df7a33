"""Small changes to a rule, each of which its examples should notice."""

from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from funkaudit.kb import model
from funkaudit.kb.model import CORE, Limit, Moment, Rule

STAND_INS = ("OnScene", "AssignmentAccepted", "PatientAboard", "AvailableAtStation", "CallRequest", "Report")


@dataclass(frozen=True)
class Mutant:
    kind: str
    change: str
    rule: Rule

    def __str__(self):
        return f"{self.rule.id}: {self.kind}: {self.change}"


def mutants(kb, rule) -> Iterator[Mutant]:
    for kind, change, fields in _of_pattern(kb, rule):
        yield Mutant(kind, change, replace(rule, pattern=replace(rule.pattern, **fields)))
    for field in ("unit_scope", "mission_scope"):
        if scope := getattr(rule, field):
            yield Mutant("scope", f"no {field}", replace(rule, **{field: None}))
            if wider := _next_wider(kb, scope):
                yield Mutant("scope", f"{field} widened to {_local(wider)}", replace(rule, **{field: wider}))
    for change, condition in _weakened(rule.when):
        yield Mutant("condition", f"when: {change}", replace(rule, when=condition))
    for exception, others in _each_without(rule.exceptions):
        yield Mutant("exception", f"without {_local(exception.iri)}", replace(rule, exceptions=others))


def _of_pattern(kb, rule):
    pattern = rule.pattern
    for field in ("within", "every"):
        for change, limit in _limits(kb, getattr(pattern, field, None)):
            yield "deadline", change, {field: limit}
    for field in ("expect", "requires"):
        for kind, change, events in _other_events(kb, rule, getattr(pattern, field, ())):
            yield kind, change, {field: events}
    steps = getattr(pattern, "steps", ())
    for number, step in enumerate(steps):
        if len(steps) > 1:
            yield "step", f"without step {number + 1}", {"steps": steps[:number] + steps[number + 1 :]}
        for kind, change, events in _other_events(kb, rule, step.events):
            changed = (*steps[:number], replace(step, events=events), *steps[number + 1 :])
            yield kind, f"step {number + 1} {change}", {"steps": changed}
    for field, kind in (
        ("before", "closer"),
        ("since", "closer"),
        ("until", "closer"),
        ("released_by", "releaser"),
    ):
        for moment, others in _each_without(getattr(pattern, field, ())):
            yield kind, f"without {moment.label.en}", {field: others}
    for change, condition in _weakened(getattr(pattern, "condition", None)):
        yield "condition", f"forbiddenWhen: {change}", {"condition": condition}


def _limits(kb, limit):
    """A regulation's figure has to be right to the second; a figure of ours, within a factor of two."""
    if limit is None:
        return
    if limit.seconds:
        yield "a second more", replace(limit, seconds=limit.seconds + 1)
        yield "a second less", replace(limit, seconds=limit.seconds - 1)
        if limit.parameters:
            yield "no tolerance", Limit(limit.seconds)
    if ours := sum(kb.parameters[name].seconds for name in limit.parameters):
        yield "parameter doubled", Limit(limit.seconds + ours * 2)
        yield "parameter halved", Limit(limit.seconds + ours // 2)


def _other_events(kb, rule, events):
    if not events:
        return
    wanted = {meaning for moment in events for meaning in moment.meanings}
    signals = kb.signals + (kb.region(rule.region).signals if rule.region else ())
    covered = {
        meaning for signal in signals if signal.meanings & wanted for meaning in signal.meanings
    } | wanted
    other = next((CORE + name for name in STAND_INS if CORE + name not in covered), CORE + "Alarm")
    yield (
        "expected event",
        f"replaced by {_local(other)}",
        (Moment(other, kb.labels[other], frozenset([other])),),
    )
    for moment, others in _each_without(events):
        if others and not _taken_in(signals, moment, others):
            yield "alternative", f"without {moment.label.en}", others


def _taken_in(signals, moment, others):
    """A rule asks for a situation report but lets any report pass. Without the first, it is the same rule."""
    passing = {
        meaning for other in others if other.tolerated and not other.when for meaning in other.meanings
    }
    return bool(passing) and all(s.meanings & passing for s in signals if s.meanings & moment.meanings)


def _weakened(condition):
    """Without the condition or, where it is a list, without each of its parts."""
    if isinstance(condition, model.AtLeast) and len(condition.parts) > 1:
        all_of = condition.count == len(condition.parts)
        for number, (_, others) in enumerate(_each_without(condition.parts), start=1):
            yield f"without part {number}", model.AtLeast(condition.count - all_of, others)
    elif condition is not None:
        yield "dropped", None


def _next_wider(kb, iri):
    """Among the classes that rules use, the smallest that takes in a type which this one shuts out."""
    scope = kb.scopes[iri]
    wider = [s for s in kb.scopes.values() if s.inside > scope.inside and s.inside & scope.outside]
    return min(wider, key=lambda s: (len(s.inside), s.iri)).iri if wider else None


def _each_without(items):
    return [(item, items[:number] + items[number + 1 :]) for number, item in enumerate(items)]


def _local(iri):
    return iri.rpartition("#")[2]
