"""The region decides what a key means, which keys exist, and in what order they come."""

from functools import cache
from pathlib import Path

import pytest

from funkaudit.checker import InputError, check
from funkaudit.checker.logs import ReadOptions, read_logs
from funkaudit.kb import load
from support.logs import noted, signals, upload

TIMES = ["08:00:05", "08:01:35", "08:09:10", "08:25:20", "08:40:30", "08:55:40", "09:10:50"]
HILL, VALE = ["0", "5", "9", "1", "4", "3"], ["76", "23", "T", "K", "08"]
WORDS = "Ausgerückt;Am Einsatzort;Transport;Am Ziel;Frei über Funk;Frei auf Wache"


@cache
def odd():
    return load([Path(__file__).with_name("odd_regions.ttl")])


def wide(steps, unit_types=("RTW",), times=TIMES):
    cells = ";".join(times[: steps.count(";") + 2])
    rows = (f"13.03.2025;A {n};{kind};{cells}\n" for n, kind in enumerate(unit_types))
    return f"Datum;Fahrzeug;Typ;Alarm;{steps}\n" + "".join(rows)


def events(words, unit_type="RTW"):
    rows = zip(TIMES, ["Alarm", *words.split(";")], strict=False)
    return "Zeit;Fahrzeug;Typ;Status\n" + "".join(f"13.03.2025 {t};A;{unit_type};{w}\n" for t, w in rows)


def read(text, region, **options):
    return read_logs([upload(text)], odd(), ReadOptions(region=region, **options))


def keys(log):
    assert not log.events["doubt"].count() and not log.set_aside
    return [signal.removeprefix("status ") for signal in signals(log) if signal != "alarm"]


def outcomes(text, region):
    findings = check([upload(text)], ontology=odd(), region=region, include_met=True).findings
    return [(f["rule"].partition("/")[2], f["outcome"]) for f in findings.iter_rows(named=True)]


@pytest.mark.parametrize("shape", [wide, events])
@pytest.mark.parametrize(
    ("region", "steps", "expected"),
    [
        ("hill", WORDS, HILL),
        ("hill", "S0;S5;S9;S1;S4;S3", HILL),
        ("hill", "0;5;9;1;4;3", HILL),
        ("hill", "Ausgerückt (0);Vor Ort (5);Transport (9);Ziel (1);Frei (4);Wache (3)", HILL),
        ("vale", "En route;On scene;Transporting;At hospital;Available", VALE),
        ("vale", "Ausgerückt;Am Einsatzort;Transport;Am Ziel;Frei auf Wache", VALE),
        ("vale", "Status 76;Status 23;Status T;Status K;Status 8", VALE),
        ("vale", "76;23;T;K;08", VALE),
        ("vale", "En route (76);On scene (23);Transport (T);Hospital (K);Available (08)", VALE),
        ("vale", "En route;Staging;On scene;S08", ["76", "12", "23", "08"]),
    ],
)
def test_words_name_meanings_and_the_region_gives_the_keys(shape, region, steps, expected):
    assert keys(read(shape(steps), region)) == expected
    assert outcomes(shape(steps), region) == [("accept", "violated")]


def test_the_order_of_a_row_is_that_of_the_region_and_not_of_the_columns():
    times = [TIMES[n] for n in (0, 1, 4, 6, 5, 2, 3)]
    assert keys(read(wide("S0;S1;S3;S4;S5;S9", times=times), "hill")) == HILL


def test_a_table_from_another_region_is_not_read_in_silence():
    log = read(wide("S3;S4;S7;S8;S1;S2", ["RTW", "RTW"]), "hill")
    assert set(noted(log, "out_of_order").rows) == {2, 3} and noted(log, "out_of_order").partial
    with pytest.raises(InputError, match="does not mean what the words beside it say"):
        read(wide("Ausgerückt (S3);Am Einsatzort (S4)"), "hill")
    with pytest.raises(InputError, match="means something else in hill"):
        read(events("Ausgerückt (3);Am Einsatzort (4)"), "hill")


def test_a_column_is_chosen_by_meaning_or_by_key():
    for columns in ({"accepted": "Eins", "on_scene": "Zwei"}, {"status0": "Eins", "status5": "Zwei"}):
        assert keys(read(wide("Eins;Zwei"), "hill", columns=columns)) == ["0", "5"]


def test_the_channel_of_a_key_follows_its_meaning():
    assert read(events("0;5"), "hill").recordings["hill"].channels == {"alarm", "status"}
    assert read(events("2"), "hill").recordings["hill"].channels == {"alarm", "call_request"}
    lacks = read(wide("S5;S9"), "hill").recordings["hill"].lacks
    assert {key for _, key in lacks} == {"0", "1", "3", "4"}


def test_a_key_may_mean_something_else_for_one_kind_of_unit():
    assert keys(read(events("Ausgerückt", "NEF"), "hill")) == ["9"]
    assert keys(read(wide("Ausgerückt", ["RTW", "NEF"]), "hill")) == ["0", "9"]

    def outcome(key, unit_type):
        text = events(f"{key};5", unit_type).replace("08:01:35", "08:00:35")
        return dict(outcomes(text, "hill"))["accept"]

    assert [outcome("9", kind) for kind in ("NEF", "RTW", "")] == ["met", "violated", "unknown"]
    assert [outcome("0", kind) for kind in ("NEF", "RTW", "")] == ["violated", "met", "unknown"]


def test_a_key_that_the_region_lacks_gets_a_note():
    said = noted(read(events("0;7"), "hill"), "undefined_keys")
    assert "hill defines no key '7'" in said.en and said.rows == (4,) and said.partial
    assert noted(read(wide("S0;S7"), "hill"), "undefined_keys").columns == ("S7",)
