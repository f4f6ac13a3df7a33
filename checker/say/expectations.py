"""What a duty asks for and by when, as data for programs."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from ...kb import model
from ...kb.model import Events, Limit, Moment, Rule, Signal
from ..judge.context import RuleContext
from ..reconstruct.vocabulary import Vocabulary
from .tables import MEANINGS

_STEPS = MEANINGS[: MEANINGS.index("Status")]
EXPECTATIONS = pl.Schema(
    {
        "expected": pl.List(pl.Struct(dict.fromkeys(("event", "value", "meaning"), pl.String))),
        "limit": pl.Struct({"seconds": pl.Int64, "source": pl.String, "tolerance_seconds": pl.Int64}),
    }
)


def limit_of(rule: Rule) -> Limit | None:
    if isinstance(rule.pattern, model.Prohibition | model.Exclusion):
        return None
    return rule.pattern.every if isinstance(rule.pattern, model.Recurrence) else rule.pattern.within


def due_events(rule: Rule, step: int) -> Events:
    """One of them is asked for. `step` is the first of a procedure that is missing."""
    return tuple(moment for moment in _accepted(rule.pattern, step) if not moment.tolerated)


def tolerates_others(rule: Rule, step: int) -> bool:
    return any(moment.tolerated for moment in _accepted(rule.pattern, step))


def _accepted(pattern: model.Pattern, step: int) -> Events:
    match pattern:
        case model.Procedure():
            return pattern.steps[step].events
        case model.Precedence():
            return pattern.requires
        case model.Response() | model.Recurrence():
            return pattern.expect
    return ()


def limit_as_data(context: RuleContext, rule: Rule) -> dict[str, Any] | None:
    if (limit := limit_of(rule)) is None:
        return None
    seconds, theirs = context.seconds(limit), 0 if rule.is_hint else limit.seconds
    source = "regulation" if theirs else "funkaudit"
    return {"seconds": seconds, "source": source, "tolerance_seconds": seconds - theirs if theirs else 0}


def expected_signals(
    context: RuleContext, rule: Rule, step: int, radio: str, unit_type: str | None
) -> list[dict[str, str | None]]:
    """What this unit could send, or be sent."""
    found: dict[tuple[str, str | None], str] = {}
    for moment in due_events(rule, step):
        for signal, meaning in _signals_for(context.vocabulary, moment, radio, unit_type):
            event = "set_status" if (signal.event, rule.responsible) == ("status", "centre") else signal.event
            found.setdefault((event, signal.value), meaning)
    return [
        {"event": event, "value": value, "meaning": meaning}
        for (event, value), meaning in found.items()
        if value is None or (event, None) not in found
    ]


def _signals_for(
    vocabulary: Vocabulary, moment: Moment, radio: str, unit_type: str | None
) -> Iterator[tuple[Signal, str]]:
    """Each with the name of its step of a run, or else of the meaning that the rule asks for."""
    for signal in sorted(
        vocabulary.signals_of(moment.meanings, [radio]), key=lambda s: (s.event, s.value or "")
    ):
        if vocabulary.depends_on_unit and signal.event == "status":
            kind = vocabulary.kind_of(signal.event, signal.value or "", radio, unit_type)
            if moment.meanings.isdisjoint(kind.meanings | kind.might_mean):
                continue
        steps = (step for step in _STEPS if model.CORE + step in signal.meanings)
        yield signal, next(steps, min(signal.meanings & moment.meanings).rpartition("#")[2])
