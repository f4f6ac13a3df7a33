import csv
import io
import json
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from funkaudit.checker.logs import ReadOptions, read_events
from support.logs import (
    EVENT_LOG,
    STORY,
    assert_standard,
    column,
    knowledge,
    notes,
    ods,
    read,
    refusal,
    story,
    xlsx,
)

RECORDS = list(csv.DictReader(io.StringIO(EVENT_LOG)))
HEADER = ["Einsatznummer", "Funkrufname", "Typ", "Alarm", "S3", "S4"]
CLOCKS = [[time(8, 0, 5), time(8, 1, 5), time(8, 9, 10)], [time(9, 0, 5), time(9, 1, 6), time(9, 9, 10)]]
DAY = date(2025, 3, 13)


def table(spell=lambda moment: moment):
    runs = [[spell(datetime.combine(DAY, clock)) for clock in run] for run in CLOCKS]
    return [HEADER, ["017", "Adler 1", "RTW", *runs[0]], ["018", "Adler 2", "RTW", *runs[1]]]


def with_date_column():
    return [[*row, "AnnahmeD" if row == HEADER else DAY] for row in table(datetime.time)]


@pytest.mark.parametrize(
    "spell",
    [
        lambda moment: moment,
        lambda moment: int(f"{moment:%Y%m%d%H%M%S}"),
        lambda moment: f"{moment:%d.%m.%Y %H:%M:%S}",
        lambda moment: (moment - datetime(1899, 12, 30)).total_seconds() / 86400,
    ],
    ids=["cells", "numbers", "text", "day counts"],
)
def test_xlsx_dates(spell):
    log = assert_standard(xlsx({"Log": [[], ["Titel"], *table(spell)]}))
    assert (column(log, "row"), column(log, "incident")[0]) == ([4, 4, 4, 5, 5, 5], "017")


def test_times_of_day_beside_a_date_cell():
    assert_standard(xlsx({"Log": with_date_column()}))
    assert_standard(ods(with_date_column()))


def test_ods_and_xls():
    assert assert_standard(ods(table())).sources[0].format == "ods"
    assert assert_standard(Path(__file__).with_name("data") / "invented.xls").sources[0].format == "xls"


def test_the_sheet_with_the_log_is_found():
    fleet = [["Funkrufname", "Typ", "Region", "Einsatzart", "Status", "Text", "Zeit"], ["Adler 1", "RTW"]]
    book = xlsx(
        {"Deckblatt": [["Bericht"]], "Alt": table()[:2], "Flotte": fleet, "Leer": [], "März": table()},
        ["Alt"],
    )
    assert assert_standard(book).sources[0].details["sheet"] == "März"


def test_two_sheets_with_logs_need_a_choice():
    book = xlsx({"Nord": table()[:2], "Süd": table()[::2]})
    assert "--sheet" in str(refusal(book))
    assert story(read(book, sheet="sued")) == story(read(book, sheet="2")) == STORY[3:]
    assert [source.name for source in assert_standard(book, sheet="*").sources] == [
        "log1 [Nord]",
        "log1 [Süd]",
    ]
    assert "'Nord', 'Süd'" in str(refusal(book, sheet="West"))


def test_a_lesser_log_on_another_sheet_is_mentioned():
    assert "not 'Kurz'" in notes(read(xlsx({"Kurz": [row[:4] for row in table()], "Voll": table()})))


def test_broken_workbooks_are_refused():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        packed.writestr("[Content_Types].xml", "<Types/>")
    assert "no workbook" in str(refusal(archive.getvalue()))
    assert "damaged" in str(refusal(xlsx({"Log": table()})[:-200]))
    assert "damaged" in str(refusal(b"\xd0\xcf\x11\xe0" + bytes(600)))
    assert "empty" in str(refusal(xlsx({"Log": []})))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=1).encode("utf-16"),
        json.dumps({"count": 6, "events": RECORDS, "links": []}),
        "\n".join(map(json.dumps, RECORDS)),
        "\n".join(json.dumps(record, indent=1) for record in RECORDS),
        "[\n" + ",\n".join(map(json.dumps, RECORDS)) + "\n]",
        '{"events": [\n' + ",\n".join(map(json.dumps, RECORDS)) + "\n]}",
        json.dumps([r | {"value": float(r["value"] or "nan"), "extra": {"a": [1]}} for r in RECORDS]),
    ],
)
def test_json(text):
    assert column(assert_standard(text), "row") == [1, 2, 3, 4, 5, 6]


def test_a_broken_line_of_json_is_set_aside():
    lines = [*map(json.dumps, RECORDS), "", '{"time": "2025-03']
    assert [row.row for row in read("\n".join(lines)).set_aside] == [8]


def test_broken_json_is_refused_with_its_line():
    assert refusal(json.dumps(RECORDS, indent=0)[:-30]).row > 40
    assert "no events" in str(refusal("[]"))


def test_nested_json_is_reached_by_dotted_names():
    nested = json.dumps([{"at": record["time"], "what": record} for record in RECORDS])
    assert_standard(nested, columns={name: f"what.{name}" for name in RECORDS[0]})


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_parquet(zone):
    frame = pl.DataFrame(RECORDS).with_columns(
        pl.col("time").str.to_datetime(time_zone=zone),
        pl.col("value").cast(pl.Float64, strict=False),
        pl.col("unit").cast(pl.Categorical),
        other=pl.struct("time"),
    )
    buffer = io.BytesIO()
    frame.write_parquet(buffer)
    assert_standard(buffer.getvalue())
    assert "damaged" in str(refusal(buffer.getvalue()[:-30]))


def test_events_in_memory_may_be_typed():
    rows = [r | {"time": datetime.fromisoformat(r["time"]), "flags": ["hazard", "foreign"]} for r in RECORDS]
    log = read_events(rows, knowledge(), ReadOptions(region="harburg"))
    assert (story(log), column(log, "row")[0], column(log, "flags")[0]) == (STORY, 1, "foreign hazard")


def test_an_error_cell_is_no_missing_status():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Funkrufname", "Alarmzeit", "Status 3"])
        for row, unit in enumerate("ABC", start=1):
            sheet.write_row(row, 0, [unit, "13.03.2025 08:00:01", "13.03.2025 08:00:31"])
        sheet.write_formula(3, 2, "=1/0", None, "#DIV/0!")
    log = read(buffer.getvalue())
    assert ([row.row for row in log.set_aside], set(column(log, "unit"))) == ([4], {"A", "B"})
