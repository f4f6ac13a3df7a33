"""One log, as dispatch staff save it. Each shape gives the clean file's breaches, or a message with the cause."""

import re
from datetime import time
from itertools import groupby

import pytest

from support.logs import column, findings, noted, read, refusal, signals, story, xlsx
from support.shifts import (
    CLOCK,
    DATE,
    FACTS,
    KEYS,
    RUNS,
    STEPS,
    assert_clean,
    caveats,
    clocks,
    events,
    happenings,
    lines,
    table,
    wide,
)

UNITS = f"Fahrzeug;Typ;{STEPS}"


def of_unit(run):
    return [run.unit, run.kind, *run.cells(CLOCK)]


def blocks(heading, header=UNITS, row=of_unit, key=lambda run: run.incident, repeat=False):
    rows = [] if repeat else [header]
    for _, group in groupby(sorted(RUNS, key=key), key):
        runs = list(group)
        rows += ["", heading(runs[0]), *[header] * repeat, *map(row, runs)]
    return lines(*rows)


def sparing(text, position, mark=""):
    """A cell is left out where it repeats the one above."""
    rows = [line.split(";") for line in text.splitlines()]
    for row, above in zip(rows[:0:-1], rows[-2::-1], strict=True):
        row[position] = mark if row[position] == above[position] else row[position]
    return lines(*rows)


def in_pairs(header):
    return table(
        header, lambda r: r.facts + [c for p in zip(r.cells(DATE), r.cells(CLOCK), strict=True) for c in p]
    )


def by_incident_date(run, moment, word):
    return [run.day, moment.strftime(CLOCK), *run.facts, word]


HEADERS = {
    "groups over keys": table(
        "Einsatz;Fahrzeug;;Alarm;Status;;;;;\nNr.;Funkrufname;Typ;;3;4;7;8;1;2", lambda r: r.facts + r.cells()
    ),
    "places over an and ab": wide("Alarm;Wache;Einsatzort;;Klinik;;Wache\n;;;;ab;an;ab;an;frei;an"),
    "steps over date and time": in_pairs(f";;;{STEPS.replace(';', ';;')};\n{FACTS}" + ";Datum;Uhrzeit" * 7),
    "one header over two columns": in_pairs(f"{FACTS};{STEPS.replace(';', ';;')};"),
    "numbers as floats": re.sub(r"(?m)^(\d+);", r"\1.0;", wide()),
    "whole rows in quotes": lines(*(f'"{line}"' for line in wide().splitlines())),
    "whole rows in a sheet's first column": xlsx({"Log": [[line] for line in wide().splitlines()]}),
}
TIMES = {
    "time before date": wide(pattern="%H:%M:%S %d.%m.%Y"),
    "dots": clocks("%H.%M.%S"),
    "digits without leading zeros": re.sub(r";0+(?=\d+(?:;|\n))", ";", clocks("%H%M%S")),
    "plus one": re.sub(r"(;00:\d\d:\d\d)", r"\1 (+1)", clocks()),
    "hour 24": clocks().replace(";00:", ";24:"),
    "the run's date after midnight": wide().replace("14.05.2025 00:", "13.05.2025 00:"),
    "an unknown header over the date": clocks(header="Einsatz am"),
    "a date on a day's first row": sparing(clocks(), 0),
    "ditto marks": sparing(clocks(), 0, "dto."),
    "a number on an incident's first row": sparing(wide(), 0),
    "zero times in a workbook": xlsx(
        {
            "Log": [
                f"Datum;{FACTS};{STEPS}".split(";"),
                *([r.times[0].date(), *r.facts, *(t.time() if t else time() for t in r.times)] for r in RUNS),
            ]
        }
    ),
    "events under the incident's date": lines(
        f"Einsatzdatum;Uhrzeit;{FACTS};Status", *(by_incident_date(r, t, w) for t, r, w in happenings())
    ),
}
BLOCKS = {
    "incident": blocks(lambda r: f"Einsatz {r.incident} vom {r.day}"),
    "labelled": blocks(lambda r: f"Einsatz-Nr.: {r.incident}   Datum: {r.day}", repeat=True),
    "labels in cells": blocks(lambda r: f"Einsatznummer;{r.incident};Datum;{r.day}", repeat=True),
    "labels on lines": blocks(lambda r: f"Einsatznummer:;{r.incident}\nDatum:;{r.day}", repeat=True),
    "bare number": blocks(lambda r: f"{r.incident} / {r.day}"),
    "date first": blocks(lambda r: f"{r.day} - Einsatz {r.incident}"),
    "time in a cell": blocks(lambda r: f"Einsatz {r.incident};{r.cells()[0]}"),
    "alarm": blocks(
        lambda r: f"Nr. {r.incident}, Alarm {r.cells()[0]}",
        UNITS.replace("Alarm;", ""),
        lambda r: [r.unit, r.kind, *r.cells(CLOCK)[1:]],
    ),
    "day": blocks(
        lambda r: f"Tag: {r.day}", f"{FACTS};{STEPS}", lambda r: r.facts + r.cells(CLOCK), lambda r: r.day
    ),
    "unit": blocks(
        lambda r: r.unit,
        f"Einsatznummer;Typ;{STEPS}",
        lambda r: [r.incident, r.kind, *r.cells()],
        lambda r: r.unit,
    ),
    "a row of its own for the incident": blocks(
        lambda r: f"{r.incident};{r.cells()[0]}",
        f"Einsatznummer;Alarm;{UNITS.replace('Alarm;', '')}",
        lambda r: ["", "", r.unit, r.kind, *r.cells()[1:]],
    ),
}
SHAPES = HEADERS | TIMES | {f"blocks: {name}": text for name, text in BLOCKS.items()}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_gives_the_clean_breaches(shape):
    assert not caveats(assert_clean(SHAPES[shape]))


