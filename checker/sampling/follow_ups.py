"""The questions that an `unknown` raises beyond the prompts, and those that no fact can answer."""

from collections.abc import Collection, Iterator, Sequence

import polars as pl
from msgspec.structs import replace

from ...kb.model import Language, Text, tr
from ..judge.reasons import REPEATS, Doubt
from ..logs.log import RowDoubt
from ..reconstruct.doubts import DataDoubt
from ..say.labels import OR, listed, quoted
from ..say.messages import with_labels
from ..say.questions import QUESTIONS
from .binding import mentions
from .choices import Prompt, PromptChoice, event_choices, signals_of
from .incident import Incident
from .results import OUTSIDE

# Not the bookings: an alarm that really came while the unit was busy, or at the scene, accuses nobody.
CAN_BE_RULED_OUT = (str(DataDoubt.UNCLEAR_KEY), str(DataDoubt.OUTAGE), OUTSIDE)
_NEVER_ALARMED = tr("If it was not alarmed at another time, the finding stays unknown.")
_HINTS: dict[str, Text] = {
    DataDoubt.UNCLEAR_KEY: tr("Choose the wrong key. “No” says that each one was meant."),
    DataDoubt.OUTAGE: tr(
        "Answer “no” only if statuses did get through. Otherwise the finding stays unknown."
    ),
    DataDoubt.BOOKED_AHEAD: _NEVER_ALARMED,
    DataDoubt.BOOKED_AT_ARRIVAL: _NEVER_ALARMED,
    Doubt.ROUNDING: tr("Enter the log's events again with their seconds, above all next to something heard."),
    OUTSIDE: tr("Enter it with its time. Answer “no” only after listening there too."),
}
_ALSO = {str(Doubt.ROUNDING): RowDoubt.MIXED_PRECISION}  # exact times settle both
_BEYOND_FACTS: dict[str, Text] = {
    **{
        reason: QUESTIONS[reason]
        for reason in (
            *(RowDoubt.OUT_OF_ORDER, RowDoubt.CLOCK_CHANGE, RowDoubt.MIDNIGHT, RowDoubt.SHARED_NAME),
            *(DataDoubt.EXCLUDED, DataDoubt.OTHER_CENTRE, Doubt.INCIDENT, Doubt.OVERLAP, Doubt.LOG_START),
        )
    },
    REPEATS: tr("Which statuses came for which a wide table has no column?"),
}
Lacking = tuple[str, str, Collection[str]]  # a finding's rule, unit and `missing`


def follow_ups(incident: Incident, findings: Sequence[Lacking], lang: Language) -> Iterator[Prompt]:
    for doubt, hint in _HINTS.items():
        doubted = [(rule, unit) for rule, unit, missing in findings if {doubt, _ALSO.get(doubt)} & {*missing}]
        if not doubted:
            continue
        rules, units = (list(dict.fromkeys(part)) for part in zip(*doubted, strict=True))
        if doubt == OUTSIDE:
            (question, choices), stretch = _outside(incident, rules, lang), incident.wider_stretch
        else:
            question, stretch = QUESTIONS[doubt], incident.stretch
            choices = _corrections(incident, doubt, units, lang)
        name, (since, until) = str(doubt), map(incident.moment, stretch)
        rules_out = name if name in CAN_BE_RULED_OUT else None
        if choices or rules_out:
            yield Prompt(
                name, question[lang], units, since, until, rules, [], choices, [], hint[lang], rules_out
            )


def beyond_facts(findings: Sequence[Lacking], lang: Language) -> list[str]:
    missing = {reason for _, _, reasons in findings for reason in reasons}
    return [question[lang] for reason, question in _BEYOND_FACTS.items() if reason in missing]


def _outside(incident: Incident, names: Collection[str], lang: Language) -> tuple[Text, list[PromptChoice]]:
    rules = [rule for rule in incident.kb.rules(incident.region.id) if rule.id in names]
    signals = [signal for rule in rules for signal in incident.unlogged(mentions(incident, rule).events)]
    question = tr(
        "Was something said before or after this incident that bears on {duties}?",
        duties=listed([quoted(rule.label) for rule in rules] or [Text.plain(name) for name in names], OR),
    )
    choices = sorted(event_choices(incident, signals, lang), key=lambda choice: choice.label.casefold())
    return question, [replace(choice, outside=True) for choice in choices]


def _corrections(
    incident: Incident, doubt: str, units: Collection[str], lang: Language
) -> list[PromptChoice]:
    """What of the log's own events the doubt is about."""
    events = incident.events.filter(pl.col("unit").cast(pl.String).is_in(units), withdrawn=False)
    if doubt == DataDoubt.OUTAGE:
        return []
    if doubt == Doubt.ROUNDING:  # the time itself tells which row is meant
        rounded = set(events.filter(pl.col("slack") > 0).select("event", "value").rows())
        return event_choices(
            incident, (s for s in signals_of(incident) if (s.event, s.value or "") in rounded), lang
        )
    timed = None if doubt == DataDoubt.UNCLEAR_KEY else "alarm"
    events = with_labels(events.filter(event=timed or "status"), lang)
    return [
        PromptChoice(f"{time:%H:%M:%S} {unit}, {label}", timed, corrects=place)
        for place, time, unit, label in events["id", "time", "unit", "label"].rows()
    ]
