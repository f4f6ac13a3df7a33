"""Conditions, one row at a time."""

from datetime import datetime

from funkaudit.kb import model
from reference.truth import NO, PENDING, UNKNOWN, YES, at_least, every, known, maybe, negated, some, unsure
from reference.world import STAGES, stage, tied, within


def is_one_of(world, row, events):
    def fits(moment):
        if not (row.meanings | row.might_mean) & moment.meanings:
            return NO
        if (row, moment.iri) not in world.remembered:
            world.remembered[row, moment.iri] = holds(world, row, moment.when)
        return unsure(world.remembered[row, moment.iri], not row.meanings & moment.meanings)

    return some(*map(fits, events))


def matches(world, row, events, like=None):
    """Whether the row is one of the events and, if `like` is given, has that row's value."""
    truth = is_one_of(world, row, events)
    if like is None or row.value == like.value:
        return truth
    return NO if row.value and like.value else unsure(truth)


def holds(world, row, condition):
    match condition:
        case None:
            return YES
        case model.AtLeast():
            truth = at_least(condition.count, [holds(world, row, part) for part in condition.parts])
        case model.Not():
            truth = negated(holds(world, row, condition.part))
        case model.UnitIs():
            truth = _inside(world, condition.scope, world.unit_type(row))
        case model.MissionIs():
            truth = _inside(world, condition.scope, world.mission(row))
        case model.RadioIs():
            truth = known(row.radio == condition.radio)
        case model.Flagged():
            truth = _flagged(world, row, condition.flag)
        case model.GroupIs():
            truth = known(condition.group in world.group_classes(row.value)) if row.value else UNKNOWN
        case model.EventIs():
            truth = is_one_of(world, row, condition.events)
        case model.InStatus():
            truth = _in_status(world, row, condition.events)
        case model.Repeats():
            truth = _repeats(world, row, condition.among)
        case model.Occurs():
            hidden_bound = not condition.seen_only and not world.shows_all(condition.bound)
            truth = unsure(occurs(world, row, condition), hidden_bound)
        case model.OthersBetween():
            truth = _others_between(world, row, condition)
        case model.Calendar():
            fits = {_on_calendar(world, row.time + way * row.slack, condition) for way in (-1, 0, 1)}
            truth = known(*fits) if len(fits) == 1 else UNKNOWN
    if isinstance(condition, model.MissionIs | model.Flagged) and condition.seen_only:
        truth = known(truth == YES)
    world.reached.add((type(condition).__name__, truth))
    return truth


def _inside(world, scope, notation):
    return {"inside": YES, "outside": NO, "unknown": UNKNOWN}[world.kb.membership(scope, notation)]


def _flagged(world, row, flag):
    run = world.around(row, "run")
    if flag == "out_of_order":
        return known(any(other.doubt == flag for other in run))
    if flag == "overlapping":
        work = [other for other in world.around(row, "unit") if other.means("Engaged")]
        start = next((other for other in work if other.run == row.run), None)
        left = [other for other in work if start and other.at < start.at][-1:]
        resumed = [other for last in left for other in work if other.run == last.run and other.at > last.at]
        return known(resumed and resumed[0].time > start.time)
    listed = known(any(flag in other.flags.split() for other in run))
    return maybe(listed, flag != "foreign" and not world.has("context"))


def _in_status(world, row, events):
    latest = next((other for other in world.before(row, "unit") if other.means("EffectiveStatus")), None)
    if latest is None:
        return UNKNOWN
    truth = maybe(is_one_of(world, latest, events), not world.shows_all(events))
    if not world.has("status"):
        return unsure(truth)
    usual = STAGES[stage(latest) + 1 : stage(row)] if None not in (stage(latest), stage(row)) else ()
    truth = unsure(truth, any(not world.records(s) for s in world.signals if s.meanings.intersection(usual)))
    return truth if world.has("repeats") or latest.run == row.run else maybe(unsure(truth))


