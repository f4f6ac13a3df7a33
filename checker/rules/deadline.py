"""Judges whether what was due came in time. Response, procedure and recurrence all end here."""

from dataclasses import dataclass

import polars as pl

from ...kb.model import Events, Limit, Span
from .conditions import select
from .judgement import Course, Judgement, courses
from .scene import Scene
from .series import Mask, Positions, larger, smaller
from .timeline import FAR_MS
from .truth import Truth
from .vocabulary import SET_BY_CENTRE

_NO_LIMIT_MS = FAR_MS // 2


@dataclass(frozen=True, slots=True)
class Fulfilment:
    """The event that surely does what was due, the first that might, and why the log may have missed it."""

    sure: Positions
    possible: Positions
    doubts: tuple[str, ...]
    unrecorded: tuple[str, ...]

    @staticmethod
    def by(scene: Scene, events: Events, at: Positions, span: Span, same_value: bool = False) -> "Fulfilment":
        selection = select(scene, events)
        return Fulfilment(
            *selection.following(at, span, same_value), selection.doubts, scene.unrecorded(events)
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
    closer, _ = select(scene, before).following(at, span)

    def timely(sure: Positions, possible: Positions, doubts: tuple[str, ...]) -> Truth:
        """Whether the event came within the limit, and not after the closing event."""

        def in_time(event: Positions, rounding: int) -> Mask:
            delay = timeline.time[event] - start
            if timeline.slack is not None:
                delay = delay + larger(timeline.slack[at], timeline.slack[event]) * rounding
            return (delay <= limit) & (event <= closer)

        surely = in_time(sure, 1)
        truth = Truth.known(surely)
        if timeline.slack is not None:
            same_minute = (timeline.time[sure] == timeline.time[closer]) & (timeline.slack[sure] > 0)
            truth = truth.maybe(["rounding"], in_time(sure, -1) | same_minute)
        return truth.maybe(doubts, in_time(possible, -1) & (possible < sure)) if doubts else truth

    met = timely(done.sure, done.possible, done.doubts)
    releasing = select(scene, released_by)
    releaser, possible_releaser = releasing.following(at, span)
    released = timely(releaser, possible_releaser, releasing.doubts)
    dropped = released.sure & (releaser < done.sure)
    came = (done.sure < never) & (done.sure <= closer)
    if span == "run":  # a follow-up alarm takes the unit away from what it still owed
        next_run = timeline.run_starts.following(at)
        dropped |= ~came & (next_run < closer) & (timeline.time[next_run] - start <= limit)

    closed = closer < never
    overdue = start + limit + (0 if timeline.slack is None else timeline.slack[at]) < scene.end_ms
    pending = ~(came | closed | overdue)
    decisive = done.sure.zip_with(came, closer)
    breach = (~met & ~released & Truth.known(~pending)).unsure(done.unrecorded)
    if breach.possible.any():
        # The time at which the centre sets a status says nothing about when the crew reported it.
        by_hand = [SET_BY_CENTRE in word.meanings for word in timeline.words]
        breach = breach.unsure(["set_by_centre"], pl.Series(by_hand)[timeline.word[decisive]])
        if span == "incident":
            breach = breach.unsure(["incident"], ~timeline.numbered[at])
    course = courses(
        Course.SILENT,
        (met.sure, Course.IN_TIME),
        (came, Course.LATE),
        (closed, Course.OVERTAKEN),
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
