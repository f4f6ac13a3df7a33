"""Whether something occurred earlier or later than an event, and whether the log could have shown it."""

from ...kb.model import Occurs
from .scene import Scene, Selection
from .series import Mask, Positions, filled, larger, smaller
from .truth import Truth


def occurs(scene: Scene, condition: Occurs, wanted: Selection, bound: Selection, at: Positions) -> Truth:
    truth = sighting(scene, condition, wanted, bound, at)
    # Something that the log leaves out may have come in between.
    return truth if condition.seen_only else truth.unsure(scene.unrecorded(condition.bound))


def sighting(scene: Scene, condition: Occurs, wanted: Selection, bound: Selection, at: Positions) -> Truth:
    """As `occurs`, but taking the bounds that the log shows for all there are."""
    timeline, span, earlier = scene.timeline, condition.span, condition.direction == "earlier"
    tighter = larger if earlier else smaller
    # The search reaches as far as `wide` at most, and surely as far as `narrow`.
    wide, narrow = bound.preceding(at, span) if earlier else bound.following(at, span)
    stop, doubts = wide, wanted.doubts + bound.doubts
    bounded = stop > 0 if earlier else stop < timeline.never
    if condition.within is not None:
        limit, time = scene.seconds(condition.within) * 1000, timeline.time[at]
        slack = 0 if timeline.slack is None else timeline.slack[at]
        if earlier:
            reaches = [timeline.time.search_sorted(time - limit + s, "left") for s in (slack, -slack)]
        else:
            reaches = [timeline.time.search_sorted(time + limit - s, "right") - 1 for s in (slack, -slack)]
        narrow, wide = tighter(narrow, reaches[0]), tighter(wide, reaches[1])
        bounded |= time - limit >= scene.start_ms if earlier else time + limit + slack < scene.end_ms
        doubts += ("rounding",) * (timeline.slack is not None)

    nearest = (wanted.preceding if earlier else wanted.following)(at, span, condition.same_value)
    if span == "others":
        sure = _among_others(condition, wanted, at, narrow, possible=False)
        possible = _among_others(condition, wanted, at, wide, possible=True) if doubts else sure
    elif earlier:
        sure, possible = (nearest[0] > 0) & (nearest[0] >= narrow), (nearest[1] > 0) & (nearest[1] >= wide)
    else:
        sure = (nearest[0] < timeline.never) & (nearest[0] <= narrow)
        possible = (nearest[1] < timeline.never) & (nearest[1] <= wide)
    truth = Truth.between(sure, possible, doubts).shown_by(nearest[0].zip_with(sure, stop))
    if condition.seen_only or sure.all():
        return truth
    return _blind_spots(scene, condition, wanted, at, truth, bounded)


def _among_others(
    condition: Occurs, wanted: Selection, at: Positions, reach: Positions, *, possible: bool
) -> Mask:
    first, beyond = (
        (smaller(reach, at), at) if condition.direction == "earlier" else (at + 1, larger(reach, at) + 1)
    )
    in_incident, in_own_run = (
        wanted.index(span, possible=possible, same_value=condition.same_value).count(at, first, beyond)
        for span in ("incident", "run")
    )
    return in_incident > in_own_run


def _blind_spots(
    scene: Scene, condition: Occurs, wanted: Selection, at: Positions, truth: Truth, bounded: Mask
) -> Truth:
    """The reasons why an event that the log does not show may have occurred all the same."""
    timeline, span, earlier = scene.timeline, condition.span, condition.direction == "earlier"
    truth = truth.maybe(scene.unrecorded(condition.events))
    if span in ("incident", "others"):
        truth = truth.maybe(["incident"], ~timeline.numbered[at])
    if timeline.slack is not None and span != "others":
        _, across = (wanted.following if earlier else wanted.preceding)(at, span, condition.same_value)
        truth = truth.maybe(
            ["rounding"], (timeline.time[across] == timeline.time[at]) & (timeline.slack[at] > 0)
        )
    if earlier:
        if span == "run":  # the missing event may have been booked on the unit's next run
            truth = truth.maybe(["overlap"], timeline.run_starts.preceding(at) > timeline.run[at])
        return truth.maybe(["log_start"], ~bounded & ~timeline.history_known(at))
    if span == "run":
        over = timeline.run_over(at)
    else:
        over = timeline.incident_over(at) if span in ("incident", "others") else filled(False, len(at))
    return truth.maybe(["log_end"], ~bounded & ~over)
