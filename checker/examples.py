"""Runs the example timelines that stand beside the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from msgspec.structs import replace

from ..kb import FunkauditError, KnowledgeBase, OntologyError
from ..kb.model import Example, Rule, Text
from .evaluation import evaluate_region, parameter_values
from .logs import ReadOptions, read_events
from .logs.log import Log
from .rules.outcomes import OUTCOMES, VIOLATED

ORDINARY_MORNING = datetime(2025, 3, 4, 10)
LONG_AFTER = timedelta(days=30)


@dataclass(frozen=True)
class Failure:
    rule: str
    problem: Text


def timeline_events(timelines: Sequence[str], start: datetime = ORDINARY_MORNING) -> list[dict[str, str]]:
    """Rows of an event log for timelines like "RTW emergency: 0:00 alarm, 0:40 3, 1:00 report=situation"."""
    rows = []
    for number, timeline in enumerate(timelines):
        try:
            head, steps = timeline.split(": ", 1)
            unit_type, mission, *columns = head.split()
            unit_type, mission = unit_type.removeprefix("-"), mission.removeprefix("-")
            run = {
                "unit": f"Unit {number + 1}",
                "incident": "1" * bool(mission),
                "unit_type": unit_type,
                "mission": mission,
            }
            run |= {
                name: value.replace("+", " ") for name, value in (column.split("=", 1) for column in columns)
            }
            for offset, word in (step.split(maxsplit=1) for step in steps.split(",")):
                event, _, value = word.strip().partition("=")
                if len(event) == 1:
                    event, value = "status" if event.isdigit() else "instruction", event
                rows.append(
                    run | {"time": (start + _offset(offset)).isoformat(), "event": event, "value": value}
                )
        except ValueError:
            raise OntologyError(
                Text(f"Cannot read the timeline {timeline!r}.", f"Der Ablauf {timeline!r} ist unlesbar."),
                Text(
                    'Write it like "RTW fire: 0:00 alarm, 0:40 3".',
                    'Schreiben Sie ihn wie "RTW fire: 0:00 alarm, 0:40 3".',
                ),
            ) from None
    return sorted(rows, key=lambda row: row["time"])


def _offset(clock: str) -> timedelta:
    minutes, seconds = map(int, clock.split(":"))
    return timedelta(minutes=minutes, seconds=seconds)


def example_log(kb: KnowledgeBase, rule: Rule, example: Example) -> Log:
    region = kb.region(rule.region) if rule.region else max(kb.regions.values(), key=lambda r: len(r.signals))
    start = example.start or max(filter(None, (ORDINARY_MORNING, rule.valid_from, region.valid_from)))
    until = (
        timeline_events([f"- -: {example.until} alarm"], start)[0]["time"]
        if example.until
        else start + LONG_AFTER
    )
    options = ReadOptions(region=region.id, records=example.records.split(","), until=until)
    return read_events(timeline_events(example.timelines, start), kb, options)


def example_outcomes(kb: KnowledgeBase, rule: Rule, log: Log) -> list[int]:
    """The rule's verdicts on an example. It need not be the knowledge base's own version of the rule."""
    rules = [rule]
    for evaluated in rules:
        rules += [
            kb.rule(other) for other in evaluated.yields_to if all(other != known.id for known in rules)
        ]
    done = evaluate_region(kb, log, next(iter(log.recordings)), rules, parameter_values(kb, {}))
    frame = done.verdicts.frame
    return frame["outcome"].filter(frame["rule"] == 0).to_list() if rule in done.checkable else []


def failures(kb: KnowledgeBase, rule: Rule) -> Iterator[Failure]:
    """The rule's examples that do not come out as they say."""
    for example in rule.examples:
        try:
            problem = _problem(kb, rule, example)
        except FunkauditError as error:
            problem = Text(error.message("en"), error.message("de"))
        if problem:
            yield Failure(
                rule.id,
                Text("{name}: {problem}", "{name}: {problem}").format(name=example.label, problem=problem),
            )


def _problem(kb: KnowledgeBase, rule: Rule, example: Example) -> Text | None:
    log = example_log(kb, rule, example)
    if log.set_aside:
        return log.set_aside[0].reason
    outcomes = example_outcomes(kb, rule, log)
    actual = OUTCOMES[max(outcomes)] if outcomes else "inapplicable"
    if actual != example.outcome:
        return Text(
            f"expected {example.outcome}, got {actual}", f"{example.outcome} erwartet, {actual} erhalten"
        )
    if outcomes.count(VIOLATED) > 1:
        return Text("one slip gives several violations", "ein Fehler ergibt mehrere Verstöße")
    if example.exception and example.outcome != "violated":
        without = replace(rule, exceptions=tuple(e for e in rule.exceptions if e.iri != example.exception))
        if VIOLATED not in example_outcomes(kb, without, log):
            return Text(
                "is no violation even without the exception", "ist auch ohne die Ausnahme kein Verstoß"
            )
    return None


def omissions(rule: Rule) -> Iterator[Failure]:
    """The examples that a rule should have and does not."""
    own = {example.outcome for example in rule.examples if example.exception is None}
    if "violated" not in own:
        yield Failure(rule.id, Text("no example violates it", "kein Beispiel verletzt sie"))
    if not own & {"met", "inapplicable"}:
        yield Failure(rule.id, Text("no example meets it", "kein Beispiel erfüllt sie"))
    for exception in rule.exceptions:
        if not any(e.exception == exception.iri and e.outcome != "violated" for e in rule.examples):
            text = Text(
                "no example shows the exception: {label}", "kein Beispiel zeigt die Ausnahme: {label}"
            )
            yield Failure(rule.id, text.format(label=exception.label))
