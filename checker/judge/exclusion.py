"""Only one unit at a time may hold something, such as the gateway of a talkgroup."""

import polars as pl

from ...kb.model import Exclusion
from ..reconstruct.series import Positions, smaller
from .conditions import select
from .judgement import Course, Judgement, courses
from .scene import Scene
from .selection import Search
from .truth import Truth


def judge_exclusion(scene: Scene, pattern: Exclusion, at: Positions) -> Judgement:
    timeline = scene.timeline
    taking, ending = select(scene, pattern.trigger), select(scene, pattern.until)
    starts = taking.possible
    # A unit lets go when it says so, or when it takes the same or another value anew.
    ends = smaller(*(events.nearest(starts, Search("unit"), possible=True) for events in (ending, taking)))
    stride = timeline.never + 1
    holdings = pl.DataFrame(
        {
            "group": timeline.groups(pattern.span, same_value=True)[starts],
            "start": starts,
            "holding": (ends.cast(pl.Int64) * stride + starts) * taking.includes(starts).sure,
        }
    )
    # Of the earlier holdings, the one that lasts longest is still open if any is.
    longest = holdings.select("start", pl.col("holding").cum_max().shift().over("group"))
    rival = (
        at.to_frame("start")
        .join(longest, on="start", how="left", maintain_order="left")["holding"]
        .fill_null(0)
    )
    taken = rival // stride > at
    holder = (rival % stride).cast(pl.UInt32).zip_with(taken, at - at)
    breach = Truth.known(taken).unsure(scene.unrecorded(pattern.until))
    breach = breach.unsure(["group"], timeline.unnamed[at])
    breach = breach.unsure(["rounding"], timeline.tied(at, (rival // stride).cast(pl.UInt32)))
    return Judgement(at, breach, courses(Course.ALLOWED, (taken, Course.CONFLICT)), (holder,))
