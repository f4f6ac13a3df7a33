"""What every answer says first: what it amounts to, what limits it, and what was left out."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime

from ...kb.model import Language, tr
from ..audit import InputNote, Overview, Result
from ..say.pseudonyms import QUOTATION
from .plain import paragraph
from .words import moment

_MOMENT = r"\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?"
PERIOD = rf"{_MOMENT}\.\.{_MOMENT}"  # notes spell it as --exclude takes it
# A flag in brackets, a further sentence with a flag, or a period. The log's own words stay as they are.
_ADVICE = re.compile(
    rf"(?P<quoted>{QUOTATION})| \(--[a-z-]+\)|(?<=[.?!])(?: [^.?!'\"]*?)? --[a-z][^.?!]*[.?!]|(?P<period>{PERIOD})"
)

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


def lead_to_sign(overview: Overview) -> tuple[str, list[str]]:
    """For readers who never run the program. The report's assumptions have the notes in full."""

    def swapped(piece: re.Match[str]) -> str:
        return period_in_words(piece[0], overview.lang) if piece["period"] else piece["quoted"] or ""

    said, reasons = lead(overview)
    return said, [_ADVICE.sub(swapped, reason) for reason in reasons]


def period_in_words(period: str, lang: Language) -> str:
    ends = (moment(datetime.fromisoformat(end), lang) for end in period.split(".."))
    return " – ".join(end.removesuffix(":00") for end in ends)


def lead_lines(overview: Overview) -> Iterator[str]:
    said, reasons = lead(overview)
    yield said
    yield from (paragraph(reason, "  - ") for reason in reasons)
