"""After one event, another is due."""

from ...kb.model import Response
from ..reconstruct.series import Positions
from .conditions import select
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .scene import Scene
from .selection import Search


def judge_response(scene: Scene, pattern: Response, at: Positions) -> Judgement:
    search = Search(pattern.span, same_value=pattern.same_value)
    done = Fulfilment.by(scene, pattern.expect, at, search)
    if (swappable := select(scene, pattern.expect).swappable(at, search)).any():
        done.chances.append(("rounding", at.set(~swappable, scene.timeline.never)))
    return judge_deadline(
        scene,
        at,
        done,
        within=pattern.within,
        before=pattern.before,
        released_by=pattern.released_by,
        span=pattern.span,
    )
