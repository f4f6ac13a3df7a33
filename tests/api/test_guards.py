import re
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import anyio
import httpx
import pytest
from fastapi import Response

from funkaudit.api.guards import Access
from funkaudit.api.settings import Settings
from funkaudit.kb import InputError
from support.audits import log_of
from support.calls import LATE, many_runs, problem, upload
from support.server import COMMAND, Server


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    options = ("--max-upload", 1, "--allow-host", "audit.example")
    with Server(tmp_path_factory.mktemp("data"), *options, token="s3cret") as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "other.example"},
        {"host": "localhost.other.example"},
        {"host": "other.example@localhost"},
        {"host": "localhost:x"},
        {"host": "[::1"},
        {"origin": "https://other.example"},
        {"origin": "null"},
        {"origin": "http://127.0.0.1:1"},
        {"sec-fetch-site": "cross-site"},
        {"sec-fetch-site": "same-site"},
    ],
)
def test_another_web_page_is_refused(client, headers):
    for answer in (client.get("/v1/audits", headers=headers), client.options("/sparql", headers=headers)):
        assert problem(answer, 403)["field"].lower() in headers
        assert "access-control-allow-origin" not in answer.headers


def test_the_own_page_is_answered(server):
    for host in (f"127.0.0.1:{server.port}", f"localhost:{server.port}", f"[::1]:{server.port}"):
        own = {"host": host, "origin": f"http://{host}", "sec-fetch-site": "same-origin"}
        answer = server.client.get("/v1/audits", headers=own)
        assert (answer.status_code, answer.headers["cache-control"]) == (200, "no-store")


@pytest.mark.parametrize(
    "choice", [{"host": "0.0.0.0"}, {"host": "::"}, {"host": ""}, {"allowed_hosts": ["audit.example"]}]
)
def test_any_other_address_needs_a_token(choice):
    with pytest.raises(InputError, match="needs a token"):
        Settings(data=Path(), token="", **choice)
    assert Settings(data=Path(), token="s3cret", **choice).token


@pytest.mark.parametrize(("host", "status"), [("192.0.2.7:8000", 200), ("other.example", 403)])
def test_on_the_network_it_answers_to_addresses_but_not_to_any_name(host, status):
    """In memory: nothing listens, and nothing is sent."""
    app = Access(Response(), Settings(data=Path(), host="0.0.0.0", token="s3cret"))

    async def ask():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
            return await client.get("http://localhost/", headers={"host": host})

    assert anyio.run(ask).status_code == status


def test_every_route_but_healthz_demands_the_token(guarded):
    paths = guarded.client.get("/openapi.json").json()["paths"]
    with httpx.Client(base_url=guarded.url, trust_env=False) as stranger:
        for path in ("/healthz", "/docs", "/openapi.json"):
            assert stranger.get(path).status_code == 200
        for path in paths.keys() - {"/healthz"}:
            for method, operation in paths[path].items():
                answer = stranger.request(method, re.sub("[{}]", "", path))
                assert problem(answer, 401) and answer.headers["www-authenticate"] == "Bearer"
                assert operation["security"]
        for wrong in (b"Bearer s3cre", b"Basic s3cret", b"s3cret", "Bearer s3crét".encode()):
            problem(stranger.get("/v1/audits", headers={b"authorization": wrong}), 401)
    proxied = {"host": "audit.example", "origin": "https://audit.example"}
    assert guarded.client.get("/v1/audits", headers=proxied).status_code == 200


def test_sizes_are_bounded_whether_announced_or_not(guarded):
    client, chunk = guarded.client, b"x" * 2**16
    problem(upload(client, "/v1/check", chunk * 17), 413)
    for content_type in ("text/csv", "application/json"):
        problem(
            client.post("/v1/audits", content=iter([chunk] * 17), headers={"content-type": content_type}), 413
        )
    assert upload(client, "/v1/check", log_of(LATE)).status_code == 200


def test_the_page_reads_a_log_as_large_as_a_check_takes(client):
    padded = log_of(LATE) + b"\n" * 2**20
    assert upload(client, "/v1/page/reading", padded).json()["inspection"]["events"] == len(LATE)


def test_a_query_has_a_smaller_bound_than_a_log(client):
    problem(client.post("/sparql", data={"query": "ASK {}" + " " * 2**20}), 413)


def test_too_many_large_checks_are_refused_while_a_small_one_passes(tmp_path):
    log = log_of(*many_runs(500))
    with ThreadPoolExecutor(12) as pool, Server(tmp_path) as server:
        sent = [pool.submit(upload, server.client, "/v1/check", log) for _ in range(12)]
        refused = next(done.result() for done in as_completed(sent) if done.result().status_code != 200)
        assert problem(refused, 429) and refused.headers["retry-after"]
        assert upload(server.client, "/v1/check", log_of(LATE)).status_code == 200
        server.kill()


def test_an_upload_that_breaks_off_leaves_nothing(server):
    before = server.client.get("/v1/audits").json()["total"]
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        head = "POST /v1/audits?region=harburg&progress=cut HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/csv"
        connection.sendall(f"{head}\r\nContent-Length: 99999\r\n\r\n".encode() + log_of(LATE))
    assert any(server.client.get("/v1/progress/cut").json().get("stage") == "failed" for _ in range(500))
    assert server.client.get("/v1/audits").json()["total"] == before


def test_a_port_in_use_is_explained(server, tmp_path):
    command = [*COMMAND, "serve", "--port", str(server.port), "--data", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2 and "--port" in done.stderr
