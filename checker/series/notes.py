"""What the reader of a period has to know: its breaks, and the notes of its exports."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

import polars as pl
from msgspec.structs import replace

from ...kb.model import Language, tr
from ..audit import Input, InputNote, Overview, RuleResult
from ..logs.notes import MOST_ROWS
from ..reports.words import moment
from ..say.limitations import of_counts
from .period import Period, Scope

MOST_LIMITING = 3  # exports whose notes of one kind are spelled out, if these limit the result
# These are counted anew for the period.
_OF_COUNTS = ("mostly_unknown", "all_pending", "no_occasion")
_LEFT_OUT = {
    "left_out_test_alarm": tr("Runs left out as test alarms: {count}."),
    "left_out_ignored": tr("Runs left out because their keyword or mission is to be ignored: {count}."),
}
_RECOUNTED = (*_OF_COUNTS, *_LEFT_OUT)
# The rows of these are events, so they have a time.
_ABOUT_EVENTS = ("outage", "keys_withdrawn", "booked_ahead", "booked_at_arrival", "left_out_excluded")


def notes_of(
    given: Input,
    rules: Sequence[RuleResult],
    events: pl.DataFrame,
    exports: Sequence[Overview],
    scope: Scope,
    damaged: Sequence[str],
    lang: Language,
) -> list[InputNote]:
    events = events.select("time", "source", "row").filter(
        Period(scope.since, scope.before).holds(pl.col("time"))
    )
    sources = {file.name: source for source, file in enumerate(given.files)}

    def concerns_the_period(note: InputNote) -> bool:
        if note.code in _ABOUT_EVENTS and note.file in sources and 0 < len(note.rows) < MOST_ROWS:
            return events.filter(source=sources[note.file])["row"].is_in(note.rows).any()
        return note.code not in _RECOUNTED

    own = [[*filter(concerns_the_period, export.input.notes)] for export in exports]
    notes = [*_of_scope(scope, damaged, given, lang), *_inherited(exports, own, lang)]
    counted = of_counts(given, rules, explained=any(note.partial for note in notes))
    return notes + [InputNote.of(note, lang) for note in counted if note.code in _OF_COUNTS]


def _of_scope(scope: Scope, damaged: Sequence[str], given: Input, lang: Language) -> Iterator[InputNote]:
    def at(time: datetime) -> str:
        return moment(time, lang, " %H:%M")

    for audit_id in damaged:
        said = tr("The audit {id} of this series is damaged, and does not count.", id=audit_id)
        yield InputNote("series_damaged", said[lang], partial=True)
    if not given.events:
        yield InputNote("series_empty", tr("The series has no events in this period.")[lang], partial=True)
    for gap in scope.gaps:
        said = tr("No export covers {since} to {before}.", since=at(gap.since), before=at(gap.before))
        yield InputNote("series_gap", said[lang], partial=True)
    for change in scope.changes:
        yield InputNote("series_change", f"{at(change.time)}: {change.message}")
    for code, said in _LEFT_OUT.items():
        if count := getattr(given.left_out, code.removeprefix("left_out_")):
            yield InputNote(code, said.format(count=count)[lang])


def _inherited(
    exports: Sequence[Overview], own: Sequence[Sequence[InputNote]], lang: Language
) -> Iterator[InputNote]:
    """What all exports say alike is said once. Any other note names its export, as its counts are that one's."""
    by_code: dict[str, dict[int, list[InputNote]]] = defaultdict(lambda: defaultdict(list))
    for place, notes in enumerate(own):
        for note in notes:
            by_code[note.code][place].append(note)
    for code, noted in by_code.items():
        first, *others = noted.values()
        if len(noted) == len(exports) > 1 and all(notes == first for notes in others):
            yield from first
            continue
        most = MOST_LIMITING if any(note.partial for notes in noted.values() for note in notes) else 1
        for place, notes in list(noted.items())[-most:]:
            for note in notes:
                name = note.file or ", ".join(file.name for file in exports[place].input.files)
                yield replace(note, message=f"{name}: {note.message.removeprefix(f'{name}: ')}")
        if rest := list(noted.values())[:-most]:
            said = tr("Earlier exports with a note of this kind: {count}.", count=len(rest))[lang]
            yield InputNote(code, said, partial=any(note.partial for notes in rest for note in notes))
