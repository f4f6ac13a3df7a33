"""An event may come only after another."""

from ...kb.model import Occurs, Precedence
from ..reconstruct.series import Positions
from .conditions import select
from .context import RuleContext
from .judgement import Happened, Judgement, first_that_holds
from .occurrence import sighting


def judge_precedence(context: RuleContext, pattern: Precedence, at: Positions) -> Judgement:
    search = Occurs(
        "earlier", pattern.requires, pattern.since, pattern.within, pattern.span, pattern.same_value
    )
    preceded = sighting(
        context, search, select(context, pattern.requires), select(context, pattern.since), at, cited=True
    )
    happened = first_that_holds(Happened.UNPRECEDED, (preceded.sure, Happened.PRECEDED))
    return Judgement(at, ~preceded, happened, preceded.witnesses)
