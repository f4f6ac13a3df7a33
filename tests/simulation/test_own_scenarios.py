"""A user's own scenario file, beginning with the one in the docs."""

import re
from datetime import datetime

import pytest

from funkaudit.checker import InputError
from support.ontologies import ROOT
from support.simulation import simulated, tally

DOCUMENTED = re.search(r"```toml\n(.*?)```", (ROOT / "docs/simulator.md").read_text("utf-8"), re.DOTALL)[1]
PAIR = """
fleet.rtw = { type = "RTW", name = "RTW {n}", count = 2 }
block.key = "1s status $1 $2"
[scenario.pair]
roles = ["a=rtw", "b=rtw"]
mission = "emergency"
per_day = 0.5
steps = '''
0s alarm; leaves: 10s do key 3 "a; b"; there: 1m status 4
as b; 5s after there do key 5 x2; begin fire; 1s alarm; end; 1s status 6'''
[slip.own]
scenario = "pair"
answers = [{ section = "1", responsible = "crew", role = "b" }]
drop = "leaves"
"""


@pytest.fixture
def own(tmp_path):
    def run(text, **options):
        (tmp_path / "own.toml").write_text(text, "utf-8")
        return simulated("harburg", scenarios=tmp_path / "own.toml", **options)

    return run


def timeline(rows):
    start = datetime.fromisoformat(rows[0]["time"])
    return [
        f"{(datetime.fromisoformat(row['time']) - start).seconds} {row['event']} {row['value']}".strip()
        for row in rows
    ]


def test_the_documented_file_works(own):
    simulation = own(DOCUMENTED, slips=3)
    assert len(simulation.answers) == 3
    assert tally(simulation.findings("violated")) == tally(simulation.answers)


def test_roles_keep_their_own_clocks_and_incidents(own):
    rows = own(PAIR, days=1).rows
    assert timeline(rows) == [
        *("0 alarm", "11 status 3", "71 status 4"),
        *("77 status 5", "78 status 5", "79 alarm", "80 status 6"),
    ]
    assert [row["mission"] for row in rows] == ["emergency"] * 5 + ["fire", ""]
    assert [row["incident"] for row in rows[4:]] == ["100001", "100002", ""]
    assert rows[1]["text"] == "a; b"
    assert rows[0]["unit"] != rows[3]["unit"]


@pytest.mark.parametrize(
    ("action", "expected"),
    [
        ('drop = "leaves"', ["71 status 4"]),
        ('delay = "leaves"\nby = "2m"', ["131 status 3", "191 status 4"]),
        ('insert = "leaves"\nsteps = "2s status 9"', ["11 status 3", "13 status 9", "73 status 4"]),
        ('replace = "leaves"\nsteps = "2s status 9"', ["2 status 9", "62 status 4"]),
    ],
)
def test_a_slip_changes_one_step(own, action, expected):
    text = PAIR.replace('drop = "leaves"', action)
    simulation = own(text, days=1, slip_rate=1)
    assert timeline(simulation.rows)[1 : 1 + len(expected)] == expected
    assert [answer["unit"] for answer in simulation.answers] == [simulation.rows[1 + len(expected)]["unit"]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[slip.own]", "[slip.own", "TOML"),
        ("per_day", "a_day", "unknown field"),
        ('"RTW",', '"UFO",', r"\[fleet.rtw\]: 'UFO' is not defined"),
        ("b=rtw", "b=ktw", "'ktw' is not defined"),
        ("b=rtw", "a=rtw", 'Cannot read "roles'),
        ("begin fire", "begin party", "'party' is not defined"),
        ("1m status 4", "1d status 4", r"\[scenario.pair\]: Cannot read '1d'"),
        ("1m status 4", "9-2m status 4", "Cannot read '9-2m'"),
        ("1m status 4", "1m wave", "'wave' is not defined"),
        ("1m status 4", "1m", "Cannot read 'there: 1m'"),
        ("do key 5", "do kye 5", "'kye' is not defined"),
        ("after there", "after here", "'here' is not defined"),
        ("as b", "as c", "'c' is not defined"),
        ("1s status $1 $2", "1s do key", "nests too deeply"),
        ('"1s status $1 $2"', "[[0, '']]", "Cannot read 'key'"),
        ('"1s status $1 $2"', '"1s do a x9999"\nblock.a = "1s do b x9999"\nblock.b = ""', "more than"),
        ("1m status 4", "99999h status 4", "longer than"),
        ('drop = "leaves"', 'drop = "left"', r"\[slip.own\]: 'left' is not defined"),
        ('drop = "leaves"', "", "exactly one of"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place(own, old, new, message):
    assert old in PAIR
    with pytest.raises(InputError, match=message):
        own(PAIR.replace(old, new))


def test_a_name_may_stand_in_only_one_file_of_a_folder(tmp_path):
    for name in ("a.toml", "b.toml"):
        (tmp_path / name).write_text(PAIR)
    with pytest.raises(InputError, match="defined twice"):
        simulated("harburg", scenarios=tmp_path)
