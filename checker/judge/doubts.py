"""Turns a would-be breach into `unknown` where the data, rather than the crew, may be at fault."""

from collections.abc import Iterable, Iterator

import polars as pl

from ...kb import model
from ...kb.model import Condition, Events, Occurs, Rule
from ..logs.log import DOUBTS
from ..reconstruct.away import AREA_ENTERED, AREA_LEFT, GROUP_SWITCHED
from ..reconstruct.series import Mask, larger, smaller
from ..reconstruct.stretches import overlap
from ..reconstruct.vocabulary import EFFECTIVE_STATUS
from ..reconstruct.windows import HOUR
from .excuses import missing_backbone
from .judgement import Course, Judgement
from .scene import Scene
from .truth import Truth

# What a unit and the centre in whose area it is say to each other. Statuses still reach its own.
_CONVERSATION = ("voice", "call_request", "instruction")
_CROSSING = (AREA_LEFT, AREA_ENTERED, GROUP_SWITCHED)
_AFTERMATH = 3 * HOUR  # for so long, what an incident's log lacks may bear on a duty


def doubted(scene: Scene, rule: Rule, breach: Truth, judgement: Judgement) -> Truth:
    for doubts in (_of_rows, _of_unclear_keys, _of_stretches):
        for reason, where in doubts(scene, rule, judgement):
            breach = breach.unsure([reason], where)
    return breach.unsure(missing_backbone(scene, rule))


def _of_rows(scene: Scene, rule: Rule, judgement: Judgement) -> Iterator[tuple[str, Mask]]:
    for doubt in DOUBTS:
        runs = scene.timeline.listed("doubt", doubt)
        if runs is None or (doubt == "out_of_order" and rule.region is None):  # which the hints point out
            continue
        doubtful = runs[judgement.at]
        if doubt == "snapshots":  # they miss changes, but a change that they show has its true time
            doubtful &= judgement.course != int(Course.LATE)
        yield doubt, doubtful
    for reason, events in scene.reconstruction.doubted.items():
        yield reason, events[judgement.at]
    if judgement.decided_ms is None:
        yield "booked_at_arrival", scene.reconstruction.unheralded[judgement.at]


def _of_unclear_keys(scene: Scene, rule: Rule, judgement: Judgement) -> Iterator[tuple[str, Mask]]:
    """A key that may be a slip also convicts nobody by coming too early, or as the state that the unit is in."""
    timeline, at, unclear = scene.timeline, judgement.at, scene.reconstruction.corrections.unclear
    if unclear.is_empty():
        return
    matters = timeline.meaning(_circumstances(rule)) & timeline.states
    unclear = unclear.filter(matters[unclear])
    if unclear.is_empty():
        return
    earlier = timeline.of_unit(unclear).preceding(at)
    # If the key that replaced it comes too early as well, it is all one which of them was meant.
    too_early = timeline.meaning(_meanings(getattr(rule.pattern, "before", ())))
    either = too_early[unclear] & too_early[timeline.changes.following(unclear)]
    later = timeline.of_unit(unclear.filter(~either)).following(at)
    run, decided = timeline.run, judgement.decided_ms
    in_time = run[later] == run[at] if decided is None else timeline.time[later] <= decided
    yield "unclear_key", (run[earlier] == run[at]) | in_time


def _circumstances(rule: Rule) -> set[str]:
    """The meanings that the rule looks for, besides what sets it off, meets it or releases from it."""
    pattern = rule.pattern
    limits = [getattr(pattern, name, ()) for name in ("before", "since", "condition")]
    parts = (rule.when, *(moment.when for moment in pattern.trigger), *limits)
    meanings = _meanings(model.parts_of(parts, model.Moment))
    return meanings | {EFFECTIVE_STATUS} if any(model.parts_of(parts, model.InStatus)) else meanings


def _meanings(moments: Iterable[model.Moment]) -> set[str]:
    return {meaning for moment in moments for meaning in moment.meanings}


def _of_stretches(scene: Scene, rule: Rule, judgement: Judgement) -> Iterator[tuple[str, Mask]]:
    timeline, at, found = scene.timeline, judgement.at, scene.reconstruction
    if not (found.blackouts or found.away):
        return
    now = timeline.time[at]
    if found.blackouts:
        start = larger(timeline.time[timeline.incident[at]], now - _AFTERMATH)
        if judgement.decided_ms is None:  # the unit's state may date from before the stretch
            known = timeline.changes.preceding(at)
            start = smaller(start, timeline.time[known].zip_with(known > 0, now))
        end = now if judgement.decided_ms is None else judgement.decided_ms
        for reason, stretches in found.blackouts.items():
            yield reason, overlap(stretches, start, end)
    if found.away and (searches := _conversation_missed(scene, rule)):
        start = end = now
        for search in searches:
            reach = _reach(scene, search, judgement)
            start, end = smaller(start, reach), larger(end, reach)
        yield "other_centre", found.away.during(at, start, end)


def _reach(scene: Scene, search: Occurs, judgement: Judgement) -> pl.Series:
    """The time up to which, or back to which, the search looks."""
    runs, earlier = scene.timeline.runs, search.direction == "earlier"
    if search.within is not None:
        return scene.timeline.time[judgement.at] + scene.seconds(search.within) * (-1000 if earlier else 1000)
    if not earlier and judgement.decided_ms is not None:
        return judgement.decided_ms
    return runs.table["start" if earlier else "end"][runs.place[judgement.at]]


def _conversation_missed(scene: Scene, rule: Rule) -> list[Occurs]:
    """The rule's searches that convict by not finding a message which another centre may have got."""
    pattern = rule.pattern
    occasions = (pattern.trigger, rule.when, pattern.since if isinstance(pattern, model.Precedence) else ())
    moments = model.parts_of(occasions, model.Moment)
    if rule.also_when_away or any(not moment.meanings.isdisjoint(_CROSSING) for moment in moments):
        return []  # the rule was written with the border in mind
    conditions = [*_absent(rule.when), *(s for e in rule.exceptions for s in _absent(model.Not(e.when)))]
    searches = [*_demanded(pattern), *(search for search in conditions if not search.seen_only)]
    return [search for search in searches if _is_conversation(scene, search.events)]


def _is_conversation(scene: Scene, events: Events) -> bool:
    signals = scene.vocabulary.signals_of(_meanings(events), scene.timeline.radios)
    return any(signal.channel in _CONVERSATION for signal in signals)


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
