"""What a finding says: what happened, the section that demands otherwise, and what the log leaves open.

This is worded once for all findings that are alike. `messages.py` fills in each one's own times and events.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...kb import model
from ...kb.model import Events, Limit, Rule, Text, tr
from ..judge.context import RuleContext
from ..judge.excuses import unseen_excuses
from ..judge.judgement import Happened
from ..judge.outcomes import MET, PENDING, UNKNOWN, VIOLATED
from ..judge.reasons import Doubt
from ..reconstruct.vocabulary import EFFECTIVE_STATUS, EventKind
from .expectations import due_events, limit_of, tolerates_others
from .labels import OR, RESPONSIBLE, duration, listed, quoted
from .questions import inference, questions, unseen_excuse

_FOLLOWED = tr("After {trigger} at {time}, it took {elapsed} until {other} came.")
_LATE = tr("After {trigger} at {time}, {other} did not come until {elapsed} later.")
_NONE_BY_THEN = tr(
    "After {trigger} at {time}, the log shows no {expected} by {due}. It took {elapsed} until {other} came."
)
_OVERTAKEN = tr(
    "After {trigger} at {time}, the log shows {other} at {other_time}, but no {expected} in between."
)
_SILENT = tr("After {trigger} at {time}, the log shows no {expected}.")
_SILENT_BY = tr("After {trigger} at {time}, the log shows no {expected} by {due}.")
_OPEN = tr("After {trigger} at {time}, {expected} is still to come.")
_OPEN_BY = tr("After {trigger} at {time}, {expected} is still to come, by {due}.")
_PRECEDED = tr("Before {trigger} at {time}, the log shows {other} at {other_time}.")
_UNPRECEDED = tr("Before {trigger} at {time}, the log shows no {expected}.")
_UNPRECEDED_WITHIN = tr("In the {limit} before {trigger} at {time}, the log shows no {expected}.")
_UNPRECEDED_SINCE = tr(
    "Before {trigger} at {time}, the log shows no {expected} since {other} at {other_time}."
)
_CAME = tr("At {time} the log shows {trigger}.")
_CAME_AFTER = tr("At {time} the log shows {trigger}, after {other} at {other_time}.")
_CAME_BEFORE = tr("At {time} the log shows {trigger}, followed by {other} at {other_time}.")
_CONFLICT = tr("At {time} the log shows {trigger}, while {other_unit} still had {other} from {other_time}.")
# Translators: as in "the log shows no further status 3".
_FURTHER = tr("further {what}")

_DEMAND = {
    "must": tr("{section} requires of the {who}: {label}."),
    "should": tr("{section} expects of the {who}: {label}."),
    "hint": tr("{section} implies for the {who}: {label}."),
}
_THEIR_LIMIT = tr("The regulation allows {theirs}.")
_OUR_TOLERANCE = tr("The regulation allows {theirs}; funkaudit adds a tolerance of {ours}.")
_OUR_LIMIT = tr("The regulation names no fixed time; the limit of {ours} is funkaudit's.")
_LIMIT_OF_A_HINT = tr("The limit of {ours} is funkaudit's.")
_OUR_FIGURE = tr("{ours} (funkaudit's figure)")


class Case(NamedTuple):
    """All that findings with the same sentence have in common."""

    rule: Rule
    outcome: int
    happened: int
    step: int  # of a procedure: the first that is missing
    other_is_earlier: bool | None  # None: the sentence has no other event
    missing: tuple[str, ...]
    inferred: tuple[str, ...]


def mention(kind: EventKind, alarm: Text) -> Text:
    """A label is quoted, so that it fits any sentence. Keys and the alarm do without that."""
    if kind.event in ("status", "instruction"):
        return kind.label
    return alarm if kind.event == "alarm" else quoted(kind.label)


def sentence(context: RuleContext, case: Case) -> Text:
    """With the placeholders of `messages.py`. Any other brace is doubled."""
    limit, names = limit_of(case.rule), _expected(context, case.rule, case.step)
    course = _course(
        case, limited=limit is not None, choice=len(names) > 1 or tolerates_others(case.rule, case.step)
    )
    expected, length = _literal(listed(names, OR)), limit and context.seconds(limit)
    # Where another event has ended the wait, a limit of ours had no say.
    idle = course in (_OVERTAKEN, _UNPRECEDED_SINCE, _PRECEDED) and not (limit and limit.seconds)
    rest = _literal(Text.plain(" ").join(_judgement(context, case, None if idle else limit)))
    timed = Text.each(lambda lang: course[lang].replace("{limit}", duration(length or 0)))
    return Text.each(lambda lang: f"{timed[lang].replace('{expected}', expected[lang])} {rest[lang]}")


def _course(case: Case, *, limited: bool, choice: bool) -> Text:
    match case.happened:
        case Happened.LATE if limited and case.outcome != PENDING and Doubt.ROUNDING not in case.missing:
            return _NONE_BY_THEN if choice else _LATE
        case Happened.IN_TIME | Happened.LATE:
            return _FOLLOWED
        case Happened.OVERTAKEN:
            return _OVERTAKEN
        case Happened.SILENT:
            return _SILENT_BY if limited else _SILENT
        case Happened.OPEN:
            return _OPEN_BY if limited else _OPEN
        case Happened.PRECEDED:
            return _PRECEDED
        case Happened.UNPRECEDED if case.other_is_earlier:
            return _UNPRECEDED_SINCE
        case Happened.UNPRECEDED:
            return _UNPRECEDED_WITHIN if limited else _UNPRECEDED
        case Happened.CONFLICT:
            return _CONFLICT
        case Happened.FORBIDDEN if case.other_is_earlier:
            return _CAME_AFTER
        case Happened.FORBIDDEN if case.other_is_earlier is False and not case.rule.why_forbidden:
            return _CAME_BEFORE
    return _CAME


def _expected(context: RuleContext, rule: Rule, step: int) -> list[Text]:
    """The events of which one would have done."""

    def name(moment: model.Moment) -> Text:
        most_keys = 7 if EFFECTIVE_STATUS in moment.meanings else 3  # a crew knows these only by their keys
        said = context.vocabulary.describe((moment,), context.timeline.radios, most_keys)
        said = quoted(said) if said == moment.label else said
        return _FURTHER.format(what=said) if _repeats_trigger(rule.pattern, moment) else said

    def names(events: Events) -> list[Text]:
        return list(dict.fromkeys(map(name, events)))

    pattern, found = rule.pattern, names(due_events(rule, step))
    earlier = pattern.steps[:step] if isinstance(pattern, model.Procedure) else ()
    if taken := [s for s in earlier if not (s.if_recorded and context.unrecorded(s.events))]:
        previous = listed(names(taken[-1].events), OR)
        found[-1] = tr("{step} following {previous}", step=found[-1], previous=previous)
    if isinstance(pattern, model.Response | model.Precedence) and pattern.same_value:
        found[-1] = tr("{what} for the same group", what=found[-1])
    return found


def _repeats_trigger(pattern: model.Pattern, moment: model.Moment) -> bool:
    """Then the sentence would show an event and miss it in one breath."""
    alike = all(trigger.meanings == moment.meanings for trigger in pattern.trigger)
    return isinstance(pattern, model.Response) and alike and not moment.when


def _judgement(context: RuleContext, case: Case, limit: Limit | None) -> Iterator[Text]:
    rule, outcome = case.rule, case.outcome
    if outcome == VIOLATED and rule.why_forbidden:
        yield _with_our_figures(context, rule, rule.why_forbidden)
    if rule.is_hint:
        yield rule.definition or tr("{label}.", label=rule.label)
    else:
        who = RESPONSIBLE[rule.responsible]
        yield _DEMAND[rule.severity].format(section=_section(context, rule), who=who, label=rule.label)
    if limit:
        ours = context.seconds(limit) - limit.seconds
        whose = _OUR_TOLERANCE if ours and limit.seconds else _THEIR_LIMIT if limit.seconds else _OUR_LIMIT
        said = _LIMIT_OF_A_HINT if rule.is_hint else whose
        yield said.format(theirs=duration(limit.seconds), ours=duration(ours + limit.seconds * rule.is_hint))
    if outcome == MET:
        yield tr("This is met.")
    elif outcome == PENDING and case.happened != Happened.OPEN:
        yield tr("The log ends too early to settle this.")
    elif outcome == UNKNOWN:
        yield questions(context.kb, case.missing)
    elif outcome == VIOLATED:
        if rule.severity == "hint":
            on_the_data = tr("This is a hint on the data, not a breach.")
            yield on_the_data if rule.is_hint else tr("This is a hint, not a breach.")
        if unseen := unseen_excuses(context, rule):
            yield unseen_excuse(context.kb, context.unrecorded(unseen))
    yield from inference(case.inferred)


def _section(context: RuleContext, rule: Rule) -> Text:
    """A part that the regulation does not number goes by its title."""
    section = rule.sections[0]
    titled = (c.label for c in context.region.clauses if c.section == section) if section.islower() else ()
    if section.isalpha() and (title := next(iter(titled), None)):
        return tr("The part {title}", title=quoted(title))
    return tr("Section {number}", number=section)


def _with_our_figures(context: RuleContext, rule: Rule, words: Text) -> Text:
    def filled(lang: model.Language) -> str:
        said = words[lang]
        for name in rule.parameters:
            ours = duration(context.seconds(Limit(parameters=(name,))))
            said = said.replace(f"{{{name}}}", _OUR_FIGURE[lang].format(ours=ours))
        return said

    return Text.each(filled)


def _literal(words: Text) -> Text:
    return Text.each(lambda lang: words[lang].replace("{", "{{").replace("}", "}}"))
