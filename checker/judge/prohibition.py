"""An event is forbidden: always, or in some state or context."""

from ...kb.model import Prohibition
from ..reconstruct.series import Positions, filled
from .conditions import holds
from .judgement import Course, Judgement, courses
from .scene import Scene
from .truth import Truth


def judge_prohibition(scene: Scene, pattern: Prohibition, at: Positions) -> Judgement:
    always = Truth.known(filled(True, len(at)))
    forbidden = always if pattern.condition is None else holds(scene, pattern.condition, at)
    course = courses(Course.ALLOWED, (forbidden.possible, Course.FORBIDDEN))
    return Judgement(at, forbidden, course, forbidden.witnesses)
