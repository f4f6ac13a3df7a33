import pytest

from funkaudit import checker, kb
from funkaudit.checker.logs import Upload, read_logs

LOG = """Einsatznummer;Funkrufname;Wache;Bezirk;Alarm;Status 3
1;Adler 1-83-1;Nord;Ost;03.03.2025 08:00:00;03.03.2025 08:00:30
2;Adler 2-83-1;Süd;Ost;03.03.2025 09:00:00;03.03.2025 09:00:30
3;Adler 1-83-1;;West;03.03.2025 10:00:00;03.03.2025 10:00:30
4;Adler 3-83-1;NORD ;West;03.03.2025 11:00:00;03.03.2025 11:00:30
5;Adler 4-83-1;;;03.03.2025 12:00:00;03.03.2025 12:00:30
"""
FLEET = Upload("fleet.csv", b"unit,station\nAdler 2-83-1,Hafen\nAdler 4-83-1,Berg\n")


def read(text=LOG, **options):
    return read_logs([Upload("log.csv", text.encode())], kb.load(), {"region": "harburg", **options})


@pytest.mark.parametrize(
    ("options", "stations"),
    [
        ({}, ["Nord", "Süd", "Nord", "Nord", None]),
        ({"fleet": FLEET}, ["Nord", "Hafen", "Nord", "Nord", "Berg"]),
        ({"fleet": FLEET, "columns": {"home_station": "Bezirk"}}, ["Ost", "Ost", "West", "West", "Berg"]),
        ({"ignore_columns": ["Wache"]}, [None] * 5),
    ],
)
def test_a_chosen_column_wins_over_the_fleet_list_and_that_over_a_recognised_column(options, stations):
    alarms = read(**options).events.filter(event="alarm")
    assert alarms["station"].to_list() == stations
    assert alarms["unit"][0] == "Adler 1-83-1"


def test_the_column_is_named_as_read():
    (source,) = read().sources
    assert (source.columns["home_station"], source.ignored_columns) == ("Wache", ("Bezirk",))


def test_a_column_of_whereabouts_is_not_taken_for_stations():
    rows = (f"03.03.2025 08:0{n}:00;Adler 1-83-1;Lindenweg {n};{n}\n" for n in (1, 3, 4))
    log = read("Zeit;Funkrufname;Standort;Status\n" + "".join(rows))
    assert log.events["station"].is_null().all()
    assert log.sources[0].ignored_columns == ("Standort",)


def test_stations_change_no_verdict():
    plain, placed = (
        checker.check(Upload("log.csv", LOG.encode()), region="harburg", unit_type="RTW", columns=columns)
        for columns in ({}, {"home_station": "Bezirk"})
    )
    assert len(plain.verdicts) > 0
    assert plain.verdicts.equals(placed.verdicts)
