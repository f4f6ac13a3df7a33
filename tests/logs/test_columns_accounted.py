"""A column that may hold a step is read, named at the head of the result, or stops the reading."""

from datetime import timedelta

import pytest

from support.logs import column, noted, notes, read, refusal, signals
from support.shifts import FACTS, FULL, STEPS, assert_clean, breaches, caveats, events, lines, table, wide


def with_column(header, cell, steps=STEPS):
    return table(f"{FACTS};{steps};{header}", lambda run: [*run.facts, *run.cells(), cell(run)])


def moved(step, seconds):
    return lambda run: (t + timedelta(seconds=seconds)).strftime(FULL) if (t := run.times[step]) else ""


@pytest.mark.parametrize(
    "steps",
    [
        "Alarmiert;Ausgerückt;Eingetroffen;Abfahrt Patient;Ankunft Klinik;Frei Funk;Frei Wache",
        "Alarm;Abfahrt;Ankunft;Abfahrt;Ankunft;Frei;Wache",
        "Alarmzeit;Ausrückzeit;Eintreffzeit;Transportbeginn;Transportende;Freimeldung;Einrückzeit",
        "Alarm;Einsatz übernommen;Vor Ort;Patient übernommen;Am Ziel;Einsatzbereit;Eingerückt",
        "Alarm;Wache ab;E-Stelle an;E-Stelle ab;KH an;KH ab;Wache an",
        "1. Alarm;2. Ausrücken;3. Ankunft;4. Transport;5. Ziel;6. Frei;7. Wache",
        "Alarm;Ausgerückt (S3);Status 4 (Erstkontakt);Transport [7];Status 8 (Übergabe);FMS1;Status 2 (Ende)",
        "T_ALARM;T_S3;T_S4;T_S7;T_S8;T_S1;T_S2",
        "dispatch_ts;enroute_ts;arrived_ts;transport_ts;at_dest_ts;available_ts;in_station_ts",
        "Unit Notified;Unit En Route;Unit Arrived on Scene;Unit Left Scene;Patient Arrived at Destination;"
        "Unit Back in Service;Unit Back at Home Location",
        "Alerté;Parti;SLL;Départ des lieux;Arrivée CH;Dispo radio;Retour CIS",
        "Heure d'alerte;Heure de départ;Arrivée sur les lieux;Départ vers l'hôpital;Arrivée à l'hôpital;"
        "Disponible;Rentrée caserne",
    ],
)
def test_steps_in_words(steps):
    assert not caveats(assert_clean(wide(steps)))


def test_a_vague_header_that_its_times_bear_out_is_said_to_be_inferred():
    log = assert_clean(wide(STEPS.replace("S3", "Response DtTm")))
    assert noted(log, "columns_inferred").columns == ("Response DtTm",) and not caveats(log)


def test_a_column_known_only_by_its_place_leads_the_result():
    text = wide(STEPS.replace("S7", "Zeit B"))
    assert caveats(assert_clean(text)) == {"columns_guessed": ("Zeit B",)}
    assert not caveats(assert_clean(text, columns={"patient_aboard": "Zeit B"}))


@pytest.mark.parametrize(
    ("step", "header", "field"),
    [
        ("Alarm", "Meldungseingang", "alarm"),
        ("S3", "Fax gesendet", "status3"),
        ("S7", "Am Patienten", "status7"),
        ("S2", "Ende", "status2"),
    ],
)
def test_times_that_may_be_a_lacking_step_are_named_with_the_option(step, header, field):
    text = wide(STEPS.replace(step, header))
    log = read(text)
    assert caveats(log) == {"unread_columns": (header,)} and f"--column {field}=" in notes(log)
    assert_clean(text, columns={field: header})
    assert not caveats(read(text, mapping=f'[options]\nignore_columns = ["{header}"]'))


def test_without_any_status_the_reading_stops_unless_another_file_has_them():
    text = wide("Alarm;Xa;Xb;Xc;Xd;Xe;Xf")
    assert "No status could be read. There are times in 'Xa', 'Xb'" in str(refusal(text))
    assert "unread_columns" in caveats(read(text, events()))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Notrufeingang", moved(0, -80)),
        ("Xyz", moved(0, -80)),
        ("Patientenkontakt", moved(2, 70)),
        ("Alarmende", moved(6, 5)),
        ("Geburtsdatum", lambda _: "03.04.1995"),
        ("Ausland", lambda _: ""),
        ("Ausrückdauer", lambda _: "00:00:41"),
    ],
)
def test_other_times_need_no_fuss_and_stay_out_of_the_log(header, cell):
    log = assert_clean(with_column(header, cell))
    assert log.sources[0].ignored_columns == (header,) and header not in notes(log)


def test_the_alarm_of_the_unit_wins_over_that_of_the_incident():
    log = assert_clean(with_column("Alarmzeit", moved(0, -200), STEPS.replace("Alarm", "Fahrzeug alarmiert")))
    assert caveats(log) == {"rival_columns": ("Fahrzeug alarmiert", "Alarmzeit")}


def test_a_copy_of_a_column_is_no_rival():
    assert not caveats(assert_clean(with_column("Status 3", moved(1, 0))))
    assert "Each of 'S3', 'Status 3'" in str(refusal(with_column("Status 3", moved(1, 9))))


@pytest.mark.parametrize("stem", ["Zeit ", "T"])
def test_numbers_that_count_the_columns_are_no_keys(stem):
    text = wide(";".join(["Alarm", *(f"{stem}{n}" for n in range(1, 7))]))
    assert "rise with the numbers, but in harburg a run sends its keys in the order 3, 4" in str(
        refusal(text)
    )


