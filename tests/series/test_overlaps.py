import pickle
import random
from dataclasses import replace
from datetime import datetime, timedelta

import polars as pl
import pytest

from funkaudit.api.store import AuditStore, Series, draft_of
from funkaudit.checker.series.merged import Merged
from funkaudit.checker.series.period import Period
from funkaudit.checker.series.stacking import first_spellings
from support.audits import TAKEOVER, audit_of, run
from support.series import daily

START = datetime(2025, 3, 1)


def merged(*exports):
    return Merged({str(place): audit_of(*runs) for place, runs in enumerate(exports)})


def verdicts(tables):
    """Whatever the ids of their events."""
    triggers = tables.events.select("unit", "time", "value")[tables.verdicts["event"]]
    return sorted(triggers.hstack(tables.verdicts.select("rule", "outcome")).rows())


def runs(tables):
    in_runs = tables.events.drop_nulls("run").group_by("run").agg(pl.first("unit"), pl.min("time"), pl.len())
    return sorted(in_runs.drop("run").rows())


def between(rows, start, end):
    return [[row for row in rows if start <= row[0] < end]]


@pytest.mark.parametrize("seed", range(4))
def test_exports_that_are_cut_anywhere_add_up_to_the_whole_log(seed):
    """Each overlaps the next by more than a run. Numbers come back each day, or there are none."""
    chance = random.Random(seed)
    rows = []
    for slot in range(48):
        number = "" if seed % 2 else str(slot % 16)
        for unit in chance.sample(range(4), chance.randint(1, 3)):
            start = START + timedelta(minutes=90 * slot, seconds=chance.randint(0, 1500))
            steps = run(start.isoformat(), f"RTW {unit}", number, chance.choice([20, 95]))
            rows += (step for step in steps if step[2] == "alarm" or chance.random() > 0.05)
    cuts = [START + timedelta(minutes=chance.randint(day * 1440 - 300, day * 1440 + 300)) for day in (1, 2)]
    margin = timedelta(hours=4)
    ends = [(datetime.min, cuts[0] + margin), (cuts[0], cuts[1] + margin), (cuts[1], datetime.max)]
    chance.shuffle(ends)
    series, whole = merged(*(between(rows, *span) for span in ends)), audit_of(rows)
    cut = series.cut(Period())
    assert (runs(cut), verdicts(cut)) == (runs(whole), verdicts(whole))
    assert cut.events["incident_id"].n_unique() == whole.events["incident_id"].n_unique()
    assert sorted(cut.findings["message"]) == sorted(whole.findings["message"])

    halves = [
        series.cut(p.in_zone(series.stack.zone)) for p in (Period(None, cuts[0]), Period(cuts[0], None))
    ]
    assert sorted(verdicts(halves[0]) + verdicts(halves[1])) == verdicts(whole)
    for half in halves:
        assert half.events["time"][half.findings["event"]].equals(half.findings["time"])
        assert half.events["id"].to_list() == list(range(len(half.events)))


@pytest.mark.parametrize("shared", [0, 1])
def test_a_run_that_no_export_shows_whole_counts_once_and_keeps_its_breach(shared):
    late = run("2025-03-31T23:50", "RTW 1", "17", 95)
    cut = merged([late[:2]], [late[2 - shared :]]).cut(Period())
    assert [(unit, events) for unit, _, events in runs(cut)] == [("RTW 1", 7)]
    (finding,) = cut.findings.filter(rule=TAKEOVER).to_dicts()
    assert (finding["outcome"], finding["evidence"]) == ("violated", [0, 1])


def test_of_two_exports_that_show_as_much_the_later_one_counts():
    wrong, corrected = (run("2025-03-03T08:00", "RTW 1", "17", after) for after in (95, 35))
    assert merged([wrong], [corrected]).findings.filter(rule=TAKEOVER).is_empty()
    assert len(merged([wrong], [corrected[:3]]).findings.filter(rule=TAKEOVER)) == 1


def test_a_breach_at_the_end_of_an_export_yields_to_one_that_goes_on():
    unanswered = run("2025-03-03T08:00", "RTW 1", "17", 0)[:1]
    earlier, meanwhile, later = (run(f"2025-03-03T{h}:00", "RTW 2", h, 20) for h in ("01", "08", "15"))
    (finding,) = (
        merged([earlier, unanswered, meanwhile, later], [earlier, unanswered, meanwhile])
        .findings.filter(rule=TAKEOVER)
        .to_dicts()
    )
    assert finding["audit"] == "0"


def test_a_period_that_was_left_out_stays_so_in_the_next_export():
    late = run("2025-03-03T08:00", "RTW 1", "17", 95)
    assert Merged({"1": audit_of(late, exclude=["2025-03-03"]), "2": audit_of(late)}).findings.is_empty()


def test_spellings_are_one_unit_unless_an_export_keeps_them_apart():
    assert set(first_spellings([["RTW 1/2"], ["rtw 1-2"]]).values()) == {"RTW 1/2"}
    assert len(set(first_spellings([["RTW 1/2"], ["RTW 1-2", "RTW 1/2"]]).values())) == 2


def test_a_number_that_comes_back_the_next_day_is_another_run():
    days = [[run(start, "RTW 1", "1", 95)] for start in ("2025-03-31T08:00", "2025-04-01T07:00")]
    assert len(runs(merged(*days).cut(Period()))) == 2


@pytest.mark.parametrize(
    ("since", "before", "earlier"),
    [
        ("2025-01-01", "2025-04-01", "2024-10-01"),
        ("2025-03-01", "2025-04-01", "2025-02-01"),
        ("2025-03-31", "2025-04-07", "2025-03-24"),  # the clocks change in the week before
    ],
)
def test_the_period_before_has_as_many_months_or_days(since, before, earlier):
    since, before, earlier = map(datetime.fromisoformat, (since, before, earlier))
    zone = "Europe/Berlin"
    assert Period(since, before).in_zone(zone).preceding() == Period(earlier, since).in_zone(zone)


def test_a_period_takes_the_one_before_along_to_another_process(tmp_path):
    store = AuditStore(tmp_path)
    store.save(replace(draft_of(audit_of(*daily("2025-01-01", 59)), {}, {}), series="Nord"))
    months = [datetime(2025, month, 1) for month in (1, 2, 3)]
    january, february = (Series(store, "Nord").audit(Period(*months[n : n + 2]), "en") for n in (0, 1))
    assert january.earlier() is None
    assert pickle.loads(pickle.dumps(february)).earlier().overview == january.overview
