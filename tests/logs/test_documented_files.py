"""The side files that the manual shows do what it says."""

import re
from pathlib import Path

from support.logs import read, signals

DOCS = Path(__file__).parents[2] / "docs"


def shown(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_mapping_and_fleet_list():
    text = "Wann;Wer;Was;Wie;Warum;Womit\n13.03.2025 08:00;4711;Los!;;G-Lage;MEDIC\n"
    log = read(text, mapping=shown("log-mapping.md", "toml"), fleet=shown("log-units.md", "csv"))
    facts = log.events.select("unit", "event", "unit_type", "mission", "flags").row(0)
    assert facts == ("Adler 2", "alarm", "RTW", "technical", "foreign hazard")


def test_phrases():
    text = "Zeit;Fahrzeug;Text\n13.03.2025 08:00;A;LM: unterwegs mit 1/5\n13.03.2025 08:01;A;LM später\n"
    log = read(text, phrases=shown("log-phrases.md", "toml"))
    assert signals(log) == ["report situation", "report crew_strength", "note"]


def test_the_report_names_the_files_and_columns_that_shaped_the_reading():
    fleet = shown("log-units.md", "csv")
    log = read("Zeit;Wer;Ereignis\n13.03.2025 08:00;4711;alarm\n", fleet=fleet, columns={"unit": "Wer"})
    stated = " ".join(warning.en for warning in log.warnings)
    assert "Call sign: 'Wer'" in stated and "Fleet list" in stated and "SHA-256" in stated


def test_nested_json():
    assert signals(read(shown("log-containers.md", "json"))) == ["alarm", "status 3"]