@pytest.mark.parametrize(
    "nothing",
    ["./.", "--:--", "k.T.", "entfällt", "FALSCH", "00:00:00", "30.12.1899 00:00:00", "31.12.9999 23:59:59"],
)
def test_marks_for_no_time(nothing):
    assert_clean(wide(nothing=nothing))
    assert_clean(clocks(nothing=nothing))


def test_a_lone_midnight_that_fits_its_run_is_a_time():
    text = clocks().replace("23:51:43;", "23:51:43;00:00:00")
    assert "14 00:00:00 Adler 83-1 status 4" in story(read(text))


def test_four_digits_are_a_time_of_day_if_one_begins_with_zero():
    assert story(read(clocks("%H%M")))[:2] == [
        "13 07:12:00 Adler 83-1 alarm",
        "13 07:12:00 Adler 83-1 status 3",
    ]


@pytest.mark.parametrize("columns", ["Status;Zeit", "Typ;Alarm"])
def test_a_clock_that_has_lost_its_afternoons_leads_the_result(columns):
    def text(hours):
        cell = "3" if "Status" in columns else "RTW"
        return lines(
            f"Fahrzeug;{columns}", *(f"A;{cell};1{n % 5}.05.2025 {n % hours + 1}:10:05" for n in range(24))
        )

    assert "twelve_hours" in caveats(read(text(12))) and not caveats(read(text(23)))


def test_a_birthday_is_not_taken_for_the_date():
    assert "has no date" in str(refusal(clocks(header="Geb.-Datum")))
    assert "has no date" in str(refusal(clocks(header="Xyz").replace("14.05.2025", "14.05.1998")))


def test_split_rows_keep_their_numbers():
    rows = [["Liste"], [], *([line] for line in wide().splitlines())]
    assert sorted(set(column(read(xlsx({"Log": rows})), "row"))) == [4, 5, 6, 7, 8, 9]


@pytest.mark.parametrize("header", ["Status", "Meldung"])
@pytest.mark.parametrize(
    "words",
    [
        KEYS,
        "Alarmiert;Einsatz übernommen;Ankunft Einsatzort;Patient aufgenommen;Am Ziel;Frei über Funk;Frei auf Wache",
        "Alarm;Ausgerückt (3);Vor Ort (4);[7] Transport;(8) Am Ziel;Frei (S1);2 - Wache",
        "DISPATCHED;ENROUTE;ONSCENE;TRANSPORTING;AT HOSPITAL;AVAILABLE;IN QUARTERS",
        "Alerte;Départ;Sur les lieux;Transport hôpital;Arrivée hôpital;Disponible radio;Disponible CIS",
        "Alarmierung DME;2 -> 3;Statuswechsel auf 4;Status 7 gesendet;S7 > S8;1;2",
    ],
)
def test_statuses_in_words(words, header):
    assert not caveats(assert_clean(events(words, header)))


@pytest.mark.parametrize("header", ["Status", "Meldung"])
def test_a_word_for_several_statuses_is_set_aside(header):
    log = read(events("Alarm;3;Ankunft;7;Ankunft;1;2", header))
    assert len(log.set_aside) == 9 and "rows_set_aside" in caveats(log)


def test_in_a_diary_the_name_of_a_step_is_only_something_said():
    texts = ("eingetroffen", "Lagemeldung: Brand", "Polizei verständigt", "Nachforderung DLK")
    diary = lines("Zeit;Fahrzeug;Text", *(f"13.03.2025 08:0{n}:05;A;{text}" for n, text in enumerate(texts)))
    assert signals(read(diary))[0] == "note"


@pytest.mark.parametrize("header", ["Status", "Ereignis"])
def test_probealarm_as_an_event_is_a_test_alarm_with_the_keys_that_answer_it(header):
    rows = (("00:00", "Probealarm"), ("04:00", "3"), ("09:00", "2"))
    text = events(header=header) + lines(
        *(f"14.05.2025 18:{t};106;Adler 83-1;RTW;{word}" for t, word in rows)
    )
    assert column(read(text), "flags")[-3] == "test_alarm"
    assert "106" not in findings(text)["incident"] and "105" in findings(text)["incident"]


REFUSED = {
    "a word or mark 'x' in place of a time": wide(nothing="x"),
    "'Datum' has no readable date": clocks().replace(".2025", "."),
    "headers run down the first column": lines(
        *zip(*(r.split(";") for r in wide().splitlines()), strict=True)
    ),
    "not divided into columns": wide().replace(";", "   "),
    "several units side by side": wide(
        "Alarm;S3;S4;Fahrzeug 2;S3;S4;S1", facts="Einsatznummer;Fahrzeug 1;Typ"
    ),
    "'Ankunft' stands below 'S3'": wide()
    + wide("Alarm;Ankunft;Aus;Ab;Ziel;Frei;Wache", facts="Nr;Fahrzeug;Art"),
    "no header row": wide().partition("\n")[2],
    "header comes again with other columns": wide() + wide(STEPS.replace("S3;S4", "S4;S3")),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(cause):
    assert cause in str(refusal(REFUSED[cause]))


def test_a_blank_unit_is_never_taken_from_the_row_above():
    log = read(wide().replace("104;Adler 83-2", "104;"))
    assert noted(log, "rows_set_aside").rows == (6,) and "rows_set_aside" in caveats(log)
