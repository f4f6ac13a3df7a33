"""funkaudit simulate, and the example logs that it wrote."""

import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from funkaudit.checker import FunkauditError, check
from funkaudit.cli.app import app
from support.ontologies import ROOT
from support.simulation import binding, knowledge, rows_of, tally

EXAMPLES = ROOT / "examples"
COMMANDS = {
    Path(line.split()[-1]).name: shlex.split(line)[1:-2]
    for line in (EXAMPLES / "README.md").read_text("utf-8").splitlines()
    if line.startswith("funkaudit simulate")
}


def funkaudit(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def test_every_example_has_its_command():
    assert set(COMMANDS) == {path.name for path in EXAMPLES.glob("*.csv")}


@pytest.mark.parametrize("name", COMMANDS)
def test_an_example_is_what_its_command_writes_and_shows_its_slips(name, tmp_path):
    done = funkaudit(*COMMANDS[name], "--answers", tmp_path / "answers.csv")
    assert done.stdout_bytes == (EXAMPLES / name).read_bytes()
    assert "invented" in done.stdout.splitlines()[1]
    region, _, export = Path(name).stem.partition("-")
    reading = {"region": region} if export else {"records": ["all"]}
    audit = check(EXAMPLES / name, ontology=knowledge(), **reading)
    assert tally(binding(audit, "violated")) == tally(rows_of((tmp_path / "answers.csv").read_bytes()))


def test_a_share_of_slips_is_given_in_percent(tmp_path):
    done = funkaudit(
        "simulate", "--region", "cgdis", "--slips", "50%", "-o", tmp_path / "log.csv", "--answers", "-"
    )
    incidents = {row["incident"] for row in rows_of((tmp_path / "log.csv").read_bytes())}
    assert 0 < len(rows_of(done.stdout_bytes)) < len(incidents) / 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--slips", "0.5"], "Cannot read --slips"),
        (["--slips", "101%"], "Cannot read --slips"),
        (["--answers", "log.csv"], "share a file"),
        (["--scenarios", "log.csv"], "overwrite an input"),
        (["--scenarios", "missing.toml"], "missing.toml"),
        (["--region", "atlantis"], "no region"),
    ],
)
def test_a_refusal_leaves_the_output_untouched(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("log.csv").write_text("kept")
    with pytest.raises(FunkauditError, match=message):
        funkaudit("simulate", "--region", "harburg", "-o", "log.csv", *arguments)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"log.csv": "kept"}
