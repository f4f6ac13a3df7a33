import pytest

from support.logs import EVENT_LOG, WIDE, assert_standard, column, read, signals, verdicts

HEADER, *ROWS = EVENT_LOG.splitlines()
WIDE_HEADER, FIRST, SECOND = WIDE.splitlines()
ALARMS = "\n".join(line.rsplit(";", 2)[0] for line in WIDE.splitlines())
STATUSES = "Zeit,Fahrzeug,Status\n" + "".join(
    "{0},{1},{3}\n".format(*row.split(",")) for row in ROWS if "status" in row
)


def events(*rows):
    return "\n".join([HEADER, *rows])


def test_overlapping_exports():
    log = assert_standard(events(*ROWS[:5]), events(*ROWS[2:]))
    assert [source.duplicates for source in log.sources] == [0, 3]


def test_the_fuller_copy_of_a_run_stays():
    cut = "\n".join([WIDE_HEADER, FIRST, SECOND.rsplit(";", 2)[0] + ";;"])
    log = assert_standard(cut, "\n".join([WIDE_HEADER, SECOND]))
    assert [source.duplicates for source in log.sources] == [1, 0]


def test_the_same_runs_in_two_layouts():
    assert [source.used for source in assert_standard(EVENT_LOG, WIDE).sources] == [0, 2]


def test_alarms_in_one_file_and_statuses_in_another():
    log = assert_standard(STATUSES, ALARMS)
    assert log.recordings["harburg"].channels == {"alarm", "status"}
    assert not log.recordings["harburg"].lacks
    assert signals(read(STATUSES.replace("08:01:05", "08:00:05"), ALARMS))[:2] == ["alarm", "status 3"]


def test_alarms_join_a_wide_table_of_statuses():
    cells = [line.split(";") for line in WIDE.splitlines()]
    for columns in ((0, 1, 4, 5), (1, 4, 5)):
        assert_standard(ALARMS, "\n".join(";".join(row[n] for n in columns) for row in cells))


def test_an_alarm_that_the_file_of_statuses_does_not_cover_convicts_nobody():
    more = "\n019;Adler 3;RTW;13.03.2025 08:30:05\n020;Adler 1;RTW;20.03.2025 08:00:05"
    found = verdicts(ALARMS + more, STATUSES, until="2025-04-01")
    assert found == {"Adler 1": "unknown", "Adler 2": "violated", "Adler 3": "unknown"}


def test_files_with_different_columns_record_what_all_of_them_do():
    without_4 = "\n".join(line.rsplit(";", 1)[0] for line in (WIDE_HEADER, SECOND))
    assert ("status", "4") in read("\n".join([WIDE_HEADER, FIRST]), without_4).recordings["harburg"].lacks
    with_request = events(*ROWS[:3], "2025-03-13T08:20:00,Adler 1,status,5,017,RTW")
    assert read(with_request, without_4).recordings["harburg"].channels == {"alarm", "status"}


def test_a_diary_adds_its_channel_for_the_period_that_it_covers():
    diary = "Zeit;Fahrzeug;Text\n13.03.2025 08:12:00;Adler 1;Lagemeldung: ruhig\n"
    records = ["alarm", "status", "voice"]
    assert read(WIDE, diary, records=records).recordings["harburg"].channels == set(records)
    assert (
        "voice"
        not in read(WIDE, diary.replace(".03.", ".05."), records=records).recordings["harburg"].channels
    )


def test_a_chosen_column_need_not_be_in_every_file():
    assert_standard(ALARMS.replace("Alarm", "Los"), STATUSES, columns={"alarm": "Los"})


def test_a_key_pressed_twice_stays_unless_the_rows_are_identical():
    again = ROWS[1].replace("08:01:05", "08:01:06")
    assert column(read(events(*ROWS[:2], again, ROWS[1])), "row") == [2, 3, 4]


@pytest.mark.parametrize("in_order", [True, False])
def test_copies_are_found_in_a_long_log(in_order):
    times = (f"2025-03-13T{minute // 60:02}:{minute % 60:02}:07" for minute in range(300))
    rows = [f"{time},Adler {unit},status,2" for time in times for unit in (1, 2)]
    copied = [*rows, rows[0], rows[301], rows[-1]]
    log = read("\n".join(["time,unit,event,value", *(sorted(copied) if in_order else copied)]))
    assert (len(log.events), log.sources[0].duplicates) == (600, 3)


def test_a_conversation_within_one_minute_is_no_duplicate():
    text = "Zeit;Fahrzeug;Status\n" + "".join(f"13.03.2025 08:00;A;{word}\n" for word in "J5J")
    assert column(read(text), "value") == ["J", "5", "J"]


def test_files_that_number_incidents_differently_still_join():
    statuses = events(*(row.replace(",01", ",E") for row in ROWS if "status" in row))
    assert verdicts(ALARMS, statuses) == verdicts(EVENT_LOG)


def test_a_status_in_minutes_may_follow_an_alarm_in_seconds():
    statuses = "Zeit;Fahrzeug;Status\n13.03.2025 08:00;Adler 1;3\n13.03.2025 08:09;Adler 1;4\n"
    assert "Adler 1" not in verdicts(ALARMS, statuses, until="2025-04-01")
