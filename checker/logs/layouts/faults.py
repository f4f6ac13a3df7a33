"""Why a row's time or unit cannot be used, and what remains known of such a row."""

import re

import polars as pl

from ....kb.model import tr
from ..cells import ROUNDED_NUMBER, clean, quoted
from ..sheet import Reason, Sheet, Weight
from ..times.column import Stamps
from ..times.spelling import Form
from .facts import AS_TEXT

NO_UNIT = Reason(
    tr("it names no unit"),
    remedy=tr("Write the unit in every row. If another column has it, name that with --column unit=HEADER."),
)
NOT_DATA = Reason(tr("it is a title, footer or other text"), Weight.NOISE)
SPELL_IT = tr(
    "Write times like 31.03.2025 08:00:00 or 2025-03-31T08:00:00, or choose another column with --column."
)
WITH_YEAR = tr("Write dates with their year, like 31.03.2025.")
FAULTS = {
    Form.MISSING: (tr("{column} is empty"), SPELL_IT),
    Form.UNREADABLE: (tr("the time {cell} in {column} is unreadable"), SPELL_IT),
    Form.CLOCK: (
        tr("the time {cell} in {column} has no date"),
        tr("If a column has the date, name it with --column date=HEADER. Otherwise add one."),
    ),
    Form.DATE: (
        tr("the date {cell} in {column} has no time of day"),
        tr("Name the date's column with --column date=HEADER, and the time's with --column time=HEADER."),
    ),
}
LOOKS = {  # of unreadable cells whose cause is plain
    ROUNDED_NUMBER: (tr("Excel has rounded the time {cell} in {column}"), AS_TEXT),
    "#{3,}$": (tr("{column} was too narrow to show its time"), tr("Widen the column, and export again.")),
    r"\d\d?(?:\.\d\d?\.|/\d\d?),? \d\d?:\d\d": (tr("the time {cell} in {column} has no year"), WITH_YEAR),
    r".*\d:\d\d\b.*[ ,;/]\d\d?:\d\d": (tr("{column} holds several times"), tr("Give each unit a row.")),
    r"\D+$": (
        tr("{column} has a word or mark {cell} in place of a time"),
        tr("Write the time there, or leave the cell empty if nothing was sent."),
    ),
}
NO_DATE = (tr("{dates} has no readable date for the time {cell} in {column}"), WITH_YEAR)


def reject_times(sheet: Sheet, header: str, cells: pl.Series, stamps: Stamps, faulty: pl.Series) -> None:
    if not faulty.any():
        return
    places = faulty.arg_true()
    column, dates = quoted(header), sheet.source.columns.get("date")
    for index, form, cell in zip(places, stamps.form[places], cells[places], strict=True):
        if index not in sheet.rejected:
            text = clean(cell) or ""
            plain = (fault for look, fault in LOOKS.items() if re.match(look, text))
            sentence, remedy = next(plain, FAULTS[form])
            if form == Form.CLOCK and dates:
                sentence, remedy = NO_DATE
            # Text that slipped into the column may be a name, so only what looks like a time is repeated.
            shown = "[…]" if re.search(r"[^\W\d]{3}", text) else quoted(text)
            said = sentence.format(cell=shown, column=column, dates=quoted(dates or ""))
            sheet.rejected[index] = Reason(said, remedy=remedy)


def lost_rows(sheet: Sheet, facts: pl.DataFrame, times: pl.Series) -> pl.DataFrame | None:
    """The rows set aside that may hide an event. Noise counts only if it names a unit."""
    weights = {index: r.weight for index, r in sorted(sheet.rejected.items()) if r.weight != Weight.EXPECTED}
    if not weights:
        return None
    faults = pl.Series([weight == Weight.FAULT for weight in weights.values()])
    lost = facts.select("row", "unit", "incident", time=times)[list(weights)]
    return lost.filter(faults | lost["unit"].is_not_null()).with_columns(pl.col("unit").cast(pl.String))
