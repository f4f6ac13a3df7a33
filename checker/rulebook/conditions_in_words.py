"""Conditions as plain sentences, made from the very data that the checker evaluates."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, assert_never

from msgspec.structs import replace

from ...kb import KnowledgeBase, model
from ...kb.model import Condition, Events, Language, Limit, Moment, Region, Span, Text, tr
from ..reconstruct.vocabulary import Vocabulary
from ..say.labels import duration, quoted
from .outline import Point

WHERE: dict[Span, Text] = {
    "run": tr("in this run"),
    "unit": tr("for this unit"),
    "incident": tr("among the incident's units"),
    "others": tr("among the incident's other units"),
    "region": tr("anywhere in the region"),
}
RADIO = {"digital": tr("digital"), "analog": tr("analogue")}

# Each pair affirms and denies. "neither A nor B" goes into the first.
Frame = tuple[Text, Text]
_UNIT = tr("The unit's type is {what}."), tr("The unit's type is not {what}.")
_MISSION = tr("The mission is {what}."), tr("The mission is not {what}.")
_LOGGED_MISSION = (
    tr("The log names {what} as the mission."),
    tr("The log does not name {what} as the mission."),
)
_FLAG = tr("For this run, {what} holds."), tr("For this run, {what} does not hold.")
_LOGGED_FLAG = tr("The log notes {what}."), tr("The log does not note {what}.")
_GROUP = tr("The talkgroup is {what}."), tr("The talkgroup is not {what}.")
_RADIO = tr("The radio is {what}."), tr("The radio is not {what}.")
_EVENT = tr("The event is {what}."), tr("The event is not {what}.")
_STATUS = tr("Until then the unit is in {what}."), tr("Until then the unit is not in {what}.")
_REPEATS = tr("It repeats the unit's last {what}."), tr("It does not repeat the unit's last {what}.")
_TIME = tr("It happens {what}."), tr("It does not happen {what}.")
_OTHERS = (
    tr("Another unit of the incident is past {start} and has not reached {end}."),
    tr("No other unit of the incident is between {start} and {end}."),
)
_OCCURS = {
    "earlier": (tr("{when}, there was {what} {where}"), tr("{when}, there was no {what} {where}")),
    "later": (tr("{when}, there is {what} {where}"), tr("{when}, there is no {what} {where}")),
}
_WHEN = {
    "earlier": (tr("Before that"), tr("Within {length} before")),
    "later": (tr("After that"), tr("Within {length} after")),
}
_BOUNDED = {
    "earlier": (tr("{found}, and since then {none}."), tr("{found}, counting from the last {bound}.")),
    "later": (tr("{found}, and until then {none}."), tr("{found}, counting up to the next {bound}.")),
}
_MONTHS = tr("January February March April May June July August September October November December")
_ALL, _ANY = tr("All of these hold:"), tr("At least one of these holds:")


class _Claim(NamedTuple):
    """A sentence that still lacks its `{what}`, so that those which differ only there can become one."""

    frame: tuple[str, str]
    names: tuple[str, ...] = ()
    denied: bool = False
    provisos: tuple[Point, ...] = ()


class _List(NamedTuple):
    needed: int  # how many of the parts have to hold
    parts: "list[_Claim | _List]"


class ConditionWords:
    def __init__(self, kb: KnowledgeBase, region: Region | None, lang: Language) -> None:
        self._kb, self.lang = kb, lang
        self._vocabulary = Vocabulary(kb, region) if region else None
        self._terms: list[tuple[str, Condition | Moment]] = []

    def condition(self, condition: Condition) -> Point:
        return self._point(self._claims(condition, denied=False))

    def events(self, events: Events, frame: str = "{what}") -> Point:
        return Point(frame.format(what=self._any_of(events)), self._provisos(events))

    def alike(self, events: Events, same_value: bool) -> str:
        """A frame for events that may have to have the trigger's value."""
        keys = same_value and any(map(self._statuses, events))
        words = tr("{what} with the same key") if keys else tr("{what} for the same group")
        return words[self.lang] if same_value else "{what}"

    def terms(self) -> Iterator[tuple[str, Point]]:
        """What the labels used so far stand for. The list grows by those that this uses in turn."""
        for name, term in self._terms:
            if not isinstance(term, Moment):
                yield name, self.condition(term)
            elif term.when:
                yield name, self._narrowed(term, tr("{event}, if this holds:"))
            else:
                yield name, Point(tr("status {value}", value=self._statuses(term))[self.lang])

    def _claims(self, condition: Condition, denied: bool) -> _Claim | _List:
        """Carries a denial inward, to the single facts or to a label that says the opposite."""
        lang, labels = self.lang, self._kb.labels
        if label := condition.opposite_label if denied else condition.label:
            plain = replace(condition, label=None, opposite_label=None)
            self._define(label, model.Not(plain) if denied else plain)
            return _Claim((f"{_capital(label[lang])}.", ""))

        def claim(frame: Frame, *names: str, events: Events = ()) -> _Claim:
            said = frame[0][lang], frame[1][lang]
            return _Claim(said, names or self._names(events), denied, self._provisos(events))

        def whole(frame: Frame, **events: Events) -> _Claim:
            words = frame[denied][lang].format(**{name: self._any_of(own) for name, own in events.items()})
            return _Claim((words, ""), provisos=self._provisos(sum(events.values(), ())))

        match condition:
            case model.Not():
                return self._claims(condition.part, not denied)
            case model.AtLeast():
                needed = len(condition.parts) - condition.count + 1 if denied else condition.count
                return _simplified(needed, [self._claims(part, denied) for part in condition.parts])
            case model.UnitIs():
                return claim(_UNIT, quoted(labels[condition.scope])[lang])
            case model.MissionIs():
                frame = _LOGGED_MISSION if condition.seen_only else _MISSION
                return claim(frame, quoted(labels[condition.scope])[lang])
            case model.GroupIs():
                return claim(_GROUP, quoted(labels[condition.group])[lang])
            case model.RadioIs():
                return claim(_RADIO, RADIO[condition.radio][lang])
            case model.Flagged():
                flag = next(flag for flag in self._kb.flags if flag.notation == condition.flag)
                return claim(_LOGGED_FLAG if condition.seen_only else _FLAG, quoted(flag.label)[lang])
            case model.EventIs():
                return claim(_EVENT, events=condition.events)
            case model.InStatus():
                return claim(_STATUS, events=condition.events)
            case model.Repeats():
                return whole(_REPEATS, what=condition.among)
            case model.Occurs():
                return self._occurs(condition, denied)
            case model.OthersBetween():
                return whole(_OTHERS, start=condition.start, end=condition.end)
            case model.Calendar():
                return claim(_TIME, _calendar(condition, lang))
        assert_never(condition)

    def _occurs(self, search: model.Occurs, denied: bool) -> _Claim:
        lang, direction = self.lang, search.direction
        names, bound = self._names(search.events), self._names(search.bound)
        unlimited, limited = (words[lang] for words in _WHEN[direction])
        when = limit_in_words(self._kb, search.within, lang, limited) if search.within else unlimited
        what, where = self.alike(search.events, search.same_value), WHERE[search.span][lang]
        found = (words[lang].format(when=when, what=what, where=where) for words in _OCCURS[direction])
        ending = _BOUNDED[direction][denied][lang] if bound else "{found}."
        yes, no = (ending.format(found=f, none=_none(bound, lang), bound=_either(bound, lang)) for f in found)
        return _Claim((yes, no), names, denied, self._provisos(search.events + search.bound))

    def _point(self, said: _Claim | _List) -> Point:
        if isinstance(said, _List):
            some = tr("At least {count} of these hold:", count=said.needed)
            lead = {1: _ANY, len(said.parts): _ALL}.get(said.needed, some)
            return Point(lead[self.lang], tuple(map(self._point, said.parts)))
        neither = said.denied and len(said.names) > 1
        what = (_none if neither else _either)(said.names, self.lang)
        # Not `format`: by now the frame may hold a user's label with braces in it.
        return Point(said.frame[said.denied and not neither].replace("{what}", what, 1), said.provisos)

    def _any_of(self, events: Events) -> str:
        return _either(self._names(events), self.lang)

    def _names(self, events: Events) -> tuple[str, ...]:
        names: list[str] = []
        for moment in events:
            if moment.when and not moment.named:
                names += self._names(self._unwrapped(moment)[0])
                continue
            words = self._vocabulary.describe((moment,)) if self._vocabulary else moment.label
            keyless = moment.when or words == moment.label
            names.append((quoted(moment.label) if keyless else words)[self.lang])
            if moment.when or (keyless and self._statuses(moment)):
                self._define(moment.label, moment)
        return tuple(dict.fromkeys(names))

    def _provisos(self, events: Events) -> tuple[Point, ...]:
        """A moment without a name of its own is called by its signals, so what narrows them has to be added."""
        lead = tr("{event} counts only if this holds:")
        return tuple(self._narrowed(moment, lead) for moment in events if moment.when and not moment.named)

    def _narrowed(self, moment: Moment, lead: Text) -> Point:
        signals, conditions = self._unwrapped(moment)
        words = _capital(lead[self.lang].format(event=self._any_of(signals)))
        point = self.condition(model.AtLeast(len(conditions), conditions))
        if not point.points:
            return Point(f"{words} {point.text}")
        return Point(words, point.points if point.text == _ALL[self.lang] else (point,))

    def _unwrapped(self, moment: Moment) -> tuple[Events, tuple[Condition, ...]]:
        """The signals and conditions as the Turtle has them; the compiler puts narrowed signals into `when`."""
        match moment.when:
            case model.AtLeast(2, (model.EventIs(signals), condition), label=None) if {
                meaning for signal in signals for meaning in signal.meanings
            } == moment.meanings:
                if len(signals) == 1 and signals[0].when and not signals[0].named:
                    signals, inner = self._unwrapped(signals[0])
                    return signals, (*inner, condition)
                return signals, (condition,)
        plain = tuple(Moment(iri, self._kb.labels[iri], frozenset([iri])) for iri in sorted(moment.meanings))
        return plain, (moment.when,) if moment.when else ()

    def _statuses(self, moment: Moment) -> str:
        """Its keys, if nothing but keys can mean it."""
        signals = self._vocabulary.signals_of(moment.meanings, RADIO) if self._vocabulary else []
        keys = sorted({signal.value for signal in signals if signal.value})
        return _either(keys, self.lang) if all(s.event in ("status", "set_status") for s in signals) else ""

    def _define(self, label: Text, term: Condition | Moment) -> None:
        if (entry := (_capital(label[self.lang]), term)) not in self._terms:
            self._terms.append(entry)


