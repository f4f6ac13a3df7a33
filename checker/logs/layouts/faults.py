"""Why a row's time or unit cannot be used, and what remains known of such a row."""

import re

import polars as pl

from ....kb.model import Text
from ..cells import ROUNDED_NUMBER, clean, quoted
from ..sheet import Reason, Sheet, Weight
from ..times.column import Stamps
from ..times.spelling import Form
from .facts import AS_TEXT

NO_UNIT = Reason(Text("it names no unit", "sie nennt keine Einheit"))
NOT_DATA = Reason(
    Text("it is a title, footer or other text", "sie ist Titel, Fußzeile oder sonstiger Text"), Weight.NOISE
)
SPELL_IT = Text(
    "Write times like 31.03.2025 08:00:00 or 2025-03-31T08:00:00, or choose another column with --column.",
    "Schreiben Sie Zeiten wie 31.03.2025 08:00:00 oder 2025-03-31T08:00:00, oder wählen Sie mit --column "
    "eine "
    "andere Spalte.",
)
FAULTS = {
    Form.MISSING: (Text("{column} is empty", "{column} ist leer"), SPELL_IT),
    Form.UNREADABLE: (
        Text("the time {cell}in {column} is unreadable", "die Zeit {cell}in {column} ist unlesbar"),
        SPELL_IT,
    ),
    Form.CLOCK: (
        Text("the time {cell}in {column} has no date", "der Zeit {cell}in {column} fehlt das Datum"),
        Text(
            "Name the date's column with --column date=HEADER.",
            "Geben Sie das Datum mit --column date=SPALTE an.",
        ),
    ),
    Form.DATE: (
        Text(
            "the date {cell}in {column} has no time of day", "dem Datum {cell}in {column} fehlt die Uhrzeit"
        ),
        Text(
            "Name both columns, as in --column date=HEADER --column time=HEADER.",
            "Geben Sie beide Spalten an, etwa mit --column date=SPALTE --column time=SPALTE.",
        ),
    ),
}
ROUNDED = Text(
    "Excel has rounded the time {cell}in {column}", "Excel hat die Zeit {cell}in {column} gerundet"
)


def reject_times(sheet: Sheet, field: str, stamps: Stamps, faulty: pl.Series) -> None:
    if not faulty.any():
        return
    places = faulty.arg_true()
    column = quoted(sheet.source.columns.get(field, field))
    for index, form, cell in zip(places, stamps.form[places], sheet.cells[field][places], strict=True):
        if index not in sheet.rejected:
            text = clean(cell) or ""
            sentence, remedy = (ROUNDED, AS_TEXT) if re.match(ROUNDED_NUMBER, text) else FAULTS[form]
            # Text that slipped into the column may be a name, so only what looks like a time is repeated.
            shown = f"{quoted(text)} " if not re.search(r"[^\W\d]{3}", text) else ""
            sheet.rejected[index] = Reason(sentence.format(cell=shown, column=column), remedy=remedy)


def lost_rows(sheet: Sheet, facts: pl.DataFrame, times: pl.Series) -> pl.DataFrame | None:
    """The rows set aside that may hide an event. Noise counts only if it names a unit."""
    weights = {index: r.weight for index, r in sorted(sheet.rejected.items()) if r.weight != Weight.EXPECTED}
    if not weights:
        return None
    faults = pl.Series([weight == Weight.FAULT for weight in weights.values()])
    lost = facts.select("row", "unit", "incident", time=times)[list(weights)]
    return lost.filter(faults | lost["unit"].is_not_null()).with_columns(pl.col("unit").cast(pl.String))
