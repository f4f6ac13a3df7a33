"""Judges whether what was due came in time. Response, procedure and recurrence all end here."""

from dataclasses import dataclass

from ...kb.model import Events, Limit, Span
from ..reconstruct.rows import FAR_MS
from ..reconstruct.series import Mask, Positions, only_where, scalar, scalar_ms, smaller
from .conditions import select
from .context import RuleContext
from .judgement import Happened, Judgement, first_that_holds
from .reasons import Doubt, Unrecorded
from .selection import Candidates, Search
from .truth import Truth

_NO_LIMIT_MS = FAR_MS // 2
_STILL_AN_ANSWER_MS = 3_600_000


@dataclass(frozen=True, slots=True)
class Fulfilment:
    """The event that surely does what was due, those that might, and why the log may have missed it."""

    sure: Positions
    candidates: Candidates
    unrecorded: tuple[Unrecorded, ...]

    @staticmethod
    def by(context: RuleContext, events: Events, at: Positions, search: Search) -> "Fulfilment":
        selection = select(context, events)
        return Fulfilment(
            selection.nearest(at, search), selection.candidates(at, search), context.unrecorded(events)
        )


def judge_deadline(
    context: RuleContext,
    at: Positions,
    done: Fulfilment,
    *,
    within: Limit | None,
    before: Events,
    released_by: Events,
    span: Span,
) -> Judgement:
    timeline, never = context.timeline, context.timeline.never
    start = timeline.time[at]
    limit = _NO_LIMIT_MS if within is None else context.seconds(within) * 1000
    closer = select(context, before).nearest(at, Search(span))

    def in_time(event: Positions, *, lenient: bool) -> Mask:
        """Whether the event came within the limit, and not after the closing event."""
        in_order = (event <= closer) | timeline.tied(event, closer) if lenient else event <= closer
        if within is None:
            return in_order & (event < scalar(never))
        elapsed = timeline.elapsed(at, context.counted(at, event), lenient=lenient)
        return in_order & (elapsed <= scalar_ms(limit))

    def timely(deed: Fulfilment) -> Truth:
        truth = Truth.known(in_time(deed.sure, lenient=False))
        for reason, event in deed.candidates:
            truth = truth.maybe([reason], in_time(event, lenient=True))
        return truth

    release = Fulfilment.by(context, released_by, at, Search(span))
    met, released = timely(done), timely(release)
    dropped = released.sure & (release.sure < done.sure)
    came = (done.sure < scalar(never)) & (done.sure <= closer)
    if span == "run" and not came.all():  # a follow-up alarm takes the unit away from what it still owed
        next_run = only_where(~came, timeline.run_starts.following, at, never)
        dropped |= ~came & (next_run < closer) & (timeline.time[next_run] - start <= scalar_ms(limit))
        if timeline.slack is not None:
            released = released.maybe([Doubt.ROUNDING], ~came & in_time(next_run, lenient=True))

    closed = closer < scalar(never)
    pending = ~(came | closed | context.spans(at, limit))
    decisive = done.sure.zip_with(came, closer)
    breach = (~met & ~released & Truth.known(~pending)).unsure(done.unrecorded)
    if breach.possible.any():
        # The time at which the centre sets a status says nothing about when the crew reported it.
        breach = breach.unsure([Doubt.SET_BY_CENTRE], timeline.set_by_centre[decisive])
        breach = breach.unsure(_without_column(context, released_by), ~came)
        if span == "run":  # what was due may have been booked on a run that had already begun
            breach = breach.unsure([Doubt.OVERLAP], ~came & context.horizon.superseded(at))
        for reason, where in context.horizon.blind_across(span, at):
            breach = breach.unsure([reason], where)
    answered, overtaken = came, closed
    if span == "unit":  # what the unit does much later, or on another run, is no late answer to this
        delay = timeline.time[decisive] - start
        related = (delay <= limit + _STILL_AN_ANSWER_MS) & (timeline.run[decisive] == timeline.run[at])
        answered, overtaken = came & (met.possible | related), closed & ~came & (delay <= limit)
        decisive = decisive.zip_with(answered | overtaken, scalar(0))
    happened = first_that_holds(
        Happened.SILENT,
        (met.sure, Happened.IN_TIME),
        (answered, Happened.LATE),
        (overtaken, Happened.OVERTAKEN),
        (pending, Happened.OPEN),
    )
    return Judgement(
        at,
        breach,
        happened,
        evidence=(decisive,),
        pending=pending,
        dropped=dropped,
        limit_ms=None if within is None else limit,
        decided_ms=smaller(start + scalar_ms(limit), timeline.time[closer]),
    )


def _without_column(context: RuleContext, releasers: Events) -> list[Unrecorded]:
    """Statuses that end the duty, if a wide table has a column for none of them: the run may just have ended."""
    hidden = (context.unrecorded((moment,)) for moment in releasers if not context.could_show((moment,)))
    return [key for keys in hidden if all("=" in key for key in keys) for key in keys]
