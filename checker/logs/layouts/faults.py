"""Why a row's time or unit cannot be used, and what remains known of such a row."""

import re

import polars as pl

from ....kb.model import Text
from ..cells import ROUNDED_NUMBER, clean, quoted
from ..sheet import Reason, Sheet, Weight
from ..times.column import Stamps
from ..times.spelling import Form
from .facts import AS_TEXT

NO_UNIT = Reason(
    Text("it names no unit", "sie nennt keine Einheit"),
    remedy=Text(
        "Write the unit in every row. If another column has it, name that with --column unit=HEADER.",
        "Nennen Sie die Einheit in jeder Zeile. Steht sie in einer anderen Spalte, geben Sie diese mit "
        "--column unit=SPALTE an.",
    ),
)
NOT_DATA = Reason(
    Text("it is a title, footer or other text", "sie ist Titel, Fußzeile oder sonstiger Text"), Weight.NOISE
)
SPELL_IT = Text(
    "Write times like 31.03.2025 08:00:00 or 2025-03-31T08:00:00, or choose another column with --column.",
    "Schreiben Sie Zeiten wie 31.03.2025 08:00:00 oder 2025-03-31T08:00:00, oder wählen Sie mit --column "
    "eine "
    "andere Spalte.",
)
WITH_YEAR = Text(
    "Write dates with their year, like 31.03.2025.", "Schreiben Sie Daten mit Jahr, etwa 31.03.2025."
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
            "If a column has the date, name it with --column date=HEADER. Otherwise add one.",
            "Hat eine Spalte das Datum, geben Sie sie mit --column date=SPALTE an. Ergänzen Sie sonst eine.",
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
LOOKS = {  # of unreadable cells whose cause is plain
    ROUNDED_NUMBER: (ROUNDED, AS_TEXT),
    "#{3,}$": (
        Text("{column} was too narrow to show its time", "{column} war zu schmal, um die Zeit zu zeigen"),
        Text(
            "Widen the column, and export again.", "Verbreitern Sie die Spalte, und exportieren Sie erneut."
        ),
    ),
    r"\d\d?(?:\.\d\d?\.|/\d\d?),? \d\d?:\d\d": (
        Text("the time {cell}in {column} has no year", "der Zeit {cell}in {column} fehlt das Jahr"),
        WITH_YEAR,
    ),
    r"\D+$": (
        Text(
            "{column} has a word or mark {cell}in place of a time",
            "in {column} steht ein Wort oder Zeichen {cell}statt einer Zeit",
        ),
        Text(
            "Write the time there, or leave the cell empty if nothing was sent.",
            "Tragen Sie dort die Zeit ein, oder lassen Sie die Zelle leer, wenn nichts gesendet wurde.",
        ),
    ),
}
NO_DATE = (
    Text(
        "{dates} has no readable date for the time {cell}in {column}",
        "{dates} enthält kein lesbares Datum für die Zeit {cell}in {column}",
    ),
    WITH_YEAR,
)


def reject_times(sheet: Sheet, header: str, cells: pl.Series, stamps: Stamps, faulty: pl.Series) -> None:
    if not faulty.any():
        return
    places = faulty.arg_true()
    column, dates = quoted(header), sheet.source.columns.get("date")
    for index, form, cell in zip(places, stamps.form[places], cells[places], strict=True):
        if index not in sheet.rejected:
            text = clean(cell) or ""
            sentence, remedy = next(
                (fault for look, fault in LOOKS.items() if re.match(look, text)), FAULTS[form]
            )
            if form == Form.CLOCK and dates:
                sentence, remedy = NO_DATE
            # Text that slipped into the column may be a name, so only what looks like a time is repeated.
            shown = f"{quoted(text)} " if not re.search(r"[^\W\d]{3}", text) else ""
            sheet.rejected[index] = Reason(
                sentence.format(cell=shown, column=column, dates=quoted(dates or "")), remedy=remedy
            )


def lost_rows(sheet: Sheet, facts: pl.DataFrame, times: pl.Series) -> pl.DataFrame | None:
    """The rows set aside that may hide an event. Noise counts only if it names a unit."""
    weights = {index: r.weight for index, r in sorted(sheet.rejected.items()) if r.weight != Weight.EXPECTED}
    if not weights:
        return None
    faults = pl.Series([weight == Weight.FAULT for weight in weights.values()])
    lost = facts.select("row", "unit", "incident", time=times)[list(weights)]
    return lost.filter(faults | lost["unit"].is_not_null()).with_columns(pl.col("unit").cast(pl.String))
