"""When two names are one unit."""

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.logs import Upload
from support.timelines import notes


def read(*names, types=None, **options):
    rows = [
        {"time": f"2025-03-04T10:00:{n:02}", "unit": name, "event": "alarm", "unit_type": types and types[n]}
        for n, name in enumerate(names)
    ]
    return check_events(rows, region="harburg", **options)


@pytest.mark.parametrize(
    "names",
    [
        ("RK Au 71/2", "RK Au 71-2", "rk au 71.2", "RK_Au_71 2", "RK Au71 / 2"),
        ("Florian Öhr 1", "Florian Oehr 1", "Florian ?hr 1", "Florian \ufffd\ufffdhr 1"),
        ("Florian Weißach 1", "Florian Weissach 1", "Florian Wei?ach 1"),
    ],
)
def test_spellings_of_one_unit_are_joined_and_reported(names):
    audit = read(*names)
    assert set(audit.events["unit"]) == {names[0]}
    assert repr(names[-1]) in notes(audit, "unit_spellings")[0].message


@pytest.mark.parametrize(
    "names",
    [
        ("1-83-1", "18-3-1", "1831", "1-831"),
        ("AB-C 12", "A-BC 12"),
        ("Florian Mühl 1", "Florian Muhl 1"),
        ("Florian Mühl 1", "Florian Möhl 1", "Florian M?hl 1"),
        ("RTW A", "RTW ?", "RTW A+"),
    ],
)
def test_names_that_leave_a_doubt_stay_apart(names):
    audit = read(*names)
    assert audit.events["unit"].to_list() == list(names)
    assert not notes(audit, "unit_spellings")


def test_a_whole_spelling_names_the_unit():
    assert set(read("?hr 1", "Öhr 1").events["unit"]) == {"Öhr 1"}


def test_different_types_keep_two_spellings_apart():
    assert read("Au 1/1", "Au 1-1", types=["RTW", "HLF"]).events["unit"].n_unique() == 2


def test_the_fleet_list_is_found_under_another_spelling_unless_it_has_both():
    fleet = Upload("fleet.csv", b"unit,type\nAu 71/2,RTW\nAu 1/1,HLF\nAu 1-1,KTW\n")
    events = read("Au 71-2", "Au 1/1", "Au 1-1", fleet=fleet).events
    assert events["unit", "unit_type"].rows() == [("Au 71/2", "RTW"), ("Au 1/1", "HLF"), ("Au 1-1", "KTW")]
