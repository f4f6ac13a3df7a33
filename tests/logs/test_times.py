import io
from datetime import UTC, date, datetime, timedelta

import pytest
import xlsxwriter

from support.logs import EVENT_LOG, STORY, WIDE, column, notes, read, refusal, story, verdicts


def alarms(*times):
    return "time;unit;event\n" + "".join(f"{time};Adler {n};alarm\n" for n, time in enumerate(times))


def run(*times, header="Alarm;S3;S4;S1"):
    return f"Funkrufname;Typ;{header}\nAdler;RTW;{';'.join(times)}\n"


def events(*times):
    rows = (f"{time};Adler;{event};RTW\n" for time, event in zip(times, ("alarm", "S3", "S4"), strict=False))
    return "time;unit;event;unit_type\n" + "".join(rows)


SPELLINGS = [
    "2025-03-13T14:05:09",
    "2025-03-13 14:05:09.000",
    "2025-03-13T13:05:09Z",
    "2025-03-13T15:05:09+02:00",
    "2025-03-13 08:05:09 -0500",
    "2025/03/13 14:05:09",
    "13.03.2025 14:05:09",
    "13.3.25, 14:05:09 Uhr",
    "Do, 13.03.2025 14:05:09 MEZ",
    "13. März 2025 um 14:05:09",
    "13-Mar-25 14.05.09",
    "Mar 13, 2025 2:05:09 PM",
    "13/03/2025 14:05:09",
    "03/13/2025 02:05:09 PM",
    "20250313140509",
    "20.250.313.140.509",
    "20250313T140509",
    "20250313_140509",
    "1741871109",
    "1741871109000",
    "1741871109.0",
    "/Date(1741871109000)/",
    "45729,586909722",
]


