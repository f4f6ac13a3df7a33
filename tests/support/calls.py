"""Requests that the tests of the server share."""

from support.audits import HEADER, TAKEOVER, log_of, run

LATE = run("2025-03-03T08:00:00", "RTW 1", "17", 95)
QUICK = run("2025-03-03T08:00:10", "RTW 2", "17", 20)
APRIL = run("2025-04-01T00:30:00", "RTW 3", "18", 120)


def events_of(*runs):
    rows = sorted((row for rows in runs for row in rows), key=lambda row: row[0])
    return [dict(zip(HEADER, (row[0].isoformat(), *row[1:]), strict=True)) for row in rows]


def many_runs(count):
    """Every one is accepted late."""
    starts = (f"2025-{1 + n // 672 % 12:02}-{1 + n // 24 % 28:02}T{n % 24:02}:00:00" for n in range(count))
    return [run(start, f"RTW {n % 7}-{n // 8064}", str(n), 90) for n, start in enumerate(starts)]


def upload(client, path, content, name="log.csv", params=None, **options):
    return client.post(
        path, files={"file": (name, content)}, data={"region": "harburg", **options}, params=params
    )


def save(client, *runs, **options):
    """Saves an audit and gives its address."""
    answer = upload(client, "/v1/audits", log_of(*runs), **options)
    assert answer.status_code == 201, answer.text
    return answer.headers["location"]


def takeovers(client, audit, **filters):
    answer = client.get(f"{audit}/findings", params={"rule": TAKEOVER, **filters})
    assert answer.status_code == 200, answer.text
    return answer.json()["findings"]


def decide(client, audit, finding, decision="dismissed", name="QM", reason="Funkloch"):
    body = {"decision": decision, "name": name, "reason": reason}
    return client.post(f"{audit}/findings/{finding['id']}/decisions", json=body)


def problem(answer, status):
    assert answer.status_code == status, answer.text
    assert answer.headers["content-type"] == "application/problem+json"
    details = answer.json()
    assert details["status"] == status
    assert details["title"] and details["detail"]
    return details


def select(client, query, **dataset):
    """The rows of a SPARQL query, as plain values."""
    parameters = {f"{name}-graph-uri": graphs for name, graphs in dataset.items()}
    answer = client.post("/sparql", data={"query": query, **parameters})
    assert answer.status_code == 200, answer.text
    return [
        {name: term["value"] for name, term in row.items()} for row in answer.json()["results"]["bindings"]
    ]
