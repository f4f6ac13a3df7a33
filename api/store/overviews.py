"""Reads a saved overview, also one from the time when warnings had no codes."""

import msgspec
from msgspec.structs import replace

from ...checker.audit import InputNote, Overview
from ...checker.limitations import of_counts

# How those warnings that limit a result were worded then.
_LIMITING = {
    "before_regulation": ("are older than the regulation of", "vor dem Inkrafttreten der Vorschrift"),
    "rows_set_aside": ("rows set aside, such as row", "Zeilen zurückgestellt, etwa Zeile"),
    "other_sheets": ("was read, but not", "wurde gelesen, nicht aber"),
}


def read_overview(saved: str) -> Overview:
    overview = msgspec.json.decode(saved, type=Overview)
    given = overview.input
    if given.notes:
        return overview
    notes = [_coded(warning, overview) for warning in given.warnings]
    further = of_counts(given.records, overview.rules, explained=any(note.partial for note in notes))
    notes += (InputNote.of(note, overview.lang) for note in further)
    return replace(overview, input=given.with_notes(notes))


def _coded(warning: str, overview: Overview) -> InputNote:
    code = next((code for code, words in _LIMITING.items() if any(w in warning for w in words)), None)
    file = next((file.name for file in overview.input.files if warning.startswith(f"{file.name}: ")), None)
    return InputNote(code or "uncoded", warning, partial=code is not None, file=file)
