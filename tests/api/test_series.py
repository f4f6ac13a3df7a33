import json
from datetime import timedelta

import pytest

from funkaudit.api.store import AuditStore, Series
from support.audits import TAKEOVER, log_of, run
from support.calls import decide, events_of, problem, save, takeovers, upload
from support.series import FEBRUARY, JANUARY, MARCH, QUARTER, WHO, daily, tally


def notes(client, series, **period):
    return [note["code"] for note in client.get(series, params=period).json()["input"]["notes"]]


def test_overlapping_exports_read_like_the_whole_log(client, name, series):
    for month in (FEBRUARY, MARCH, JANUARY):
        save(client, *month, series=name)
    whole = save(client, *daily("2025-01-01", 90))
    assert client.get(f"{series}/statistics").json() == client.get(f"{whole}/statistics").json()
    assert [f["id"] for f in takeovers(client, series)] == [f["id"] for f in takeovers(client, whole)]
    ours, theirs = client.get(series).json(), client.get(whole).json()
    for field in ("summary", "breaches", "rules", "unlocks", "result", "partial", "review"):
        assert ours[field] == theirs[field]
    assert (ours["input"]["runs"], ours["input"]["incidents"], ours["scope"]["gaps"]) == (90, 90, [])
    assert [file["name"] for file in ours["input"]["files"]] == ["log.csv (3)", "log.csv", "log.csv (2)"]
    (entry,) = (e for e in client.get("/v1/series").json()["series"] if e["name"] == name)
    assert (entry["audits"], entry["first"][:10], entry["last"][:10]) == (3, "2025-01-01", "2025-03-31")
    assert client.get("/v1/audits", params={"series": name}).json()["total"] == 3


def test_a_period_has_its_own_figures_findings_and_reports(client, name, series):
    save(client, *JANUARY, series=name)
    save(client, *FEBRUARY, series=name)
    period = {"since": "2025-02-01", "before": "2025-03-01"}
    assert (tally(client, series, **period)["met"], len(takeovers(client, series, **period))) == (23, 5)
    assert client.get(series, params=period).json()["input"]["runs"] == 28
    report = client.get(f"{series}/report", params=period).json()
    assert sum(finding["rule"] == TAKEOVER for finding in report["findings"]) == 5
    for asked in (period, {"since": "2030-01-01"}):
        for kind in ("text", "json", "csv", "html", "xlsx", "ttl"):
            for hidden in (False, True):
                params = {**asked, "format": kind, "pseudonymise": hidden, "lang": "de"}
                assert client.get(f"{series}/report", params=params).status_code == 200, params
    assert client.get(series, params={"since": "2030-01-01"}).json()["result"] == "nothing_judged"


@pytest.mark.parametrize(
    "period",
    [
        {"since": "gestern"},
        {"since": "2025-03-01", "before": "2025-03-01"},
        {"before": "0001-01-01"},
        {"since": "7"},
        {"until": "2025-03-01"},
    ],
)
def test_a_bad_period_is_refused(client, name, series, period):
    save(client, JANUARY[0], series=name)
    for part in ("", "/statistics", "/findings", "/intervals", "/report"):
        assert problem(client.get(series + part, params=period), 422)["field"] in period


@pytest.mark.parametrize("bad", ["a/b", "..", " ", "a\tb", "x" * 101])
def test_a_bad_name_saves_nothing(client, bad):
    before = client.get("/v1/audits").json()["total"]
    assert problem(upload(client, "/v1/audits", log_of(JANUARY[0]), series=bad), 422)["field"] == "series"
    assert client.get("/v1/audits").json()["total"] == before


def test_decisions_follow_their_findings_both_ways_and_outlive_an_export(client, name, series):
    january = save(client, *JANUARY, series=name)
    overlap = {"since": "2025-01-29", "before": "2025-02-06"}
    first, second = takeovers(client, january, **overlap)
    decide(client, january, first)
    respelled = [[(row[0], "rtw-1", *row[2:]) for row in rows] for rows in FEBRUARY]
    february = save(client, *respelled, series=name)
    decide(client, february, takeovers(client, february, **overlap)[1], "confirmed")
    for address in (january, february, series):
        assert [f["decision"] for f in takeovers(client, address, **overlap)] == ["dismissed", "confirmed"]
    assert {finding["unit"] for finding in takeovers(client, series)} == {second["unit"]}
    client.delete(january)
    assert [f["decision"] for f in takeovers(client, series, **overlap)] == ["dismissed", "confirmed"]
    client.delete(february)
    problem(client.get(series), 404)


