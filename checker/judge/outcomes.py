"""Evaluates one rule by itself."""

from dataclasses import dataclass
from typing import assert_never

import polars as pl

from ...kb import model
from ...kb.model import Rule
from ..reconstruct.series import Mask, Positions, filled, scalar
from .applicability import triggers
from .context import RuleContext
from .doubts import doubted
from .exclusion import judge_exclusion
from .judgement import Judgement
from .precedence import judge_precedence
from .procedure import judge_procedure
from .prohibition import judge_prohibition
from .reasons import Doubt
from .recurrence import judge_recurrence
from .response import judge_response
from .truth import Gaps, Truth

# In order of weight: where a rule is reported once per run, the heaviest verdict stands.
OUTCOMES = ("met", "pending", "unknown", "violated")
MET, PENDING, UNKNOWN, VIOLATED = range(4)


@dataclass(frozen=True, slots=True)
class Outcomes:
    judgement: Judgement
    outcome: pl.Series
    gaps: Gaps
    reported: Mask


def outcomes_of(context: RuleContext, rule: Rule) -> Outcomes | None:
    if (triggered := triggers(context, rule)) is None:
        return None
    at, applies = triggered
    judgement = _judge(context, rule.pattern, at)
    applies = applies if judgement.origin is None else applies.gather(judgement.origin)
    breach = judgement.breach & applies
    if breach.possible.any():
        breach = doubted(context, rule, breach, judgement)
    outcome = _outcome(breach, judgement.pending)
    reported = _worth_reporting(rule, outcome)
    if rule.unit_scope and not applies.sure.all():  # a unit meets no rule that may be for others
        reported &= context.unit_types.includes(rule.unit_scope, judgement.at).sure | ~is_outcome(
            outcome, MET
        )
    if judgement.dropped is not None:
        reported &= ~judgement.dropped
    return Outcomes(judgement, outcome, breach.gaps, reported) if reported.any() else None


def is_outcome(outcome: pl.Series, which: int) -> Mask:
    return outcome == scalar(which, pl.UInt8)


def _judge(context: RuleContext, pattern: model.Pattern, at: Positions) -> Judgement:
    match pattern:
        case model.Response():
            return judge_response(context, pattern, at)
        case model.Procedure():
            return judge_procedure(context, pattern, at)
        case model.Recurrence():
            return judge_recurrence(context, pattern, at)
        case model.Precedence():
            return judge_precedence(context, pattern, at)
        case model.Prohibition():
            return judge_prohibition(context, pattern, at)
        case model.Exclusion():
            return judge_exclusion(context, pattern, at)
    assert_never(pattern)


def _outcome(breach: Truth, pending: Mask | None) -> pl.Series:
    outcome = breach.possible.cast(pl.UInt8) * scalar(UNKNOWN, pl.UInt8) + breach.sure.cast(pl.UInt8)
    for waiting in (pending, *(where for reason, where in breach.gaps if reason == Doubt.LOG_END)):
        if waiting is not None:
            outcome = outcome.zip_with(~waiting, scalar(PENDING, pl.UInt8))
    return outcome


def _worth_reporting(rule: Rule, outcome: pl.Series) -> Mask:
    """A hint that might apply is noise, and a plausibility check is no duty that one could meet."""
    if rule.is_hint:
        return is_outcome(outcome, VIOLATED)
    return ~is_outcome(outcome, UNKNOWN) if rule.severity == "hint" else filled(True, len(outcome))
