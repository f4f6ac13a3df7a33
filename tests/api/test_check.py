import gzip
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.audits import TAKEOVER, audit_of, log_of, report
from support.calls import LATE, QUICK, events_of, many_runs, problem, upload


def takeovers(answer):
    assert answer.status_code == 200, answer.text
    return [finding for finding in answer.json()["findings"] if finding["rule"] == TAKEOVER]


def check(client, *runs, **options):
    return client.post("/v1/check", json={"region": "harburg", "events": events_of(*runs), **options})


def test_events_are_judged_and_nothing_is_stored(client):
    before = client.get("/v1/audits").json()["total"]
    (finding,) = takeovers(check(client, LATE))
    assert (finding["outcome"], finding["rows"], finding["sections"]) == ("violated", [1, 2], ["II.4.2"])
    assert client.get("/v1/audits").json()["total"] == before


def test_a_running_incident_has_open_duties_with_due_times(client):
    (finding,) = takeovers(check(client, LATE[:1], records=["alarm", "status"], until="2025-03-03T08:00:20"))
    assert (finding["outcome"], finding["due"]) == ("pending", "2025-03-03T08:01:00+01:00")


def test_an_upload_gets_the_answer_of_the_command(client):
    assert upload(client, "/v1/check", log_of(LATE, QUICK)).content == report(audit_of(LATE, QUICK), "json")


def test_a_file_can_be_the_whole_body(client):
    answer = client.post(
        "/v1/check?region=harburg", content=log_of(LATE), headers={"content-type": "text/csv"}
    )
    assert len(takeovers(answer)) == 1


def test_a_form_takes_several_files_and_settings(client):
    header = b"time,unit,event,value,incident,mission\n"
    files = [
        ("file", ("a.csv", header + b"2025-03-03 08:00:00,4711,alarm,,17,emergency\n")),
        ("file", ("b.csv", header + b"2025-03-03 08:01:35,4711,status,3,17,emergency\n")),
        ("fleet", ("fleet.csv", b"call_sign,unit_type\n4711,RTW\n")),
        ("mapping", ("mapping.toml", b'[options]\nregion = "harburg"\n')),
    ]
    (finding,) = takeovers(client.post("/v1/check", files=files, data={"records": ["alarm", "status"]}))
    assert (finding["files"], finding["unit_type"]) == (["a.csv", "b.csv"], "RTW")


def test_met_findings_and_german_on_request(client):
    answer = upload(client, "/v1/check", log_of(QUICK), include_met="true", lang="de")
    assert ([f["outcome"] for f in takeovers(answer)], answer.json()["lang"]) == (["met"], "de")


def test_a_missing_column_comes_with_the_headers_to_choose_from(client):
    log = log_of(LATE).replace(b"time,unit,", b"time,xyzzy,", 1)
    assert "xyzzy" in problem(upload(client, "/v1/inspect", log), 422)["headers"]
    read = upload(client, "/v1/inspect", log, columns=json.dumps({"unit": "xyzzy"})).json()
    assert (read["files"][0]["columns"]["unit"], read["events"]) == ("xyzzy", len(LATE))


def test_an_error_keeps_its_details_on_the_way_from_another_process(client):
    packed = gzip.compress(log_of(LATE).replace(b"time,unit,", b"time,xyzzy,", 1))
    details = problem(upload(client, "/v1/check", packed, "log.gz"), 422)
    assert (details["file"], "xyzzy" in details["headers"]) == ("log.gz", True)


@pytest.mark.parametrize(
    ("change", "field", "row"),
    [
        ({"region": "atlantis"}, "region", None),
        ({"region": 5}, "region", None),
        ({"regoin": "harburg"}, "regoin", None),
        ({"until": "soon"}, "until", None),
        ({"timezone": "Nowhere/Land"}, "timezone", None),
        ({"timezone": "Factory"}, "timezone", None),
        ({"records": ["smoke"]}, "records", None),
        ({"parameters": {"core/none": 1}}, "parameters", None),
        ({"events": []}, "events", None),
        ({"events": {}}, "events", None),
        ({"events": [*events_of(LATE)[:2], 7]}, "events", 3),
    ],
)
def test_a_problem_names_its_field_and_row(client, change, field, row):
    details = problem(check(client, LATE, **change), 422)
    assert (details["field"], details.get("row")) == (field, row)


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"{}",
        b'{"region": "\xff"}',
        b'{"region": "\\ud800"}',
        b'{"events": [{"time": 1e999}]}',
    ],
)
def test_broken_json_is_a_problem(client, body):
    problem(client.post("/v1/check", content=body, headers={"content-type": "application/json"}), 422)


