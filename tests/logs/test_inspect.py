import json

from typer.testing import CliRunner

from funkaudit.cli.app import app
from support.logs import WIDE


def inspect(tmp_path, *arguments):
    path = tmp_path / "log.csv"
    text = WIDE.replace("Typ", "Patient").replace("RTW", "Muster").replace("Adler 1", "RTW 1\x1b[2J")
    path.write_text(text + "019;Adler 3;;morgen;;\n")
    result = CliRunner().invoke(app, ["inspect", str(path), "--region", "harburg", *arguments])
    assert result.exit_code == 0
    return result.stdout


def test_the_text_shows_how_the_file_was_read(tmp_path):
    text = " ".join(inspect(tmp_path, "--lang", "en").split())
    for part in (
        "layout wide table, csv",
        "status3 S3",
        "ignored Patient",
        "3: 2 used, 0 duplicates, 1 set aside",
        "4: 'Alarm' has a word or mark […] in place of a time",
        "2025-03-13T08:00:05+01:00 to 2025-03-13T09:09:10+01:00",
        "alarm, status (assumed)",
        "RTW (inferred) RTW 1",
    ):
        assert part in text
    assert "Muster" not in text and "\x1b" not in text
    assert "1 zurückgestellt" in inspect(tmp_path, "--lang", "de")


def test_json(tmp_path):
    found = json.loads(inspect(tmp_path, "--format", "json"))
    assert found["files"][0]["set_aside_rows"][0]["rows"] == [4]
    assert found["units"][0] == {"unit": "Adler 2", "unit_type": None, "inferred": False, "events": 3}
    assert found["inferred"] == {"unit_type": 3}
