"""What every answer says first: what it amounts to, what limits it, and what was left out."""

from collections.abc import Iterable, Iterator

from ...kb.model import Language, tr
from ..audit import InputNote, Overview, Result
from .plain import paragraph

_WHOLE = {"breaches": tr("The check found breaches."), "no_breaches": tr("The check found no breach.")}
_PART = {
    "breaches": tr("Only part of the log was judged. That part has breaches."),
    "no_breaches": tr("Only part of the log was judged. That part has no breach."),
    "nothing_judged": tr("Nothing was judged. This is no all-clear."),
}


def headline(result: Result, partial: bool, lang: Language) -> str:
    return (_WHOLE if result in _WHOLE and not partial else _PART)[result][lang]


def leading(notes: Iterable[InputNote]) -> list[InputNote]:
    """The notes that limit the result, and then those that count what was left out on purpose."""
    chosen = (note for note in notes if note.partial or note.code.startswith("left_out_"))
    return sorted(chosen, key=lambda note: not note.partial)


def lead(overview: Overview) -> tuple[str, list[str]]:
    said = headline(overview.result, overview.partial, overview.lang)
    return said, [note.message for note in leading(overview.input.notes)]


def lead_lines(overview: Overview) -> Iterator[str]:
    said, reasons = lead(overview)
    yield said
    yield from (paragraph(reason, "  - ") for reason in reasons)