@pytest.mark.parametrize("rows", [1, 250], ids=["few", "many"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(spelling, rows):
    log = read(alarms(*[spelling] * rows))
    assert set(column(log, "time")) == {datetime(2025, 3, 13, 13, 5, 9, tzinfo=UTC)}
    assert set(column(log, "slack")) == {0}


@pytest.mark.parametrize(
    "bad",
    ["2025-03-13 14:05:0", "2025-02-30 14:05:09", "2025-03-13 25:05:09", "2025-03-13", "14:05:09", "bald"],
)
def test_a_bad_time_among_many_is_set_aside(bad):
    log = read(alarms(*["2025-03-13 14:05:09"] * 250, bad, "13.03.2025 14:05:09"))
    assert [row.row for row in log.set_aside] == [252]
    assert log.events["time"].n_unique() == 1


def test_times_that_excel_has_rounded_are_refused():
    assert "Excel has rounded" in str(refusal(run("2,02503E+13", "2,02503E+13")))


def test_dates_without_times_are_refused():
    assert "no time of day" in str(refusal(alarms(*(f"2025-03-1{n} 00:00:00" for n in range(4)))))


def test_day_and_month_are_decided_for_the_whole_file():
    assert story(read(alarms("03/04/2025 08:00:01", "13/04/2025 08:00:01")))[0].startswith("03")
    assert story(read(alarms("03/04/2025 08:00:01", "03/14/2025 08:00:01")))[0].startswith("04")
    assert story(read(alarms("03/04/2025 08:00:01"), date_order="mdy"))[0].startswith("04")
    assert "--date-order" in str(refusal(alarms("03/04/2025 08:00:01")))
    assert "--date-order" in str(refusal(alarms("13/04/2025 08:00:01", "04/13/2025 08:00:01")))


def test_date_and_time_in_two_columns():
    assert story(read(EVENT_LOG.replace("time", "Datum,Uhrzeit").replace("13T", "13,"))) == STORY
    header = "Alarm Datum;Alarm Zeit;Datum Status 3;Uhrzeit Status 3;Datum Status 4b;Uhrzeit Status 4b"
    log = read(
        run("13.03.2025", "08:00:05", "14.03.2025", "08:00:25", "14.03.2025", "08:10:00", header=header)
    )
    assert story(log) == ["13 08:00:05 Adler alarm", "14 08:00:25 Adler status 3"]


def test_times_of_day_cross_midnight():
    text = run("13.03.2025", "23:59:30", "00:00:20", "-", "01:10:00", header="AnnahmeD;Alarm;S3;S4;S1")
    assert [line[:11] for line in story(read(text))] == ["13 23:59:30", "14 00:00:20", "14 01:10:00"]
    assert verdicts(text) == {"Adler": "met"}
    assert story(read(run("13.03.2025 23:59:00", "00:00:20", header="AnnahmeD;Alarm")))[0].startswith("14")


@pytest.mark.parametrize("times", [("10:00:00", "09:59:10"), ("00:00:20", "23:59:30")])
def test_a_step_back_is_no_midnight(times):
    text = run("13.03.2025", *times, header="Datum;Alarm;S3")
    assert set(column(read(text), "doubt")) == {"out_of_order"}
    assert "violated" not in verdicts(text, until="2025-04-01").values()


def test_times_of_day_need_a_date():
    assert "--column date=" in str(refusal(run("08:00:00", "08:00:30")))


def test_frequent_zeros_are_empty_cells():
    text = "Datum;Fahrzeug;Alarm;S7\n" + "".join(
        f"13.03.2025;Adler {n};20:00:05;00:00:00\n" for n in range(3)
    )
    assert set(column(read(text), "event")) == {"alarm"}


@pytest.mark.parametrize("form", [run, events])
@pytest.mark.parametrize(
    "times",
    [("2025-03-30 01:59:40", "2025-03-30 03:00:20"), ("2025-10-26 02:59:40", "2025-10-26 02:00:20")],
    ids=["spring", "autumn"],
)
def test_forty_seconds_across_a_clock_change(form, times):
    first, second = column(read(form(*times)), "time")
    assert second - first == timedelta(seconds=40)
    assert verdicts(form(*times)) == {"Adler": "met"}


@pytest.mark.parametrize("form", [run, events])
@pytest.mark.parametrize("day", ["2025-03-30", "2025-10-26"])
def test_an_unclear_hour_convicts_nobody(form, day):
    assert verdicts(form(f"{day} 02:10:00", f"{day} 02:15:01", f"{day} 02:20:01")) == {"Adler": "unknown"}


def test_the_time_zone_can_be_named():
    assert story(read(WIDE, timezone="UTC"))[0].startswith("13 09:00:05")
    assert "no time zone" in str(refusal(WIDE, timezone="../etc"))


@pytest.mark.parametrize(
    ("accepted", "outcome"), [("08:00", "met"), ("08:01", "unknown"), ("08:02", "violated")]
)
def test_whole_minutes_convict_only_beyond_rounding(accepted, outcome):
    text = run("13.03.2025 08:00", f"13.03.2025 {accepted}", "13.03.2025 08:09")
    assert verdicts(text) == {"Adler": outcome}


def test_a_log_in_minutes_is_noticed_behind_its_seconds():
    times = [f"2025-03-13 08:{minute:02}:00" for minute in range(30)]
    assert set(column(read(alarms(*times)), "slack")) == {59_000}
    assert set(column(read(alarms(*times), precision="seconds"), "slack")) == {0}
    assert set(column(read(alarms(*times[:5])), "slack")) == {0}
    assert set(column(read(alarms(*times[:5]), precision="minutes"), "slack")) == {59_000}


def test_a_rounded_time_is_not_out_of_order_within_its_minute():
    log = read(run("13.03.2025 08:00:40", "13.03.2025 08:00"))
    assert (column(log, "event"), column(log, "doubt")) == (["alarm", "status"], [None, None])


def test_day_counts_with_few_decimals_convict_nobody():
    assert verdicts(run("45729,33", "45729,34", "45729,37")) == {"Adler": "unknown"}


def test_equal_times_keep_their_order_also_from_the_bottom_up():
    header, *rows = EVENT_LOG.replace("08:01:05", "08:00:05").splitlines()
    for text in ("\n".join([header, *rows]), "\n".join([header, *rows[::-1]])):
        assert column(read(text), "value")[:2] == ["", "3"]


def test_events_after_until_are_left_out_and_counted():
    log = read(WIDE, until="2025-03-13T09:00:05")
    assert (story(log), log.after_until) == (STORY[:4], 2)
    assert "left out: 2" in notes(log)
    assert verdicts(WIDE, until="13.03.2025 09:00:30")["Adler 2"] == "pending"
    assert story(read(WIDE, until="2025-03-13")) == STORY
    assert refusal(WIDE, until="soon").field == refusal(WIDE, until="2020-01-01").field == "until"


def test_a_long_column_may_mix_offsets():
    spellings = [
        "08:00:{:02}+01:00",
        "09:00:{:02}+02:00",
        "01:30:{:02}-05:30",
        "07:00:{:02}Z",
        "08:00:{:02}+0100",
    ]
    rows = [f"2025-03-13T{spellings[n % 5].format(n % 60)};U{n};alarm" for n in range(1500)]
    log = read("\n".join(["time;unit;event", *rows, "2025-03-13T08:00:00+0x:00;odd;alarm"]))
    assert {(time.hour, time.minute) for time in log.events["time"]} == {(7, 0)}
    assert (log.events.height, len(log.set_aside)) == (1500, 1)


@pytest.mark.parametrize(
    ("cells", "keys"),
    [
        ("14:00:05;00:00:00;14:06:00;14:40:00", ["4", "1"]),
        ("14:00:05;14:00:35;14:06:00;00:00:00", ["3", "4"]),
        ("23:58:05;00:00:00;00:00:00;00:00:00", []),
        ("23:59:35;00:00:00;00:06:00;00:40:00", ["3", "4", "1"]),
        ("23:20:05;23:20:35;23:26:00;00:00:00", ["3", "4", "1"]),
    ],
)
def test_a_rare_zero_is_midnight_only_where_the_run_reaches_it(cells, keys):
    log = read(f"Datum;Fahrzeug;Alarm;S3;S4;S1\n13.03.2025;Adler 1;{cells}\n")
    assert column(log, "value")[1:] == keys
    assert set(column(log, "doubt")) == {None}


@pytest.mark.parametrize(
    "never", ["01.01.1970 01:00:00", "1970-01-01T01:00:00+01:00", "/Date(0)/", "/Date(-62135596800000)/"]
)
def test_the_start_of_an_epoch_is_an_empty_cell(never):
    assert column(read(f"Fahrzeug;Alarm;S3\nAdler 1;13.03.2025 08:00:05;{never}\n"), "event") == ["alarm"]


def test_times_of_day_in_a_workbook_that_counts_from_1904():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"date_1904": True}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": "dd.mm.yyyy hh:mm:ss"})
        sheet.write_row(0, 0, ["Fahrzeug", "Datum", "Alarm", "S3"])
        sheet.write(1, 0, "Adler 1")
        sheet.write_row(1, 1, [date(2025, 3, 13), 28_805 / 86_400, 28_865 / 86_400], style)
    assert story(read(buffer.getvalue())) == ["13 08:00:05 Adler 1 alarm", "13 08:01:05 Adler 1 status 3"]
