"""Whether a rule can be checked on a log, and at which events it applies."""

from datetime import datetime

from ...kb import model
from ...kb.model import Events, Rule
from ..logs.words.kinds import TEST_ALARM
from ..reconstruct.series import Positions, filled, looked_up
from ..reconstruct.vocabulary import EFFECTIVE_STATUS
from .conditions import holds, searches, select
from .context import RuleContext
from .facts import settled
from .reasons import Doubt
from .sought import meanings_of
from .truth import Truth


def missing_channels(context: RuleContext, rule: Rule) -> tuple[str, ...]:
    """What the log would have to record for the rule to be checkable."""
    missing = {need for need in rule.needs if not context.records(need)}
    for events in _indispensable(rule.pattern):
        if not context.could_show(events):
            missing.update(context.unrecorded(events))
    return tuple(sorted(missing))


def _indispensable(pattern: model.Pattern) -> list[Events]:
    match pattern:
        case model.Response():
            return [pattern.trigger, pattern.expect, () if pattern.within else pattern.before]
        case model.Procedure():
            steps = [step.events for step in pattern.steps if not step.if_recorded]
            return [
                pattern.trigger,
                *(steps or [pattern.steps[0].events]),
                () if pattern.within else pattern.before,
            ]
        case model.Recurrence():
            return [pattern.trigger, pattern.expect, pattern.until]
        case model.Precedence():
            return [pattern.trigger, pattern.requires]
    return [pattern.trigger]


def in_force_from(context: RuleContext, rule: Rule) -> datetime | None:
    dates = (rule.valid_from, None if rule.is_hint else context.region.valid_from)
    return max(filter(None, dates), default=None)


def in_force_until(context: RuleContext, rule: Rule) -> datetime | None:
    dates = (rule.valid_until, None if rule.is_hint else context.region.valid_until)
    return min(filter(None, dates), default=None)


def triggers(context: RuleContext, rule: Rule) -> tuple[Positions, Truth] | None:
    """The events at which the rule may apply, and whether it surely does. None if there are none."""
    if context.lacks(rule.pattern.trigger):
        return None
    if (open_tests := _open_tests(context, rule)) is None:
        return None
    timeline, selection = context.timeline, select(context, rule.pattern.trigger)
    # An entry that was not understood could be anything; starting every rule on it would only make noise.
    at = selection.possible
    if Doubt.NOTE in selection.doubtful:
        at = at.filter(looked_up([not kind.might_mean for kind in timeline.kinds], timeline.kind[at]))
    if timeline.set_by_centre.any() and not _also_after_set_status(context, rule):
        at = at.filter(~timeline.set_by_centre[at])
    if (left_out := context.reconstruction.left_out) is not None:
        tests = timeline.saying(lambda kind: kind.event == TEST_ALARM)[at] & (left_out[at] == TEST_ALARM)
        at = at.filter(tests | left_out[at].is_null())
    if (since := in_force_from(context, rule)) and context.milliseconds_at(since) > context.start_ms:
        at = at.filter(timeline.time[at] >= context.milliseconds_at(since))
    if end := in_force_until(context, rule):
        at = at.filter(timeline.time[at] < context.milliseconds_at(end))
    if at.is_empty():
        return None
    applies = Truth.known(filled(True, len(at))) if selection.certain else selection.includes(at)
    # Those that need no search come first, as each leaves fewer events for the next.
    for test in sorted(open_tests, key=_searches):
        applies &= _passes(context, rule, test, at)
        if not applies.possible.any():
            return None
        if not applies.possible.all():
            at, applies = at.filter(applies.possible), applies.filter(applies.possible)
    return at, applies


def _also_after_set_status(context: RuleContext, rule: Rule) -> bool:
    """A crew did not send it, and its time tells nothing. But the run's further statuses are owed all the same."""
    pattern = rule.pattern
    if isinstance(pattern, model.Response) and pattern.within is None and rule.responsible != "centre":
        signals = context.vocabulary.signals_of(meanings_of(pattern.expect), context.timeline.radios)
        return all(EFFECTIVE_STATUS in signal.meanings for signal in signals)
    return rule.responsible == "centre"


def _open_tests(context: RuleContext, rule: Rule) -> list[model.Condition | model.Exemption] | None:
    """All have to pass. Without those that plainly do; None if one plainly fails."""
    tests: list[model.Condition | model.Exemption] = []
    for test in (*scope_of(rule), *_conjuncts(rule.when), *rule.exceptions):
        if (passed := _settled(context, test)) is None:
            tests.append(test)
        elif not passed:
            return None
    return tests


def scope_of(rule: Rule) -> list[model.Condition]:
    """Whom it binds: the unit's type, the mission, and whether the unit is a visitor."""
    visiting = model.Flagged("foreign")
    scope: list[model.Condition | None] = [
        model.UnitIs(rule.unit_scope) if rule.unit_scope else None,
        model.MissionIs(rule.mission_scope) if rule.mission_scope else None,
        model.Not(visiting) if rule.audience == "home" else None,
        visiting if rule.audience == "visitors" else None,
    ]
    return [test for test in scope if test]


def _searches(test: model.Condition | model.Exemption) -> bool:
    return searches(test.when if isinstance(test, model.Exemption) else test)


def _conjuncts(condition: model.Condition | None) -> list[model.Condition]:
    if isinstance(condition, model.AtLeast) and condition.count == len(condition.parts):
        return [conjunct for part in condition.parts for conjunct in _conjuncts(part)]
    return [] if condition is None else [condition]


def _settled(context: RuleContext, test: model.Condition | model.Exemption) -> bool | None:
    if not isinstance(test, model.Exemption):
        return settled(context, test)
    exempt = settled(context, test.when)
    return None if exempt is None or (exempt and test.valid_from) else not exempt


def _passes(
    context: RuleContext, rule: Rule, test: model.Condition | model.Exemption, at: Positions
) -> Truth:
    if not isinstance(test, model.Exemption):
        return holds(context, test, at)
    exempt = holds(context, test.when, at)
    if test.valid_from:
        exempt &= Truth.known(context.timeline.time[at] >= context.milliseconds_at(test.valid_from))
    # A plausibility hint accuses nobody, so it stands unless its exception surely holds.
    return Truth.known(~exempt.sure) if rule.is_hint else ~exempt
