"""The sentence of a finding: what was due, from whom and under which section, and what happened."""

from collections.abc import Mapping
from string import Formatter

import polars as pl

from ...kb import model
from ...kb.model import DATE, Events, Language, Rule, Text, tr
from ..judge.context import RuleContext
from ..judge.judgement import Happened
from .labels import RESPONSIBLE

_DUTY = {
    "must": tr("Required of the {who} by section {sections}: {label}."),
    "should": tr("Expected of the {who} by section {sections}: {label}."),
    "hint": tr("A hint for the {who} on section {sections}, not a breach: {label}."),
}
_PLAUSIBILITY = tr("A hint on the data, not a breach. {label}")

# Each follows "<trigger> at <time>". {limit}, {due} and {after} are empty where there is none.
_COURSE = {
    Happened.IN_TIME: tr("; {other} followed after {elapsed}{limit}."),
    Happened.LATE: tr("; {other} followed only after {elapsed}{limit}."),
    Happened.OVERTAKEN: tr("; then {other} at {other_time}, without {expected} before it."),
    Happened.SILENT: tr("; the log shows no {expected} after it{limit}."),
    Happened.OPEN: tr("; still due{due}: {expected}."),
    Happened.PRECEDED: tr("{after}."),
    Happened.UNPRECEDED: tr("{after}, without {expected} before it."),
    Happened.ALLOWED: tr("."),
    Happened.FORBIDDEN: tr("{after}."),
    Happened.CONFLICT: tr(", while {other_unit} had not ended this: {other} at {other_time}."),
}
_OPENING = tr("{duty} {trigger} at {time}")
_LIMIT = tr(" (limit: {limit_length})")
_DUE = tr(" by {due_time}")
_AFTER = tr(", after {other} at {other_time}")
_THEN = tr(", followed by {other} at {other_time}")
CANNOT_TELL = tr(" The log cannot settle this: {reasons}.")
UNSEEN_EXCUSE = tr(" An excuse could lie in what the log does not record: {records}.")
INFERRED = tr(" Inferred rather than logged: {columns}.")


def duty(rule: Rule) -> Text:
    if rule.is_hint:
        return _PLAUSIBILITY.format(label=rule.definition or tr("{label}.", label=rule.label))
    return _DUTY[rule.severity].format(
        who=RESPONSIBLE[rule.responsible], sections=", ".join(rule.sections), label=rule.label
    )


def expected(context: RuleContext, rule: Rule, step: int) -> Text:
    events: Events = ()
    match rule.pattern:
        case model.Response() | model.Recurrence():
            events = rule.pattern.expect
        case model.Procedure():
            events = rule.pattern.steps[step].events
        case model.Precedence():
            events = rule.pattern.requires
    return context.vocabulary.describe(events, context.timeline.radios)


def naming_of_other_unit(lang: Language) -> tuple[str, str]:
    """The words before and after the only call sign that a sentence can hold."""
    before, _, after = _COURSE[Happened.CONFLICT][lang].partition("{other_unit}")
    return before, after.partition("{")[0]


def sentence(happened: Happened, lang: Language) -> pl.Expr:
    """Over the columns duty, trigger, expected, other, other_unit, time, other_time, due, limit_length and note."""
    time, other_time, due = pl.col("time"), pl.col("other_time"), pl.col("due")
    trigger = pl.col("trigger")
    fields = {
        "trigger": trigger.str.slice(0, 1).str.to_uppercase() + trigger.str.slice(1),
        "time": time.dt.strftime("%H:%M:%S"),
        "other_time": _clock(other_time, time, lang),
        "due_time": _clock(due, time, lang),
        "elapsed": _duration((other_time - time).dt.total_milliseconds()),
    }
    earlier = pl.col("other_event") < pl.col("event")
    fields |= {
        "limit": _filled(_LIMIT[lang], fields).fill_null(""),
        "due": _filled(_DUE[lang], fields).fill_null(""),
        "after": pl.when(earlier)
        .then(_filled(_AFTER[lang], fields))
        .otherwise(_filled(_THEN[lang], fields))
        .fill_null(""),
    }
    return _filled(_OPENING[lang] + _COURSE[happened][lang] + "{note}", fields)


def _filled(template: str, fields: Mapping[str, pl.Expr]) -> pl.Expr:
    parts = []
    for literal, name, _, _ in Formatter().parse(template):
        parts += [pl.lit(literal)] if literal else []
        parts += [fields[name] if name in fields else pl.col(name)] if name else []
    return pl.concat_str(parts)


def _clock(moment: pl.Expr, reference: pl.Expr, lang: Language) -> pl.Expr:
    """The time of day, with the date if that differs from the trigger's."""
    other_day = pl.when(moment.dt.date() != reference.dt.date()).then(moment)
    date = other_day.dt.strftime(f" ({DATE[lang]})")
    return moment.dt.strftime("%H:%M:%S") + date.fill_null("")


def _duration(milliseconds: pl.Expr) -> pl.Expr:
    """As `wording.duration`; rounded up, so that a late answer never reads as being on the limit."""
    seconds = (milliseconds + 999) // 1000
    short = seconds < 120
    amounts = (
        (pl.when(~short).then(seconds // 3600), " h"),
        (pl.when(~short).then(seconds // 60 % 60), " min"),
        (pl.when(short).then(seconds).otherwise(seconds % 60), " s"),
    )
    parts = [pl.when((amount > 0) | short).then(amount.cast(pl.String) + unit) for amount, unit in amounts]
    return pl.concat_str(parts, separator=" ", ignore_nulls=True)
