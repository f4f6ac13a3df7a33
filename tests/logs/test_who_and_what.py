import pytest

from funkaudit.checker import Upload
from support.logs import EVENT_LOG, WIDE, assert_standard, column, notes, read, refusal, signals, verdicts

UNTYPED = WIDE.replace("RTW", "")


def alarm(**cells):
    cells = {"time": "2025-03-13 08:00:05", "unit": "Adler", "event": "alarm"} | cells
    return ";".join(cells) + "\n" + ";".join(cells.values()) + "\n"


@pytest.mark.parametrize(
    ("word", "notation"),
    [("rtw", "RTW"), ("Rettungswagen", "RTW"), ("HLF20-1", "HLF"), ("DLK 23/12", "DLK"), ("ELW 1", "ELW"),
     ("LF20", "LF"), ("0", "0"), ("PERSONAL", "PERSONAL"), ("RTW/KTW", "RTW/KTW")],
)  # fmt: skip
def test_type_words(word, notation):
    assert column(read(alarm(unit_type=word)), "unit_type") == [notation]


@pytest.mark.parametrize(
    ("region", "call_sign", "notation"),
    [
        ("untermain", "Florian A-Dorf 40/1", "LF"),
        ("untermain", "FL A-Dorf 1/30/1", "DLK"),
        ("amberg", "Rotkreuz A-Dorf 71/2", "RTW"),
        ("amberg", "Rotkreuz A-Dorf 76/1", "RD"),
        ("amberg", "Rotkreuz A-Dorf 41/1", None),
        ("untermain", "Heros A-Dorf 38/43", "THW"),
        ("harburg", "Florian Harburg 12-47-3", "LF"),
        ("harburg", "Rettung Harburg 40-83-1", None),
        ("harburg", "Florian A-Dorf 71/1", None),
        ("harburg", "Flo-Ac6-RTW-1", "RTW"),
        ("harburg", "Flo-Ac1-LF20KatS-1", "LF"),
        ("cgdis", "MAMER-RTW1", "RTW"),
        ("cgdis", "Florian Hartwald 1", None),
        ("cgdis", "RTW-NEF 1", None),
    ],
)
def test_types_from_call_signs(region, call_sign, notation):
    log = read(alarm(unit=call_sign), region=region)
    assert column(log, "unit_type") == [notation]
    assert column(log, "inferred") == ["unit_type" if notation else ""]


def test_a_type_column_wins_over_the_fleet_list_and_that_over_the_call_sign():
    fleet = "call sign,type\nRTW 1,KTW\n"
    assert column(read(alarm(unit="RTW 1", unit_type="NEF"), fleet=fleet), "unit_type") == ["NEF"]
    assert column(read(alarm(unit="RTW 1"), fleet=fleet), "unit_type") == ["KTW"]
    assert column(read(alarm(unit="RTW 1"), unit_type="HLF"), "unit_type") == ["RTW"]


def test_the_default_type_fills_in_for_nothing_and_for_unknown_words():
    assert verdicts(UNTYPED)["Adler 2"] == "unknown"
    assert_standard(UNTYPED, unit_type="RTW")
    assert "'MEDIC' are unknown, and were all read as RTW" in notes(
        read(WIDE.replace("RTW", "MEDIC"), unit_type="RTW")
    )
    assert refusal(WIDE, unit_type="UFO").field == "unit_type"
    assert refusal(WIDE, mission="picnic").field == "mission"


def test_defaults_do_not_override_another_row_of_the_run():
    text = alarm(incident="1", unit_type="HLF", mission="minor") + "2025-03-13 08:03:05;Adler;S3;1;;\n"
    log = read(text + "2025-03-13 09:03:05;Möwe;alarm;2;;\n", unit_type="RTW", mission="emergency")
    assert column(log, "unit_type") == ["HLF", "HLF", "RTW"]
    assert column(log, "mission") == ["minor", None, "emergency"]


def test_the_fleet_list_joins_aliases_and_radio_ids():
    fleet = "Funkrufname;Alias;ISSI;Typ;Wache\nAdler 1;Möwe 1|Kauz;0815;RTW;Nord\nAdler 2;;4711;RTW;Süd\n"
    text = (
        EVENT_LOG.replace("RTW", "")
        .replace("Adler 1,alarm", "MÃ¶we 1,alarm")
        .replace("Adler 1,status,3", "815,status,3")
    )
    assert_standard(text.replace("Adler 2,alarm", "004711,alarm"), fleet=fleet)
    assert refusal(text, fleet=fleet + "Adler 3;Kauz;;RTW;\n").row == 4
    assert refusal(text, fleet="a;b\n1;2\n").field == "fleet"


def test_the_case_of_a_call_sign_does_not_split_a_unit():
    assert_standard(EVENT_LOG.replace("Adler 1,status", "ADLER  1,status"))


def test_regions_come_from_the_cell_then_the_option_then_the_fleet_list():
    fleet = "unit,region\nAdler,amberg\n"
    assert column(read(alarm(region="CGDIS"), fleet=fleet), "region") == ["cgdis"]
    assert column(read(alarm(), fleet=fleet, region=None), "region") == ["amberg"]
    visitor = read(alarm(), fleet=fleet)
    assert (column(visitor, "region"), column(visitor, "flags")) == (["harburg"], ["foreign"])
    assert "count as foreign" in notes(visitor)


