"""An example as people see it: its steps in words, and the drawing and the sentence that a check would give."""

from dataclasses import replace
from datetime import datetime
from typing import Any

import polars as pl
from msgspec import Struct

from ...kb import FunkauditError, KnowledgeBase
from ...kb.model import Example, Language, Rule, tr
from ..reports.drawing.incident import WITHDRAWN, Event, Incident, incident_of
from ..reports.drawing.timeline import drawn
from ..reports.words import HEADINGS, moment
from .conditions_in_words import RADIO
from .example_checks import as_checked, example_log


class ShownStep(Struct, frozen=True):
    time: str
    unit: str
    label: str
    withdrawn: bool = False


class ExampleTimeline(Struct, frozen=True):
    setting: tuple[str, ...]  # the units with their missions, and what is special about the log
    steps: tuple[ShownStep, ...] = ()
    several_units: bool = False
    drawing: str | None = None  # SVG
    message: str | None = None


def example_timeline(kb: KnowledgeBase, rule: Rule, example: Example, lang: Language) -> ExampleTimeline:
    try:
        log = example_log(kb, rule, example)
        units = log.events["unit"].cast(pl.String).str.replace("^Unit ", f"{HEADINGS['unit'][lang]} ")
        log = replace(log, events=log.events.with_columns(units.cast(pl.Enum(units.unique()))))
        events, findings = as_checked(kb, rule, log, lang)
    except FunkauditError as error:  # shown as it is written, with what is wrong with it
        return ExampleTimeline(example.timelines, message=error.message(lang))
    rows = events.rows(named=True)
    lanes: dict[str, list[Event]] = {}
    for row in rows:
        row["label"] += f", {WITHDRAWN[lang]}" * row["withdrawn"]
        numbered = row["incident"] and events["incident"].drop_nulls().n_unique() > 1
        row["who"] = row["unit"] + f" ({HEADINGS['incident'][lang]} {row['incident']})" * bool(numbered)
        lanes.setdefault(row["unit"], []).append(Event(*(row[name] for name in Event._fields)))
    finding = next(findings.filter(outcome=example.outcome).iter_rows(named=True), None)
    incident = Incident(rows[0]["unit"], False, "met", lanes, 0, [], None, None, None)
    if finding:  # with all of the example's events, not only those of the finding's incident
        incident = replace(incident_of(events, finding, lang), numbered=False, lanes=lanes)
    first = rows[0]["time"]

    def clock(time: datetime) -> str:
        return f"{time:%H:%M:%S}" if time.date() == first.date() else moment(time, lang)

    timed = [(row["time"], row["who"], row["label"], row["withdrawn"]) for row in rows]
    timed += [(incident.due, "", tr("(the limit ends)")[lang], False)] if incident.due else []
    steps = tuple(ShownStep(clock(time), *rest) for time, *rest in sorted(timed, key=lambda step: step[0]))
    setting = list(dict.fromkeys(_run(kb, row, lang) for row in rows))
    if example.start:
        setting.append(tr("Date: {date}", date=moment(first, lang, ""))[lang])
    if example.until and log.until:
        setting.append(tr("The log ends at {time}", time=clock(log.until.astimezone(first.tzinfo)))[lang])
    if example.records != "all":
        [recording] = log.recordings.values()
        recorded = ", ".join(c.label[lang] for c in kb.channels if c.id in recording.channels)
        setting.append(tr("The log records only: {records}", records=recorded)[lang])
    several, message = len({row["who"] for row in rows}) > 1, finding["message"] if finding else None
    return ExampleTimeline(tuple(setting), steps, several, str(drawn(incident, lang)), message)


def _run(kb: KnowledgeBase, row: dict[str, Any], lang: Language) -> str:
    labels = {kind.notation: kind.label[lang] for kind in (*kb.missions, *kb.flags)}
    facts = [row["unit_type"], *map(labels.get, (row["mission"], *row["flags"].split()))]
    facts += [RADIO["analog"][lang]] * (row["radio"] == "analog")
    return f"{row['who']}: {', '.join(filter(None, facts))}".removesuffix(": ")
