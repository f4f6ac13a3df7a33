"""After one event, several are due in order. Others may come between them."""

from dataclasses import replace

import polars as pl

from ...kb.model import Procedure
from ..reconstruct.series import Positions, filled, scalar
from .conditions import select
from .context import RuleContext
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .reasons import Doubt, Unrecorded
from .selection import Search
from .truth import Gaps


def judge_procedure(context: RuleContext, pattern: Procedure, at: Positions) -> Judgement:
    never, span = context.timeline.never, pattern.span
    closer = select(context, pattern.before).nearest(at, Search(span))
    sure = possible = last_taken = at
    missing_step = filled(0, len(at), pl.UInt8)
    all_taken = filled(True, len(at))
    doubts: Gaps = ()
    unrecorded: tuple[Unrecorded, ...] = ()
    for number, step in enumerate(pattern.steps):
        if step.if_recorded and context.unrecorded(step.events):
            continue
        selection = select(context, step.events)
        unrecorded += context.unrecorded(step.events)
        sure = selection.index(span).following(sure)
        if doubts or not selection.certain or context.timeline.slack is not None:
            swapped = selection.swappable(possible, Search(span))
            following = selection.index(span, possible=True).following(possible)
            possible = possible.zip_with(swapped, following)
            doubts += tuple((reason, where & ~swapped) for reason, where in selection.gaps(following))
            doubts += ((Doubt.ROUNDING, swapped),)
        else:
            possible = sure
        missing_step = missing_step.zip_with(~all_taken, scalar(number, pl.UInt8))
        all_taken &= (sure < never) & (sure <= closer)
        last_taken = sure.zip_with(all_taken, last_taken)
    candidates = [(reason, possible.set(~where, never)) for reason, where in doubts if where.any()]
    if context.timeline.slack is not None:
        candidates.append((Doubt.ROUNDING, sure))
    done = Fulfilment(sure, candidates, unrecorded)
    judgement = judge_deadline(
        context,
        at,
        done,
        within=pattern.within,
        before=pattern.before,
        released_by=pattern.released_by,
        span=span,
    )
    return replace(judgement, step=missing_step, evidence=(*judgement.evidence, last_taken))
