"""Reads a saved overview, also one from the time when warnings had no codes."""

import msgspec
from msgspec.structs import replace

from ...checker.audit import InputNote, Overview
from ...checker.say.limitations import of_counts

# How the warnings that reports treat apart were worded then.
_WORDINGS = {
    "records_assumed": ("Assumed to be recorded completely", "Als vollständig aufgezeichnet angenommen"),
    "records_incomplete": ("There are also rows of", "Es gibt auch Zeilen zu"),
    "records_impossible": ("--records names", "--records nennt"),
    "before_regulation": ("are older than the regulation of", "vor dem Inkrafttreten der Vorschrift"),
    "rows_set_aside": ("rows set aside, such as row", "Zeilen zurückgestellt, etwa Zeile"),
    "other_sheets": ("was read, but not", "wurde gelesen, nicht aber"),
    "uncoded": ("",),  # any other
}
_LIMITING = ("before_regulation", "rows_set_aside", "other_sheets")


def read_overview(saved: str) -> Overview:
    overview = msgspec.json.decode(saved, type=Overview)
    given = overview.input
    if given.notes:
        return overview
    notes = [_coded(warning, overview) for warning in given.warnings]
    further = of_counts(given, overview.rules, explained=any(note.partial for note in notes))
    notes += (InputNote.of(note, overview.lang) for note in further)
    return replace(overview, input=given.with_notes(notes))


def _coded(warning: str, overview: Overview) -> InputNote:
    code = next(code for code, words in _WORDINGS.items() if any(w in warning for w in words))
    file = next((file.name for file in overview.input.files if warning.startswith(f"{file.name}: ")), None)
    return InputNote(code, warning, partial=code in _LIMITING, file=file)
