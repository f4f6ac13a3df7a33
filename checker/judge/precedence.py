"""An event may come only after another."""

from ...kb.model import Occurs, Precedence
from ..reconstruct.series import Positions
from .conditions import select
from .judgement import Course, Judgement, courses
from .occurrence import sighting
from .scene import Scene


def judge_precedence(scene: Scene, pattern: Precedence, at: Positions) -> Judgement:
    search = Occurs(
        "earlier", pattern.requires, pattern.since, pattern.within, pattern.span, pattern.same_value
    )
    preceded = sighting(scene, search, select(scene, pattern.requires), select(scene, pattern.since), at)
    course = courses(Course.UNPRECEDED, (preceded.sure, Course.PRECEDED))
    return Judgement(at, ~preceded, course, preceded.witnesses)