def _repeats(world, row, among):
    doubts = [] if world.shows_all(among) and world.has("repeats") else [UNKNOWN]
    truth = NO
    for other in world.before(row, "unit"):
        if (found := is_one_of(world, other, among)) == YES:
            truth = known(other.value == row.value)
            break
        doubts += [found] * (found != NO)
    return some(*doubts) if doubts else truth


def _others_between(world, row, condition):
    def is_between(run, starts, ends):
        for start in run:
            found, moved_on = is_one_of(world, start, condition.start), world.next_run(start)
            ended = any(
                is_one_of(world, other, condition.end) in ends for other in run if other.at > start.at
            )
            if found in starts and not ended and not (moved_on and moved_on.at <= row.at):
                return True
            if found == YES:  # only a run's first start counts
                break
        return False

    rows, anything = world.before(row, "others")[::-1], (YES, UNKNOWN, PENDING)
    runs = [[other for other in rows if other.run == run] for run in {other.run for other in rows}]
    truth = known(any(is_between(run, [YES], anything) for run in runs))
    if truth == NO and any(is_between(run, anything, [YES]) for run in runs):
        found = [is_one_of(world, other, e) for other in rows for e in (condition.start, condition.end)]
        truth = PENDING if PENDING in found else UNKNOWN
    blind = world.blind_across(row, "others")
    truth = unsure(truth, blind or not world.shows_any(condition.end))
    return maybe(truth, blind or not world.shows_all(condition.start))


def _on_calendar(world, time, calendar):
    local = datetime.fromtimestamp(time / 1000, world.zone)
    second = local.hour * 3600 + local.minute * 60 + local.second
    start, end = calendar.from_second or 0, 86_400 if calendar.to_second is None else calendar.to_second
    return (
        (start <= second <= end if start <= end else second >= start or second <= end)
        and local.isoweekday() in (calendar.weekdays or range(8))
        and (local.day + 6) // 7 in (calendar.weeks or range(6))
        and local.month in (calendar.months or range(13))
    )


def swappable(world, row, other_side, events, like=None):
    """Whether only rounding may have put the nearest of the events on the other side of the row."""
    rows = [other for other in other_side if like is None or other.value == like.value]
    return tied(row, next((other for other in rows if is_one_of(world, other, events) != NO), None))


def occurs(world, row, search):
    earlier, limit = search.direction == "earlier", world.limit(search.within)
    look, look_back = (world.before, world.after) if earlier else (world.after, world.before)
    like = row if search.same_value else None
    wanted = {other: matches(world, other, search.events, like) for other in look(row, search.span)}
    way = look(row, "incident" if search.span == "others" else search.span)
    bounds = [is_one_of(world, other, search.bound) for other in way]
    stop = bounds.index(YES) if YES in bounds else len(way)
    first = next((other for other in wanted if wanted[other] == YES), None)
    chances = []
    for place, other in enumerate(way):
        if other is first and place <= stop and within(row, other, limit) == YES:
            chances.append(every(*map(negated, bounds[:place])))
        elif place <= stop or (not search.seen_only and tied(other, way[stop])):
            chances.append(unsure(every(wanted.get(other, NO), within(row, other, limit))))
    truth = some(*chances)
    if not search.seen_only:
        truth = maybe(truth, not world.shows_all(search.events) or world.blind_across(row, search.span))
        truth = maybe(truth, swappable(world, row, look_back(row, search.span), search.events, like))
    elif earlier or limit is None:
        return truth
    if earlier:
        inside_log = limit is not None and row.time - limit - row.slack >= world.start
        truth = maybe(truth, search.span == "run" and world.superseded(row))
        return maybe(truth, not (YES in bounds or inside_log or world.history_known(row)))
    passed = limit is not None and row.time + limit + row.slack < world.end
    return truth if YES in bounds or passed or world.is_over(row, search.span) else some(truth, PENDING)
