"""A rule's pattern and conditions in words, made from the very data that the checker evaluates."""

from typing import assert_never

from ...kb import KnowledgeBase, model
from ...kb.model import Condition, Events, Language, Limit, Pattern, Region, Span, Text
from ..rules.vocabulary import Vocabulary
from ..wording import duration

_SPANS: dict[Span, Text] = {
    "run": Text("in the same run", "im selben Einsatz der Einheit"),
    "unit": Text("for the same unit", "bei derselben Einheit"),
    "incident": Text("for any unit of the incident", "bei einer Einheit des Einsatzes"),
    "others": Text("for another unit of the incident", "bei einer anderen Einheit des Einsatzes"),
    "region": Text("anywhere in the region", "in der ganzen Region"),
}

Part = tuple[str, str]  # a heading and its text


class Phrasing:
    def __init__(self, kb: KnowledgeBase, region: Region | None, lang: Language) -> None:
        self._kb, self._lang = kb, lang
        self._vocabulary = Vocabulary(kb, region) if region else None

    def pattern(self, pattern: Pattern) -> list[Part]:
        starts_duty = isinstance(pattern, model.Response | model.Procedure | model.Recurrence)
        parts = [(("After", "Nach") if starts_duty else ("At", "Bei"), self.events(pattern.trigger))]
        match pattern:
            case model.Response():
                due = self.events(pattern.expect) + self._same(pattern.same_value)
                parts.append((("Due", "Fällig"), due))
            case model.Procedure():
                for number, step in enumerate(pattern.steps, 1):
                    optional = self._say(", if the log records it", ", falls erfasst") * step.if_recorded
                    heading = (f"Step {number}", f"Schritt {number}")
                    parts.append((heading, self.events(step.events) + optional))
            case model.Recurrence():
                parts.append((("Due", "Fällig"), self.events(pattern.expect)))
                parts.append((("Every", "Abstand"), self.limit(pattern.every)))
            case model.Precedence():
                required = self.events(pattern.requires) + self._same(pattern.same_value)
                parts.append((("Requires", "Setzt voraus"), required))
                parts.append((("Since", "Seit"), self.events(pattern.since)))
            case model.Prohibition():
                when = (
                    self.condition(pattern.condition) if pattern.condition else self._say("always", "immer")
                )
                parts.append((("Forbidden", "Verboten"), when))
            case model.Exclusion():
                held = self._say(
                    "while another unit holds the same group",
                    "solange eine andere Einheit dieselbe Gruppe belegt",
                )
                parts.append((("Forbidden", "Verboten"), held))
        if isinstance(pattern, model.Response | model.Procedure | model.Precedence):
            parts.append((("Within", "Binnen"), self.limit(pattern.within)))
        if isinstance(pattern, model.Response | model.Procedure):
            parts.append((("Before", "Vor"), self.events(pattern.before)))
            parts.append((("Released by", "Entfällt durch"), self.events(pattern.released_by)))
        if isinstance(pattern, model.Recurrence | model.Exclusion):
            parts.append((("Until", "Bis"), self.events(pattern.until)))
        if not isinstance(pattern, model.Prohibition):
            parts.append((("Looks", "Gesucht"), _SPANS[pattern.span][self._lang]))
        return [(self._say(*heading), text) for heading, text in parts if text]

    def events(self, events: Events) -> str:
        return self._say(" or ", " oder ").join(map(self._moment, events))

    def limit(self, limit: Limit | None) -> str:
        if limit is None:
            return ""
        named = [f"{duration(self._kb.parameters[name].seconds)} ({name})" for name in limit.parameters]
        return " + ".join([duration(limit.seconds), *named] if limit.seconds or not named else named)

    def condition(self, condition: Condition) -> str:
        stated = isinstance(condition, model.MissionIs | model.Flagged) and condition.seen_only
        return self._condition(condition) + self._say(", as the log states", ", laut Protokoll") * stated

    def _condition(self, condition: Condition) -> str:
        say, lang = self._say, self._lang

        def label(iri: str) -> str:
            return self._kb.labels[iri][lang]

        match condition:
            case model.AtLeast():
                return self._at_least(condition)
            case model.Not():
                return say("not", "nicht") + f" ({self.condition(condition.part)})"
            case model.UnitIs():
                return say("the unit is: ", "das Einsatzmittel ist: ") + label(condition.scope)
            case model.MissionIs():
                return say("the mission is: ", "die Einsatzart ist: ") + label(condition.scope)
            case model.GroupIs():
                return say("the talkgroup is: ", "die Rufgruppe ist: ") + label(condition.group)
            case model.RadioIs():
                return say("the radio is ", "der Funk ist ") + condition.radio
            case model.Flagged():
                flag = next(flag for flag in self._kb.flags if flag.notation == condition.flag)
                return say("flag ", "Merkmal ") + f"{flag.notation} ({flag.label[lang]})"
            case model.EventIs():
                return say("the event is: ", "das Ereignis ist: ") + self.events(condition.events)
            case model.InStatus():
                return say("the unit is in ", "die Einheit ist in ") + self.events(condition.events)
            case model.Repeats():
                among = self.events(condition.among)
                return say("it repeats the latest ", "es wiederholt zuletzt Gesendetes: ") + among
            case model.Occurs():
                return self._occurs(condition)
            case model.OthersBetween():
                sentence = say(
                    "another unit is past {0} and short of {1}",
                    "eine andere Einheit ist nach {0} und vor {1}",
                )
                return sentence.format(self.events(condition.start), self.events(condition.end))
            case model.Calendar():
                return self._calendar(condition)
        assert_never(condition)

    def _say(self, en: str, de: str) -> str:
        return Text(en, de)[self._lang]

    def _same(self, same_value: bool) -> str:
        return self._say(", for the same group", ", für dieselbe Gruppe") * same_value

    def _moment(self, moment: model.Moment) -> str:
        words = (self._vocabulary.describe((moment,)) if self._vocabulary else moment.label)[self._lang]
        unnamed = moment.iri.startswith("_:")  # a named moment's label already says what narrows it
        return f"{words} [{self.condition(moment.when)}]" if moment.when and unnamed else words

    def _at_least(self, condition: model.AtLeast) -> str:
        parts = [
            f"({self.condition(p)})" if isinstance(p, model.AtLeast) else self.condition(p)
            for p in condition.parts
        ]
        if condition.count == len(parts):
            return self._say("; and ", "; und ").join(parts)
        if condition.count == 1:
            return self._say("; or ", "; oder ").join(parts)
        opening = self._say("at least {0} of: ", "mindestens {0} von: ").format(condition.count)
        return opening + "; ".join(parts)

    def _occurs(self, condition: model.Occurs) -> str:
        earlier = condition.direction == "earlier"
        opening = self._say("earlier", "vorher") if earlier else self._say("later", "danach")
        bound = self._say("since", "seit") if earlier else self._say("up to", "bis")
        details = [
            self.events(condition.events) + self._same(condition.same_value),
            f"{bound} {self.events(condition.bound)}" if condition.bound else "",
            self._say("within ", "binnen ") + self.limit(condition.within) if condition.within else "",
            _SPANS[condition.span][self._lang] if condition.span != "run" else "",
        ]
        return f"{opening} " + ", ".join(filter(None, details))

    def _calendar(self, calendar: model.Calendar) -> str:
        ends = (calendar.from_second or 0, 86_400 if calendar.to_second is None else calendar.to_second)
        clocks = "–".join(f"{second // 3600:02}:{second // 60 % 60:02}" for second in ends)
        days = self._say("Mon Tue Wed Thu Fri Sat Sun", "Mo Di Mi Do Fr Sa So").split()
        details = [
            clocks if ends != (0, 86_400) else "",
            "/".join(days[(day - 1) % 7] for day in calendar.weekdays),
            self._say("week of the month ", "Woche des Monats ") * bool(calendar.weeks)
            + "/".join(map(str, calendar.weeks)),
            self._say("month ", "Monat ") * bool(calendar.months) + "/".join(map(str, calendar.months)),
        ]
        return self._say("the time is ", "die Zeit ist ") + ", ".join(filter(None, details))
