"""After one event, another is due."""

from ...kb.model import Response
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .scene import Scene
from .series import Positions


def judge_response(scene: Scene, pattern: Response, at: Positions) -> Judgement:
    done = Fulfilment.by(scene, pattern.expect, at, pattern.span, pattern.same_value)
    return judge_deadline(
        scene,
        at,
        done,
        within=pattern.within,
        before=pattern.before,
        released_by=pattern.released_by,
        span=pattern.span,
    )
