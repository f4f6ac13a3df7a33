"""An event is forbidden: always, or in some state or context."""

from ...kb.model import Prohibition
from ..reconstruct.series import Positions, filled
from .conditions import holds
from .context import RuleContext
from .judgement import Happened, Judgement, first_that_holds
from .truth import Truth


def judge_prohibition(context: RuleContext, pattern: Prohibition, at: Positions) -> Judgement:
    always = Truth.known(filled(True, len(at)))
    forbidden = always if pattern.condition is None else holds(context, pattern.condition, at, cited=True)
    happened = first_that_holds(Happened.ALLOWED, (forbidden.possible, Happened.FORBIDDEN))
    return Judgement(at, forbidden, happened, forbidden.witnesses)
