"""The six patterns, one trigger at a time."""

from dataclasses import dataclass

from funkaudit.kb import model
from reference.conditions import holds, is_one_of, matches, occurs, swappable
from reference.truth import NO, UNKNOWN, YES, every, known, maybe, negated, some, unsure
from reference.world import Row, tied, within

FOR_EVER = float("inf")


@dataclass
class Case:
    row: Row
    breach: str
    decided: float  # when the breach was complete
    pending: bool = False


def judge(world, pattern, row):
    """The case that a trigger opens; None if the duty fell away."""
    match pattern:
        case model.Prohibition():
            return Case(row, holds(world, row, pattern.condition), row.time)
        case model.Precedence():
            search = model.Occurs(
                "earlier", pattern.requires, pattern.since, pattern.within, pattern.span, pattern.same_value
            )
            return Case(row, negated(occurs(world, row, search)), row.time)
        case model.Exclusion():
            return Case(row, _taken(world, pattern, row), row.time)
        case model.Recurrence():
            duty = Duty(world, row, pattern.span, pattern.every, (), pattern.until)
            return duty.case(*duty.first(pattern.expect), world.shows_all(pattern.expect))
    duty = Duty(world, row, pattern.span, pattern.within, pattern.before, pattern.released_by)
    if isinstance(pattern, model.Procedure):
        steps = [s.events for s in pattern.steps if not s.if_recorded or world.shows_all(s.events)]
        return duty.case(*duty.last_step(steps), all(map(world.shows_all, steps)))
    like = row if pattern.same_value else None
    done, met = duty.first(pattern.expect, like)
    met = maybe(met, swappable(world, row, world.before(row, pattern.span), pattern.expect, like))
    return duty.case(done, met, world.shows_all(pattern.expect))


class Duty:
    def __init__(self, world, trigger, span, limit, before, released_by):
        self.world, self.trigger, self.span, self.released_by = world, trigger, span, released_by
        self.limit, self.rows = world.limit(limit), world.after(trigger, span)
        self.closer = next((row for row in self.rows if is_one_of(world, row, before) == YES), None)

    def timely(self, row):
        if row is None:
            return NO
        in_order = maybe(known(not self.closer or row.at <= self.closer.at), tied(row, self.closer))
        pressed = row.first_press if row.first_press and row.first_press.at > self.trigger.at else row
        return every(in_order, within(self.trigger, pressed, self.limit))

    def first(self, events, like=None):
        """The first row that surely is one of the events, and whether any came in time."""
        found = {row: matches(self.world, row, events, like) for row in self.rows}
        first = next((row for row in found if found[row] == YES), None)
        return first, some(*(unsure(every(found[row], self.timely(row)), row is not first) for row in found))

    def last_step(self, steps):
        """As `first`, for the last of several steps, each of which is taken at the earliest chance."""
        world, sure, possible, doubts = self.world, self.trigger, self.trigger, []
        for events in steps:
            found = {row: is_one_of(world, row, events) for row in self.rows}
            sure = next((row for row in found if sure and row.at > sure.at and found[row] == YES), None)
            if possible and swappable(world, possible, world.before(possible, self.span), events):
                doubts.append(UNKNOWN)
            elif possible:
                possible = next((row for row in found if row.at > possible.at and found[row] != NO), None)
                doubts.append(found.get(possible, NO))
        return sure, some(self.timely(sure), every(*doubts, self.timely(possible)))

    def case(self, done, met, recorded):
        world, trigger, closer = self.world, self.trigger, self.closer
        due = FOR_EVER if self.limit is None else trigger.time + self.limit
        came = done and (not closer or done.at <= closer.at)
        releaser, released = self.first(self.released_by)
        if released == YES and (not done or releaser.at < done.at):
            return None
        if self.span == "run" and not came and (moved_on := world.next_run(trigger)):
            if moved_on.time <= due and (not closer or moved_on.at < closer.at):
                return None
            released = maybe(released, self.timely(moved_on) != NO)
        decided = min(due, closer.time if closer else FOR_EVER)
        if not came and not closer and due + trigger.slack >= world.end:
            return Case(trigger, NO, decided, pending=True)
        decisive = done if came else closer
        doubt = (
            not recorded
            or (not came and any(map(world.has_no_column, self.released_by)))
            or (decisive and decisive.means("SetByCentre"))
            or (self.span == "run" and not came and world.superseded(trigger))
            or world.blind_across(trigger, self.span)
        )
        return Case(trigger, unsure(every(negated(met), negated(released)), doubt), decided)


def intervals(world, pattern, starts):
    """The rows that open an interval of a recurrence, each with the trigger of its series."""
    opened = {start: start for start in starts}
    for row in world.rows:
        if row not in opened and is_one_of(world, row, pattern.expect) == YES:
            for other in [row, *world.before(row, pattern.span)]:
                if other in starts:
                    opened[row] = other
                if other in starts or is_one_of(world, other, pattern.until) != NO:
                    break
    return opened


def _taken(world, pattern, row):
    ends = []
    for rival in world.before(row, pattern.span):
        if rival.value == row.value and is_one_of(world, rival, pattern.trigger) == YES:
            letting_go = pattern.until + pattern.trigger
            later = (o for o in world.after(rival, "unit") if is_one_of(world, o, letting_go) != NO)
            if (end := next(later, None)) is None or end.at > row.at:
                ends.append(end)
    last = None if None in ends else max(ends, key=lambda end: end.at, default=None)
    return unsure(known(ends), not world.shows_all(pattern.until) or not row.value or tied(row, last))
