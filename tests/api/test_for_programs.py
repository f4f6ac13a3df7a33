"""What a program needs in order to follow a duty without reading its sentence."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from threading import Timer

import pytest

from funkaudit.checker.rulebook.example_notation import timeline_events
from support.calls import LATE, events_of, problem, save, takeovers
from support.timelines import TAKEOVER

CLIENT = Path(__file__).parents[2] / "examples" / "follow_incident.py"


def check(client, events, region="harburg", **options):
    return client.post("/v1/check", json={"region": region, "records": "all", "events": events, **options})


def finding(client, timeline, rule=TAKEOVER, **options):
    answer = check(client, timeline_events([timeline]), rule.partition("/")[0], include_met=True, **options)
    return next(found for found in answer.json()["findings"] if found["rule"] == rule)


def test_a_finding_has_the_id_that_it_gets_when_it_is_saved(client):
    findings = check(client, events_of(LATE), records="alarm,status").json()["findings"]
    ids = [found["id"] for found in findings if found["rule"] == TAKEOVER]
    assert ids == [found["id"] for found in takeovers(client, save(client, LATE))] != []


def test_the_occasion_stays_while_the_outcome_and_the_number_change(client):
    stages = ("incident=: 0:00 alarm", "incident=7: 0:00 alarm, 0:30 3", "incident=7: 0:00 alarm, 2:00 3")
    found = [finding(client, f"RTW emergency {stage}") for stage in stages]
    assert [each["outcome"] for each in found] == ["pending", "met", "violated"]
    assert len({each["occasion"] for each in found}) == 1
    assert len({each["id"] for each in found}) == 3
    assert finding(client, "RTW emergency: 0:05 alarm")["occasion"] != found[0]["occasion"]


def test_a_finding_names_what_is_expected(client):
    expected = finding(client, "RTW emergency: 0:00 alarm")["expected"]
    assert expected == [{"event": "status", "value": "3", "meaning": "AssignmentAccepted"}]


@pytest.mark.parametrize(
    ("timeline", "rule", "limit"),
    [
        ("RTW emergency: 0:00 alarm", TAKEOVER, (60, "regulation", 0)),
        ("KTW patient_transport: 0:00 alarm", "amberg/accept-with-status-3", (7200, "funkaudit", 0)),
        ("KTW patient_transport: 0:00 alarm", "untermain/repeat-transport-alarm", (360, "regulation", 60)),
    ],
)
def test_a_limit_says_whose_figure_it_is(client, timeline, rule, limit):
    found = finding(client, timeline, rule)["limit"]
    assert (found["seconds"], found["source"], found["tolerance_seconds"]) == limit


def test_a_status_that_is_the_centres_duty_is_one_that_it_sets(client):
    waiting = "KTW patient_transport flags=waiting_granted: 0:00 8, 40:00 7"
    [expected] = finding(client, waiting, "harburg/centre-sets-waiting-status")["expected"]
    assert (expected["event"], expected["value"]) == ("set_status", "4")


def test_a_prohibition_expects_nothing(client):
    found = finding(client, "RTW emergency: 0:00 alarm, 0:30 3, 3:00 9", "amberg/no-inactive-key")
    assert (found["expected"], found["limit"]) == ([], None)


def test_until_now_lets_an_old_duty_run_out(client):
    assert finding(client, "RTW emergency: 0:00 alarm", until="now")["outcome"] == "violated"


def test_until_now_allows_for_a_clock_that_is_a_little_ahead(client):
    events = timeline_events(["RTW emergency: 0:00 alarm"], datetime.now(UTC) + timedelta(seconds=50))
    assert check(client, events, until="now").json()["summary"]["pending"]


def test_the_view_of_findings_leaves_out_only_the_rule_table(client):
    full, short = (check(client, events_of(LATE), view=view).json() for view in ("full", "findings"))
    assert full.pop("rules") and full == short
    assert problem(check(client, events_of(LATE), view="brief"), 422)["field"] == "view"


def test_each_event_that_was_set_aside_is_named_by_its_index(client):
    events = timeline_events(["RTW emergency: 0:00 alarm, 0:30 3, 7:00 4, 20:00 7, 30:00 8"])
    events[1] |= {"time": "soon"}
    events[4] |= {"unit": ""}
    notes = [note for note in check(client, events).json()["input"]["notes"] if note["index"] is not None]
    assert [(note["code"], note["index"], note["rows"]) for note in notes] == [
        ("event_set_aside", 1, [2]),
        ("event_set_aside", 4, [5]),
    ]


def test_the_example_client_prints_a_duty_as_it_opens_is_met_or_runs_out(server, tmp_path):
    log = tmp_path / "incident.csv"
    log.write_text("time,unit,event,value,incident,unit_type,mission\n")

    def append(unit, signal, seconds_ago=0):
        time = datetime.now(UTC) - timedelta(seconds=seconds_ago)
        with log.open("a") as file:
            file.write(f"{time.isoformat()},{unit},{signal},17,RTW,emergency\n")

    append("RTW 1", "alarm,")
    command = [sys.executable, CLIENT, server.url, "harburg", log]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env={"no_proxy": "*"}) as client:
        watchdog = Timer(120, client.kill)
        watchdog.start()
        lines = (line for line in client.stdout if TAKEOVER in line)
        try:
            assert next(lines).startswith("open    RTW 1: status 3 by ")
            append("RTW 1", "status,3")
            assert next(lines).startswith("met     RTW 1: status 3")
            append("RTW 2", "alarm,", seconds_ago=58)
            assert next(line for line in lines if not line.startswith("open")).startswith("missed  RTW 2")
        finally:
            watchdog.cancel()
            client.kill()
