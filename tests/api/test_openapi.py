"""The description of the API is valid, complete and true."""

import json
import re
import runpy
import subprocess
import sys
from copy import deepcopy
from pathlib import Path
from urllib.parse import urlsplit

import jsonschema_rs
import pytest
from schemathesis.specs.openapi.definitions import OPENAPI_31_VALIDATOR

from funkaudit.api.app import create_app
from funkaudit.api.descriptions import describe, operations_of
from funkaudit.api.openapi import generated_description
from funkaudit.api.problems import PROBLEM_JSON
from funkaudit.api.settings import Settings
from funkaudit.api.submission import SETTINGS_FILES, CheckOptions, SavingOptions
from funkaudit.checker.say.tables import MEANINGS
from funkaudit.kb import model
from support.audits import TAKEOVER, log_of, run
from support.calls import LATE, decide, save, takeovers, upload
from support.series import WHO
from support.server import Server

RECORDER = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "record_answers.py"))
RECORD_AGAIN = "run scripts/record_answers.py"
LOCAL_TIME = r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d"


@pytest.fixture(scope="module")
def document(server):
    return server.client.get("/openapi.json").json()


@pytest.fixture(scope="module")
def own_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data")) as server:
        yield server
        assert "Traceback" not in server.output()


@pytest.fixture(scope="module")
def misfits(document):
    """Stricter than the document: a field that it lacks does not fit, nor does a time without a format."""
    components = deepcopy(document["components"])
    for schema in components["schemas"].values():
        schema["additionalProperties"] = False
    for key, field in fields_of({"components": components}).items():
        if "format" not in field and not key.startswith(("Event", "Fact.")):  # a request has many spellings
            field["not"] = {"type": "string", "pattern": LOCAL_TIME}
    formats = {"date-time-local": lambda text: bool(re.fullmatch(LOCAL_TIME, text))}

    def of(value, content):
        schema = content.get("schema", {}) | {"components": components}
        validator = jsonschema_rs.Draft202012Validator(schema, validate_formats=True, formats=formats)
        return [f"{error.instance_path}: {error.message[-200:]}" for error in validator.iter_errors(value)]

    return of


def fields_of(document):
    schemas = document["components"]["schemas"].items()
    return {f"{name}.{key}": field for name, s in schemas for key, field in s.get("properties", {}).items()}


def by_id(document):
    return {operation["operationId"]: operation for operation in operations_of(document).values()}


def examples_of(content):
    named = [example["value"] for example in content.get("examples", {}).values()]
    return [content["example"]] if "example" in content else named


def test_it_is_valid_openapi_3_1(document):
    assert document["openapi"].startswith("3.1.")
    assert [error.message[-200:] for error in OPENAPI_31_VALIDATOR.iter_errors(document)] == []
    for schema in document["components"]["schemas"].values():
        jsonschema_rs.meta.validate(schema)
    for kind, name in re.findall(r'"\$ref": "#/components/(\w+)/(.*?)"', json.dumps(document)):
        assert name in document["components"][kind]
    assert len(by_id(document)) == len(operations_of(document))
    for key, operation in operations_of(document).items():
        names = [(parameter["in"], parameter["name"]) for parameter in operation.get("parameters", ())]
        assert len(names) == len(set(names)), key
        assert {name for place, name in names if place == "path"} == set(re.findall(r"{(\w+)}", key))


def test_no_two_classes_share_a_name(document):
    """Both would get their module's, and a generated client would lose the old one."""
    assert [name for name in document["components"]["schemas"] if not name.isalnum()] == []


def test_everything_is_described(document):
    operations = operations_of(document)
    parameters = {f"{key} {p['name']}": p for key, o in operations.items() for p in o.get("parameters", ())}
    parts = document["components"]["schemas"] | fields_of(document) | operations | parameters
    assert [key for key, part in parts.items() if not part.get("description")] == []
    assert {tag for o in operations.values() for tag in o["tags"]} == {t["name"] for t in document["tags"]}


