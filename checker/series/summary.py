"""The overview of a period, from its tables and the overviews of its exports."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

import polars as pl
from msgspec.structs import replace

from ..audit import Counts, Input, InputNote, LeftOut, Overview, RuleResult, Unlock, counts_over
from .merged import Cut, Merged
from .notes import notes_of
from .period import Period, Scope


def overview_of(
    merged: Merged, cut: Cut, overviews: Sequence[Overview], scope: Scope, damaged: Sequence[str]
) -> Overview:
    """`overviews` are those of all exports, in one language."""
    shown = [_renamed(overviews[export], merged.stack.file_names[export]) for export in cut.exports]
    sources = shown or overviews[-1:]  # an empty period still has a regulation and rules
    latest, rules = sources[-1], _rules(sources, cut.verdicts)
    given = replace(
        _input(cut.events, scope, latest.input),
        timezone=merged.stack.zone,
        records=tuple(dict.fromkeys(channel for source in sources for channel in source.input.records)),
        records_assumed=any(source.input.records_assumed for source in sources),
        files=tuple(file for overview in shown for file in overview.input.files),
    )
    notes = notes_of(given, rules, cut.events, shown, scope, damaged, latest.lang)
    return replace(
        latest,
        input=given.with_notes(notes),
        summary=counts_over(rules),
        breaches=sum(rule.violated for rule in rules if rule.severity != "hint"),
        hints=sum(rule.violated for rule in rules if rule.severity == "hint"),
        regulations=tuple({r.region: r for source in sources for r in source.regulations}.values()),
        unlocks=_unlocks(sources, rules),
        rules=rules,
    )


def _renamed(overview: Overview, names: dict[str, str]) -> Overview:
    def renamed(note: InputNote) -> InputNote:
        if note.file not in names:
            return note
        return replace(
            note, file=names[note.file], message=note.message.replace(note.file, names[note.file], 1)
        )

    given = overview.input
    files = tuple(replace(file, name=names[file.name]) for file in given.files)
    return replace(overview, input=replace(given, files=files).with_notes([*map(renamed, given.notes)]))


def _rules(sources: Sequence[Overview], verdicts: pl.DataFrame) -> tuple[RuleResult, ...]:
    """A rule is as the latest export has it that could check it."""
    counts = {
        (rule, outcome): n for rule, outcome, n in verdicts.group_by("rule", "outcome").len().iter_rows()
    }
    rules: dict[str, RuleResult] = {}
    for rule in (rule for source in sources for rule in source.rules):
        if rule.checkable or not rules.get(rule.id, rule).checkable:
            rules[rule.id] = rule
    return tuple(
        replace(rule, **{outcome: counts.get((rule.id, outcome), 0) for outcome in Counts.__struct_fields__})
        for rule in rules.values()
    )


def _unlocks(sources: Sequence[Overview], rules: Sequence[RuleResult]) -> tuple[Unlock, ...]:
    labels = {unlock.record: unlock.label for source in sources for unlock in source.unlocks}
    alone = Counter(rule.missing[0] for rule in rules if len(rule.missing) == 1)
    needed = Counter(record for rule in rules for record in rule.missing)
    unlocks = (Unlock(r, labels[r], alone[r], count - alone[r]) for r, count in needed.items())
    return tuple(sorted(unlocks, key=lambda unlock: (-unlock.rules, -unlock.with_others, unlock.record)))


def _input(events: pl.DataFrame, scope: Scope, latest: Input) -> Input:
    """A run or incident counts in the period in which it began."""
    events = events.select("id", "time", "run", "incident_id", "incident", "unit", "left_out", "withdrawn")
    judged = events.filter(pl.col("incident").is_not_null(), pl.col("left_out").is_null())["incident_id"]
    events = events.filter(Period(scope.since, scope.before).holds(pl.col("time")))
    reasons = events.filter(pl.col("run") == pl.col("id"))["left_out"]
    ends = [scope.since or scope.before, scope.before or scope.since] if events.is_empty() else events["time"]
    first, last = (end.isoformat() for end in (ends[0], ends[-1]) if isinstance(end, datetime))
    return replace(
        latest,
        events=len(events),
        runs=len(reasons),
        incidents=int(events["id"].is_in(judged.unique().implode()).sum()),
        left_out=LeftOut(**Counter(reasons.drop_nulls())),
        withdrawn=int(events["withdrawn"].sum()),
        units=events["unit"].n_unique(),
        first=first,
        last=last,
        until=None,
    )
