"""Records the examples of answers for OpenAPI, from a real server on an invented month.

usage: .venv/bin/python scripts/record_answers.py
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx

from funkaudit.api.descriptions import ANSWERS, Node, operations_of
from funkaudit.api.store.database import FILE_NAME

LOG = Path(__file__).parents[1] / "examples" / "harburg-export.csv"
RULE = "harburg/takeover-within-60s"
QUERY = "SELECT ?rule WHERE { ?iri a fa:Rule ; fa:id ?rule } ORDER BY ?rule LIMIT 2"
TOKEN = "example"
# Without these, an answer would have little to show.
PARAMETERS: dict[str, Node] = {
    "get_intervals": {"target": "turnout:90s:95"},
    "list_findings": {"rule": RULE},
    "list_series_findings": {"rule": RULE},
    "get_series_summary": {"since": "2025-05-16", "before": "2025-05-31"},
    "list_rules": {"unit_type": "RTW", "mission": "emergency"},
    "query_by_get": {"query": QUERY},
}


class Tour:
    """Calls operations by their ids, and keeps their whole answers."""

    def __init__(self, client: httpx.Client) -> None:
        self.client = client
        operations = operations_of(client.get("/openapi.json").json())
        self.operations: dict[str, tuple[str, str, Node]] = {}
        for key, operation in operations.items():
            method, path = key.split()
            self.operations[operation["operationId"]] = method, path, operation
        self.ids = {"region": "harburg", "name": "Rescue", "progress_id": "may"}
        self.answers: Node = {}

    def call(self, name: str, label: str = "answer", ids: Node | None = None, **request: Any) -> Any:
        method, path, _ = self.operations[name]
        answer = self.client.request(method, path.format(**self.ids | (ids or {})), **request)
        assert answer.is_success, f"{name}: {answer.text}"
        media_type = answer.headers["content-type"].partition(";")[0]
        self.answers[f"{name} {answer.status_code} {media_type} {label}"] = answer.json()
        return answer.json()

    def request_of(self, name: str) -> Any:
        """Its example of a JSON body, or several by their names."""
        content = self.operations[name][2]["requestBody"]["content"]["application/json"]
        return content.get("example") or {label: each["value"] for label, each in content["examples"].items()}


def take_tour(client: httpx.Client) -> Node:
    tour = Tour(client)
    for label, body in tour.request_of("check").items():
        tour.call("check", label, json=body)
    _save(tour)
    _review(tour)
    _listen(tour)
    tour.call("query_by_post", data={"query": QUERY})
    tour.call("explain_rule", ids={"name": RULE.partition("/")[2]})
    for name, (method, _, operation) in tour.operations.items():
        if method == "GET" and name != "explain_rule" and has_json(operation["responses"]["200"]):
            tour.call(name, params=PARAMETERS.get(name))
    return tour.answers


def has_json(response: Node) -> bool:
    """JSON-LD does not count: there it is one way to write a graph."""
    return any(re.search(r"(?<!ld\+)json$", media_type) for media_type in response.get("content", ()))


def _save(tour: Tour) -> None:
    units = sorted(set(re.findall(r";(\w+ Musterheide (\d)-[\d-]+);", LOG.read_text(encoding="utf-8"))))
    fleet = "unit,station\n" + "".join(f"{unit},Wache {number}\n" for unit, number in units)
    files = {"file": (LOG.name, LOG.read_bytes()), "fleet": ("fleet.csv", fleet.encode())}
    tour.call("inspect", files=files, data={"region": "harburg"})
    options = {"region": "harburg", "series": tour.ids["name"], "progress": tour.ids["progress_id"]}
    tour.ids["audit_id"] = tour.call("create_audit", files=files, params=options)["id"]


def _review(tour: Tour) -> None:
    finding = tour.call("list_findings", params={"rule": RULE})["findings"][0]
    tour.ids["finding_id"] = finding["id"]
    tour.call("decide", json=tour.request_of("decide"))
    for name in ("decide_matching", "decide_matching_in_series"):
        for incident in (finding["incident"], "none"):
            tour.call(name, json=tour.request_of(name), params={"rule": RULE, "incident": incident})
    terms = tour.request_of("begin_dismissal") | {"unit": finding["unit"]}
    tour.ids["dismissal_id"] = tour.call("begin_dismissal", json=terms)["id"]
    tour.call("end_dismissal", json=tour.request_of("end_dismissal"))


def _listen(tour: Tour) -> None:
    sample = tour.call("draw_sample", json={"size": 2, "seed": 7})
    tour.ids |= {"sample_id": sample["id"], "case_id": sample["cases"][0]["id"]}
    for case, facts in (("get_case", "enter_facts"), ("get_picked_case", "enter_picked_facts")):
        last = tour.call(case)["timeline"][-1]
        heard = {"time": last["time"], "unit": last["unit"], "event": "report", "value": "situation"}
        tour.call(facts, json=tour.request_of(facts) | {"events": [heard]})


def provoke_problems(client: httpx.Client, data: Path) -> Node:
    """Leaves the store unusable."""
    audit = f"/v1/audits/{client.get('/v1/audits').json()['audits'][0]['id']}"
    decision = {"decision": "confirmed", "name": "QM", "reason": "Heard the recording.", "expected": 1}
    answers = [
        client.post("/v1/check", content=b"time,unit,event", headers={"Content-Type": "multipart/form-data"}),
        client.get("/v1/audits", headers={"Authorization": ""}),
        client.get("/v1/audits/none"),
        client.get("/ontology", headers={"Accept": "image/png"}),
        client.post(f"{audit}/decisions", json=decision),
        client.post(f"{audit}/decisions", content=b" " * (2**20 + 1)),
        client.post("/v1/check", content=b"time,unit,event"),
        client.post("/v1/check", json={"region": "atlantis", "events": []}),
    ]
    (data / FILE_NAME).write_bytes(b"overwritten" * 100)
    answers.append(client.get("/v1/audits"))
    problems = {str(each.status_code): json.loads(each.text.replace(str(data), "/data")) for each in answers}
    return problems | {"4XX": client.get("/v1/audits", headers={"Origin": "null"}).json()}


def shortened(value: Any) -> Any:
    """Lists keep one object, or two plain values."""
    if isinstance(value, dict):
        return {name: shortened(member) for name, member in value.items()}
    if isinstance(value, list):
        return [shortened(item) for item in value[: 1 if value and isinstance(value[0], dict) else 2]]
    return value


@contextmanager
def serving(data: Path) -> Iterator[httpx.Client]:
    command = [sys.executable, "-P", "-m", "funkaudit.cli", "serve", "--port", "0", "--data", str(data)]
    environment = os.environ | {"FUNKAUDIT_TOKEN": TOKEN}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as server:
        try:
            assert server.stderr
            found = (re.search(r"http://127\.0\.0\.1:\d+", line) for line in server.stderr)
            address, headers = next(filter(None, found))[0], {"Authorization": f"Bearer {TOKEN}"}
            with httpx.Client(base_url=address, headers=headers, timeout=300, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


def main() -> None:
    with TemporaryDirectory() as folder, serving(data := Path(folder).resolve()) as client:
        answers = shortened(take_tour(client)) | {"problems": provoke_problems(client, data)}
    lines = (f'"{key}": {json.dumps(answers[key], ensure_ascii=False)}' for key in sorted(answers))
    ANSWERS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
