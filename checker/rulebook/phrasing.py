"""A rule's pattern and conditions in words, made from the very data that the checker evaluates."""

from typing import assert_never

from ...kb import KnowledgeBase, model
from ...kb.model import Condition, Events, Language, Limit, Pattern, Region, Span, Text, tr
from ..reconstruct.vocabulary import Vocabulary
from ..say.labels import duration

_SPANS: dict[Span, Text] = {
    "run": tr("in the same run"),
    "unit": tr("for the same unit"),
    "incident": tr("for any unit of the incident"),
    "others": tr("for another unit of the incident"),
    "region": tr("anywhere in the region"),
}

Part = tuple[str, str]  # a heading and its text


class Phrasing:
    def __init__(self, kb: KnowledgeBase, region: Region | None, lang: Language) -> None:
        self._kb, self._lang = kb, lang
        self._vocabulary = Vocabulary(kb, region) if region else None

    def pattern(self, pattern: Pattern) -> list[Part]:
        starts_duty = isinstance(pattern, model.Response | model.Procedure | model.Recurrence)
        parts = [(tr("After") if starts_duty else tr("At"), self.events(pattern.trigger))]
        match pattern:
            case model.Response():
                due = self.events(pattern.expect) + self._same(pattern.same_value)
                parts.append((tr("Expected"), due))
            case model.Procedure():
                for number, step in enumerate(pattern.steps, 1):
                    optional = self._say(tr(", if the log records it")) * step.if_recorded
                    heading = tr("Step {number}", number=number)
                    parts.append((heading, self.events(step.events) + optional))
            case model.Recurrence():
                parts.append((tr("Expected"), self.events(pattern.expect)))
                parts.append((tr("Every"), self.limit(pattern.every)))
            case model.Precedence():
                required = self.events(pattern.requires) + self._same(pattern.same_value)
                parts.append((tr("Requires"), required))
                parts.append((tr("Since"), self.events(pattern.since)))
            case model.Prohibition():
                when = self.condition(pattern.condition) if pattern.condition else self._say(tr("always"))
                parts.append((tr("Forbidden"), when))
            case model.Exclusion():
                held = self._say(
                    tr("while another unit holds the same group"),
                )
                parts.append((tr("Forbidden"), held))
        if isinstance(pattern, model.Response | model.Procedure | model.Precedence):
            parts.append((tr("Within"), self.limit(pattern.within)))
        if isinstance(pattern, model.Response | model.Procedure):
            parts.append((tr("Before"), self.events(pattern.before)))
            parts.append((tr("Released by"), self.events(pattern.released_by)))
        if isinstance(pattern, model.Recurrence | model.Exclusion):
            parts.append((tr("Until"), self.events(pattern.until)))
        if not isinstance(pattern, model.Prohibition):
            parts.append((tr("Looks"), _SPANS[pattern.span][self._lang]))
        return [(self._say(heading), text) for heading, text in parts if text]

    def events(self, events: Events) -> str:
        return self._say(tr(" or ")).join(map(self._moment, events))

    def limit(self, limit: Limit | None) -> str:
        if limit is None:
            return ""
        named = [f"{duration(self._kb.parameters[name].seconds)} ({name})" for name in limit.parameters]
        return " + ".join([duration(limit.seconds), *named] if limit.seconds or not named else named)

    def condition(self, condition: Condition) -> str:
        stated = isinstance(condition, model.MissionIs | model.Flagged) and condition.seen_only
        return self._condition(condition) + self._say(tr(", as the log states")) * stated

    def _condition(self, condition: Condition) -> str:
        say, lang = self._say, self._lang

        def label(iri: str) -> str:
            return self._kb.labels[iri][lang]

        match condition:
            case model.AtLeast():
                return self._at_least(condition)
            case model.Not():
                return say(tr("not")) + f" ({self.condition(condition.part)})"
            case model.UnitIs():
                return say(tr("the unit is: ")) + label(condition.scope)
            case model.MissionIs():
                return say(tr("the mission is: ")) + label(condition.scope)
            case model.GroupIs():
                return say(tr("the talkgroup is: ")) + label(condition.group)
            case model.RadioIs():
                return say(tr("the radio is ")) + condition.radio
            case model.Flagged():
                flag = next(flag for flag in self._kb.flags if flag.notation == condition.flag)
                return say(tr("flag ")) + f"{flag.notation} ({flag.label[lang]})"
            case model.EventIs():
                return say(tr("the event is: ")) + self.events(condition.events)
            case model.InStatus():
                return say(tr("the unit is in ")) + self.events(condition.events)
            case model.Repeats():
                among = self.events(condition.among)
                return say(tr("it repeats the latest ")) + among
            case model.Occurs():
                return self._occurs(condition)
            case model.OthersBetween():
                sentence = say(
                    tr("another unit is past {0} and short of {1}"),
                )
                return sentence.format(self.events(condition.start), self.events(condition.end))
            case model.Calendar():
                return self._calendar(condition)
        assert_never(condition)

    def _say(self, text: Text) -> str:
        return text[self._lang]

    def _same(self, same_value: bool) -> str:
        return self._say(tr(", for the same group")) * same_value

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
            return self._say(tr("; and ")).join(parts)
        if condition.count == 1:
            return self._say(tr("; or ")).join(parts)
        opening = self._say(tr("at least {0} of: ")).format(condition.count)
        return opening + "; ".join(parts)

    def _occurs(self, condition: model.Occurs) -> str:
        earlier = condition.direction == "earlier"
        opening = self._say(tr("earlier")) if earlier else self._say(tr("later"))
        bound = self._say(tr("since")) if earlier else self._say(tr("up to"))
        details = [
            self.events(condition.events) + self._same(condition.same_value),
            f"{bound} {self.events(condition.bound)}" if condition.bound else "",
            self._say(tr("within ")) + self.limit(condition.within) if condition.within else "",
            _SPANS[condition.span][self._lang] if condition.span != "run" else "",
        ]
        return f"{opening} " + ", ".join(filter(None, details))

    def _calendar(self, calendar: model.Calendar) -> str:
        ends = (calendar.from_second or 0, 86_400 if calendar.to_second is None else calendar.to_second)
        clocks = "–".join(f"{second // 3600:02}:{second // 60 % 60:02}" for second in ends)
        days = self._say(tr("Mon Tue Wed Thu Fri Sat Sun")).split()
        details = [
            clocks if ends != (0, 86_400) else "",
            "/".join(days[(day - 1) % 7] for day in calendar.weekdays),
            self._say(tr("week of the month ")) * bool(calendar.weeks) + "/".join(map(str, calendar.weeks)),
            self._say(tr("month ")) * bool(calendar.months) + "/".join(map(str, calendar.months)),
        ]
        return self._say(tr("the time is ")) + ", ".join(filter(None, details))
