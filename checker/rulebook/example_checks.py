"""Runs the example timelines that stand beside the rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import polars as pl
from msgspec.structs import replace

from ...kb import FunkauditError, KnowledgeBase
from ...kb.model import Example, Language, Region, Rule, Text, tr
from ..evaluation import Evaluation, evaluate_region, parameter_values
from ..judge.applicability import in_force_from, triggers
from ..judge.outcomes import OUTCOMES, VIOLATED
from ..logs import ReadKeywords, read_events
from ..logs.log import Log
from ..say.findings import findings_of
from ..say.tables import event_table
from .example_notation import ORDINARY_MORNING, timeline_events

LONG_AFTER = timedelta(days=30)
_WEEK = timedelta(weeks=1)
_OTHER_OUTCOME = tr("expected {expected}, got {actual}. {why}")
_SEVERAL = tr("one slip gives several violations. {why}")
_UNRECORDED = tr("The rule is not checkable, because the example does not record {records}.")
_EXCUSED = tr("An exception holds: {label}.")
_RESTRICTIONS: tuple[tuple[dict[str, Any], Text], ...] = (
    ({"yields_to": ()}, tr("A rule that it yields to has failed.")),
    ({"when": None}, tr("Its condition (fa:when) does not hold.")),
    ({"mission_scope": None}, tr("The mission is outside its scope.")),
    ({"unit_scope": None}, tr("The unit's type is outside its scope.")),
    ({"audience": "everyone"}, tr("It is addressed to other units; the flag foreign marks a visitor.")),
)
_LAPSED = tr("An event sets the rule off, but the duty is released or the prohibition does not hold.")


@dataclass(frozen=True)
class Failure:
    rule: str
    problem: Text
    example: Text | None = None  # its label


def example_log(kb: KnowledgeBase, rule: Rule, example: Example) -> Log:
    region = kb.region(rule.region) if rule.region else max(kb.regions.values(), key=lambda r: len(r.signals))
    start = example.start or _morning_in_force(rule, region)
    until: datetime | str = start + LONG_AFTER
    if example.until:
        until = timeline_events([f"- -: {example.until} alarm"], start)[0]["time"]
    options = ReadKeywords(region=region.id, records=example.records.split(","), until=until)
    return read_events(timeline_events(example.timelines, start), kb, options)


def _morning_in_force(rule: Rule, region: Region) -> datetime:
    """Whole weeks earlier if the rule has ended by then, so that it stays the same day of the week."""
    end = min(filter(None, (rule.valid_until, region.valid_until, datetime.max)))
    morning = ORDINARY_MORNING + min(0, (end - ORDINARY_MORNING) // _WEEK - 1) * _WEEK
    return max(filter(None, (morning, rule.valid_from, region.valid_from)))


def _evaluated(kb: KnowledgeBase, rule: Rule, log: Log) -> Evaluation:
    rules = [rule]
    for evaluated in rules:  # grows by the rules that these yield to
        known = {listed.id for listed in rules}
        rules += [kb.rule(other) for other in evaluated.yields_to if other not in known]
    return evaluate_region(kb, log, next(iter(log.recordings)), rules, parameter_values(kb, {}))


def example_outcomes(kb: KnowledgeBase, rule: Rule, log: Log) -> list[int]:
    """The rule's verdicts on an example. It need not be the knowledge base's own version of the rule."""
    done = _evaluated(kb, rule, log)
    frame = done.verdicts.frame
    return frame["outcome"].filter(frame["rule"] == 0).to_list() if rule in done.checkable else []


def failures(kb: KnowledgeBase, rule: Rule) -> Iterator[Failure]:
    """The rule's examples that do not come out as they say."""
    for example in rule.examples:
        try:
            problem = _problem(kb, rule, example)
        except FunkauditError as error:
            problem = Text.each(error.message)
        if problem:
            named = tr("{name}: {problem}", name=example.label, problem=problem)
            yield Failure(rule.id, named, example.label)


def _problem(kb: KnowledgeBase, rule: Rule, example: Example) -> Text | None:
    log = example_log(kb, rule, example)
    if log.set_aside:
        return log.set_aside[0].reason
    outcomes = example_outcomes(kb, rule, log)
    actual = OUTCOMES[max(outcomes)] if outcomes else "inapplicable"
    if actual != example.outcome:
        why = findings_in_words(kb, rule, log, actual) if outcomes else _why_no_verdict(kb, rule, log)
        return _OTHER_OUTCOME.format(expected=example.outcome, actual=actual, why=why)
    if outcomes.count(VIOLATED) > 1:
        return _SEVERAL.format(why=findings_in_words(kb, rule, log, "violated"))
    if example.exception and example.outcome != "violated":
        without = replace(rule, exceptions=tuple(e for e in rule.exceptions if e.iri != example.exception))
        if VIOLATED not in example_outcomes(kb, without, log):
            return tr("is no violation even without the exception")
    return None


def as_checked(kb: KnowledgeBase, rule: Rule, log: Log, lang: Language) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The events and the rule's findings, as a check would give them."""
    done = _evaluated(kb, rule, log)
    events = event_table(done.context, done.events, done.context.timezone, lang)
    found = findings_of(done.context, done.checkable, done.verdicts, events, log, lang, True)
    return events, found.filter(rule=rule.id)


def findings_in_words(kb: KnowledgeBase, rule: Rule, log: Log, outcome: str) -> Text:
    return Text.each(
        lambda lang: " ".join(as_checked(kb, rule, log, lang)[1].filter(outcome=outcome)["message"])
    )


def _why_no_verdict(kb: KnowledgeBase, rule: Rule, log: Log) -> Text:
    """Takes the rule's restrictions away one after the other, until it gives a verdict."""
    done = _evaluated(kb, rule, log)
    if missing := done.missing[rule.id]:
        return _UNRECORDED.format(records=", ".join(missing))
    start = in_force_from(done.context, rule)
    if start and done.context.milliseconds_at(start) > done.context.start_ms:
        return tr("The rule applies only from {date}.", date=start.date())
    excused = (
        ({"exceptions": rule.exceptions[number:]}, _EXCUSED.format(label=exception.label))
        for number, exception in enumerate(rule.exceptions, 1)
    )
    for change, cause in (*excused, *_RESTRICTIONS):
        rule = replace(rule, **change)
        if example_outcomes(kb, rule, log):
            return cause
    return _LAPSED if triggers(done.context, rule) else tr("No event that counts sets the rule off.")


def omissions(rule: Rule) -> Iterator[Failure]:
    """The examples that a rule should have and does not."""
    own = {example.outcome for example in rule.examples if example.exception is None}
    if "violated" not in own:
        yield Failure(rule.id, tr("no example violates it"))
    if not own & {"met", "inapplicable"}:
        yield Failure(rule.id, tr("no example meets it"))
    for exception in rule.exceptions:
        if not any(e.exception == exception.iri and e.outcome != "violated" for e in rule.examples):
            yield Failure(rule.id, tr("no example shows the exception: {label}", label=exception.label))
