"""The overview of a period, from its tables and the overviews of its exports."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

import polars as pl
from msgspec.structs import replace

from ...kb.model import Language, tr
from ..audit import Counts, Input, InputNote, LeftOut, Overview, RuleResult, Unlock, counts_over
from ..reports.words import moment
from ..say.limitations import of_counts
from .merged import Cut, Merged
from .period import Period, Scope

MOST_ALIKE = 3  # exports whose notes of one kind are spelled out
_OF_COUNTS = ("mostly_unknown", "all_pending", "no_occasion")  # these notes are made anew for the period


def overview_of(
    merged: Merged, cut: Cut, overviews: Sequence[Overview], scope: Scope, damaged: Sequence[str]
) -> Overview:
    """`overviews` are those of all exports, in one language."""
    shown = [_renamed(overviews[export], merged.file_names[export]) for export in cut.exports]
    sources = shown or overviews[-1:]  # an empty period still has a regulation and rules
    latest, rules = sources[-1], _rules(sources, cut.verdicts)
    given = replace(
        _input(cut.events, scope, latest.input),
        timezone=merged.zone,
        records=tuple(dict.fromkeys(channel for source in sources for channel in source.input.records)),
        records_assumed=any(source.input.records_assumed for source in sources),
        files=tuple(file for overview in shown for file in overview.input.files),
    )
    notes = [*_of_scope(scope, damaged, given.events, latest.lang), *_inherited(shown)]
    counted = of_counts(given, rules, explained=any(note.partial for note in notes))
    notes += (InputNote.of(note, latest.lang) for note in counted if note.code in _OF_COUNTS)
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


def _of_scope(scope: Scope, damaged: Sequence[str], events: int, lang: Language) -> Iterator[InputNote]:
    def at(time: datetime) -> str:
        return moment(time, lang, " %H:%M")

    for audit_id in damaged:
        said = tr("The audit {id} of this series is damaged, and does not count.", id=audit_id)
        yield InputNote("series_damaged", said[lang], partial=True)
    if not events:
        yield InputNote("series_empty", tr("The series has no events in this period.")[lang], partial=True)
    for gap in scope.gaps:
        said = tr("No export covers {since} to {before}.", since=at(gap.since), before=at(gap.before))
        yield InputNote("series_gap", said[lang], partial=True)
    for change in scope.changes:
        yield InputNote("series_change", f"{at(change.time)}: {change.message}")


def _inherited(shown: Sequence[Overview]) -> Iterator[InputNote]:
    """What all exports say alike is said once. Any other note names its export, as its counts are that one's."""
    by_code: dict[str, dict[int, list[InputNote]]] = defaultdict(lambda: defaultdict(list))
    for place, overview in enumerate(shown):
        for note in overview.input.notes:
            if note.code not in _OF_COUNTS:
                by_code[note.code][place].append(note)
    for code, exports in by_code.items():
        first, *others = exports.values()
        if len(exports) == len(shown) > 1 and all(notes == first for notes in others):
            yield from first
            continue
        for place, notes in list(exports.items())[-MOST_ALIKE:]:
            name = ", ".join(file.name for file in shown[place].input.files)
            yield from (
                note if note.file else replace(note, message=f"{name}: {note.message}") for note in notes
            )
        if rest := list(exports.values())[:-MOST_ALIKE]:
            said = tr("Earlier exports with a note of this kind: {count}.", count=len(rest))[shown[0].lang]
            yield InputNote(code, said, partial=any(note.partial for notes in rest for note in notes))
