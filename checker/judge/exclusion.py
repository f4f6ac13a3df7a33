"""Only one unit at a time may hold something, such as the gateway of a talkgroup."""

import polars as pl

from ...kb.model import Exclusion
from ..reconstruct.series import Positions, packed, smaller, unpacked
from .conditions import select
from .context import RuleContext
from .judgement import Happened, Judgement, first_that_holds
from .reasons import Doubt
from .selection import Search
from .truth import Truth


def judge_exclusion(context: RuleContext, pattern: Exclusion, at: Positions) -> Judgement:
    timeline = context.timeline
    taking, ending = select(context, pattern.trigger), select(context, pattern.until)
    starts = taking.possible
    # A unit lets go when it says so, or when it takes the same or another value anew.
    ends = smaller(*(events.nearest(starts, Search("unit"), possible=True) for events in (ending, taking)))
    base = timeline.never + 1
    holdings = pl.DataFrame(
        {
            "group": timeline.groups(pattern.span, same_value=True).codes[starts],
            "start": starts,
            "holding": packed(ends, starts, base) * taking.includes(starts).sure,
        }
    )
    # Of the earlier holdings, the one that lasts longest is still open if any is.
    longest = holdings.select("start", pl.col("holding").cum_max().shift().over("group"))
    rival = (
        at.to_frame("start")
        .join(longest, on="start", how="left", maintain_order="left")["holding"]
        .fill_null(0)
    )
    let_go, took = unpacked(rival, base)
    taken = let_go > at
    holder = took.zip_with(taken, at - at)
    breach = Truth.known(taken).unsure(context.unrecorded(pattern.until))
    breach = breach.unsure([Doubt.GROUP], timeline.unnamed[at])
    breach = breach.unsure([Doubt.ROUNDING], timeline.tied(at, let_go))
    return Judgement(at, breach, first_that_holds(Happened.ALLOWED, (taken, Happened.CONFLICT)), (holder,))
