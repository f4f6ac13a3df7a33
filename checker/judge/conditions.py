"""Evaluates conditions at events, and selects the events that a moment stands for."""

from typing import assert_never

import polars as pl

from ...kb import model
from ...kb.model import Condition, Events, Moment, Span, tr
from ..reconstruct.series import Positions, are_few, filled, marked, packed, places_in, scalar, smaller
from ..reconstruct.timeline import Timeline
from ..reconstruct.vocabulary import EFFECTIVE_STATUS
from . import facts
from .context import RuleContext
from .occurrence import may_yet_come, sighting
from .reasons import REPEATS, STATUSES, Doubt, Reason
from .selection import Search, Selection
from .truth import Truth, at_least

_ANY_STATUS = (Moment(EFFECTIVE_STATUS, tr("status"), frozenset([EFFECTIVE_STATUS])),)
_UNITS_LATEST = Search("unit", earlier=True)


def select(context: RuleContext, events: Events) -> Selection:
    key, known = tuple(moment.iri for moment in events), context.selections
    if key not in known:
        known[key] = _select(context, events)
    return known[key]


def _select(context: RuleContext, events: Events) -> Selection:
    timeline = context.timeline
    present = [moment for moment in events if not context.lacks((moment,))]
    if len(present) < len(events):
        return select(context, tuple(present))
    if len(events) > 1 and any(moment.when for moment in events):
        plain = tuple(moment for moment in events if not moment.when)
        parts = [select(context, plain), *(select(context, (moment,)) for moment in events if moment.when)]
        sure = _union(timeline, [part.sure for part in parts])
        possible = (
            sure
            if all(part.certain for part in parts)
            else _union(timeline, [part.possible for part in parts])
        )
        certain = Selection(timeline, sure, sure)
        doubts = [
            (r, at.filter(~certain.includes(at).sure)) for p in parts for r, at in p.doubts.items() if len(at)
        ]
        return Selection(timeline, sure, possible, _by_reason(timeline, doubts))
    meanings = {meaning for moment in events for meaning in moment.meanings}
    means = tuple(not kind.meanings.isdisjoint(meanings) for kind in timeline.kinds)
    might = tuple(
        m or not kind.might_mean.isdisjoint(meanings) for m, kind in zip(means, timeline.kinds, strict=True)
    )
    # Rules name the same events in many ways, and share their indexes.
    if (found := context.by_kinds.get((means, might))) is None:
        notes = tuple(a and not b for a, b in zip(might, means, strict=True))
        sure, noted = timeline.where_kind(means), timeline.where_kind(notes)
        possible = timeline.where_kind(might) if len(noted) else sure
        found = context.by_kinds[means, might] = Selection(timeline, sure, possible, {Doubt.NOTE: noted})
    if not events or events[0].when is None or found.possible.is_empty():
        return found
    at = found.possible
    truth = holds(context, events[0].when, at)
    if not found.certain:
        truth &= found.includes(at)
    doubts = [(reason, at.filter(where)) for reason, where in truth.gaps]
    return Selection(timeline, at.filter(truth.sure), at.filter(truth.possible), _by_reason(timeline, doubts))


def _by_reason(timeline: Timeline, doubts: list[tuple[Reason, Positions]]) -> dict[Reason, Positions]:
    return {reason: _union(timeline, [at for r, at in doubts if r == reason]) for reason in dict(doubts)}


def _union(timeline: Timeline, parts: list[Positions]) -> Positions:
    present = [part for part in parts if len(part)]
    if len(present) < 2:
        return (present or parts)[0]
    return timeline.positions.filter(marked(pl.concat(present), timeline.never + 1))


def holds(context: RuleContext, condition: Condition, at: Positions, cited: bool = False) -> Truth:
    """`cited` says that a finding will name the events that were looked at."""
    match condition:
        case model.AtLeast():
            return _at_least(context, condition, at, cited)
        case model.Not():
            return ~holds(context, condition.part, at, cited)
        case model.UnitIs():
            return context.unit_types.includes(condition.scope, at)
        case model.MissionIs():
            truth = context.missions.includes(condition.scope, at)
            return Truth.known(truth.sure) if condition.seen_only else truth
        case model.RadioIs():
            return facts.radio_is(context, condition.radio, at)
        case model.Flagged():
            truth = facts.flagged(context, condition.flag, at)
            return Truth.known(truth.sure) if condition.seen_only else truth
        case model.GroupIs():
            return facts.group_is(context, condition.group, at)
        case model.Calendar():
            return facts.on_calendar(context, condition, at)
        case model.EventIs():
            return select(context, condition.events).includes(at)
        case model.InStatus():
            return _in_status(context, condition, at)
        case model.Repeats():
            return _repeats(context, condition, at)
        case model.Occurs():
            return _occurs(context, condition, at, cited)
        case model.OthersBetween():
            return _others_between(context, condition, at)
    assert_never(condition)


