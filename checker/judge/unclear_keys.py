"""Finds the breaches that depend on how a key next to a slip of the finger is read."""

from ...kb.model import Rule
from ..reconstruct.doubts import DataDoubt
from ..reconstruct.series import Mask, Positions
from .context import RuleContext
from .judgement import Judgement
from .sought import circumstances, meanings_of, missed
from .truth import Gaps


def near_unclear_keys(context: RuleContext, rule: Rule, judgement: Judgement) -> Gaps:
    found = (_as_circumstance(context, rule, judgement), _as_echo(context, rule, judgement))
    return tuple((DataDoubt.UNCLEAR_KEY, where) for where in found if where is not None)


def _as_circumstance(context: RuleContext, rule: Rule, judgement: Judgement) -> Mask | None:
    """A key that may be a slip convicts nobody by coming too early, or as the state that the unit is in."""
    timeline, at, corrections = context.timeline, judgement.at, context.reconstruction.corrections
    unclear, first_press, kinds = corrections.unclear, corrections.first_press, timeline.event_kinds
    if len(unclear):
        unclear = unclear.filter(kinds.mean(circumstances(rule), unclear) & timeline.states[unclear])
    if unclear.is_empty() or first_press is None:
        return None
    earlier = timeline.of_unit(unclear).preceding(at)
    # If the key that replaced it comes too early as well, it is all one which of them was meant.
    if too_early := meanings_of(getattr(rule.pattern, "before", ())):
        then = timeline.changes.following(unclear)
        both = kinds.mean(too_early, unclear) & kinds.mean(too_early, then)
        unclear = unclear.filter(~(both & (first_press[then] <= unclear)))
    return (timeline.run[earlier] == timeline.run[at]) | _in_time(context, judgement, unclear)


def _as_echo(context: RuleContext, rule: Rule, judgement: Judgement) -> Mask | None:
    """A key that seems only to undo a wrong one may be just what the rule asks for."""
    logged, echoes = context.reconstruction.logged, context.reconstruction.corrections.echoes
    if len(echoes):
        wanted = meanings_of(
            m for search in missed(rule) if search.direction == "later" for m in search.events
        )
        echoes = echoes.filter(logged.mean(wanted, echoes))
    return _in_time(context, judgement, echoes) if len(echoes) else None


def _in_time(context: RuleContext, judgement: Judgement, keys: Positions) -> Mask:
    """Whether the unit pressed one of the keys after the rule was set off, and before the breach was complete."""
    timeline, at, decided = context.timeline, judgement.at, judgement.decided_ms
    later = timeline.of_unit(keys).following(at)
    return timeline.run[later] == timeline.run[at] if decided is None else timeline.time[later] <= decided
