"""The overview of a period, from its tables and the overviews of its exports."""

from collections.abc import Sequence
from datetime import datetime

import polars as pl
from msgspec.structs import replace

from ..audit import Input, InputNote, Overview, RuleResult
from ..say.recounting import unlocks_of, with_counts, with_extent
from .merged import Cut, Merged
from .notes import notes_of
from .period import Period, Scope


def overview_of(
    merged: Merged, cut: Cut, overviews: Sequence[Overview], scope: Scope, damaged: Sequence[str]
) -> Overview:
    """`overviews` are those of all exports, in one language."""
    shown = [_renamed(overviews[export], merged.stack.file_names[export]) for export in cut.exports]
    sources = shown or overviews[-1:]  # an empty period still has a regulation and rules
    latest = with_counts(sources[-1], _rules(sources), cut.verdicts)
    given = replace(
        _input(cut.events, scope, latest.input),
        timezone=merged.stack.zone,
        records=tuple(dict.fromkeys(channel for source in sources for channel in source.input.records)),
        records_assumed=any(source.input.records_assumed for source in sources),
        files=tuple(file for overview in shown for file in overview.input.files),
    )
    labels = {unlock.record: unlock.label for source in sources for unlock in source.unlocks}
    notes = notes_of(given, latest.rules, cut.events, shown, scope, damaged, latest.lang)
    return replace(
        latest,
        input=given.with_notes(notes),
        regulations=tuple({r.region: r for source in sources for r in source.regulations}.values()),
        unlocks=unlocks_of(latest.rules, labels.__getitem__),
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


def _rules(sources: Sequence[Overview]) -> list[RuleResult]:
    """A rule is as the latest export has it that could check it."""
    rules: dict[str, RuleResult] = {}
    for rule in (rule for source in sources for rule in source.rules):
        if rule.checkable or not rules.get(rule.id, rule).checkable:
            rules[rule.id] = rule
    return list(rules.values())


def _input(events: pl.DataFrame, scope: Scope, latest: Input) -> Input:
    inside = Period(scope.since, scope.before).holds(pl.col("time"))
    times = events.select("time").filter(inside)["time"]
    ends = [scope.since or scope.before, scope.before or scope.since] if times.is_empty() else times
    first, last = (end.isoformat() for end in (ends[0], ends[-1]) if isinstance(end, datetime))
    return replace(with_extent(latest, events, inside), first=first, last=last, until=None)
