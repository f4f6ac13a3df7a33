import re
import subprocess
import sys
from pathlib import Path

import msgspec

from funkaudit.api.inspection import Inspection
from support.audits import log_of
from support.calls import LATE, QUICK, decide, save, takeovers, upload
from support.server import Server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
HOOKS = 'import schemathesis\nschemathesis.serializer.alias("application/sparql-query", "text/plain")'
# Made-up ids would only ever meet a 404.
KNOWN_IDS = """
hooks = "hooks.py"

[parameters]
"path.audit_id" = "{audit}"
"path.finding_id" = "{finding}"

[[operations]]
include-method = "DELETE"
parameters = {{ "path.audit_id" = "none" }}
"""


def test_schemathesis_finds_no_server_error_and_no_undescribed_answer(tmp_path):
    with Server(tmp_path / "data") as server:
        audit = save(server.client, LATE, QUICK)
        finding = takeovers(server.client, audit)[0]
        decide(server.client, audit, finding)
        ids = KNOWN_IDS.format(audit=audit.rpartition("/")[2], finding=finding["id"])
        (tmp_path / "schemathesis.toml").write_text(ids)
        (tmp_path / "hooks.py").write_text(HOOKS)
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/openapi.json"]
        options = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 15 --generation-deterministic"
        options += " --suppress-health-check all --request-timeout 120 --no-shrink"
        done = subprocess.run([*command, *options.split()], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        assert "Traceback" not in server.output()
        server.client.get(audit).raise_for_status()


def test_the_description_names_every_field_of_a_finding_and_an_event(client):
    schemas = client.get("/openapi.json").json()["components"]["schemas"]
    audit = save(client, LATE)
    detail = client.get(f"{audit}/findings/{takeovers(client, audit)[0]['id']}").json()
    assert detail["finding"].keys() == schemas["SavedFinding"]["properties"].keys()
    assert detail["events"][0].keys() == schemas["SavedEvent"]["properties"].keys()


def test_the_examples_in_the_description_work(client):
    body = client.get("/openapi.json").json()["paths"]["/v1/check"]["post"]["requestBody"]
    examples = body["content"]["application/json"]["examples"]
    summaries = {
        name: client.post("/v1/check", json=e["value"]).json()["summary"] for name, e in examples.items()
    }
    assert summaries["late"]["violated"] and summaries["running"]["pending"]


def test_the_docs_page_needs_no_other_server(client):
    page = client.get("/docs").text
    assert "://" not in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert assets and all(client.get(asset).status_code == 200 for asset in assets)


def test_the_description_names_every_field_of_an_inspection(client):
    schemas = client.get("/openapi.json").json()["components"]["schemas"]
    answer = upload(client, "/v1/inspect", log_of(LATE))
    assert answer.json().keys() == schemas["Inspection"]["properties"].keys()
    assert msgspec.json.decode(msgspec.json.encode(msgspec.json.decode(answer.content, type=Inspection))) == (
        answer.json()
    )
