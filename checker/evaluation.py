"""Evaluates a log, region by region, and assembles the audit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from ..kb import InputError, KnowledgeBase
from ..kb.model import Language, Rule, tr
from .audit import Audit
from .judge.applicability import missing_channels
from .judge.context import RuleContext
from .judge.verdicts import Verdicts
from .logs.log import Log
from .say.findings import findings_of
from .say.overview import RuleTally, overviews_of
from .say.tables import event_table, in_log_order, verdict_table

Progress = Callable[[int, int], None]  # rules done, rules in all
LONGEST_PARAMETER_SECONDS = 10**9


@dataclass(frozen=True)
class Evaluation:
    """One region's verdicts."""

    context: RuleContext
    events: pl.DataFrame
    checkable: list[Rule]
    missing: dict[str, tuple[str, ...]]  # by rule id
    verdicts: Verdicts


def parameter_values(kb: KnowledgeBase, overrides: Mapping[str, int]) -> dict[str, int]:
    for name, seconds in overrides.items():
        if name not in kb.parameters:
            raise InputError(
                tr("There is no parameter {name!r}.", name=name),
                tr("`funkaudit explain RULE` lists a rule's."),
                field="parameters",
            )
        if type(seconds) is not int or not 0 <= seconds <= LONGEST_PARAMETER_SECONDS:
            raise InputError(
                tr("{name} cannot be {seconds!r}.", name=name, seconds=seconds),
                tr("Give whole seconds, from 0 up."),
                field="parameters",
            )
    return {name: parameter.seconds for name, parameter in kb.parameters.items()} | dict(overrides)


def evaluate_region(
    kb: KnowledgeBase,
    log: Log,
    region: str,
    rules: Sequence[Rule],
    seconds: Mapping[str, int],
    advance: Callable[[], None] = lambda: None,
) -> Evaluation:
    events = log.events.with_row_index("id")
    if len(log.recordings) > 1:
        events = events.filter(events["region"] == region)
    context = RuleContext(kb, kb.region(region), log, events, seconds)
    missing = {rule.id: missing_channels(context, rule) for rule in rules}
    checkable = [rule for rule in rules if not missing[rule.id]]
    for _ in range(len(rules) - len(checkable)):
        advance()
    verdicts = Verdicts(context, checkable, advance)
    context.forget_searches()
    return Evaluation(context, events, checkable, missing, verdicts)


def audit_log(
    log: Log,
    kb: KnowledgeBase,
    *,
    parameters: Mapping[str, int] | None = None,
    lang: Language = "en",
    include_met: bool = False,
    progress: Progress | None = None,
) -> Audit:
    seconds = parameter_values(kb, parameters or {})
    books = {region: list(kb.rules(region)) for region in sorted(log.recordings)}
    total = sum(map(len, books.values()))
    steps = iter(range(1, total + 1))
    advance = (lambda: progress(next(steps), total)) if progress else (lambda: None)
    timezone = log.timezones[next(iter(books))]
    tally = RuleTally([*(rule for region in books for rule in kb.region(region).rules), *kb.hints])
    events, verdicts, findings, contexts = [], [], [], []
    for region, rules in books.items():
        done = evaluate_region(kb, log, region, rules, seconds, advance)
        table = event_table(done.context, done.events, timezone, lang)
        events.append(table)
        verdicts.append(verdict_table(done.context, done.verdicts, done.checkable, table, list(tally.rules)))
        findings.append(
            findings_of(done.context, done.checkable, done.verdicts, table, log, lang, include_met)
        )
        tally.add_missing(done.missing)
        contexts.append(done.context)
    all_events, all_verdicts = in_log_order(events, "id"), pl.concat(verdicts)
    tally.count(all_verdicts)
    overviews = overviews_of(kb, log, contexts, tally, all_events, seconds)
    overview = overviews.pop(lang)
    return Audit(overview, in_log_order(findings, "event"), all_events, all_verdicts, overviews, log)
