"""Invented logs in many forms, and short ways to say what was read from them."""

import io
import zipfile
from datetime import date, datetime, time
from functools import cache
from xml.sax.saxutils import escape

import polars as pl
import pytest
import xlsxwriter

from funkaudit.checker import InputError, Upload, check
from funkaudit.checker.logs import ReadOptions, read_logs
from funkaudit.kb import load

TAKEOVER = "harburg/takeover-within-60s"

# Adler 1 accepts its alarm after 60 seconds, and Adler 2 after 61.
EVENT_LOG = """\
time,unit,event,value,incident,unit_type
2025-03-13T08:00:05,Adler 1,alarm,,017,RTW
2025-03-13T08:01:05,Adler 1,status,3,017,RTW
2025-03-13T08:09:10,Adler 1,status,4,017,RTW
2025-03-13T09:00:05,Adler 2,alarm,,018,RTW
2025-03-13T09:01:06,Adler 2,status,3,018,RTW
2025-03-13T09:09:10,Adler 2,status,4,018,RTW
"""
WIDE = """\
Einsatznummer;Funkrufname;Typ;Alarm;S3;S4
017;Adler 1;RTW;13.03.2025 08:00:05;13.03.2025 08:01:05;13.03.2025 08:09:10
018;Adler 2;RTW;13.03.2025 09:00:05;13.03.2025 09:01:06;13.03.2025 09:09:10
"""
STORY = [
    "13 08:00:05 Adler 1 alarm",
    "13 08:01:05 Adler 1 status 3",
    "13 08:09:10 Adler 1 status 4",
    "13 09:00:05 Adler 2 alarm",
    "13 09:01:06 Adler 2 status 3",
    "13 09:09:10 Adler 2 status 4",
]
VERDICTS = {"Adler 1": "met", "Adler 2": "violated"}

knowledge = cache(load)


def upload(content, name="log"):
    if not isinstance(content, str | bytes):
        return content
    return Upload(name, content.encode() if isinstance(content, str) else content)


def _arguments(files, options):
    sides = {name: upload(options[name], name) for name in ("fleet", "mapping", "phrases") if name in options}
    return [upload(file, f"log{n}") for n, file in enumerate(files, 1)], {
        "region": "harburg"
    } | options | sides


def read(*files, **options):
    files, options = _arguments(files, options)
    log = read_logs(files, knowledge(), ReadOptions(**options))
    for number, source in enumerate(log.sources):
        set_aside = {row.row for row in log.set_aside if row.source == number}
        used = set(log.events.filter(source=number)["row"])
        assert source.rows == source.used + source.duplicates + source.set_aside
        assert source.set_aside == len(set_aside) and not used & set_aside and source.duplicates >= 0
        assert log.after_until or source.used == len(used)
    return log


def findings(*files, **options):
    files, options = _arguments(files, options)
    return check(files, ontology=knowledge(), include_met=True, **options).findings


def verdicts(*files, **options):
    """By unit, under the rule that an alarm is accepted within 60 seconds."""
    return dict(findings(*files, **options).filter(rule=TAKEOVER).select("unit", "outcome").rows())


def refusal(*files, **options):
    with pytest.raises(InputError) as raised:
        read(*files, **options)
    assert raised.value.remedy and raised.value.message("de") != raised.value.message("en")
    return raised.value


def story(log):
    """Day, local time, unit and signal of each event."""
    clock = pl.col("time").dt.convert_time_zone("Europe/Berlin").dt.to_string("%d %H:%M:%S")
    return [" ".join(row).strip() for row in log.events.select(clock, "unit", "event", "value").rows()]


def signals(log):
    return [f"{event} {value}".strip() for event, value in log.events.select("event", "value").rows()]


def column(log, name):
    return log.events[name].to_list()


def notes(log):
    return "\n".join(warning.en for warning in log.warnings)


def noted(log, code):
    """The one note with this code, or None."""
    [found] = [warning for warning in log.warnings if warning.code == code] or [None]
    return found


def assert_standard(*files, **options):
    """The files hold what EVENT_LOG does, and get its verdicts."""
    log = read(*files, **options)
    assert story(log) == STORY
    assert verdicts(*files, **options) == VERDICTS
    return log


def xlsx(sheets, hidden=()):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        formats = {datetime: "dd.mm.yyyy hh:mm:ss", date: "dd.mm.yyyy", time: "hh:mm:ss"}
        styles = {kind: book.add_format({"num_format": pattern}) for kind, pattern in formats.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.hide() if name in hidden else sheet.activate()
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, styles.get(type(cell)))
    return buffer.getvalue()


def ods(rows, repeat=1):
    def cell(value):
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if isinstance(value, time):
            return f'<table:table-cell office:value-type="time" office:time-value="{value:PT%HH%MM%SS}"/>'
        if value in ("", None):
            return "<table:table-cell/>"
        return f'<table:table-cell office:value-type="string"><text:p>{escape(str(value))}</text:p></table:table-cell>'

    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    start = f'<table:table-row table:number-rows-repeated="{repeat}">'
    body = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}><office:body><office:spreadsheet>"
            f'<table:table table:name="Log">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()
