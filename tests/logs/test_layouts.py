import pytest

from funkaudit.checker.logs import ColumnError
from support.logs import EVENT_LOG, WIDE, assert_standard, column, notes, read, refusal, signals, verdicts

HEADER, FIRST, SECOND = WIDE.splitlines()


@pytest.mark.parametrize(
    "header",
    [
        "einsatznummer;name;typ;uhralarm;uhr3;uhr4",
        "EINSATZNUMMER;FUNKRUFNAME;Einsatzmittel-Typ;ALARMZEIT;Status 3;Status 4",
        "EinsatzNr;Einsatzmittel;Fahrzeugart;Alarmierung;Zeit S3;S4 (am Einsatzort)",
        "Incident;Call sign;Unit type;Dispatched;En route;On scene",
        "Numéro d'intervention;Véhicule;Type;Heure alerte;Départ;Sur les lieux",
    ],
)
def test_usual_headers(header):
    assert_standard(WIDE.replace(HEADER, header))


def test_of_two_columns_called_name_the_one_beside_the_type_is_the_unit():
    text = f"name;{HEADER.replace('Funkrufname', 'name')}\nHaus 1;{FIRST}\nHaus 2;{SECOND}\n"
    assert assert_standard(text).sources[0].columns["unit"] == "name (2)"


def test_durations_and_other_lookalikes_are_not_statuses():
    text = f"{HEADER};S3 bis S4;Transportzeit;Status 4b;Hospital\n{FIRST};00:08:05;00:10:00;x;Mercy\n{SECOND};;;;\n"
    assert len(assert_standard(text).sources[0].ignored_columns) == 4


def test_a_chosen_column_wins():
    log = read(WIDE, columns={"status3": "s4"})
    assert signals(log)[:2] == ["alarm", "status 3"]
    assert log.sources[0].ignored_columns == ("S3",)


def test_errors_about_columns_carry_the_headers():
    error = refusal(WIDE.replace("Funkrufname", "Wer"))
    assert isinstance(error, ColumnError) and error.headers[:2] == ("Einsatznummer", "Wer")
    assert "--column unit=" in str(error)
    assert "Did you mean 'Alarm'" in str(refusal(WIDE, columns={"alarm": "Alarrm"}))
    assert "no field 'alarms'" in str(refusal(WIDE, columns={"alarms": "Alarm"}))
    assert "Each of 'S3', 'Status 3'" in str(refusal(WIDE.replace("S4", "Status 3")))


def test_a_wide_table_records_only_its_columns():
    log = read(WIDE, records=["all"])
    recording = log.recordings["harburg"]
    assert (recording.channels, recording.repeats) == ({"alarm", "status"}, False)
    assert {value for _, value in recording.lacks} == set("12678")
    assert "the layout has no place" in notes(log)


def test_an_event_log_is_assumed_to_record_only_automatic_channels():
    text = EVENT_LOG + "2025-03-13T09:10:00,Adler 2,report,situation,018,RTW\n"
    log = read(text)
    assert (log.recordings["harburg"].channels, log.recordings["harburg"].assumed) == (
        {"alarm", "status"},
        True,
    )
    assert "--records alarm,status,voice" in notes(log)
    assert read(text, records=["voice"]).recordings["harburg"].channels == {"voice"}
    assert "no channel 'radio'" in str(refusal(text, records=["radio"]))


def test_wide_rows_stay_apart():
    same_incident = WIDE.replace("018;Adler 2", "017;Adler 1")
    no_incident = same_incident.replace("017", "")
    for text in (same_incident, no_incident):
        assert read(text).events["run_key"].n_unique() == 2
    assert read(WIDE).events["run_key"].null_count() == 6


def test_identical_wide_rows_count_once():
    assert assert_standard(WIDE + FIRST).sources[0].duplicates == 1


def test_a_row_out_of_order_convicts_nobody():
    text = WIDE.replace("09:01:06", "09:11:06")
    assert verdicts(text) == {"Adler 1": "met", "Adler 2": "unknown"}
    assert "out of order, which convict nobody: 1 (3)" in notes(read(text))


def test_one_run_ends_before_the_next_begins_in_the_same_second():
    text = "Fahrzeug;Alarm;S1\nA;13.03.2025 09:00:05;\nA;13.03.2025 08:00:05;13.03.2025 09:00:05\n"
    assert signals(read(text)) == ["alarm", "status 1", "alarm"]


def one_event(event, value):
    return f"time;unit;event;value\n2025-03-13 08:00:01;A;alarm;\n2025-03-13 08:00:05;A;{event};{value}\n"


@pytest.mark.parametrize(
    ("event", "value", "signal"),
    [
        *(
            ("status", v, "status 3")
            for v in ("3", "S3", "Status 3", "3.0", "Einsatz übernommen", "32773", "0x8005")
        ),
        ("Statusmeldung", "1 Einsatzbereit Funk", "status 1"),
        ("Status 4", "", "status 4"),
        ("", "Alarmierung", "alarm"),
        ("status", "800B", "status 9"),
        ("status", "80F7", "instruction J"),
        ("instruction", "c", "instruction c"),
        ("instruction", "C", "instruction C"),
        ("set_status", "S6", "set_status 6"),
        ("report", "Crew Strength", "report crew_strength"),
        ("report", "", "note"),
        ("call", "whatever", "note"),
        ("talkgroup", "Any group", "talkgroup Any group"),
        ("vital", "Pulse = 132", "vital pulse=132"),
        ("emergency", "ON", "emergency on"),
    ],
)
def test_signals(event, value, signal):
    assert signals(read(one_event(event, value)))[1] == signal


@pytest.mark.parametrize(
    ("event", "value"),
    [("status", "4b"), ("status", "12"), ("status", ""), ("lunch", ""), ("area", "far"), ("Status 4", "3")],
)
def test_an_unknown_signal_is_set_aside(event, value):
    assert [row.row for row in read(one_event(event, value)).set_aside] == [3]


def test_among_raw_codes_zero_is_the_emergency():
    def statuses(*values):
        return "Zeit;ISSI;Status\n" + "".join(
            f"13.03.2025 08:00:1{n};007;{v}\n" for n, v in enumerate(values)
        )

    assert signals(read(statuses("32770", "0", "32768", "E001"))) == ["status 0", "emergency on"]
    assert signals(read(statuses("3", "0"))) == ["status 3", "status 0"]
    assert column(read(statuses("80FA")), "inferred") == ["event value"]


def test_a_column_called_type_may_hold_the_events():
    assert_standard(EVENT_LOG.replace("event", "Typ"))


def test_a_description_is_no_incident_number():
    text = WIDE.replace("Einsatznummer", "Einsatz").replace("017", "Sturz").replace("018", "Sturz")
    assert set(column(read(text), "incident")) == {None}


def test_an_ignored_column_loses_its_field():
    log = read(WIDE, ignore_columns=["s4", "Typ"])
    assert log.sources[0].ignored_columns == ("Typ", "S4") and "status 4" not in signals(log)