@pytest.mark.parametrize(
    "spelled",
    [str, lambda s: f"{s // 60}:{s % 60:02}", lambda s: str(timedelta(seconds=s)).zfill(8)],
)
def test_durations_are_named_as_such(spelled):
    def amounts(run):
        return [spelled((time - run.times[0]).seconds) if time else "" for time in run.times[1:]]

    text = table(f"{FACTS};{STEPS}", lambda run: [*run.facts, run.cells()[0], *amounts(run)])
    assert "are durations" in str(refusal(text))
    text = table(
        f"{FACTS};Alarm;Ausrückdauer;S4", lambda r: [*r.facts, r.cells()[0], amounts(r)[0], r.cells()[2]]
    )
    assert caveats(read(text)) == {"duration_columns": ("Ausrückdauer",)}


def test_a_step_that_no_run_has_was_lost_in_the_export():
    def runs(days):
        rows = (f"{n};A;RTW;{n}.05.2025;08:00:05;08:00:35;-;08:29:10" for n in range(1, days + 1))
        return lines(f"{FACTS};Datum;Alarm;S3;S4;S7", *rows)

    assert caveats(read(runs(30))) == {"empty_columns": ("S4",)} and not breaches(runs(30))
    assert len(breaches(runs(30), columns={"on_scene": "S4"})) == 30
    assert len(breaches(runs(3))) == 3


@pytest.mark.parametrize("header", ["Alarm (UTC)", "alarm_utc", "AlarmUtc"])
def test_a_column_in_utc_beside_local_times(header):
    assert_clean(
        table(f"{FACTS};{header};{STEPS[6:]}", lambda r: [*r.facts, moved(0, -7200)(r), *r.cells()[1:]])
    )


def test_the_number_of_a_station_is_no_duration():
    text = table(f"{FACTS};Alarm;S3;Wache", lambda run: [*run.facts, *run.cells()[:2], run.unit[-1]])
    assert not caveats(read(text))


def test_times_that_cannot_be_read_are_not_passed_over():
    text = table(
        f"{FACTS};Alarm;Statusverlauf", lambda r: [*r.facts, r.cells()[0], f"3 um {r.cells('%X')[1]}"]
    )
    assert "The times in 'Statusverlauf' stand among other text" in str(refusal(text))
    text = table(
        f"{FACTS};Alarm;S3;Ankunft", lambda r: [*r.facts, *r.cells()[:2], r.cells("%d.%m. %H:%M")[2]]
    )
    assert caveats(read(text)) == {"unreadable_columns": ("Ankunft",)}


@pytest.mark.parametrize(
    "facts",
    ["Auftrags-Nr.;Funkname;Fzg.-Typ", "Einsatznummer;Kennung;Fahrzeug", "Einsatz Nr;Rufname;Kategorie"],
)
def test_call_signs_and_types_are_told_apart(facts):
    assert set(column(assert_clean(wide(facts=facts)), "unit_type")) == {"RTW", "NEF"}


def test_types_in_place_of_call_signs_are_not_taken_for_units_in_silence():
    assert caveats(read(wide(facts="Einsatznummer;Wer;Fahrzeug"))) == {"rival_columns": ("Fahrzeug", "Wer")}


OLD_AND_NEW = "2;Alarm,2;3,3;4,4;7,7;8,8;1,1;2"


def two_statuses(header):
    text = events(OLD_AND_NEW.replace(";", "|").replace(",", ";"), header)
    return text.replace("|", ";")


@pytest.mark.parametrize(
    "header", ["Status alt;Status neu", "Status;Folgestatus", "Vorstatus;Statuskennzahl"]
)
def test_of_an_old_and_a_new_status_the_new_one_is_read(header):
    assert_clean(two_statuses(header))


def test_two_columns_of_keys_lead_the_result():
    assert caveats(read(two_statuses("Status;Zielstatus"))) == {"rival_columns": ("Status", "Zielstatus")}


def test_two_times_of_an_event():
    rows = "13.03.2025 08:00:09;13.03.2025 08:00:05;A;3\n13.03.2025 08:09:30;13.03.2025 08:09:10;A;4\n"
    assert "Each of 'Von', 'Bis' could be “Time”" in str(refusal("Von;Bis;Fahrzeug;Status\n" + rows))
    log = read("Zeitstempel;Ereigniszeit;Fahrzeug;Status\n" + rows)
    assert noted(log, "rival_columns").columns == ("Ereigniszeit", "Zeitstempel") and not caveats(log)
    log = read("Zeit;Alarmzeit;Fahrzeug;Status\n" + rows)
    assert caveats(log) == {"unread_columns": ("Alarmzeit",)} and signals(log) == ["status 3", "status 4"]


def test_the_kind_of_event_below_an_unknown_header():
    assert_clean(
        events("Alarm|;" + ";".join(f"Status|{key}" for key in "347812"), "Art;Wert").replace("|", ";")
    )


def test_digits_in_both_directions_lead_the_result():
    rows = "13.03.2025 08:00:05;A;vom Fahrzeug;5\n13.03.2025 08:00:09;A;zum Fahrzeug;{}\n"
    header = "Zeit;Fahrzeug;Richtung;Status\n"
    assert caveats(read(header + rows.format("6"))) == {"both_directions": ("Richtung",)}
    assert not caveats(read(header + rows.format("J")))
