"""Files that could be read in a wrong way: each is read rightly, or the result says why it is partial."""

import json
from datetime import datetime, timedelta

import pytest

from support.logs import EVENT_LOG, VERDICTS, WIDE, assert_standard, column, noted, read, refusal, verdicts

ROWS = [line.split(";") for line in WIDE.splitlines()]


def csv(rows):
    return "".join(";".join(row) + "\n" for row in rows)


def html(rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(row) + "</tr>" for row in rows) + "</table>"


def third_run(unit):
    return WIDE + f'019;"{unit}";RTW;13.03.2025 10:00:05;13.03.2025 10:05:00;13.03.2025 10:09:10\n'


@pytest.mark.parametrize(
    "cell",
    ["RTW 1, NEF 1", "Adler 1 + Adler 2", "Kauz 7 und Kauz 8", "Kauz 11-83-1,11-82-1", "RK Nord 71/1 / RK Süd 76/1",
     "Kauz 11-83-1\nEule 11-82-1", "471101 | 471102"],
)  # fmt: skip
def test_several_units_in_a_cell_accuse_nobody(cell):
    said = noted(read(third_run(cell)), "rows_set_aside")
    assert said.partial and "several units" in said.en
    assert verdicts(third_run(cell)) == VERDICTS


@pytest.mark.parametrize(
    "cell",
    ["Kauz 1-44-1, LF 16/12", "Florian Kauz 55/1 StLF 10/6", "RTW 1, Wache 2", "RW 1 RTW 1", "RK Nord 71,2",
     "Florian Kauz 40 / 1", "NW FW AC 01 RTW 01", "Kauz 11-83-1 / RTW 1"],
)  # fmt: skip
def test_a_name_of_several_parts_is_one_unit(cell):
    assert verdicts(third_run(cell)) == VERDICTS | {cell: "violated"}


def test_a_fleet_list_vouches_for_a_name():
    assert (
        verdicts(third_run("Kauz 7 + Kauz 8"), fleet="unit;type\nKauz 7 + Kauz 8;RTW\n")["Kauz 7 + Kauz 8"]
        == "violated"
    )


def test_an_alarm_for_several_units_is_no_unit_that_never_answers():
    log = EVENT_LOG.replace("Adler 1,alarm", "Adler 1 + Adler 3,alarm")
    assert verdicts(log) == {"Adler 2": "violated"}


TWO_STATIONS = """\
Zeit;Fahrzeug;Wache;Status
13.03.2025 08:00:05;RTW 1;Nord;Alarm
13.03.2025 08:01:45;RTW 1;Nord;3
13.03.2025 09:00:05;RTW 1;West;Alarm
13.03.2025 09:00:35;RTW 1;West;3
"""


def test_one_name_at_two_stations_convicts_nobody():
    log = read(TWO_STATIONS)
    said = noted(log, "shared_names")
    assert said.partial and said.columns == ("Wache",) and "'RTW 1'" in said.en and "Nord" not in said.en
    assert set(column(log, "doubt")) == {"shared_name"}


def test_the_station_keeps_them_apart():
    assert verdicts(TWO_STATIONS, columns={"station": "Wache"}) == {
        "Nord RTW 1": "violated",
        "West RTW 1": "met",
    }
    gap = read(TWO_STATIONS.replace("West;3", ";3"), columns={"station": "Wache"})
    assert [(row.row, row.reason.en) for row in gap.set_aside] == [(5, "it names no station")]


def test_stations_are_compared_across_files():
    header, *rows = TWO_STATIONS.splitlines(keepends=True)
    assert noted(read(header + "".join(rows[:2]), header + "".join(rows[2:])), "shared_names")


def test_a_vehicle_may_move():
    assert not noted(read(TWO_STATIONS, ignore_columns=["Wache"]), "shared_names")
    assert not noted(read(TWO_STATIONS.replace("RTW 1", "Adler 11-83-1")), "shared_names")


def test_whole_runs_of_a_shared_name_are_still_judged():
    rows = [[*row, station] for row, station in zip(ROWS, ("Standort", "Nord", "West"), strict=True)]
    log = read(csv(rows).replace("Adler 2", "Adler 1"))
    assert noted(log, "shared_names").partial and set(column(log, "doubt")) == {None}


def test_times_that_may_as_well_be_durations():
    night = "Funkrufname;Typ;Alarm;S3;S4\nAdler 1;RTW;13.03.2025 23:58:51;00:00:33;00:08:09\n"
    said = noted(read(night), "clocks_or_durations")
    assert said.partial and said.columns == ("S3", "S4")
    assert not noted(
        read(night + "Adler 2;RTW;14.03.2025 09:00:05;09:00:33;09:08:09\n"), "clocks_or_durations"
    )
    assert not noted(read(night.replace(";00:0", ";14.03.2025 00:0")), "clocks_or_durations")


