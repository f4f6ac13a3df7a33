"""What must hold between the verdicts on a log and on a variant of it. Each claim returns its counter-examples."""

from dataclasses import replace
from datetime import datetime, timedelta

from msgspec import Struct, structs

from funkaudit.checker.judge.excuses import excuses
from funkaudit.kb import model
from reference.world import World
from support.scenarios import KB, checked


def unfiltered(rules):
    """`fa:yieldsTo` and `fa:oncePer` only choose which of several true violations is reported."""
    return [structs.replace(rule, yields_to=(), once_per=None) for rule in rules]


def verdicts(scenario, rules, earlier_by=timedelta()):
    """Outcomes by rule and event, under names that other rows do not change."""
    log = scenario.log()
    events = log.events.select("unit", "time", "event", "value", "incident").rows()
    return {
        (rule, unit, time - earlier_by, *what): outcome
        for rule, outcomes in checked(log, rules).items()
        for at, outcome in outcomes.items()
        for unit, time, *what in [events[at]]
    }


def violations(scenario, rules):
    return {key for key, outcome in verdicts(scenario, rules).items() if outcome == "violated"}


def _channel(row):
    return KB.channel_of(row["event"], row["value"])


def created_by_declaring_less(scenario, rules, records):
    return violations(replace(scenario, records=records), rules) - violations(scenario, rules)


def created_by_recording_less(scenario, rules, records):
    """New violations, except those that go away once the rule's unseen excuses alone are put back."""
    reduced = replace(
        scenario, records=records, rows=[row for row in scenario.rows if _channel(row) in records]
    )
    created = violations(reduced, rules) - violations(scenario, rules)
    world = World(KB, scenario.log()) if created else None
    for rule in rules:
        if own := {key for key in created if key[0] == rule.id}:
            sparing = [
                row for row in _among(world, excuses(rule)) if not row.means("Alarm", "EffectiveStatus")
            ]
            back = _names(world, sparing + [row for row in world.rows if _parts_runs(world, row)])
            rows = [row for row in scenario.rows if _channel(row) in records or _name(row) in back]
            created -= own - violations(replace(reduced, rows=rows), [rule])
    return created


def _parts_runs(world, row):
    """Whether the row opens one of a unit's several runs, lends or ties numbers, or casts a doubt."""
    opens = row.run == row.at and any(other.run != row.run for other in world.around(row, "unit"))
    lends = row.number and any(other.number is None for other in world.after(row, "unit")[:1])
    states = [other for other in world.around(row, "unit") if other is row or other.means("Alarm", "Status")]
    beside = states[max(states.index(row) - 1, 0) : states.index(row) + 2]
    ties = row.means("Alarm") and len({other.number for other in world.around(row, "run")}) > 1
    return opens or lends or ties or any(other.doubted for other in beside)


def created_by_cutting(scenario, rules, end):
    """New violations, except those that the whole log has too once its late evidence is taken out."""
    kept, rest = ([row for row in scenario.rows if (row["time"] > end) == late] for late in (False, True))
    created = violations(replace(scenario, rows=kept, until=end), rules) - violations(scenario, rules)
    world = World(KB, scenario.log()) if created else None
    pressed = [row | {"event": row["event"].removeprefix("set_")} for row in rest]
    for rule in rules:
        if own := {key for key in created if key[0] == rule.id}:
            corrections = [row for row in world.rows if row.first_press]
            evidence = _names(world, _among(world, _awaited_without_limit(rule)) + corrections)
            rows = kept + [row for row in pressed if _name(row) not in evidence]
            created -= own & violations(replace(scenario, rows=rows), [rule])
    return created


def _parts(node):
    """Everything that a rule is made of."""
    yield node
    for part in (
        structs.astuple(node) if isinstance(node, Struct) else node if isinstance(node, tuple) else ()
    ):
        yield from _parts(part)


def _awaited_without_limit(rule):
    """What a rule looks for with `fa:later` and `fa:seenOnly`, and no `fa:withinSeconds`."""
    searches = [part for part in _parts(rule) if isinstance(part, model.Occurs) and part.direction == "later"]
    return [
        moment for search in searches if search.seen_only and not search.within for moment in search.events
    ]


def depends_on_the_date(rule):
    return any(isinstance(part, model.Calendar) and (part.weeks or part.months) for part in _parts(rule))


def _among(world, events):
    meanings = {meaning for moment in events for meaning in moment.meanings}
    return [row for row in world.rows if (row.meanings | row.might_mean) & meanings]


def _name(row):
    return row["unit"], row["time"], row["event"].removeprefix("set_")


def _names(world, rows):
    def local(row):
        return datetime.fromtimestamp(row.time / 1000, world.zone).replace(tzinfo=None)

    return {_name({"unit": row.unit, "time": local(row), "event": row.event}) for row in rows}
