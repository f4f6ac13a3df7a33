"""The sentence of a finding: what was due, from whom and under which section, and what happened."""

from collections.abc import Mapping
from string import Formatter

import polars as pl

from ..kb import model
from ..kb.model import Events, Language, Rule, Text
from .rules.judgement import Course
from .rules.scene import Scene
from .wording import RESPONSIBLE

_DUTY = {
    "must": Text(
        "Required of the {who} by section {sections}: {label}.",
        "Pflicht der {who} nach Abschnitt {sections}: {label}.",
    ),
    "should": Text(
        "Expected of the {who} by section {sections}: {label}.",
        "Soll-Vorgabe für die {who} nach Abschnitt {sections}: {label}.",
    ),
    "hint": Text(
        "A hint for the {who} on section {sections}, not a breach: {label}.",
        "Hinweis für die {who} zu Abschnitt {sections}, kein Verstoß: {label}.",
    ),
}
_PLAUSIBILITY = Text(
    "A hint on the data, not a breach. {label}", "Hinweis zu den Daten, kein Verstoß. {label}"
)

# Each follows "<trigger> at <time>". {limit}, {due} and {after} are empty where there is none.
_COURSE = {
    Course.IN_TIME: Text(
        "; {other} followed after {elapsed}{limit}.", "; {other} folgte nach {elapsed}{limit}."
    ),
    Course.LATE: Text(
        "; {other} followed only after {elapsed}{limit}.", "; {other} folgte erst nach {elapsed}{limit}."
    ),
    Course.OVERTAKEN: Text(
        "; then {other} at {other_time}, without {expected} before it.",
        "; dann {other} um {other_time}. Davor fehlt: {expected}.",
    ),
    Course.SILENT: Text(
        "; the log shows no {expected} after it{limit}.", "; danach fehlt im Protokoll: {expected}{limit}."
    ),
    Course.OPEN: Text("; still due{due}: {expected}.", "; noch ausstehend{due}: {expected}."),
    Course.PRECEDED: Text("{after}.", "{after}."),
    Course.UNPRECEDED: Text("{after}, without {expected} before it.", "{after}. Davor fehlt: {expected}."),
    Course.ALLOWED: Text(".", "."),
    Course.FORBIDDEN: Text("{after}.", "{after}."),
    Course.CONFLICT: Text(
        ", while {other_unit} had not ended this: {other} at {other_time}.",
        ", während bei {other_unit} noch galt: {other} um {other_time}.",
    ),
}
_OPENING = Text("{duty} {trigger} at {time}", "{duty} {trigger} um {time}")
_LIMIT = Text(" (limit: {limit_length})", " (Frist: {limit_length})")
_DUE = Text(" by {due_time}", " bis {due_time}")
_AFTER = Text(", after {other} at {other_time}", ", nach {other} um {other_time}")
_THEN = Text(", followed by {other} at {other_time}", ", gefolgt von {other} um {other_time}")
CANNOT_TELL = Text(
    " The log cannot settle this: {reasons}.", " Das Protokoll kann das nicht klären: {reasons}."
)
UNSEEN_EXCUSE = Text(
    " An excuse could lie in what the log does not record: {records}.",
    " Eine Entlastung könnte in dem liegen, was das Protokoll nicht erfasst: {records}.",
)
INFERRED = Text(" Inferred rather than logged: {columns}.", " Abgeleitet, nicht protokolliert: {columns}.")


def duty(rule: Rule) -> Text:
    if rule.region is None:
        return _PLAUSIBILITY.format(label=rule.definition or Text(f"{rule.label.en}.", f"{rule.label.de}."))
    return _DUTY[rule.severity].format(
        who=RESPONSIBLE[rule.responsible], sections=", ".join(rule.sections), label=rule.label
    )


def expected(scene: Scene, rule: Rule, step: int) -> Text:
    events: Events = ()
    match rule.pattern:
        case model.Response() | model.Recurrence():
            events = rule.pattern.expect
        case model.Procedure():
            events = rule.pattern.steps[step].events
        case model.Precedence():
            events = rule.pattern.requires
    return scene.vocabulary.describe(events, scene.timeline.radios)


def naming_of_other_unit(lang: Language) -> tuple[str, str]:
    """The words before and after the only call sign that a sentence can hold."""
    before, _, after = _COURSE[Course.CONFLICT][lang].partition("{other_unit}")
    return before, after.partition("{")[0]


def sentence(course: Course, lang: Language) -> pl.Expr:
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
    return _filled(_OPENING[lang] + _COURSE[course][lang] + "{note}", fields)


def _filled(template: str, fields: Mapping[str, pl.Expr]) -> pl.Expr:
    parts = []
    for literal, name, _, _ in Formatter().parse(template):
        parts += [pl.lit(literal)] if literal else []
        parts += [fields[name] if name in fields else pl.col(name)] if name else []
    return pl.concat_str(parts)


def _clock(moment: pl.Expr, reference: pl.Expr, lang: Language) -> pl.Expr:
    """The time of day, with the date if that differs from the trigger's."""
    other_day = pl.when(moment.dt.date() != reference.dt.date()).then(moment)
    date = other_day.dt.strftime(" (%d.%m.%Y)" if lang == "de" else " (%Y-%m-%d)")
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
