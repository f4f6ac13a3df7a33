import csv
import gzip
import io
import json

import pytest
import xlsxwriter

from funkaudit.checker.logs import inspection, limits
from funkaudit.kb.errors import LimitError
from support.logs import (
    EVENT_LOG,
    VERDICTS,
    WIDE,
    column,
    findings,
    notes,
    ods,
    read,
    refusal,
    verdicts,
    xlsx,
)

GOOD = "2025-03-13T08:01:05,Adler 1,status,3,017,RTW"


@pytest.mark.parametrize(
    "bad",
    [
        "gestern,Adler 1,status,3,017,RTW",
        "gestern,Adler 1,status,3,,RTW",
        "2025-03-13T08:01:05,Adl",
        "2025-03-13T08:01:05",
        "2025-03-13T08:01:05,Adler 1,status,drei,017,RTW",
        "2025-03-13T08:01:05,Adler 1,sttaus,3,,RTW",
        "2025-03-13T08:01:05,,status,3,017,RTW",
        "2025-03-13T08:01:05,,status,3,,",
        "2025-03-13T08:01:05,Adler 1,status,3,0,17,RTW",
    ],
)
def test_a_row_set_aside_accuses_nobody_and_excuses_no_other_run(bad):
    text = EVENT_LOG.replace(GOOD, bad).replace("T09", "T11")
    assert [row.row for row in read(text).set_aside] == [3]
    assert findings(text).filter(unit="Adler 1", outcome="violated").is_empty()
    assert verdicts(text) == {"Adler 1": "unknown", "Adler 2": "violated"}


def test_an_unreadable_cell_sets_its_wide_row_aside():
    text = WIDE.replace("08:01:05", "08:61:05")
    assert verdicts(text) == {"Adler 2": "violated"}
    assert "row 2: the time '13.03.2025 08:61:05' in 'S3' is unreadable" in notes(read(text))


def test_rows_without_unit_and_times_are_counted_and_cast_no_doubt():
    text = WIDE + "018;NULL;NULL;NULL;NULL;NULL\n" * 9
    assert (read(text).sources[0].set_aside, verdicts(text)) == (9, VERDICTS)


def test_a_mostly_unreadable_file_is_refused():
    error = refusal(EVENT_LOG.replace(",status,", ",sttaus,"))
    assert (error.file, error.row) == ("log1", 3)
    assert "4 of 6 rows" in str(error) and "--mapping" in str(error)


def test_incident_numbers_that_excel_has_rounded_are_not_used():
    text = WIDE.replace("017", "1,24E+11").replace("018", "1,24E+11")
    assert set(column(read(text), "incident")) == {None}
    assert verdicts(text) == VERDICTS


def test_unused_cells_reach_no_output():
    header, *rows = WIDE.splitlines()
    shifted = "019;Adler 3;RTW;Erika Muster;;;x"
    text = "\n".join([f"{header};Patient", *(f"{row};Erika Muster" for row in rows), shifted])
    log = read(text)
    assert "Muster" not in json.dumps(inspection(log)) + repr(log) + log.events.write_csv()


def test_a_first_row_of_data_is_not_shown_as_headers():
    error = refusal("Erika Muster;Adler 1;13.03.2025 08:00:05\n")
    assert "no header row" in str(error) and "Muster" not in str(error) and not error.headers


def test_a_column_of_patients_is_not_taken_for_the_unit():
    assert "unit" in str(
        refusal(WIDE.replace("Funkrufname", "Name").replace("Adler 1", "A").replace("Adler 2", "B"))
    )


def far_apart_cells():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "time")
        sheet.write("XFD900000", "x")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (WIDE + "x" * (limits.LINE_BYTES + 1), "line is longer"),
        ("a;" * 3000, "columns"),
        ("[" * 100_000, "nesting"),
        ('{"a":' * 65 + "1" + "}" * 65, "nesting"),
        ('{"time": 1}\n' * 3 + '{"a":' * 65 + "1" + "}" * 65, "nesting"),
        (far_apart_cells(), "cells on a sheet"),
        (ods([["x"] * 300], repeat=10**6), "cells on a sheet"),
        (ods([["x"] * 10], repeat=10**6), "unpacks"),
        (xlsx({"Log": [["x" * 30_000]] * 3000}), "unpacks"),
    ],
    ids=range(9),
)
def test_limits(content, cause):
    error = refusal(content)
    assert isinstance(error, LimitError) and cause in str(error)


def test_brackets_in_text_are_no_nesting():
    record = {"time": "2025-03-13 08:00:05", "unit": "A", "event": "alarm", "text": '\\"' + "[" * 99}
    assert column(read(json.dumps([record])), "text") == [record["text"]]


def test_size_limits(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "FILE_BYTES", 2000)
    (tmp_path / "log").write_text(WIDE * 20)
    assert "larger than" in str(refusal(tmp_path / "log")) and "larger than" in str(refusal(WIDE * 20))
    assert "unpacks" in str(refusal(gzip.compress(WIDE.encode() * 20)))


def test_a_workbook_may_not_unpack_beyond_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 0)
    monkeypatch.setattr(limits, "PACKING_RATIO", 1)
    assert "unpacks" in str(refusal(far_apart_cells()))


def test_a_broken_line_of_json_accuses_nobody():
    lines = [json.dumps(record) for record in csv.DictReader(io.StringIO(EVENT_LOG.replace("T09", "T11")))]
    lines[1] = lines[1][:-5]
    assert verdicts("\n".join(lines)) == {"Adler 1": "unknown", "Adler 2": "violated"}


def test_of_a_column_that_we_picked_as_text_only_speech_is_kept():
    text = "Zeit;Fahrzeug;Ereignis;Meldung\n13.03.2025 08:00;A;Alarm;Frau Muster\n13.03.2025 08:09;A;;Lagemeldung\n"
    assert column(read(text), "text") == [None, "Lagemeldung"]
