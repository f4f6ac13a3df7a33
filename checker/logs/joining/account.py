"""Accounts for every row: used, duplicate or set aside."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import msgspec
import polars as pl

from ....kb.errors import InputError
from ....kb.model import tr
from ..coded import categories, count_distinct
from ..log import SetAside, Source
from ..notes import note
from ..part import Part
from ..sheet import Sheet, Weight

FOOTER_ROWS = 10  # so much other text says nothing about a file, however short it is
IN_MEMORY = "events"  # the format of a list of events that a program hands over
MOST_EVENTS_NAMED = 100
EVENT_SET_ASIDE = tr("The event at index {index} was set aside, because {why}.")
UNREADABLE = tr("The row cannot be read: {why}. {bad} of {rows} rows are unreadable.")
DUPLICATES = tr("Duplicate rows, counted once: {n}.")
SET_ASIDE = tr("{n} of {rows} rows set aside, such as row {row}: {why}. `funkaudit inspect` lists them.")


def refuse_if_unreadable(part: Part) -> None:
    sheet = part.sheet
    faults = [index for index, reason in sheet.rejected.items() if reason.weight == Weight.FAULT]
    noise = [index for index, reason in sheet.rejected.items() if reason.weight == Weight.NOISE]
    readable = len(sheet) - len(sheet.rejected)
    if len(faults) + max(0, len(noise) - FOOTER_ROWS) <= readable and (readable or not noise):
        return
    index = min(faults or noise)
    reason, bad = sheet.rejected[index], len(faults) + len(noise)
    cause = UNREADABLE.format(why=reason.text, bad=bad, rows=bad + readable)
    remedy = reason.remedy or tr("Check that the right columns are read, and choose others with --column.")
    raise InputError(cause, remedy, file=sheet.source.name, row=sheet.rows[index])


def refuse_without_statuses(parts: Sequence[Part]) -> None:
    """Alarms alone would pass as a log that records no statuses, while these stand in columns left unread."""
    error = next((part.sheet.unread_steps for part in parts if part.sheet.unread_steps), None)
    if error and not any("status" in categories(part.events["event"]) for part in parts):
        raise error


def account(
    source: int, sheet: Sheet, used: pl.Series, details: Mapping[str, str]
) -> tuple[Source, list[SetAside]]:
    """`used` has the row of each event that stayed."""
    indices = sorted(sheet.rejected)
    rows = sheet.rows[indices]
    # A record may hold several events.
    partly_used = set(rows.filter(rows.is_in(used.implode()))) if indices else set()
    reasons = {row: sheet.rejected[i] for i, row in zip(indices, rows, strict=True) if row not in partly_used}
    total, kept = count_distinct(sheet.rows), count_distinct(used)
    counted = replace(
        sheet.source,
        rows=total,
        used=kept,
        duplicates=total - kept - len(reasons),
        set_aside=len(reasons),
        details={**sheet.source.details, **details},
    )
    if counted.duplicates:
        sheet.note("duplicate_rows", DUPLICATES.format(n=counted.duplicates))
    if reasons:
        row = min(reasons, key=lambda row: (reasons[row].weight != Weight.FAULT, row))
        said = SET_ASIDE.format(n=len(reasons), rows=total, row=row, why=reasons[row].text)
        sheet.note("rows_set_aside", said, partial=reasons[row].weight == Weight.FAULT, rows=reasons)
    for row in list(reasons)[:MOST_EVENTS_NAMED] if sheet.source.format == IN_MEMORY else ():
        said = EVENT_SET_ASIDE.format(index=row - 1, why=reasons[row].text)
        sheet.notes.append(msgspec.structs.replace(note("event_set_aside", said, rows=[row]), index=row - 1))
    return counted, [SetAside(source, row, reason.text) for row, reason in reasons.items()]
