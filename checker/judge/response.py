"""After one event, another is due."""

from ...kb.model import Response
from ..reconstruct.series import Positions
from .conditions import select
from .context import RuleContext
from .deadline import Fulfilment, judge_deadline
from .judgement import Judgement
from .reasons import Doubt
from .selection import Search


def judge_response(context: RuleContext, pattern: Response, at: Positions) -> Judgement:
    search = Search(pattern.span, same_value=pattern.same_value)
    done = Fulfilment.by(context, pattern.expect, at, search)
    if (swappable := select(context, pattern.expect).swappable(at, search)).any():
        done.candidates.append((Doubt.ROUNDING, at.set(~swappable, context.timeline.never)))
    return judge_deadline(
        context,
        at,
        done,
        within=pattern.within,
        before=pattern.before,
        released_by=pattern.released_by,
        span=pattern.span,
    )
