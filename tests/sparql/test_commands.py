import json
import subprocess

import pytest
from rdflib import Graph

from support.audits import TAKEOVER, log_of
from support.calls import LATE
from support.server import COMMAND


@pytest.fixture
def funkaudit(tmp_path):
    (tmp_path / "log.csv").write_bytes(log_of(LATE))

    def run(*arguments, status=0, stdin=None):
        done = subprocess.run(
            [*COMMAND, *arguments], cwd=tmp_path, input=stdin, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


def test_without_a_query_the_names_are_listed(funkaudit):
    assert "Was bedeutet jede Taste" in funkaudit("sparql", "--lang", "de")


def test_a_named_query_on_a_log(funkaudit):
    rows = funkaudit("sparql", "breaches", "--log", "log.csv", "--region", "harburg", "--format", "csv")
    assert f"RTW 1,17,{TAKEOVER},II.4.2" in rows


def test_a_query_as_text_file_or_standard_input(funkaudit, tmp_path):
    (tmp_path / "q.rq").write_text("ASK { fa:Crew a fa:Role }")
    assert json.loads(funkaudit("sparql", "q.rq", "--format", "json"))["boolean"] is True
    assert "Besatzung" in funkaudit("sparql", "-", stdin="DESCRIBE fa:Crew")
    shown = funkaudit(
        "sparql", r'SELECT ?r ?t { ?r skos:notation "crew" BIND("\u001b[2J" AS ?t) }', "--lang", "en"
    )
    assert shown.split() == ["r", "t", "-", "-", "fa:Crew", "\ufffd[2J", "Rows:", "1"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["SELECT {"], "not a valid SPARQL query"),
        (["breches"], "Did you mean breaches"),
        (["breaches"], "--log"),
        (["ASK {}", "--format", "ttl"], "SELECT, ASK"),
        (
            ["SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", "--query-seconds", "0.2"],
            "time limit",
        ),
    ],
)
def test_an_unusable_query_is_explained(funkaudit, arguments, message):
    assert message in funkaudit("sparql", *arguments, "--lang", "en", status=2)


def test_the_export_follows_the_files_ending(funkaudit, tmp_path):
    funkaudit("export", "-o", "all.rdf")
    assert len(Graph().parse(tmp_path / "all.rdf", format="xml")) > 1000


def test_a_relative_iri_has_a_base(funkaudit):
    assert "urn:funkaudit:query/s" in funkaudit("sparql", "SELECT (<s> AS ?s) {}")


def test_check_writes_turtle(funkaudit):
    turtle = funkaudit("check", "log.csv", "--region", "harburg", "--format", "ttl", status=1)
    assert Graph().parse(data=turtle).query("ASK { ?finding fa:outcome fa:Violated }").askAnswer
