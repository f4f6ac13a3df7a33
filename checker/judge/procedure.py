"""After one event, several are due in order. Others may come between them."""

from dataclasses import replace

import polars as pl

from ...kb.model import Procedure
from ..reconstruct.series import Positions, filled, scalar
from .conditions import select
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .scene import Scene
from .selection import Search
from .truth import Gaps


def judge_procedure(scene: Scene, pattern: Procedure, at: Positions) -> Judgement:
    never, span = scene.timeline.never, pattern.span
    closer = select(scene, pattern.before).nearest(at, Search(span))
    sure = possible = last_taken = at
    missing_step = filled(0, len(at), pl.UInt8)
    all_taken = filled(True, len(at))
    doubts: Gaps = ()
    unrecorded: tuple[str, ...] = ()
    for number, step in enumerate(pattern.steps):
        if step.if_recorded and scene.unrecorded(step.events):
            continue
        selection = select(scene, step.events)
        unrecorded += scene.unrecorded(step.events)
        sure = selection.index(span).following(at, sure)
        if doubts or not selection.certain or scene.timeline.slack is not None:
            swapped = selection.swappable(possible, Search(span))
            following = selection.index(span, possible=True).following(at, possible)
            possible = possible.zip_with(swapped, following)
            doubts += tuple((reason, where & ~swapped) for reason, where in selection.gaps(following))
            doubts += (("rounding", swapped),)
        else:
            possible = sure
        missing_step = missing_step.zip_with(~all_taken, scalar(number, pl.UInt8))
        all_taken &= (sure < never) & (sure <= closer)
        last_taken = sure.zip_with(all_taken, last_taken)
    chances = [(reason, possible.set(~where, never)) for reason, where in doubts if where.any()]
    if scene.timeline.slack is not None:
        chances.append(("rounding", sure))
    done = Fulfilment(sure, chances, unrecorded)
    judgement = judge_deadline(
        scene,
        at,
        done,
        within=pattern.within,
        before=pattern.before,
        released_by=pattern.released_by,
        span=span,
    )
    return replace(judgement, step=missing_step, evidence=(*judgement.evidence, last_taken))
