import json
import os
import subprocess
import sys

import pytest

from support.audits import log_of, run

pty = pytest.importorskip("pty")
WITH_METER_AT_ONCE = "from funkaudit.cli import main, progress; progress.QUIET_SECONDS = 0; main()"


@pytest.fixture
def command(tmp_path):
    (tmp_path / "log.csv").write_bytes(log_of(run("2025-03-03 08:00", "Nordwache 1", "17", 90)))
    options = ["--region", "harburg", "--lang", "en"]
    return [sys.executable, "-c", WITH_METER_AT_ONCE, "check", tmp_path / "log.csv", *options]


def on_a_terminal(command, stream):
    """The result, and what the terminal showed."""
    ours, theirs = pty.openpty()
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: theirs}
    done = subprocess.run(command, env=os.environ | {"TERM": "xterm"}, **streams)
    os.write(theirs, b".")
    shown = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return done, shown


def test_progress_shows_on_a_terminal_only(command):
    piped = subprocess.run([*command, "--pseudonymise"], capture_output=True)
    done, shown = on_a_terminal([*command, "--pseudonymise"], "stderr")
    assert (piped.returncode, piped.stderr) == (1, b"")
    assert any(words in shown for words in (b"reading the log", b"Checking rule", b"Writing the report"))
    assert done.stdout == piped.stdout
    assert b"Unit 1" in done.stdout
    assert b"Nordwache" not in done.stdout


def test_a_workbook_goes_to_a_pipe_but_not_to_a_terminal(command, tmp_path):
    done, shown = on_a_terminal([*command, "--format", "xlsx"], "stdout")
    assert (done.returncode, shown) == (2, b".")
    assert b"-o report.xlsx" in done.stderr
    subprocess.run([*command, "--format", "xlsx", "-o", tmp_path / "a.xlsx"])
    piped = subprocess.run([*command, "--format", "xlsx"], capture_output=True)
    assert piped.stdout == (tmp_path / "a.xlsx").read_bytes()


@pytest.mark.parametrize("report_format", ["csv", "html", "xlsx"])
def test_a_reader_that_has_seen_enough_causes_no_error(command, report_format):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*command, "--format", report_format], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b""


def test_the_flags_of_a_report_to_sign_reach_it_and_a_bad_one_writes_nothing(command, tmp_path):
    signed = ["--auditor", "QM", "--report-date", "02.04.2025", "--conclusion", "Fine.", "--format", "json"]
    report = json.loads(
        subprocess.run([*command, *signed, "--target", "turnout:2min"], capture_output=True).stdout
    )
    assert (report["auditor"], report["date"], report["conclusion"]) == ("QM", "2025-04-02", "Fine.")
    assert report["figures"]["intervals"][0]["targets"][0]["share"] == 1
    refused = subprocess.run([*command, "--station", "Nord", "-o", tmp_path / "out"], capture_output=True)
    assert (refused.returncode, (tmp_path / "out").exists()) == (2, False)
    assert b"There is no station 'Nord'" in refused.stderr
