import re
from datetime import datetime, timedelta

import pytest

from support.audits import TAKEOVER, log_of, run

FLEET = b"unit,station\nRTW 0,Nord\nRTW 1,West\nRTW 2,Ost\n"
SERIES = "/v1/series/figures"
MAY = {"since": "2025-05-01", "before": "2025-06-01"}


def month(number, units, late):
    start = datetime(2025, number, 1)
    runs = ((start + timedelta(hours=12 * n), n % units, f"{number}{n:02}") for n in range(60))
    return log_of(
        *(run(f"{at}", f"RTW {unit}", incident, 90 if unit in late else 30) for at, unit, incident in runs)
    )


def save(client, log):
    files = {"file": ("log.csv", log), "fleet": ("fleet.csv", FLEET)}
    saved = client.post("/v1/audits", data={"region": "harburg", "series": "figures"}, files=files)
    return f"/v1/audits/{saved.raise_for_status().json()['id']}"


@pytest.fixture(scope="module")
def april(server):
    """In May a third unit joins, and is always late."""
    first = save(server.client, month(4, 2, late=()))
    save(server.client, month(5, 3, late=(2,)))
    return first


def test_an_audit_and_its_month_of_the_series_have_the_same_intervals(client, april):
    asked = {"by": "station", "target": "turnout:60s:90"}
    rows = client.get(f"{april}/intervals", params=asked).json()
    assert rows == client.get(f"{SERIES}/intervals", params=asked | {"before": "2025-05-01"}).json()
    assert [(r["group"], r["measured"], r["median_seconds"]) for r in rows[:2]] == [
        ("Nord", 30, 30),
        ("West", 30, 30),
    ]
    assert rows[0]["targets"][0]["reached"] is True


def test_the_summary_names_the_rule_the_station_and_the_change(client, april):
    summary = client.get(f"{SERIES}/summary", params=MAY).json()
    (finding,) = summary["key_findings"]
    assert (finding["rule"], finding["tally"]["violated"], finding["earlier"]["violated"]) == (
        TAKEOVER,
        20,
        0,
    )
    assert [row["group"] for row in summary["stations"]] == ["Ost"]
    assert [(change["responsible"], change["movement"]) for change in summary["changes"]] == [
        ("crew", "worse")
    ]
    assert client.get(f"{SERIES}/deadlines", params=MAY).json()[0]["late"] == 20


def test_a_stations_form_compares_with_its_own_period_before(client, april):
    form = client.get(f"{SERIES}/report", params=MAY | {"format": "html", "station": "Nord"}).text
    assert "2025-05-01 – 2025-05-31" in form
    assert "Crews: 100.0\u00a0%, after 100.0\u00a0%. The difference is within chance." in form
    assert not re.search("RTW [12]|West|Ost", form)


def test_pseudonyms_stay_when_a_unit_joins(client, april):
    def names(path, **period):
        asked = period | {"pseudonymise": True, "figures": True}
        units = client.get(f"{path}/report", params=asked).json()["figures"]["statistics"]["units"]
        return {(unit["unit"], *unit["stations"]) for unit in units if not unit["tally"]["violated"]}

    assert names(april) == names(SERIES, before="2025-05-01") == names(SERIES, **MAY)
    assert len(names(april)) == 2


@pytest.mark.parametrize(
    "path",
    [
        "summary",
        "concentrations",
        "deadlines",
        "intervals",
        "report?format=html",
        "report?format=xlsx",
        "report?format=text",
    ],
)
def test_an_empty_period_has_empty_figures(client, april, path):
    period = "since=2030-01-01&before=2030-02-01"
    assert client.get(f"{SERIES}/{path}{'&' if '?' in path else '?'}{period}").status_code == 200


@pytest.mark.parametrize(
    ("path", "field"),
    [
        ("intervals?by=moon", "by"),
        ("intervals?target=response:soon", "target"),
        ("intervals?mission=picnic", "mission"),
        ("concentrations?rule=none", "rule"),
        ("report?station=Mitte", "station"),
        ("report?date=yesterday", "date"),
        ("intervals?target_seconds=900", "target_seconds"),
        ("report?since=2025-04-15", "since"),
    ],
)
def test_a_bad_parameter_is_named(client, april, path, field):
    answer = client.get(f"{april}/{path}")
    assert (answer.status_code, answer.json()["field"]) == (422, field)


def test_released_routes_still_overlook_a_parameter_of_the_clients_own(client, april):
    assert {client.get(f"{april}/{path}?_=1").status_code for path in ("statistics", "report")} == {200}


def test_a_bad_period_is_told_how_to_be_written(client, april):
    assert "like 2025-04-01" in client.get(f"{SERIES}/statistics?since=Q2").json()["detail"]


@pytest.mark.parametrize(("hidden", "stem"), [(False, "funkaudit-figures"), (True, "funkaudit")])
def test_the_name_of_a_pseudonymised_file_lacks_that_of_the_series(client, april, hidden, stem):
    answer = client.get(f"{SERIES}/report", params={**MAY, "pseudonymise": hidden})
    assert answer.headers["content-disposition"] == f'attachment; filename="{stem}-20250501-20250601.json"'
