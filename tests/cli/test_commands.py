"""The commands, as a user runs them."""

import json
import os
import subprocess
import sys

import pytest

from funkaudit.cli import main

TAKEOVER = "harburg/takeover-within-60s"
LOG = """time,unit,event,value,incident,unit_type,mission
2025-03-03 08:00:00,{unit},alarm,,17,RTW,emergency
2025-03-03 08:{accepted},{unit},status,3,17,RTW,emergency
"""


@pytest.fixture
def funkaudit(tmp_path):
    (tmp_path / "late.csv").write_text(LOG.format(unit="RTW 1", accepted="01:01"))
    (tmp_path / "prompt.csv").write_text(LOG.format(unit="RTW 1", accepted="00:41"))

    def run(*arguments, locale="C.UTF-8"):
        command = [sys.executable, "-P", "-m", "funkaudit.cli", *arguments]
        environment = os.environ | {"LC_ALL": locale}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    return run


def test_json_has_the_fields_of_the_interface(funkaudit):
    done = funkaudit("check", "late.csv", "--region", "harburg", "--format", "json")
    report = json.loads(done.stdout)
    finding = next(finding for finding in report["findings"] if finding["rule"] == TAKEOVER)
    assert done.returncode == 1
    assert (report["input"]["events"], report["input"]["records"]) == (2, ["alarm", "status"])
    assert list(report["summary"]) == ["met", "violated", "pending", "unknown"]
    assert finding | {"sections": finding["sections"][:1]} == finding | {
        **{"region": "harburg", "sections": ["II.4.2"], "outcome": "violated", "severity": "must"},
        **{"responsible": "crew", "unit": "RTW 1", "incident": "17", "rows": [2, 3]},
        "time": "2025-03-03T08:00:00+01:00",
    }


def test_a_compliant_log_ends_with_status_0(funkaudit):
    assert funkaudit("check", "prompt.csv", "--region", "harburg").returncode == 0


@pytest.mark.parametrize(
    ("logs", "usual", "strict"),
    [(["prompt.csv"], 0, 0), (["late.csv"], 1, 1), (["old.csv"], 0, 2), (["old.csv", "late.csv"], 1, 2)],
)
def test_strict_fails_a_log_that_was_not_judged_in_full(funkaudit, tmp_path, logs, usual, strict):
    (tmp_path / "old.csv").write_text(LOG.format(unit="RTW 1", accepted="01:01").replace("2025", "2005"))
    as_csv = funkaudit("check", *logs, "--region", "harburg", "--format", "csv")
    strictly = funkaudit("check", *logs, "--region", "harburg", "--format", "json", "--strict")
    assert (as_csv.returncode, strictly.returncode) == (usual, strict)
    assert json.loads(strictly.stdout)["partial"] == (strict == 2)
    assert as_csv.stderr == strictly.stderr
    assert ("older than the regulation" in as_csv.stderr) == (strict == 2)


def test_a_mission_is_left_out_and_counted(funkaudit):
    done = funkaudit("check", "late.csv", "--region", "harburg", "--ignore", "emergency")
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "Nothing was judged. This is no all-clear.")
    assert "to be ignored: 1." in done.stdout


def test_the_examples_are_reported_as_json(funkaudit):
    done = funkaudit("rules", "--test", "--region", "harburg", "--unit-type", "GKW", "--format", "json")
    answer = json.loads(done.stdout)
    assert answer.pop("passed") > 0
    assert (done.returncode, answer) == (0, {"failed": 0, "failures": [], "omissions": []})


def test_an_unknown_region_may_be_one_that_was_not_loaded(funkaudit):
    assert "--ontology" in funkaudit("check", "late.csv", "--region", "seestadt").stderr


def test_the_text_opens_with_the_summary_in_the_language_of_the_locale(funkaudit):
    english = funkaudit("check", "late.csv", "--region", "harburg").stdout
    assert english.index("Breaches: 1.") < english.index("Not checkable") < english.index("rows 2, 3")
    assert (
        "Verstöße: 1." in funkaudit("check", "late.csv", "--region", "harburg", locale="de_DE.UTF-8").stdout
    )