def limit_in_words(kb: KnowledgeBase, limit: Limit, lang: Language, frame: str = "{length}") -> str:
    """Says which part of it is not the regulation's figure."""
    ours = sum(kb.parameters[name].seconds for name in limit.parameters)
    words = frame.format(length=duration(limit.seconds or ours))
    tolerance = tr("{limit} (plus funkaudit's tolerance of {ours})")
    aside = tolerance if limit.seconds else tr("{limit} (set by funkaudit)")
    return aside[lang].format(limit=words, ours=duration(ours)) if limit.parameters else words


def _simplified(needed: int, parts: list[_Claim | _List]) -> _Claim | _List:
    """Takes a list into one of its own kind, and makes one sentence of "A or B" and of "not A and not B"."""
    if 1 < needed < len(parts):
        return _List(needed, parts)
    every = needed > 1
    kept: dict[object, _Claim | _List] = {}
    for part in parts:
        alike = isinstance(part, _List) and part.needed == (len(part.parts) if every else 1)
        for new in part.parts if alike and isinstance(part, _List) else [part]:
            merges = isinstance(new, _Claim) and new.denied == every and not new.provisos
            old = kept.setdefault(key := new.frame if merges and isinstance(new, _Claim) else repr(new), new)
            if isinstance(old, _Claim) and isinstance(new, _Claim):
                kept[key] = old._replace(names=tuple(dict.fromkeys(old.names + new.names)))
    first, *others = kept.values()
    return _List(len(kept) if every else 1, [first, *others]) if others else first


