"""What an auditor enters, and the checks on it."""

import re
from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from typing import Annotated

from msgspec import Meta, Struct
from msgspec.structs import replace

from ...kb import InputError
from ...kb.model import Kind, Radio, Text, tr
from ..logs.cells import fold
from ..logs.times.spelling import MINUTE_SLACK, milliseconds
from ..reconstruct.stretches import Stretch
from .choices import asks_for, signals_of
from .incident import Incident

Word = Annotated[str, Meta(max_length=200)]
_TIME = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d(:\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)", re.ASCII)
_AMOUNT = re.compile(r"-?\d{1,6}(?:[.,]\d{1,3})?", re.ASCII)


class Fact(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A row of an event log. Without `event` and `time`, it states a run's type, mission or flags."""

    time: Annotated[
        Word | None,
        Meta(description="`2025-03-03T10:14:05`, or just `10:14:05`. Without seconds it counts as rounded."),
    ] = None
    unit: Annotated[
        Word | None,
        Meta(description="One of the incident's. Without it, `mission` and `flags` hold for all."),
    ] = None
    event: Annotated[Word | None, Meta(description="As in an event log.")] = None
    value: Annotated[Word | int | None, Meta(description="As in an event log.")] = None
    incident: Annotated[Word | int | None, Meta(description="If given, the incident's number.")] = None
    unit_type: Annotated[Word | None, Meta(description="The unit's type, in place of the log's.")] = None
    mission: Annotated[Word | None, Meta(description="The run's mission, in place of the log's.")] = None
    region: Annotated[Word | None, Meta(description="If given, the incident's region.")] = None
    radio: Annotated[Radio | None, Meta(description="Default: the unit's radio in the log.")] = None
    flags: Annotated[
        Word | Annotated[list[Word], Meta(max_length=50)] | None,
        Meta(description="Flags of the run, besides the log's."),
    ] = None
    text: Annotated[Annotated[str, Meta(max_length=1000)] | None, Meta(description="A remark.")] = None
    corrects: Annotated[
        int | None,
        Meta(description="The `id` of a logged event that really came at `time`; without one, a wrong key."),
    ] = None
    outside: Annotated[
        bool,
        Meta(description="It was said up to 6 h before or after the incident, and is itself not judged."),
    ] = False

    @property
    def instant(self) -> tuple[int, int]:
        """Of a checked event: its milliseconds since 1970, and their slack."""
        spelled = _TIME.fullmatch(self.time or "")
        assert spelled
        return milliseconds(datetime.fromisoformat(spelled[0])), 0 if spelled[3] else MINUTE_SLACK


def checked_records(incident: Incident, records: Sequence[str]) -> tuple[str, ...]:
    known = [channel.id for channel in incident.kb.channels]
    for name in records:
        if name not in (*known, "all"):
            cause = tr("There is no channel {name!r}.", name=name)
            raise InputError(cause, one_of([*known, "all"]), field="records")
    return tuple(name for name in known if name in records or "all" in records)


def checked_facts(incident: Incident, facts: Sequence[Fact]) -> tuple[Fact, ...]:
    """With full times, and with words as the ontology spells them."""
    checked = []
    for row, fact in enumerate(facts, 1):
        try:
            checked.append(_checked(incident, fact))
        except InputError as error:
            error.field, error.row = "events", row
            raise
    return tuple(checked)


def _checked(incident: Incident, fact: Fact) -> Fact:
    if fact.corrects is not None:
        return _correction(incident, fact)
    kb, unit = incident.kb, (fact.unit or "").strip()
    for given, own in ((fact.incident, incident.number), (fact.region, incident.region.id)):
        if given not in (None, "") and str(given) != own:
            raise InputError(tr("The row is about {given!r}, and not about this incident.", given=given))
    if unit not in incident.units and (unit or fact.event or fact.unit_type):
        raise InputError(tr("The incident has no unit {unit!r}.", unit=unit), one_of(incident.units))
    flags = fact.flags.split() if isinstance(fact.flags, str) else fact.flags or []
    about_the_run = Fact(
        unit=unit or None,
        unit_type=_notation(fact.unit_type, kb.unit_types) if fact.unit_type else None,
        mission=_notation(fact.mission, kb.missions) if fact.mission else None,
        flags=" ".join(_notation(flag, kb.flags) for flag in flags) or None,
        text=fact.text or None,
    )
    if not fact.event:
        if fact.value or not (fact.unit_type or fact.mission or flags):
            raise InputError(tr("The row states neither an event nor a type, mission or flag."))
        return about_the_run
    value = _value(incident, fact.event, "" if fact.value is None else str(fact.value).strip())
    within = incident.units[unit].stretch
    moment = _moment(incident, fact.time, incident.wider_stretch if fact.outside else within)
    heard = replace(about_the_run, time=moment, event=fact.event, value=value or None, radio=fact.radio)
    return replace(heard, outside=fact.outside and not within.start <= heard.instant[0] <= within.end)


def _correction(incident: Incident, fact: Fact) -> Fact:
    """With the unit and, if it has a time, the event of the row that it corrects."""
    logged = {row[0]: row[1:] for row in incident.events["id", "unit", "event", "value"].rows()}
    if fact.corrects not in logged:
        raise InputError(tr("The incident's timeline has no event {id}.", id=fact.corrects))
    unit, event, value = logged[fact.corrects]
    if fact.unit not in (None, unit) or fact.event not in (None, event) or str(fact.value or value) != value:
        raise InputError(tr("The row does not fit the event that it corrects."))
    correction = Fact(unit=unit, text=fact.text or None, corrects=fact.corrects)
    if fact.time or fact.event or event != "status":
        moment = _moment(incident, fact.time, incident.units[unit].stretch)
        return replace(correction, time=moment, event=event, value=value or None)
    return correction


def _notation(word: str, kinds: Sequence[Kind]) -> str:
    for kind in kinds:
        if word.strip().casefold() in map(str.casefold, (kind.notation, *kind.aliases)):
            return kind.notation
    raise InputError(tr("{word!r} is not known.", word=word), one_of([kind.notation for kind in kinds]))


def _value(incident: Incident, event: str, value: str) -> str:
    signals = signals_of(incident)
    own = [signal for signal in signals if signal.event == ("status" if event == "set_status" else event)]
    if not own:
        events = dict.fromkeys(signal.event for signal in signals)
        raise InputError(tr("There is no event {event!r}.", event=event), one_of(events))
    name, _, amount = value.partition("=")
    for signal in own:
        wanted = asks_for(signal)
        if wanted == "group":
            names = (name for group in incident.vocabulary.groups_called(value) for name in group.names)
            return next((name for name in names if fold(name) == fold(value)), value)
        if (signal.value or "") == (name if wanted else value):
            if wanted == "amount" and not _AMOUNT.fullmatch(amount):
                raise InputError(tr("{name} needs an amount, as in {name}=90.", name=name))
            return value
    cause = tr("{event} has no value {value!r}.", event=event, value=value)
    raise InputError(cause, one_of(dict.fromkeys(signal.value or '""' for signal in own)))


def _moment(incident: Incident, typed: str | None, stretch: Stretch) -> str:
    """A time of day gets the date, and the side of a clock change, that put it within the stretch."""
    text, (start, end) = (typed or "").strip(), map(incident.moment, stretch)
    try:
        if not (spelled := _TIME.fullmatch(text)):
            raise ValueError(text)
        clock, given = time.fromisoformat(spelled[2]), spelled[1] and date.fromisoformat(spelled[1])
    except ValueError:
        cause = tr("{text!r} is no time.", text=text)
        example = start.strftime("%Y-%m-%dT%H:%M:%S")
        raise InputError(cause, tr("Write it like {example}.", example=example)) from None
    around = [start.date() + timedelta(days) for days in range(-1, (end - start).days + 3)]
    candidates = (
        milliseconds(datetime.combine(day, clock.replace(fold=side), clock.tzinfo or incident.zone))
        for day in around
        if not given or day == given
        for side in (0, 1)
    )
    earliest = stretch.start - (0 if spelled[3] else MINUTE_SLACK)
    fitting = sorted({candidate for candidate in candidates if earliest <= candidate <= stretch.end})
    spellings = [
        incident.moment(at).isoformat(timespec="auto" if spelled[3] else "minutes") for at in fitting
    ]
    if not spellings:
        cause = tr("{time} lies outside this unit's part in the incident.", time=text)
        first, last = (f"{moment:%Y-%m-%d %H:%M:%S}" for moment in (start, end))
        raise InputError(cause, tr("Give a time from {first} to {last}.", first=first, last=last))
    if spellings[1:]:
        raise InputError(tr("{time} occurs more than once in this incident.", time=text), one_of(spellings))
    return spellings[0]


def one_of(known: Collection[str]) -> Text:
    return tr("Use one of: {known}.", known=", ".join(known))