def test_no_entry_describes_what_is_gone(tmp_path):
    app = create_app(Settings(data=tmp_path))
    app.state.services.close()
    generated = generated_description(app, needs_token=False)
    assert describe(deepcopy(generated)) == []
    del generated["components"]["schemas"]["Unlock"]["properties"]["with_others"]
    del generated["paths"]["/v1/compare"]
    assert {entry.split()[0] for entry in describe(generated)} == {"Unlock.with_others", "compare_regions"}


def test_the_listed_values_are_those_of_the_code(document):
    fields = fields_of(document)
    assert fields["SavedEvent.meaning"]["enum"] == list(MEANINGS)
    assert set(fields["RuleEntry.pattern"]["enum"]) == {k.__name__.lower() for k in model.Pattern.__args__}


def test_each_json_answer_has_an_example_that_fits(document, misfits):
    for name, operation in by_id(document).items():
        for response in filter(RECORDER["has_json"], operation["responses"].values()):
            examples = [
                (e, content) for content in response["content"].values() for e in examples_of(content)
            ]
            assert examples, f"{name}: {RECORD_AGAIN}"
            assert [m for example in examples for m in misfits(*example)] == [], f"{name}: {RECORD_AGAIN}"


def test_the_examples_of_problems_have_their_status(document, misfits):
    contents = {name: r["content"][PROBLEM_JSON] for name, r in document["components"]["responses"].items()}
    shown = {name: content for name, content in contents.items() if "example" in content}
    assert {"Problem404", "Problem422", "Problem507"} <= shown.keys()
    for name, content in shown.items():
        assert re.fullmatch(name.replace("X", "."), f"Problem{content['example']['status']}")
        assert misfits(content["example"], content) == []


def test_an_answer_with_an_unknown_field_or_a_time_without_offset_would_not_fit(document, misfits):
    content = by_id(document)["decide"]["responses"]["201"]["content"]["application/json"]
    [decision] = examples_of(content)
    assert misfits(decision | {"mood": "good"}, content)
    assert misfits(decision | {"time": "2025-03-03T08:00:00"}, content)


def test_whole_answers_fit_their_schemas(document, misfits, own_server):
    operations = by_id(document)
    for key, answer in RECORDER["take_tour"](own_server.client).items():
        name, status, media_type, _ = key.split()
        assert misfits(answer, operations[name]["responses"][status]["content"][media_type]) == [], key
    report = own_server.client.get("/v1/series/Rescue/report?figures=true&auditor=QM&date=2025-06-02").json()
    assert misfits(report, {"schema": {"$ref": "#/components/schemas/JsonReport"}}) == []


def test_what_uses_the_store_may_answer_507(document):
    operations = by_id(document)
    for name in ("create_audit", "delete_audit", "decide", "enter_facts", "delete_series", "query_by_get"):
        assert "507" in operations[name]["responses"]
    assert "507" not in operations["check"]["responses"]


@pytest.mark.parametrize(("name", "options"), [("check", CheckOptions), ("create_audit", SavingOptions)])
def test_the_query_has_every_option_of_a_raw_upload(document, name, options):
    described = {parameter["name"] for parameter in by_id(document)[name]["parameters"]}
    assert described == {"progress", *options.__struct_fields__}
    assert described.isdisjoint(SETTINGS_FILES)


def test_a_raw_upload_takes_lists_and_objects_as_described(document, client):
    parameters = {parameter["name"]: parameter for parameter in by_id(document)["inspect"]["parameters"]}
    assert parameters["records"]["schema"]["type"] == "array"
    assert parameters["columns"]["schema"]["contentMediaType"] == "application/json"
    query = {"region": "harburg", "records": ["alarm", "status"], "columns": '{"unit": "Wer"}'}
    log, headers = log_of(LATE).replace(b"unit,", b"Wer,", 1), {"Content-Type": "application/octet-stream"}
    answer = client.post("/v1/inspect", params=query, content=log, headers=headers).json()
    assert answer["files"][0]["columns"]["unit"] == "Wer"
    assert (answer["regions"][0]["records"], answer["regions"][0]["assumed"]) == (["alarm", "status"], False)


