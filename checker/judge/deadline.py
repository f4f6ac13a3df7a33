"""Judges whether what was due came in time. Response, procedure and recurrence all end here."""

from dataclasses import dataclass

from ...kb.model import Events, Limit, Span
from ..reconstruct.rows import FAR_MS
from ..reconstruct.series import Mask, Positions, scalar, smaller
from .conditions import select
from .judgement import Course, Judgement, courses
from .scene import Scene
from .selection import Chances, Search
from .truth import Truth

_NO_LIMIT_MS = FAR_MS // 2
_STILL_AN_ANSWER_MS = 3_600_000


@dataclass(frozen=True, slots=True)
class Fulfilment:
    """The event that surely does what was due, those that might, and why the log may have missed it."""

    sure: Positions
    chances: Chances
    unrecorded: tuple[str, ...]

    @staticmethod
    def by(scene: Scene, events: Events, at: Positions, search: Search) -> "Fulfilment":
        selection = select(scene, events)
        return Fulfilment(
            selection.nearest(at, search), selection.chances(at, search), scene.unrecorded(events)
        )


def judge_deadline(
    scene: Scene,
    at: Positions,
    done: Fulfilment,
    *,
    within: Limit | None,
    before: Events,
    released_by: Events,
    span: Span,
) -> Judgement:
    timeline, never = scene.timeline, scene.timeline.never
    start = timeline.time[at]
    limit = _NO_LIMIT_MS if within is None else scene.seconds(within) * 1000
    closer = select(scene, before).nearest(at, Search(span))

    def in_time(event: Positions, *, lenient: bool) -> Mask:
        """Whether the event came within the limit, and not after the closing event."""
        in_order = (event <= closer) | timeline.tied(event, closer) if lenient else event <= closer
        return in_order & (timeline.distance(at, scene.counted(at, event), lenient=lenient) <= limit)

    def timely(deed: Fulfilment) -> Truth:
        truth = Truth.known(in_time(deed.sure, lenient=False))
        for reason, event in deed.chances:
            truth = truth.maybe([reason], in_time(event, lenient=True))
        return truth

    release = Fulfilment.by(scene, released_by, at, Search(span))
    met, released = timely(done), timely(release)
    dropped = released.sure & (release.sure < done.sure)
    came = (done.sure < never) & (done.sure <= closer)
    if span == "run":  # a follow-up alarm takes the unit away from what it still owed
        next_run = timeline.run_starts.following(at)
        dropped |= ~came & (next_run < closer) & (timeline.time[next_run] - start <= limit)
        if timeline.slack is not None:
            released = released.maybe(["rounding"], ~came & in_time(next_run, lenient=True))

    closed = closer < never
    overdue = start + limit + (0 if timeline.slack is None else timeline.slack[at]) < scene.end_ms
    pending = ~(came | closed | overdue)
    decisive = done.sure.zip_with(came, closer)
    breach = (~met & ~released & Truth.known(~pending)).unsure(done.unrecorded)
    if breach.possible.any():
        # The time at which the centre sets a status says nothing about when the crew reported it.
        breach = breach.unsure(["set_by_centre"], timeline.set_by_centre[decisive])
        breach = breach.unsure(_without_column(scene, released_by), ~came)
        if span == "run":  # what was due may have been booked on a run that had already begun
            breach = breach.unsure(["overlap"], ~came & scene.horizon.superseded(at))
        for reason, where in scene.horizon.blind_across(span, at):
            breach = breach.unsure([reason], where)
    answered, overtaken = came, closed
    if span == "unit":  # what the unit does much later, or on another run, is no late answer to this
        delay = timeline.time[decisive] - start
        related = (delay <= limit + _STILL_AN_ANSWER_MS) & (timeline.run[decisive] == timeline.run[at])
        answered, overtaken = came & (met.possible | related), closed & ~came & (delay <= limit)
        decisive = decisive.zip_with(answered | overtaken, scalar(0))
    course = courses(
        Course.SILENT,
        (met.sure, Course.IN_TIME),
        (answered, Course.LATE),
        (overtaken, Course.OVERTAKEN),
        (pending, Course.OPEN),
    )
    return Judgement(
        at,
        breach,
        course,
        evidence=(decisive,),
        pending=pending,
        dropped=dropped,
        limit_ms=None if within is None else limit,
        decided_ms=smaller(start + limit, timeline.time[closer]),
    )


def _without_column(scene: Scene, releasers: Events) -> list[str]:
    """Statuses that end the duty, if a wide table has a column for none of them: the run may just have ended."""
    hidden = (scene.unrecorded((moment,)) for moment in releasers if not scene.could_show((moment,)))
    return [key for keys in hidden if all("=" in key for key in keys) for key in keys]