def test_a_region_is_inferred_only_beyond_doubt():
    text = alarm(unit="Florian Harburg 12-47-3")
    log = read(text, region=None)
    assert column(log, "region") == ["harburg"] and "region" in column(log, "inferred")[0]
    assert "--region: " in str(refusal(text + "2025-03-13 08:00:05;Adler;alarm\n", region=None))
    assert "harburg" in str(refusal(alarm(region="atlantis"), region=None))
    assert refusal(text, region="atlantis").field == "region"


@pytest.mark.parametrize(
    ("region", "keyword", "mission"),
    [
        ("harburg", "TH1", "minor"),
        ("harburg", "THS Ölspur", "minor"),
        ("harburg", "TH2", "technical"),
        ("harburg", "Unwetter", "storm"),
        ("harburg", "A1", None),
        ("harburg", "Technische Hilfeleistung", None),
        ("untermain", "TH1", None),
        ("cgdis", "KTP", "patient_transport"),
        ("cgdis", "A1FR", "emergency"),
        ("cgdis", "B2", "fire"),
        ("cgdis", "PERMA", "standby"),
        ("cgdis", "UNWET-BAUMST", "storm"),
        ("cgdis", "THMRDL#A1FR", None),
    ],
)
def test_missions_from_keywords(region, keyword, mission):
    log = read(alarm(Stichwort=keyword), region=region)
    assert column(log, "mission") == [mission]
    assert column(log, "inferred") == ["mission" if mission else ""]
    assert (keyword in notes(log)) == (mission is None)


def test_flags():
    assert column(read(alarm(keyword="RENF-LF"), region="cgdis"), "flags") == ["reinforcement"]
    assert column(read(alarm(keyword="A1 EIGENGEFÄHRDUNG", flags="foreign")), "flags") == ["foreign hazard"]
    assert "'Blaulicht' are unknown" in notes(read(alarm(flags="Blaulicht")))
    assert "Did you mean hazard?" in str(refusal(alarm(flags="hazzard")))


MAPPING = """
[columns]
time = "wann"
unit = "wer"
event = "was"
value = "wie"
keyword = "warum"
unit_type = "womit"
incident = "not there"
[values.event]
"Los!" = "alarm"
GPS = "ignore"
[values.value]
rollt = 3
[values.unit_type]
Medic = "RTW"
[keywords]
"R*" = "emergency hazard"
[options]
timezone = "UTC"
"""


def test_a_mapping_file():
    text = "wann;wer;was;wie;warum;womit\n" + "".join(
        f"13.03.2025 07:0{n}:0{n};Adler;{cells};MEDIC\n"
        for n, cells in enumerate(["los;;R2", "status;Rollt;", "GPS;;"])
    )
    log = read(text, mapping=MAPPING)
    assert log.events.select("mission", "flags").row(0) == ("emergency", "hazard")
    assert log.timezones == {"harburg": "UTC"} and "'not there'" in notes(log)
    assert verdicts(text, mapping=MAPPING) == {"Adler": "violated"}
    assert read(text, mapping=MAPPING, timezone="Europe/Paris").timezones == {"harburg": "Europe/Paris"}


@pytest.mark.parametrize(
    "mapping",
    [
        "[columns",
        "[colums]",
        '[columns]\nwho = "x"',
        '[keywords]\nX = "picnic"',
        '[options]\nfleet = "f.csv"',
    ],
)
def test_a_faulty_mapping_is_refused(mapping):
    assert refusal(WIDE, mapping=mapping).file == "mapping"


def test_an_upload_is_never_opened_by_its_name(tmp_path):
    (tmp_path / "log.csv").write_text(WIDE)
    assert "empty" in str(refusal(Upload(str(tmp_path / "log.csv"), b"")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lagemeldung: keine Verletzten", ["report situation"]),
        ("2. LAGEMELDUNG Feuer aus", ["report situation"]),
        ("Abschließende Lagemeldung", ["report final"]),
        ("Staerke 1/5", ["report crew_strength"]),
        (
            "Lage: Brand, Stärke 1/8, Nachforderung DLK",
            ["report situation", "report crew_strength", "report reinforcement"],
        ),
        ("ausgerückt mit Stärke 1/5", ["note", "report crew_strength"]),
        ("Keine Lagemeldung", ["note"]),
        ("Lagemeldung angefordert", ["note"]),
        ("Lagemeldung?", ["note"]),
        ("Lagemeldung: folgt", ["note"]),
        ("Wind der Stärke 9", ["note"]),
        ("2 Verletzte", ["note"]),
        ("J", ["instruction J"]),
        ("Status 4", ["status 4"]),
    ],
)
def test_free_text(text, expected):
    log = read(alarm(event="", text=text))
    assert signals(log) == expected
    assert set(column(log, "text")) == {text}
    assert all(
        (signal == "note") != ("event" in marks)
        for signal, marks in zip(expected, column(log, "inferred"), strict=True)
    )


def test_phrases_in_the_event_column_and_the_users_own():
    assert signals(read(alarm(event="Lagemeldung"))) == ["report situation"]
    assert signals(read(alarm(event="Notiz", text="LM: Rauch"), phrases='[report]\nsituation = ["LM"]')) == [
        "report situation"
    ]
    assert refusal(WIDE, phrases='[report]\ngossip = ["x"]').field == "phrases"


def test_a_default_is_stated_only_where_it_was_used():
    defaults = {"unit_type": "KTW", "mission": "fire"}
    assumed = notes(read(alarm(), **defaults))
    assert "'Adler', so KTW was assumed" in assumed
    assert "fire was assumed" in assumed
    assert "was assumed" not in notes(read(alarm(unit_type="RTW", mission="emergency"), **defaults))