def searches(condition: Condition) -> bool:
    """Whether it looks at other events, which costs far more than looking at the event itself."""
    if isinstance(condition, model.AtLeast):
        return any(map(searches, condition.parts))
    if isinstance(condition, model.Not):
        return searches(condition.part)
    return isinstance(
        condition, model.Occurs | model.OthersBetween | model.InStatus | model.Repeats | model.EventIs
    )


def _at_least(context: RuleContext, condition: model.AtLeast, at: Positions, cited: bool) -> Truth:
    if 1 < condition.count < len(condition.parts):
        return at_least(condition.count, [holds(context, part, at, cited) for part in condition.parts])
    any_will_do = condition.count == 1
    telling = [part for part in condition.parts if facts.settled(context, part) != (not any_will_do)]
    first, *others = sorted(telling, key=searches) or condition.parts[:1]
    truth = holds(context, first, at, cited)
    for part in others:
        if truth.sure.all() if any_will_do else not truth.possible.any():
            break
        open_question = ~truth.sure if any_will_do else truth.possible
        if searches(part) and are_few(open_question):
            answer = holds(context, part, at.filter(open_question), cited).spread(open_question)
        else:
            answer = holds(context, part, at, cited)
        truth = truth | answer if any_will_do else truth & answer
    return truth


def _occurs(context: RuleContext, condition: model.Occurs, at: Positions, cited: bool) -> Truth:
    wanted = select(context, condition.events)
    if condition.seen_only and wanted.possible.is_empty() and not (cited or may_yet_come(condition)):
        return Truth.known(filled(False, len(at)))
    truth = sighting(context, condition, wanted, select(context, condition.bound), at, cited)
    # Something that the log leaves out may have come in between.
    return truth if condition.seen_only else truth.unsure(context.unrecorded(condition.bound))


def _in_status(context: RuleContext, condition: model.InStatus, at: Positions) -> Truth:
    timeline = context.timeline
    latest = select(context, _ANY_STATUS).nearest(at, _UNITS_LATEST)
    truth = select(context, condition.events).includes(latest).shown_by(latest)
    truth = truth.maybe([Doubt.LOG_START], latest == scalar(0)).maybe(context.unrecorded(condition.events))
    if STATUSES not in context.recording.channels:
        return truth.unsure([STATUSES])
    for reason, where in facts.skipped_columns(context, latest, at):
        truth = truth.unsure([reason], where)
    if context.recording.repeats:
        return truth
    between_runs = timeline.run[latest] != timeline.run[at]  # a wide table shows nothing there
    return truth.unsure([REPEATS], between_runs).maybe([REPEATS], between_runs)


def _repeats(context: RuleContext, condition: model.Repeats, at: Positions) -> Truth:
    timeline, among = context.timeline, select(context, condition.among)
    latest = among.nearest(at, _UNITS_LATEST)
    values, _ = timeline.coded("value")
    truth = Truth.known(values[latest] == values[at]).shown_by(latest)
    for reason, part in among.doubtful.items():
        more_recent = part.nearest(at, _UNITS_LATEST) > latest
        truth = truth.unsure([reason], more_recent).maybe([reason], more_recent)
    hidden = (*context.unrecorded(condition.among), *[REPEATS] * (not context.recording.repeats))
    return truth.unsure(hidden).maybe(hidden)


def _others_between(context: RuleContext, condition: model.OthersBetween, at: Positions) -> Truth:
    timeline = context.timeline
    starting, ending = select(context, condition.start), select(context, condition.end)

    def others_open(lenient: bool) -> pl.Series:
        """Counted with the doubtful starts and without the doubtful ends, or the other way round."""
        starts = starting.possible if lenient else starting.sure
        starts = starts.filter(starting.index("run").preceding(starts) == 0)
        ends = ending.index("run", possible=not lenient).following(starts)
        ends = smaller(ends, timeline.run_starts.following(starts))

        def open_in(span: Span) -> pl.Series:
            """Earlier groups have as many ends as starts, so they cancel out."""
            group, base = timeline.groups(span).codes, timeline.never + 1
            keys = (packed(group[starts], events, base).sort() for events in (starts, ends))
            started, ended = (places_in(key, packed(group[at], at, base), "right") for key in keys)
            return started - ended

        return open_in("incident") > open_in("run")

    sure = others_open(lenient=False)
    possible = sure if starting.certain and ending.certain else others_open(lenient=True)
    truth = Truth(sure, possible)
    for reason, part in (*starting.doubtful.items(), *ending.doubtful.items()):
        concerned = part.nearest(at, Search("others", earlier=True)) > 0
        truth = truth.maybe([reason], possible & concerned)
    if not context.could_show(condition.end):
        truth = truth.unsure(context.unrecorded(condition.end))
    for reason, where in context.horizon.blind_across("others", at):
        truth = truth.unsure([reason], where).maybe([reason], where)
    return truth.maybe(context.unrecorded(condition.start))