@pytest.mark.parametrize("written", ["instruction,C", "status,C", ",C"])
def test_an_instruction_in_place_of_the_alarm(written):
    log = EVENT_LOG.replace("alarm,", written)
    assert noted(read(log), "alarms_as_instructions").partial
    assert not noted(read(log, records=["status"]), "alarms_as_instructions")
    assert_standard(log, mapping='[values.value]\nC = "alarm"')


def test_other_instructions_are_no_alarms():
    assert not noted(read(EVENT_LOG.replace("alarm,", "instruction,J")), "alarms_as_instructions")
    assert not noted(read(EVENT_LOG.replace("alarm,", "instruction,C", 1)), "alarms_as_instructions")


def test_an_html_row_without_a_cell_is_not_read_from_the_left():
    page = html([*ROWS, ["019", "Adler 3", "RTW", "13.03.2025 10:00:05", "13.03.2025 10:09:10"]])
    said = noted(read(page), "rows_set_aside")
    assert said.partial and said.rows == (4,) and "fewer cells" in said.en
    assert verdicts(page) == VERDICTS


def test_an_html_row_may_omit_what_is_not_read():
    assert_standard(html([[*ROWS[0], "Bemerkung"], *ROWS[1:]]))


def test_an_html_row_that_writes_empty_cells_omits_only_the_last():
    rows = [[*ROWS[0], "S1"], *([row[0], row[1], "", *row[3:]] for row in ROWS[1:])]
    assert not read(html(rows)).set_aside


def flat_runs():
    starts = (datetime(2025, 3, 1) + timedelta(hours=n, seconds=5) for n in range(110))
    return [
        {"unit": "Adler 1", "alarm": str(start), "S3": str(start + timedelta(seconds=30))} for start in starts
    ]


LATE = "2025-03-13 08:00:05"


@pytest.mark.parametrize(
    "record",
    [
        {"units": [{"unit": "Adler 2", "alarm": LATE}]},
        {"run": {"unit": "Adler 2", "alarm": LATE}},
        {"unit": "Adler 2", "alarm": LATE, "history": [{"status": 3, "time": LATE}]},
        {"unit": "Adler 2", "alarm": LATE, "statuses": [[3, LATE]]},
    ],
)
@pytest.mark.parametrize("written", [json.dumps, lambda records: "\n".join(map(json.dumps, records))])
def test_json_that_turns_nested(record, written):
    said = noted(read(written([*flat_runs(), record])), "rows_set_aside")
    assert said.partial and said.rows == (111,) and "nested" in said.en


def test_a_late_list_of_remarks_hides_nothing():
    runs = flat_runs()
    runs[-1]["remarks"] = [{"at": LATE, "words": "gate locked"}]
    assert not read(json.dumps(runs)).set_aside


def test_ditto_marks_stand_for_the_cell_above():
    header, first, _ = ROWS
    log = read(csv([header, first, ['-"-', "Adler 2", "dto.", '-"-', *first[4:]]]))
    assert set(column(log, "incident")) == {"017"} and log.events.height == 6
    assert noted(log, "ditto_marks").columns == ("Einsatznummer", "Typ", "Alarm")


def test_a_ditto_mark_with_nothing_above_it_is_no_unit():
    said = noted(read(WIDE.replace("Adler 1", "dto.")), "rows_set_aside")
    assert said.partial and "ditto mark" in said.en


def test_a_pair_of_quotes_is_no_ditto_mark():
    assert not noted(read(WIDE.replace("018", "''")), "ditto_marks")


@pytest.mark.parametrize("month", ["3", "März"])
def test_a_date_in_three_columns(month):
    rows = [["Jahr", "Monat", "Tag", *ROWS[0]], *(["2025", month, "13", *row] for row in ROWS[1:])]
    assert_standard(csv(rows).replace("13.03.2025 ", ""))


def test_several_times_in_a_cell_are_named():
    assert "several times" in str(refusal(WIDE.replace(":05;", ":05 / 10:00:05;")))


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("Zeit;Adler 1-83-1;Adler 2-83-1\n13.03.2025 08:00:05;Alarm;\n", "a column of its own"),
        ("Einsatznr;RTW Rufname;RTW S3;RTW S4;NEF Rufname;NEF S3;NEF S4\n1;Adler;08:00;08:05;Kauz;08:01;08:07\n",
         "side by side"),
    ],
)  # fmt: skip
def test_no_column_is_asked_for_where_none_can_help(log, cause):
    message = str(refusal(log))
    assert cause in message and "--column" not in message


def test_a_unit_is_named_once_with_all_its_spellings():
    log = EVENT_LOG.replace("Adler 1,status,3", "Adler-1,status,3").replace(
        "Adler 1,status,4", "Adler1,status,4"
    )
    assert noted(read(log), "unit_spellings").en.endswith(": 'Adler 1' ('Adler-1', 'Adler1').")
