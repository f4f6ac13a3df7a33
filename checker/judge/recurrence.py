"""From one event until another, something is due again and again."""

from dataclasses import replace

import polars as pl

from ...kb.model import Recurrence
from ..reconstruct.index import Index
from ..reconstruct.series import Positions
from .conditions import select
from .context import RuleContext
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .selection import Search


def judge_recurrence(context: RuleContext, pattern: Recurrence, starts: Positions) -> Judgement:
    """Each start, and each fulfilment while the series lasts, opens a new interval."""
    span, ending = pattern.span, select(context, pattern.until)
    fulfilments = select(context, pattern.expect).sure
    opener = Index(starts, context.timeline.groups(span)).preceding(fulfilments)
    lasting = (opener > 0) & (ending.index(span, possible=True).following(opener) > fulfilments)
    intervals = (
        pl.DataFrame(
            {
                "at": pl.concat([starts, fulfilments.filter(lasting)]),
                "start": pl.concat([starts, opener.filter(lasting)]),
            }
        )
        .unique("at", keep="first", maintain_order=True)
        .sort("at")
    )
    at = intervals["at"].rechunk()
    done = Fulfilment.by(context, pattern.expect, at, Search(span))
    judgement = judge_deadline(
        context, at, done, within=pattern.every, before=(), released_by=pattern.until, span=span
    )
    return replace(judgement, origin=starts.search_sorted(intervals["start"]))
