"""Finds the breaches that rest on a message which another centre may have got."""

import polars as pl

from ...kb import model
from ...kb.model import Events, Occurs, Rule
from ..reconstruct.away import AREA_ENTERED, AREA_LEFT, GROUP_SWITCHED
from ..reconstruct.doubts import DataDoubt
from ..reconstruct.series import larger, smaller
from .context import RuleContext
from .judgement import Judgement
from .sought import meanings_of, missed
from .truth import Gaps

# What a unit and the centre in whose area it is say to each other. Statuses still reach its own.
_CONVERSATION = ("voice", "call_request", "instruction")
_CROSSING = (AREA_LEFT, AREA_ENTERED, GROUP_SWITCHED)


def with_another_centre(context: RuleContext, rule: Rule, judgement: Judgement) -> Gaps:
    away = context.reconstruction.away
    if not away or _minds_the_border(rule):
        return ()
    searches = [search for search in missed(rule) if _is_conversation(context, search.events)]
    start = end = context.timeline.time[judgement.at]
    for search in searches:
        reach = _reach(context, search, judgement)
        start, end = smaller(start, reach), larger(end, reach)
    return ((DataDoubt.OTHER_CENTRE, away.during(judgement.at, start, end)),) if searches else ()


def _minds_the_border(rule: Rule) -> bool:
    pattern = rule.pattern
    occasions = (pattern.trigger, rule.when, pattern.since if isinstance(pattern, model.Precedence) else ())
    return rule.also_when_away or not meanings_of(model.parts_of(occasions, model.Moment)).isdisjoint(
        _CROSSING
    )


def _is_conversation(context: RuleContext, events: Events) -> bool:
    signals = context.vocabulary.signals_of(meanings_of(events), context.timeline.radios)
    return any(signal.channel in _CONVERSATION for signal in signals)


def _reach(context: RuleContext, search: Occurs, judgement: Judgement) -> pl.Series:
    """The time up to which, or back to which, the search looks."""
    runs, earlier = context.timeline.runs, search.direction == "earlier"
    if search.within is not None:
        return context.timeline.time[judgement.at] + context.seconds(search.within) * (
            -1000 if earlier else 1000
        )
    if not earlier and judgement.decided_ms is not None:
        return judgement.decided_ms
    return runs.table["start" if earlier else "end"][runs.place[judgement.at]]
