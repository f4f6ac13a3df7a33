"""What a duty asks for and by when, as data for programs."""

from typing import Any

import polars as pl

from ...kb import model
from ...kb.model import Events, Limit, Rule
from ..judge.context import RuleContext
from .tables import MEANINGS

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
    context: RuleContext, events: Events, radio: str, unit_type: str | None
) -> list[dict[str, str | None]]:
    """What this unit could send, or be sent. Without a value, any will do."""
    vocabulary = context.vocabulary
    found: dict[tuple[str, str | None], str] = {}
    for meaning in dict.fromkeys(meaning for moment in events for meaning in sorted(moment.meanings)):
        for signal in vocabulary.signals_of([meaning], [radio]):
            if vocabulary.depends_on_unit and signal.event == "status":
                kind = vocabulary.kind_of(signal.event, signal.value or "", radio, unit_type)
                if meaning not in kind.meanings | kind.might_mean:
                    continue
            steps = (
                step for step in MEANINGS[: MEANINGS.index("Status")] if model.CORE + step in signal.meanings
            )
            found.setdefault((signal.event, signal.value), next(steps, meaning.rpartition("#")[2]))
    return [
        {"event": event, "value": value, "meaning": meaning}
        for (event, value), meaning in found.items()
        if value is None or (event, None) not in found
    ]