def _calendar(calendar: model.Calendar, lang: Language) -> str:
    def named(numbers: Iterable[int], names: Text) -> str:
        by_number = dict(enumerate(names[lang].split(), 1))
        return _either([by_number.get(number, str(number)) for number in numbers], lang)

    days = named(calendar.weekdays, tr("Monday Tuesday Wednesday Thursday Friday Saturday Sunday"))
    weeks = named(calendar.weeks, tr("first second third fourth fifth"))
    months = named(calendar.months, _MONTHS)
    ends = (calendar.from_second or 0, 86_400 if calendar.to_second is None else calendar.to_second)
    start, end = (f"{second // 3600:02}:{second // 60 % 60:02}" for second in ends)
    parts = (
        (days and weeks, tr("on the {weeks} {days} of the month")),
        (days and not weeks, tr("on a {days}")),
        (weeks and not days, tr("in the {weeks} week of the month")),
        (months, tr("in {months}")),
        (ends != (0, 86_400) or not (days or weeks or months), tr("between {start} and {end}")),
    )
    said = " ".join(words[lang] for given, words in parts if given)
    return said.format(days=days, weeks=weeks, months=months, start=start, end=end)


def _either(names: Sequence[str], lang: Language) -> str:
    return tr(" or ")[lang].join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _none(names: Sequence[str], lang: Language) -> str:
    words = tr("neither {names}") if names[1:] else tr("no {names}")
    return words[lang].format(names=tr(" nor ")[lang].join(names))


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]
