"""What holds for every simulated log."""

import re
from datetime import date, datetime
from itertools import groupby

import pytest

from funkaudit.checker import InputError
from funkaudit.checker.simulation import writing
from support.simulation import REGIONS, knowledge, simulated

AUTUMN = {"start": date(2025, 10, 26), "days": 1, "units": 300}


def times(simulation):
    return [datetime.fromisoformat(row["time"]) for row in simulation.rows]


def test_every_region_has_scenarios():
    assert sorted(knowledge().regions) == REGIONS


def test_the_seed_decides_the_bytes():
    first, again, other = (simulated("harburg", seed=seed, slips=5) for seed in (7, 7, 8))
    assert (first.log, first.answers) == (again.log, again.answers)
    assert first.log != other.log


@pytest.mark.parametrize("layout", ["events", "wide"])
def test_the_size_of_a_batch_changes_nothing(layout, monkeypatch):
    whole = simulated("untermain", slips=5, layout=layout)
    monkeypatch.setattr(writing, "_BATCH_ROWS", 25)
    assert simulated("untermain", slips=5, layout=layout).log == whole.log
    assert whole.log.decode().count(writing.INVENTED) == 1


@pytest.mark.parametrize("region", REGIONS)
def test_a_unit_is_never_in_two_runs_at_once(region):
    rows = [row for row in simulated(region, days=30, slips=100).rows if row["incident"]]
    by_unit = sorted(rows, key=lambda row: row["unit"])
    stretches = [run for run, _ in groupby((row["unit"], row["incident"]) for row in by_unit)]
    assert len(stretches) == len(set(stretches)) > 100


def test_the_regions_together_show_every_mission_and_channel():
    rows = [row for region in REGIONS for row in simulated(region, days=120).rows]
    kb = knowledge()
    assert {row["mission"] or "none" for row in rows} == {kind.notation for kind in kb.missions}
    assert {kb.channel_of(row["event"], row["value"]) for row in rows} == {c.id for c in kb.channels}
    assert "analog" in {row["radio"] for row in rows}


def test_events_are_in_order_through_the_repeated_hour():
    moments = times(simulated("harburg", **AUTUMN))
    assert moments == sorted(moments)
    assert len({moment.utcoffset() for moment in moments if moment.hour == 2}) == 2


def test_a_wide_table_spells_out_the_offset_in_the_repeated_hour():
    text = simulated("harburg", layout="wide", **AUTUMN).log.decode()
    assert set(re.findall(r"2025-10-26T(\d\d):\d\d:\d\d(\+\d\d)", text)) == {("02", "+01"), ("02", "+02")}
    assert "26.10.2025 02:" not in text


def test_events_and_units_set_the_size():
    rows = simulated("cgdis", events=30_000, units=50).rows
    assert 30_000 <= len(rows) < 30_100
    assert 45 <= len({row["unit"] for row in rows}) <= 50


def test_one_unit_plays_what_it_can_alone():
    assert len({row["unit"] for row in simulated("harburg", units=1, slips=3).rows}) == 1


def test_records_only_leave_rows_out():
    def signals(**options):
        return [(row["time"], row["unit"], row["event"]) for row in simulated("amberg", **options).rows]

    assert signals(records=["voice"]) == [signal for signal in signals() if signal[2] in ("report", "call")]


def test_kinds_choose_the_slips():
    answers = simulated("harburg", slips=4, kinds=["late-takeover"]).answers
    assert [answer["slip"] for answer in answers] == ["late-takeover"] * 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"days": 2, "events": 10}, "--days and --events"),
        ({"slips": 2, "events": 10}, "--slips N and --events"),
        ({"records": ["voice"], "layout": "wide"}, "--records and --layout wide"),
        ({"records": ["vocie"]}, "knows no 'vocie'"),
        ({"kinds": ["late"]}, "late-takeover"),
        ({"start": date(9999, 12, 31)}, "--start"),
        ({"slips": 1, "kinds": ["no-final-report"], "layout": "wide"}, "cannot be planted"),
        ({"slips": 2, "days": 1, "kinds": ["shift-ends-unkeyed"]}, "cannot be planted"),
    ],
)
def test_what_cannot_be_done_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        simulated("harburg", **options)
