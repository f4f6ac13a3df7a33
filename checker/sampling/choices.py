"""A prompt, and the things that an auditor can have heard: each the beginning of a row of an event log."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Literal

from msgspec import Meta, Struct, convert

from ...kb.model import CORE, Kind, Language, Signal
from ..logs.words.kinds import TEST_ALARM
from .incident import Incident

Wanted = Literal["group", "amount"]
_KEYS = ("status", "instruction")
_NAME_A_GROUP = {
    f"{CORE}{name}"
    for name in ("GroupSwitched", "GroupAssigned", "GatewayOn", "GatewayOff", "RepeaterOn", "RepeaterOff")
}


class PromptChoice(Struct, frozen=True, omit_defaults=True):
    """One thing that can be heard. With a unit and, for an event, a time, it is a row for `events`."""

    label: Annotated[str, Meta(description="What it is, in words.")]
    event: Annotated[str | None, Meta(description="The row's `event`.")] = None
    value: Annotated[str | None, Meta(description="The row's `value`.")] = None
    asks_for: Annotated[
        Wanted | None,
        Meta(description="`group`: the value is a talkgroup's name. `amount`: it is `value=amount`."),
    ] = None
    flags: Annotated[str | None, Meta(description="The row's `flags`.")] = None
    unit_type: Annotated[str | None, Meta(description="The row's `unit_type`.")] = None
    mission: Annotated[str | None, Meta(description="The row's `mission`.")] = None
    corrects: Annotated[int | None, Meta(description="The row's `corrects`.")] = None
    outside: Annotated[bool, Meta(description="The row's `outside`.")] = False


Since = Annotated[datetime, Meta(description="Where to begin listening.")]
Until = Annotated[datetime, Meta(description="Where to stop.")]
Rules = Annotated[list[str], Meta(description="The ids of the rules that need it.")]


class Occasion(Struct, frozen=True):
    """A time at which a duty, or an excuse for a breach, makes something likely to be heard."""

    unit: Annotated[str, Meta(description="Whom it concerns.")]
    since: Since
    until: Until
    what: Annotated[str, Meta(description="What would be heard, in words.")]
    rules: Rules


class Prompt(Struct, frozen=True):
    """One thing to listen for. It was heard (rows for `events`), is not on the recording, or one cannot tell."""

    id: Annotated[str, Meta(description="Its name in `cannot_tell`.")]
    question: Annotated[str, Meta(description="What to listen for, as a sentence.")]
    units: Annotated[list[str], Meta(description="Whom to listen for.")]
    since: Since
    until: Until
    rules: Rules
    channels: Annotated[
        list[str],
        Meta(description="A channel goes into `records` if none of its prompts is left at “cannot tell”."),
    ]
    choices: Annotated[list[PromptChoice], Meta(description="What may be heard.")]
    occasions: Annotated[list[Occasion], Meta(description="Where to listen closely. None: a rare branch.")]
    hint: Annotated[str | None, Meta(description="How to answer it.")] = None
    rules_out: Annotated[str | None, Meta(description="If the answer is no, this goes into `ruled_out`.")] = (
        None
    )


def signals_of(incident: Incident) -> list[Signal]:
    """Without those that only stand for all values of their event, such as "any report"."""
    signals = [signal for signal in incident.vocabulary.signals if signal.event != TEST_ALARM]
    valued = {signal.event for signal in signals if signal.value}
    return [signal for signal in signals if signal.value or signal.event not in (*valued, *_KEYS)]


def asks_for(signal: Signal) -> Wanted | None:
    if any(bound is not None for bound in (signal.at_least, signal.above, signal.at_most, signal.below)):
        return "amount"
    return "group" if signal.value is None and signal.meanings & _NAME_A_GROUP else None


def event_choices(incident: Incident, signals: Iterable[Signal], lang: Language) -> list[PromptChoice]:
    """In the order given. A key has a label for each meaning that it has among the incident's units."""
    specific = set(signals_of(incident))
    labels: dict[tuple[str, str | None, Wanted | None], dict[str, None]] = {}
    for signal in signals:
        wanted = asks_for(signal)
        if signal in specific and signal.radio in (None, *incident.radios) and signal.event != "set_status":
            label = (signal.value or "") if wanted == "amount" else signal.label[lang]
            labels.setdefault((signal.event, signal.value, wanted), {})[label] = None
    return [
        PromptChoice((f"{value}: " if event in _KEYS else "") + " / ".join(said), event, value, wanted)
        for (event, value, wanted), said in labels.items()
    ]


def run_choices(column: str, kinds: Iterable[Kind], lang: Language) -> list[PromptChoice]:
    """`column` is flags, unit_type or mission."""

    def label(kind: Kind) -> str:
        return f"{kind.notation}: {kind.label[lang]}" if column == "unit_type" else kind.label[lang]

    return [convert({"label": label(kind), column: kind.notation}, PromptChoice) for kind in kinds]
