"""Sums up an audit: counts per rule, what could not be checked, and what was assumed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import LANGUAGES, Language, Rule, tr
from ..audit import (
    Counts,
    Input,
    InputFile,
    InputNote,
    LeftOut,
    Overview,
    Regulation,
    RuleResult,
    Setting,
    counts_over,
)
from ..judge.applicability import in_force_from
from ..judge.context import RuleContext
from ..logs.coded import count_distinct
from ..logs.log import Log
from ..logs.notes import Note, note
from ..reconstruct.windows import PARAMETERS
from .endings import no_longer_in_force
from .labels import record_label
from .limitations import of_counts, of_unit_types
from .recounting import outcome_counts, unlocks_of

_BEFORE_REGULATION = tr(
    "{count} events are older than the regulation of {region} ({date}) and were not judged by it."
)
_BEFORE_AMENDMENT = tr(
    "{count} events are older than the amendment of {date} and were not judged by {rules}."
)


class RuleTally:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = {rule.id: rule for rule in rules}
        self.missing: dict[str, tuple[str, ...]] = {}
        self.counts: Counter[tuple[str, str]] = Counter()

    def add_missing(self, missing: Mapping[str, tuple[str, ...]]) -> None:
        """A plausibility hint is checkable if it is so in any region."""
        for rule_id, records in missing.items():
            self.missing[rule_id] = min(self.missing.get(rule_id, records), records, key=len)

    def count(self, verdicts: pl.DataFrame) -> None:
        self.counts = outcome_counts(verdicts)

    def results(self, lang: Language) -> tuple[RuleResult, ...]:
        return tuple(
            RuleResult(
                id=rule.id,
                iri=rule.iri,
                region=rule.region,
                label=rule.label[lang],
                sections=rule.sections,
                severity=rule.severity,
                responsible=rule.responsible,
                checkable=not self.missing[rule.id],
                missing=self.missing[rule.id],
                **{outcome: self.counts[rule.id, outcome] for outcome in Counts.__struct_fields__},
            )
            for rule in self.rules.values()
        )


def overviews_of(
    kb: KnowledgeBase,
    log: Log,
    contexts: Sequence[RuleContext],
    tally: RuleTally,
    events: pl.DataFrame,
    seconds: Mapping[str, int],
) -> dict[Language, Overview]:
    """The same overview in each language."""
    results = {lang: tally.results(lang) for lang in LANGUAGES}
    rules = results["en"]
    checkable = (rule for rule in tally.rules.values() if not tally.missing[rule.id])
    used = {parameter for rule in checkable for parameter in rule.parameters}
    used |= set(PARAMETERS)
    used |= {name for name, parameter in kb.parameters.items() if seconds[name] != parameter.seconds}
    given = _input(kb, log, contexts, events)
    notes = list(log.warnings)
    for context in contexts:
        notes += (*context.reconstruction.notes, *_not_in_force(context), *no_longer_in_force(context))
    notes += of_unit_types(kb, events, rules)
    notes += of_counts(given, rules, explained=any(said.partial for said in notes))
    return {
        lang: Overview(
            input=given.with_notes([InputNote.of(said, lang) for said in notes]),
            summary=counts_over(rules),
            breaches=sum(rule.violated for rule in rules if rule.severity != "hint"),
            hints=sum(rule.violated for rule in rules if rule.severity == "hint"),
            lang=lang,
            ontology=kb.version,
            regulations=tuple(
                Regulation(s.region.id, s.region.label[lang], s.region.title) for s in contexts
            ),
            parameters=tuple(
                Setting(name, kb.parameters[name].label[lang], seconds[name], kb.parameters[name].seconds)
                for name in sorted(used)
            ),
            unlocks=unlocks_of(rules, partial(_record_label, kb, lang)),
            rules=rules,
        )
        for lang, rules in results.items()
    }


def _input(kb: KnowledgeBase, log: Log, contexts: Sequence[RuleContext], events: pl.DataFrame) -> Input:
    timezone = contexts[0].timezone
    recordings = log.recordings.values()

    def spelled(moment: datetime | None) -> str | None:
        return moment.astimezone(ZoneInfo(timezone)).isoformat() if moment else None

    reasons = events["left_out"].filter(events["run"] == events["id"])
    counted = events["incident"].is_not_null() & events["left_out"].is_null()
    return Input(
        events=len(events),
        runs=len(reasons),
        incidents=count_distinct(events["incident_id"].filter(counted)),
        left_out=LeftOut(**Counter(reasons.drop_nulls())),
        withdrawn=int(events["withdrawn"].sum()),
        units=count_distinct(events["unit"]),
        first=spelled(log.events["time"][0]),
        last=spelled(log.events["time"][-1]),
        until=spelled(log.until),
        timezone=timezone,
        records=tuple(
            c.id for c in kb.channels if any(c.id in recording.channels for recording in recordings)
        ),
        records_assumed=any(recording.assumed for recording in recordings),
        warnings=(),
        files=tuple(
            InputFile(s.name, s.sha256, s.layout, s.rows, s.used, s.duplicates, s.set_aside)
            for s in log.sources
        ),
    )


def _not_in_force(context: RuleContext) -> Iterator[Note]:
    starts: dict[datetime | None, list[str]] = {context.region.valid_from: []}
    for rule in context.region.rules:
        starts.setdefault(in_force_from(context, rule), []).append(rule.id)
    for start, rules in starts.items():
        if start and context.milliseconds_at(start) > context.timeline.time[1]:
            count = (context.timeline.time < context.milliseconds_at(start)).sum() - 1
            date = tr("{start:%Y-%m-%d}", start=start)
            sentence = _BEFORE_REGULATION if start == context.region.valid_from else _BEFORE_AMENDMENT
            said = sentence.format(
                count=count, region=context.region.label, date=date, rules=", ".join(rules)
            )
            whole = start == context.region.valid_from
            yield note("before_regulation" if whole else "before_amendment", said, partial=whole)


def _record_label(kb: KnowledgeBase, lang: Language, record: str) -> str:
    return record_label(kb, record)[lang]