def test_escape_codes_from_a_log_do_not_reach_the_terminal(funkaudit, tmp_path):
    (tmp_path / "odd.csv").write_text(LOG.format(unit="RTW\x1b[31m", accepted="01:01"))
    shown = funkaudit("check", "odd.csv", "--region", "harburg").stdout
    assert "[31m" in shown and "\x1b" not in shown


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["check", "gone.csv", "--region", "harburg"], "gone.csv"),
        (["check", "late.csv", "--region", "atlantis"], "harburg"),
        (["check", "late.csv", "--region", "harburg", "--column", "unit"], "FIELD=HEADER"),
        (["check", "late.csv", "--region", "harburg", "--set", "core/longest-run=soon"], "ID=SECONDS"),
        (["check", "late.csv", "--region", "harburg", "-o", "no/folder.txt"], "Cannot write"),
        (["check", "late.csv", "--region", "harburg", "-o", "late.csv"], "overwrite"),
        (["explain", "takeover-within-60s"], f"Did you mean {TAKEOVER}"),
        (["rules", "--unit-type", "UFO"], "RTW"),
        (["coverage", "--region", "atlantis", "--lang", "de"], "gibt es nicht"),
    ],
)
def test_unusable_input_gives_status_2_and_one_message(funkaudit, arguments, named):
    done = funkaudit(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert named in done.stderr


def test_a_failed_check_leaves_the_output_file_as_it_was(funkaudit, tmp_path):
    (tmp_path / "report.txt").write_text("last month")
    before = set(tmp_path.iterdir())
    funkaudit("check", "gone.csv", "--region", "harburg", "-o", "report.txt")
    assert ((tmp_path / "report.txt").read_text(), set(tmp_path.iterdir())) == ("last month", before)
    funkaudit("check", "late.csv", "--region", "harburg", "-o", "report.txt")
    assert TAKEOVER in (tmp_path / "report.txt").read_text()


def test_rules_lists_those_that_may_bind_a_type(funkaudit):
    assert TAKEOVER in funkaudit("rules", "--region", "harburg", "--unit-type", "ktw").stdout
    assert TAKEOVER not in funkaudit("rules", "--region", "harburg", "--unit-type", "HLF").stdout


def test_explain_shows_source_logic_types_and_examples(funkaudit):
    shown = funkaudit("explain", TAKEOVER).stdout
    assert [
        part for part in ("§ II.4.2", "60 s", "not bound", "HLF", "10:00:00  |  alarm") if part not in shown
    ] == []


def test_coverage_prints_each_section_with_its_rules(funkaudit):
    shown = funkaudit("coverage", "--region", "harburg").stdout
    assert (
        shown.index("\nII.4.2 ") < shown.index(TAKEOVER, shown.index("\nII.4.2 ")) < shown.index("\nII.4.3 ")
    )


def test_compare_finds_the_keys_that_differ(funkaudit):
    comparison = json.loads(funkaudit("compare", "--format", "json").stdout)
    differing = {key["value"]: key["meanings"] for key in comparison["keys"]}
    assert {"9", "0", "L"} <= set(differing) and not {"3", "4", "J"} & set(differing)
    urgent = next(m["keys"] for m in comparison["meanings"] if m["meaning"] == "urgent call request")
    assert (urgent["harburg"], urgent["untermain"], urgent["cgdis"]) == ("0", "digital: 0; analogue: 9", None)
    assert "Duties: accepting an alarm" in funkaudit("compare").stdout


def test_compare_judges_a_log_under_each_region(funkaudit):
    [run] = json.loads(funkaudit("compare", "late.csv", "--format", "json").stdout)["runs"]
    assert {region: v["violated"] for region, v in run["verdicts"].items() if v["violated"]} == {
        "harburg": [TAKEOVER]
    }
    assert "RTW 1" in funkaudit("compare", "late.csv").stdout


def test_an_internal_error_does_not_pass_for_a_violation(monkeypatch, capsys):
    monkeypatch.setattr("funkaudit.checker.check", lambda *arguments, **options: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["funkaudit", "check", "log.csv", "--lang", "en"])
    with pytest.raises(SystemExit) as ended:
        main()
    assert (ended.value.code, "internal error" in capsys.readouterr().err) == (2, True)