def test_deeply_nested_json_is_a_problem(client):
    body = b'{"events": ' + b"[" * 50_000 + b"]" * 50_000 + b"}"
    problem(client.post("/v1/check", content=body, headers={"content-type": "application/json"}), 422)


def test_broken_forms_and_other_media_types_are_problems(client):
    problem(client.post("/v1/check", data={"region": "harburg"}), 415)
    for content_type in ("multipart/form-data", "multipart/form-data; boundary=x"):
        problem(client.post("/v1/check", content=b"nonsense", headers={"content-type": content_type}), 400)
    assert problem(client.post("/v1/check", files={"log": ("a.csv", b"x")}), 422)["field"] == "log"
    problem(client.get("/v1/nothing"), 404)
    assert client.get("/v1/check").headers["allow"] == "POST"


def test_problems_speak_the_clients_language(client):
    assert "gibt es nicht" in check(client, LATE, region="atlantis", lang="de").json()["detail"]
    answer = client.get("/v1/audits/none", headers={"accept-language": "fr, de-DE;q=0.8, en;q=0.5"})
    assert "gibt es nicht" in answer.json()["detail"]


def test_no_name_or_option_opens_a_path(client, tmp_path):
    own = tmp_path / "log.csv"
    own.write_bytes(log_of(LATE))
    assert (
        upload(client, "/v1/check", log_of(QUICK), str(own)).json()["input"]["files"][0]["name"] == "log.csv"
    )
    assert takeovers(upload(client, "/v1/check", log_of(QUICK), str(own))) == []
    for option in ("file", "fleet", "mapping", "phrases", "ontology", "timezone"):
        assert (
            problem(upload(client, "/v1/check", log_of(QUICK), **{option: str(own)}), 422)["field"] == option
        )
        assert problem(check(client, QUICK, **{option: str(own)}), 422)["field"] == option


def test_small_requests_are_answered_while_a_large_one_reports_its_progress(client):
    log, stages, answered_meanwhile = log_of(*many_runs(4000)), [], 0
    with ThreadPoolExecutor() as pool:
        large = pool.submit(upload, client, "/v1/check", log, params={"progress": "p1"})
        while not large.done():
            stages.append(client.get("/v1/progress/p1").json().get("stage"))
            assert len(takeovers(check(client, LATE))) == 1
            answered_meanwhile += not large.done() and stages[-1] in ("waiting", "reading", "checking")
    assert len(takeovers(large.result())) > 3900
    assert answered_meanwhile
    rules = len(large.result().json()["rules"])
    assert client.get("/v1/progress/p1").json() == {"stage": "done", "done": rules, "total": rules}


def test_progress_tells_of_a_failure(client):
    problem(client.get("/v1/progress/p2"), 404)
    upload(client, "/v1/check", b"", params={"progress": "p2"})
    assert client.get("/v1/progress/p2").json()["stage"] == "failed"


def test_a_rule_is_named_by_its_iri_too(client):
    iris = {rule["id"]: rule["iri"] for rule in check(client, LATE).json()["rules"]}
    assert iris[TAKEOVER] == "urn:funkaudit:harburg#takeover-within-60s"


def test_odd_values_in_a_sound_request_never_give_a_server_error(client):
    """A request that is wrong in one place only gets further than a random one."""
    odd = [None, True, -1, 2**70, 1.5, "", " ", "\0", "ß" * 900, "{0}", "a\nb", [], [[]], {}, {"a": {"b": 1}}]
    odd += ["0001-01-01T00:00:00", "9999-12-31T23:59:59-12:00", "1969-12-31 23:59", "UTC", "all", "=1"]
    options = ["region", "records", "until", "timezone", "columns", "unit_type", "mission", "parameters"]
    choice = random.Random(5).choice
    for _ in range(60):
        body = {"region": "harburg", "records": "all", "events": events_of(LATE[:3])}
        event = choice(body["events"])
        target, name = choice(
            [(body, choice(options)), (event, choice([*event, "region", "radio", "flags"]))]
        )
        target[name] = choice(odd)
        answer = client.post(choice(["/v1/check", "/v1/inspect", "/v1/audits"]), json=body)
        assert answer.status_code in (200, 201, 422), body
        if answer.status_code == 201:
            client.delete(answer.headers["location"])
