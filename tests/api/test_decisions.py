import pytest

from support.audits import TAKEOVER, log_of
from support.calls import decide, problem, save, takeovers
from support.series import FEBRUARY, JANUARY, MARCH, WHO, daily, tally

DISMISS = {"decision": "dismissed", **WHO}
FLEET = b"unit;station\nRTW 1;Nord\nRTW 2;Nord\nRTW 3;West\n"


def decide_all(client, address, body=DISMISS, **filters):
    return client.post(f"{address}/decisions", params={"rule": TAKEOVER, **filters}, json=body)


def rulings(client, address, **filters):
    return [finding["decision"] for finding in takeovers(client, address, **filters)]


def save_three_units(client, first, **options):
    """Each is late on six days, and no two tests share a log."""
    runs = [rows for n in (1, 2, 3) for rows in daily(first, 30, f"RTW {n}", hour=2 * n)]
    files = {"file": ("log.csv", log_of(*runs)), "fleet": ("fleet.csv", FLEET)}
    return client.post("/v1/audits", files=files, data={"region": "harburg", **options}).headers["location"]


def test_all_that_the_filters_list_are_decided_and_can_be_taken_back(client):
    audit = save_three_units(client, "2025-04-01")
    body = {**DISMISS, "cause": "radio_fault", "statement": " =Halle ohne Empfang ", "expected": 12}
    answer = decide_all(client, audit, body, station="Nord")
    assert (answer.status_code, answer.json()["decided"]) == (201, 12)
    dismissed = takeovers(client, audit, cause="radio_fault", text="empfang")
    assert [f["decision_statement"] for f in dismissed] == ["=Halle ohne Empfang"] * 12
    assert (tally(client, audit)["dismissed"], rulings(client, audit, station="West")) == (12, [None] * 6)
    assert b"Empfang" not in client.get(f"{audit}/report", params={"pseudonymise": True}).content

    undone = decide_all(client, audit, {"decision": "undecided", **WHO}, hour=2, weekday=[6, 7])
    assert undone.json()["decided"] == 2  # 5 and 20 April
    finding = takeovers(client, audit, unit="RTW 1")[0]
    assert (finding["decision"], finding["decision_cause"], finding["decided_by"]) == (None, None, None)
    history = client.get(f"{audit}/findings/{finding['id']}").json()["decisions"]
    assert [entry["decision"] for entry in history] == ["dismissed", "undecided"]
    assert client.get(audit).json()["review"]["dismissed"] == tally(client, audit)["dismissed"] == 10
    assert decide_all(client, audit, unit="nobody").status_code == 200


@pytest.mark.parametrize(
    ("filters", "body", "status"),
    [
        ({"units": "RTW 1"}, {}, 422),
        ({"limit": 1}, {}, 422),
        ({"rule": "takeover"}, {}, 422),
        ({"hour": 24}, {}, 422),
        ({"since": ""}, {}, 422),
        ({"since": "2025-03-09", "before": "2025-03-02"}, {}, 422),
        ({}, {"unit": "RTW 1"}, 422),
        ({}, {"cause": "weather"}, 422),
        ({}, {"reason": " "}, 422),
        ({}, {"statement": "x" * 4001}, 422),
        ({}, {"expected": 2}, 409),
    ],
)
def test_a_bad_request_decides_nothing(client, name, series, filters, body, status):
    audit = save(client, MARCH[4], series=name)
    for address in (audit, series):
        problem(decide_all(client, address, DISMISS | body, **filters), status)
    assert rulings(client, audit) == [None]


def test_a_decision_on_a_period_reaches_every_export(client, name, series):
    months = [save(client, *month[:-1], series=name) for month in (JANUARY, FEBRUARY)]
    assert decide_all(client, series, since="2025-01-30", before="2025-02-11").json()["decided"] == 3
    assert [rulings(client, audit).count("dismissed") for audit in (*months, series)] == [1, 3, 3]


def test_a_standing_dismissal_covers_later_exports_until_it_is_ended(client, name, series):
    may = save_three_units(client, "2025-05-01", series=name)
    decide(client, may, takeovers(client, may, unit="RTW 1")[-1], "confirmed")
    terms = {"rule": TAKEOVER, "station": "Nord", "since": "2025-05-20", "before": "2025-07-11"}
    made = client.post(f"{series}/dismissals", json={**terms, **WHO, "cause": "radio_fault"}).json()
    assert (made["dismissed"], made["since"]) == (5, "2025-05-20T00:00:00+02:00")
    assert rulings(client, may, unit="RTW 1") == [None] * 3 + ["dismissed"] * 2 + ["confirmed"]
    decide(client, may, takeovers(client, may, unit="RTW 2")[-1], "undecided")

    june = save_three_units(client, "2025-05-28", series=name)
    assert rulings(client, june, unit="RTW 2") == [None] + ["dismissed"] * 5
    assert rulings(client, series, station="West") == [None] * 11
    assert rulings(client, save_three_units(client, "2025-05-28"), unit="RTW 2") == [None] * 6  # outside it

    end = f"{series}/dismissals/{made['id']}/end"
    ended = client.post(end, json={"name": "QM", "reason": "repariert"}).json()
    assert (ended["ended"]["reason"], ended["dismissed"]) == ("repariert", 14)
    problem(client.post(end, json=WHO), 409)
    save_three_units(client, "2025-06-20", series=name)
    assert len(takeovers(client, series, standing=made["id"])) == tally(client, series)["dismissed"] == 14


def test_ending_can_take_back_what_was_dismissed_but_no_later_decision(client, name, series):
    audit = save(client, *daily("2025-08-01", 15), series=name)
    made = client.post(f"{series}/dismissals", json={"unit": "RTW 1", **WHO}).json()
    decide(client, audit, takeovers(client, audit)[0])
    client.post(f"{series}/dismissals/{made['id']}/end", json={**WHO, "reopen": True}).raise_for_status()
    assert rulings(client, series) == ["dismissed", None, None]


@pytest.mark.parametrize(
    "terms",
    [
        {},
        {"rule": "takeover"},
        {"unit": "RTW 9"},
        {"unit": ""},
        {"station": "Nord"},
        {"rule": TAKEOVER, "since": "März"},
        {"rule": TAKEOVER, "since": "2025-03-02", "before": "2025-03-01"},
    ],
)
def test_bad_terms_make_no_standing_dismissal(client, name, series, terms):
    save(client, MARCH[4], series=name)
    problem(client.post(f"{series}/dismissals", json=terms | WHO), 422)
    assert client.get(f"{series}/dismissals").json() == []
