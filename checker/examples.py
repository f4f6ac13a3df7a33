"""Runs the example timelines that stand beside the rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from msgspec.structs import replace

from ..kb import FunkauditError, KnowledgeBase
from ..kb.model import Example, Rule, Text
from .evaluation import evaluate_region, parameter_values
from .logs import ReadOptions, read_events
from .logs.log import Log
from .notation import ORDINARY_MORNING, timeline_events
from .rules.outcomes import OUTCOMES, VIOLATED

LONG_AFTER = timedelta(days=30)
_NAMED_PROBLEM = Text("{name}: {problem}", "{name}: {problem}")


@dataclass(frozen=True)
class Failure:
    rule: str
    problem: Text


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
    for evaluated in rules:  # grows by the rules that these yield to
        known = {listed.id for listed in rules}
        rules += [kb.rule(other) for other in evaluated.yields_to if other not in known]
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
            yield Failure(rule.id, _NAMED_PROBLEM.format(name=example.label, problem=problem))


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
