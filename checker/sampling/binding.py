"""Which rules may bind an incident's units, as far as the log and the reasoner can tell."""

from typing import NamedTuple

from msgspec.structs import replace

from ...kb import model
from ...kb.model import Condition, Events, Rule
from ..judge.applicability import scope_of
from ..judge.facts import from_parts
from ..judge.reasons import REPEATS
from .incident import Incident, Unit


class Mentions(NamedTuple):
    """What a rule speaks of."""

    events: Events
    flags: set[str]
    unit_types: set[model.UnitIs]
    missions: set[model.MissionIs]


_mentions: dict[tuple[str, str], Mentions] = {}


def binding_rules(incident: Incident) -> list[Rule]:
    """The duties whose trigger the log shows, or might not show, for a unit that they may bind."""
    shown = {name: set[str]() for name in incident.units}
    for unit, event, value in incident.events.select("unit", "event", "value").unique().rows():
        shown[unit] |= incident.meanings(event, value, unit)

    def may_bind(rule: Rule, unit: Unit) -> bool:
        trigger = rule.pattern.trigger
        occurs = any(moment.meanings & shown[unit.name] for moment in trigger) or incident.unlogged(trigger)
        return bool(occurs) and _holds(incident, _scope(rule), unit) is not False

    return [
        rule
        for rule in incident.region.rules
        if rule.severity != "hint" and (REPEATS not in rule.needs or incident.recording.repeats)
        if any(may_bind(rule, unit) for unit in incident.units.values())
    ]


def open_scopes(incident: Incident, rule: Rule, unit: Unit) -> set[str]:
    """Which of unit_type and mission the rule needs to know better."""
    named = mentions(incident, rule)
    undecided = {
        column
        for column, tests in (("unit_type", named.unit_types), ("mission", named.missions))
        if any(_holds(incident, test, unit) is None for test in tests)
    }
    return undecided if undecided and _holds(incident, _scope(rule), unit) is None else set()


def mentions(incident: Incident, rule: Rule) -> Mentions:
    """Kept, since looking through a rule book takes longer than judging an incident by it."""
    key = (incident.kb.version, rule.id)
    if key not in _mentions:
        logic, scope = (rule.pattern, rule.when, rule.exceptions), _scope(rule)
        _mentions[key] = Mentions(
            tuple({moment.meanings: moment for moment in model.parts_of(logic, model.Moment)}.values()),
            {flagged.flag for flagged in model.parts_of(logic, model.Flagged)},
            set(model.parts_of(scope, model.UnitIs)),
            set(model.parts_of(scope, model.MissionIs)),
        )
    return _mentions[key]


def without_settled(incident: Incident, rule: Rule, unit: Unit) -> Rule:
    """To see what it still searches for: the parts that the run's type, mission and flags decide are blank."""

    def pruned(condition: Condition) -> Condition:
        if _holds(incident, condition, unit) is not None:
            return model.AtLeast(0, ())
        if isinstance(condition, model.Not):
            return model.Not(pruned(condition.part))
        if isinstance(condition, model.AtLeast):
            return model.AtLeast(condition.count, tuple(map(pruned, condition.parts)))
        return condition

    exceptions = tuple(replace(exception, when=pruned(exception.when)) for exception in rule.exceptions)
    return replace(rule, when=rule.when and pruned(rule.when), exceptions=exceptions)


def _scope(rule: Rule) -> Condition:
    exempt = (model.Not(exception.when) for exception in rule.exceptions if not exception.valid_from)
    given = (*scope_of(rule), *([rule.when] if rule.when else ()), *exempt)
    return model.AtLeast(len(given), given)


def _holds(incident: Incident, condition: Condition, unit: Unit) -> bool | None:
    """None where it depends on what happened, or on what the log does not say of the run."""
    match condition:
        case model.UnitIs() | model.MissionIs():
            notation = unit.unit_type if isinstance(condition, model.UnitIs) else unit.mission
            return {"inside": True, "outside": False}.get(incident.kb.membership(condition.scope, notation))
        case model.Flagged() if unit.all_flags or condition.flag in ("foreign", *unit.flags):
            return condition.flag in unit.flags
    return from_parts(condition, lambda part: _holds(incident, part, unit))