def test_a_form_with_all_its_defaults_is_like_one_without_them(document, client):
    """/docs sends them all."""
    fields = document["components"]["schemas"]["UploadToSave"]["properties"]
    defaults = {name: field["default"] for name, field in fields.items() if "default" in field}
    assert fields.keys() - defaults.keys() == {"file", *SETTINGS_FILES}
    form = {
        name: value if isinstance(value, str | list) else json.dumps(value)
        for name, value in defaults.items()
    }
    saved = client.get(save(client, LATE, **form | {"region": "harburg"})).json()
    assert saved["options"] == {"region": "harburg"}


def test_the_examples_of_a_check_work(document, client):
    bodies = by_id(document)["check"]["requestBody"]["content"]
    late, running = (client.post("/v1/check", json=e).json() for e in examples_of(bodies["application/json"]))
    raw = client.post(
        "/v1/check", content=bodies["text/csv"]["example"], headers={"Content-Type": "text/csv"}
    )
    assert late["breaches"] and raw.json()["breaches"] and running["summary"]["pending"]


def test_the_docs_page_needs_no_other_server(client):
    page = client.get("/docs").text
    assert "://" not in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert assets and all(client.get(asset).status_code == 200 for asset in assets)


CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
HOOKS = 'import schemathesis\nschemathesis.serializer.alias("application/sparql-query", "text/plain")'
SLOW = "/ontology"  # seconds for each format; test_ontology.py covers them
# Made-up ids would only ever meet a 404.
KNOWN_IDS = """
hooks = "hooks.py"

[parameters]
"path.audit_id" = "{audit}"
"path.finding_id" = "{finding}"
"path.sample_id" = "{sample}"
"path.case_id" = "1"
"path.dismissal_id" = "{dismissal}"
"path.progress_id" = "fuzzed"
"path.region" = "harburg"
"path.name" = "fuzzed"

[[operations]]
include-operation-id = "explain_rule"
parameters = {{ "path.name" = "takeover-within-60s" }}

[[operations]]
include-method = "DELETE"
parameters = {{ "path.audit_id" = "{spare}", "path.name" = "spare" }}
"""


def known_ids(client):
    """Of an incident that the examples of requests fit."""
    runs = run("2025-03-03T10:00:00", "RTW 1", "17", 95), run("2025-03-03T10:10:00", "Florian 1", "17", 20)
    saved = upload(client, "/v1/audits", log_of(*runs), params={"progress": "fuzzed"}, series="fuzzed")
    audit = saved.headers["location"]
    finding = takeovers(client, audit)[0]
    decide(client, audit, finding)
    save(client, LATE, series="spare")
    return KNOWN_IDS.format(
        audit=saved.json()["id"],
        finding=finding["id"],
        sample=client.post(f"{audit}/samples", json={"size": 1}).json()["id"],
        dismissal=client.post("/v1/series/fuzzed/dismissals", json={"rule": TAKEOVER, **WHO}).json()["id"],
        spare=save(client, LATE).rpartition("/")[2],
    )


def test_schemathesis_reaches_every_operation_and_finds_no_fault(document, own_server, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(known_ids(own_server.client))
    (tmp_path / "hooks.py").write_text(HOOKS)
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{own_server.url}/openapi.json"]
    options = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 8 --generation-deterministic"
    options += f" --suppress-health-check all --request-timeout 120 --no-shrink --exclude-path {SLOW}"
    options += " --report-har-path calls.json"
    done = subprocess.run([*command, *options.split()], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    calls = json.loads((tmp_path / "calls.json").read_text(encoding="utf-8"))["log"]["entries"]
    answered = {
        f"{call['request']['method']} {urlsplit(call['request']['url']).path}"
        for call in calls
        if call["response"]["status"] < 300
    }
    patterns = {key: re.compile(re.sub(r"{\w+}", "[^/]+", key)) for key in operations_of(document)}
    assert [key for key, path in patterns.items() if not any(map(path.fullmatch, answered))] == [
        f"GET {SLOW}"
    ]