def test_a_series_remembers_its_settings_until_told_to_forget(client, name, series):
    fleet = {"fleet": ("fleet.csv", b"unit;aliases\nNord 1;RTW 1\n"), "file": ("1.csv", log_of(*JANUARY))}
    parameter = client.get(save(client, JANUARY[0])).json()["parameters"][0]
    options = {"region": "harburg", "series": name, "exclude": "2025-02-10"}
    options["parameters"] = json.dumps({parameter["id"]: parameter["seconds"] + 1})
    client.post("/v1/audits", files=fleet, data=options).raise_for_status()
    second = client.post("/v1/audits", json={"series": name, "events": events_of(*FEBRUARY)}).json()
    assert second["options"].keys() == {"region", "parameters", "fleet", "series"}
    assert {finding["unit"] for finding in takeovers(client, series)} == {"Nord 1"}
    assert client.get(series).json()["scope"]["changes"] == []
    third = client.get(save(client, *MARCH, series=name, forget="fleet,parameters")).json()
    assert third["options"].keys() == {"region", "series"}
    (change,) = client.get(series).json()["scope"]["changes"]
    assert (change["kind"], change["time"][:10]) == ("parameters", "2025-03-01")
    client.delete(f"/v1/audits/{third['id']}")
    assert client.get(series).json()["options"]["fleet"] == {"name": "fleet.csv"}
    assert problem(upload(client, "/v1/audits", b"", series=name, forget="flet"), 422)["field"] == "forget"
    problem(upload(client, "/v1/audits", log_of(*MARCH), series=name, region="amberg"), 409)


def test_a_channel_that_an_export_leaves_out_accuses_nobody(client, name, series):
    alarm, *_ = spoken = run("2025-02-28T08:00", "RTW 1", "1", 20)
    spoken.append((alarm[0] + timedelta(seconds=500), "RTW 1", "report", "situation", *alarm[4:]))
    save(client, spoken, series=name, records="alarm,status,voice")
    march = client.get(save(client, *MARCH, series=name)).json()
    assert march["input"]["records"] == ["alarm", "status"]
    assert "records_vanished" in notes(client, series)
    saved = client.get(series).json()
    assert [change["kind"] for change in saved["scope"]["changes"]] == ["records"]
    assert saved["options"]["records"] == "alarm,status,voice"


def test_a_missing_month_is_a_gap_and_no_all_clear(client, name, series):
    save(client, *daily("2025-01-01", 31, late=lambda _: False), series=name)
    assert not client.get(series, params={"since": "2025-01-01", "before": "2025-02-01"}).json()["partial"]
    assert client.get(series, params=QUARTER).json()["partial"]
    save(client, *MARCH, series=name)
    (gap,) = client.get(series, params=QUARTER).json()["scope"]["gaps"]
    assert (gap["since"][:10], gap["before"][:10]) == ("2025-01-31", "2025-03-01")
    assert "series_gap" not in notes(client, series, since="2025-03-01")


def test_a_period_has_only_the_notes_that_concern_it(client, name, series):
    tests = [
        run(f"2025-{day}T12:00", "RTW 2", day, 0, text="Probealarm")[:1]
        for day in ("01-08", "02-02", "02-09")
    ]
    save(client, *JANUARY, *tests[:2], series=name, exclude="2025-01-10")
    save(client, *FEBRUARY, *tests[1:], series=name)
    february = client.get(series, params={"since": "2025-01-20"}).json()["input"]
    left_out = [note["message"] for note in february["notes"] if note["code"].startswith("left_out")]
    assert left_out == ["Runs left out as test alarms: 2."]
    assert "left_out_excluded" in notes(client, series)


def test_the_same_file_replaces_its_earlier_reading(client, name, series):
    save(client, *MARCH, series=name, timezone="America/New_York")
    save(client, *MARCH, series=name, timezone="Europe/Berlin")
    assert client.get(series).json()["input"]["runs"] == 31


def test_deleting_a_series_deletes_its_audits(client, name, series):
    audits = [save(client, month[0], series=name) for month in (JANUARY, MARCH)]
    client.post(f"{series}/dismissals", json={"rule": TAKEOVER, **WHO}).raise_for_status()
    assert client.delete(series).status_code == 204
    assert {client.get(address).status_code for address in (series, *audits)} == {404}
    save(client, JANUARY[0], series=name)
    assert client.get(f"{series}/dismissals").json() == []


def test_pseudonyms_stay_when_units_join_and_exports_go(client, name, series):
    def pseudonyms(address):
        params = {"pseudonymise": True, "lang": "en"}
        findings = client.get(f"{address}/report", params=params).json()["findings"]
        return {f["time"]: f["unit"] for f in findings if f["rule"] == TAKEOVER}

    def crews(start, *units):
        return [run(f"{start}T{unit:02}:00", f"RTW {unit}", str(unit), 95) for unit in units]

    first = save(client, *crews("2025-01-10", 1, 2, 3), series=name)
    before = pseudonyms(series)
    assert pseudonyms(first) == before and len(set(before.values())) == 3
    save(client, *crews("2025-02-10", *range(1, 20)), series=name)
    client.delete(first)
    after = pseudonyms(series)
    assert [after[time.replace("-01-", "-02-")] for time in before] == list(before.values())


def test_the_latest_series_is_loaded_before_it_is_asked_for(server, client, name, monkeypatch):
    save(client, *daily("2025-01-01", 3), series=name)
    Series.prepare_latest(store := AuditStore(server.data))
    monkeypatch.setattr("funkaudit.api.store.series.Loaded", None)
    assert [overview.input.runs for overview in Series(store, name).overviews()] == [3]
