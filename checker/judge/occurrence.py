"""Whether something occurred earlier or later than an event, and whether the log could have shown it."""

from functools import partial

import polars as pl

from ...kb.model import Occurs
from ..reconstruct.series import Mask, Positions, only_where, scalar, scalar_ms
from .context import RuleContext
from .reasons import Doubt
from .selection import Search, Selection
from .truth import Truth


def may_yet_come(condition: Occurs) -> bool:
    """Whether it has a time window that the end of the log can cut short."""
    return condition.direction == "later" and condition.within is not None


def sighting(
    context: RuleContext, condition: Occurs, wanted: Selection, bound: Selection, at: Positions, cited: bool
) -> Truth:
    """Whether it occurred, taking the bounds that the log shows for all there are."""
    timeline, earlier = context.timeline, condition.direction == "earlier"
    search = Search(condition.span, earlier, condition.same_value)
    for_bound = Search("incident" if condition.span == "others" else condition.span, earlier)
    limit = None if condition.within is None else context.seconds(condition.within) * 1000
    nothing, found = 0 if earlier else timeline.never, wanted.nearest(at, search)
    candidates = wanted.candidates(at, search)
    if condition.seen_only and not (cited or candidates):
        matters = _bound_matters(context, at, found, limit, earlier=earlier)
        if not matters.any():
            return Truth.known(matters)
        stop = only_where(matters, partial(bound.nearest, search=for_bound), at, nothing)
    else:
        stop = bound.nearest(at, for_bound)

    def reaches(event: Positions, *, lenient: bool) -> Mask:
        inside = event >= stop if earlier else event <= stop
        if lenient and not condition.seen_only:
            inside |= timeline.tied(event, stop)
        if limit is not None:
            inside &= _apart(context, at, event, earlier=earlier, lenient=lenient) <= scalar_ms(limit)
        return inside & (event != scalar(nothing))

    seen = reaches(found, lenient=False)
    truth = Truth.known(seen).shown_by(found.zip_with(seen, stop))
    for reason, part in bound.doubtful.items():
        between = only_where(seen, partial(part.nearest, search=for_bound), at, nothing)
        truth = truth.unsure([reason], between > found if earlier else between < found)
    if truth.sure.all():
        return truth
    for reason, event in candidates:
        truth = truth.maybe([reason], reaches(event, lenient=True))
    if condition.seen_only and not may_yet_come(condition):
        return truth
    bounded = stop != scalar(nothing)
    if limit is not None:
        bounded |= context.spans(at, limit, earlier=earlier)
    if condition.seen_only:  # the log has yet to show all of the time window
        return truth.maybe([Doubt.LOG_END], ~bounded & ~context.horizon.over(condition.span, at))
    return _blind_spots(
        context, condition, at, truth.maybe([Doubt.ROUNDING], wanted.swappable(at, search)), bounded
    )


def _apart(
    context: RuleContext, at: Positions, event: Positions, *, earlier: bool, lenient: bool
) -> pl.Series:
    return context.timeline.elapsed(*((event, at) if earlier else (at, event)), lenient=lenient)


def _bound_matters(
    context: RuleContext, at: Positions, found: Positions, limit: int | None, *, earlier: bool
) -> Mask:
    """Where something was found in time, or the log ends while it may yet come."""
    timeline = context.timeline
    matters = found != scalar(0 if earlier else timeline.never)
    if limit is None:
        return matters
    matters &= _apart(context, at, found, earlier=earlier, lenient=True) <= scalar_ms(limit)
    return matters if earlier else matters | ~context.spans(at, limit)


def _blind_spots(
    context: RuleContext, condition: Occurs, at: Positions, truth: Truth, bounded: Mask
) -> Truth:
    """The reasons why an event that the log does not show may have occurred all the same."""
    span = condition.span
    truth = truth.maybe(context.unrecorded(condition.events))
    for reason, where in context.horizon.blind_across(span, at):
        truth = truth.maybe([reason], where)
    if condition.direction == "earlier":
        if span == "run":  # the missing event may have been booked on the unit's next run
            truth = truth.maybe([Doubt.OVERLAP], context.horizon.superseded(at))
        return truth.maybe([Doubt.LOG_START], ~bounded & ~context.horizon.history_known(at))
    return truth.maybe([Doubt.LOG_END], ~bounded & ~context.horizon.over(span, at))
