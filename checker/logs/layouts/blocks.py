"""Turns headings between the rows, such as "Einsatz 17 vom 13.05.2025", into columns of the rows below them."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace

import polars as pl

from ....kb.model import tr
from ..cells import clean
from ..containers.table import Body, Row, Table, name_columns
from ..notes import note
from ..times.spelling import Form, either_way, has_clock, has_date
from .field_labels import named
from .headers import hint_of_header, recognise

Facts = dict[str, str | None]
IsKeyword = Callable[[str], bool]

INCIDENT = re.compile(
    r"(?:(?:Einsatz|Incident|Intervention)(?:[ -]?(?:Nummer|Number|Numéro|Nr|No|N°|ID)\b)?|Nr\b|N°)[ .:#]*"
    r"(?P<incident>(?:[A-Z]{1,3}[ -]?)?\d[\w/-]*(?:\.\d[\w/-]*)*)",
    re.IGNORECASE,
)
BARE_INCIDENT = re.compile(r"(?P<incident>[A-Z]{0,3}\d[\w/-]{2,})(?= [-–/|] |, )")  # only before a date
ALARM = re.compile(
    r"\b(?:Alarm(?:ierung|iert|zeit)?|Alerte|Dispatched)\b[ :|]*(?:am |um |at |à )?"
    r"(?P<time>(?:[\d./-]{8,10},? )?\d\d?:\d\d(?::\d\d)?)",
    re.IGNORECASE,
)
CALL_SIGN = re.compile(r"[^\W\d][^\d:,]{0,30}\d{1,3}(?:[-/]\d{1,3}){1,2}")
LABELLED = re.compile(r"(?P<label>[^:\d]{2,30}): *(?P<value>[^:]+)")
DATE = re.compile(r"\b(?:\d{1,4}[./-]\d\d?[./-]\d{2,4}|\d\d?\.? [^\W\d]{3,9}\.? \d{4})\b")
# What may stand beside the date of a day's heading. "Gedruckt am" may not.
DAY_WORDS = re.compile(
    r"vom|den|du|le|of|for|(?:tag|dat|day|daily|jour|schicht)\w*|\w+(?:tag|day|di)|mittwoch|dimanche"
    r"|mo|di|mi|do|fr|sa|so",
    re.IGNORECASE,
)
LABELS = ("unit", "unit_type", "keyword", "mission", "date")
HEADINGS = tr("Taken from the heading above each row: {fields}.")


def with_headings(table: Table, is_keyword: IsKeyword) -> Table:
    """Headings supply only the fields that the rows lack. They and repeated headers are no rows of the log."""
    own = {match.field: p for p, header in enumerate(table.headers) if (match := recognise(header))}

    def heading(row: Row) -> Facts | None:
        return _heading(row, is_keyword, own, len(table.headers))

    def is_header(row: Row) -> bool:
        return name_columns(row)[: len(table.headers)] == table.headers

    headings = [facts for row in (*table.above, *table.sample) if (facts := heading(row))]
    if not any(value for facts in headings for value in facts.values()):
        return table
    data = replace(table, sample=[row for row in table.sample if not heading(row) and not is_header(row)])
    samples = [data.sample_of(position) for position in range(len(table.headers))]
    filled = {match.field for p, h in enumerate(table.headers) if (match := recognise(h)) and samples[p]}
    has_alarms = any(hint_of_header(header, frozenset()).alarm for header in table.headers)
    if has_alarms or {"event", "value", "text"} & filled:
        filled.add("alarm")
    if any(has_date(cell) and has_clock(cell) for sample in samples for cell in sample[:3]):
        filled.add("date")
    fields = [f for f in dict.fromkeys(f for facts in headings for f in facts if facts[f]) if f not in filled]
    if not fields:
        return table
    headers = [*table.headers, *(f"[{field}]" for field in fields if field not in own)]
    places = {own[field] if field in own else headers.index(f"[{field}]"): field for field in fields}

    def spread(rows: Sequence[Row]) -> tuple[list[int], list[Row]]:
        """The rows of data, with their indices."""
        current: Facts = {}
        indices, completed = [], list[Row]()
        for index, row in enumerate((*table.above, *rows), start=-len(table.above)):
            if facts := heading(row):
                current |= facts
            elif index >= 0 and not is_header(row):
                cells = [*row[: len(table.headers)], *[None] * len(headers)][: len(headers)]
                for position, field in places.items():
                    cells[position] = clean(cells[position]) or (current.get(field) if any(row) else None)
                indices.append(index)
                completed.append(cells)
        return indices, completed

    def load(positions: Sequence[int], _repetitive: Container[int]) -> Body:
        body = table.load(range(len(table.headers)), ())
        indices, rows = spread(list(zip(*body.columns, strict=True)))
        return replace(
            body,
            rows=body.rows.gather(indices),
            columns=[pl.Series([row[position] for row in rows], dtype=pl.String) for position in positions],
            broken={n: body.broken[index] for n, index in enumerate(indices) if index in body.broken},
        )

    said = note("headings", HEADINGS.format(fields=named(*fields)))
    return replace(table, headers=headers, sample=spread(table.sample)[1], load=load).with_notes(said)


def _heading(row: Row, is_keyword: IsKeyword, own: Container[str], width: int) -> Facts | None:
    """`own` are the fields that the table has columns for."""
    cells = list(dict.fromkeys(filter(None, map(clean, row))))  # a merged cell may repeat its text
    if not cells:
        return None
    labelled = cells[0].endswith(":") or recognise(cells[0])
    times = (either_way(cell) for cell in cells if has_clock(cell))
    opens_incident = "incident" not in own and 2 * len(cells) <= width and INCIDENT.match(cells[0])
    if not opens_incident and any(stamp.form == Form.CLOCK or not labelled for stamp in times):
        return None
    text = " | ".join([" ".join(cells[:2]), *cells[2:]] if labelled else cells)
    dates = [date for date in DATE.findall(text) if has_date(date)]
    day: Facts = {"date": dates[0]} if len(dates) == 1 else {}
    if day and text.startswith(dates[0]) and len(cells) == 1:  # the date may come first
        match = INCIDENT.match(text, len(text) - len(text.removeprefix(dates[0]).lstrip(" -–|/,:")))
    else:
        match = INCIDENT.match(text) or (BARE_INCIDENT.match(text) if day and len(cells) == 1 else None)
    if match and match["incident"] not in dates:
        parts = re.split(r" [-–|/] |[,;:()]", DATE.sub(",", text[match.end() :]))
        keyword = next((word for part in parts if (word := part.strip(" -–|")) and is_keyword(word)), None)
        time = alarm["time"] if (alarm := ALARM.search(text)) else None
        return {"incident": match["incident"], "keyword": keyword, "alarm": time} | day
    if alarm := ALARM.fullmatch(text):
        return {"alarm": alarm["time"]} | day
    if "unit" not in own and CALL_SIGN.fullmatch(text) and not dates:
        return {"unit": text}
    bare = DATE.sub("", text).replace("00:00:00", "")
    if day and all(map(DAY_WORDS.fullmatch, re.findall(r"\w+", bare))):
        return day
    if (match := LABELLED.fullmatch(text)) and (known := recognise(match["label"])) and known.field in LABELS:
        return {known.field: match["value"]}
    # It may open a block in words that we do not know, whose rows are then not those of the block before.
    return dict.fromkeys(("incident", "keyword", "date", "alarm")) if dates and len(cells) == 1 else None
