"""Turns a would-be breach into `unknown` where the data, rather than the crew, may be at fault."""

from collections.abc import Iterator

from ...kb.model import Occurs, Rule, parts_of
from ..logs.log import RowDoubt
from ..reconstruct.doubts import DataDoubt
from ..reconstruct.series import are_few, larger, smaller
from ..reconstruct.stretches import overlap
from ..reconstruct.windows import HOUR
from .context import RuleContext
from .excuses import missing_backbone
from .judgement import Happened, Judgement
from .other_centre import with_another_centre
from .reasons import Doubt
from .sought import missed
from .truth import Gap, Truth
from .unclear_keys import near_unclear_keys

_AFTERMATH = 3 * HOUR  # for so long, what an incident's log lacks may bear on a duty


def doubted(context: RuleContext, rule: Rule, breach: Truth, judgement: Judgement) -> Truth:
    if are_few(suspect := breach.possible):
        return doubted(context, rule, breach.filter(suspect), judgement.filter(suspect)).spread(suspect)
    for doubts in (_of_rows, _of_blackouts, _of_earlier_mission, near_unclear_keys, with_another_centre):
        for reason, where in doubts(context, rule, judgement):
            if reason not in context.ruled_out:
                breach = breach.unsure([reason], where)
    return breach.unsure(missing_backbone(context, rule))


def _of_rows(context: RuleContext, rule: Rule, judgement: Judgement) -> Iterator[Gap]:
    for doubt in RowDoubt:
        runs = context.timeline.listed("doubt", doubt)
        if runs is None or (doubt == RowDoubt.OUT_OF_ORDER and rule.is_hint):  # which the hints point out
            continue
        doubtful = runs[judgement.at]
        if doubt == RowDoubt.SNAPSHOTS:  # they miss changes, but a change that they show has its true time
            doubtful &= judgement.happened != int(Happened.LATE)
        yield doubt, doubtful
    for reason, events in context.reconstruction.doubted.items():
        yield reason, events[judgement.at]
    if judgement.decided_ms is None:
        yield DataDoubt.BOOKED_AT_ARRIVAL, context.reconstruction.unheralded[judgement.at]


def _of_blackouts(context: RuleContext, rule: Rule, judgement: Judgement) -> Iterator[Gap]:
    if not context.reconstruction.blackouts:
        return
    timeline, at, decided = context.timeline, judgement.at, judgement.decided_ms
    now = timeline.time[at]
    start = larger(timeline.time[timeline.incident[at]], now - _AFTERMATH)
    # The unit's state may date from before the stretch. An alarm is owed its answer in any state.
    known = timeline.changes.preceding(at)
    start = smaller(start, timeline.time[known].zip_with((known > 0) & ~timeline.alarms[at], now))
    end = now if decided is None else decided
    if decided is None and any(search.direction == "later" for search in parts_of(rule, Occurs)):
        end = smaller(timeline.time[timeline.changes.following(at)], now + _AFTERMATH)
    for reason, stretches in context.reconstruction.blackouts.items():
        yield reason, overlap(stretches, start, end)


def _of_earlier_mission(context: RuleContext, rule: Rule, judgement: Judgement) -> Iterator[Gap]:
    """What a crew did while its run was still another kind of mission need not fit the present one."""
    if rule.mission_scope and any(search.direction == "earlier" for search in missed(rule)):
        runs = context.timeline.runs
        alarm = runs.table["alarm"][runs.place[judgement.at]]
        yield Doubt.MISSION, (alarm > 0) & ~context.missions.includes(rule.mission_scope, alarm).possible
