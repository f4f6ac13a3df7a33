import json
from datetime import UTC, datetime

import pytest

from funkaudit.checker.logs import inspection
from funkaudit.checker.logs.containers import json_text
from support.logs import assert_standard, column, read, refusal, signals, story, verdicts

# Unix times of the standard story: unit, key (None for the alarm), time
START = 1741849205
STEPS = [(1, None, 0), (1, 3, 60), (1, 4, 545), (2, None, 3600), (2, 3, 3661), (2, 4, 4145)]
KEYS = [(unit, key, START + offset) for unit, key, offset in STEPS if key]
ALARMS = (
    "Einsatznummer;Funkrufname;Alarmzeit\n017;Adler 1;13.03.2025 08:00:05\n018;Adler 2;13.03.2025 09:00:05\n"
)
FLEET = "Funkrufname;ISSI;Typ\nAdler 1;0101|0111|0a12bc01;RTW\nAdler 2;0102|0112|0a12bc02;RTW\n"


def lines(records):
    return "\n".join(map(json.dumps, records))


def test_divera_snapshots_show_a_late_status_but_not_a_missing_one():
    polls = [
        {
            "success": True,
            "data": [{"id": unit, "name": f"Adler {unit}", "fmsstatus": key, "fmsstatus_ts": time}],
        }
        for unit, key, time in [*KEYS, KEYS[-1], (2, 10, START + 5000)]
    ]
    items = {
        str(n): {"foreign_id": f"01{n}", "title": "B2", "date": START + 3600 * (n - 1), "vehicle": [n]}
        for n in (1, 2)
    }
    files = lines(polls), json.dumps({"data": {"items": items}})
    log = read(*files)
    assert (log.sources[0].layout, log.sources[0].duplicates, signals(log)[-1]) == ("divera", 1, "status 0")
    assert column(log, "mission")[0] == "fire"
    assert verdicts(*files, fleet=FLEET) == {"Adler 1": "met", "Adler 2": "violated"}
    missed = [poll for poll in polls if (poll["data"][0]["id"], poll["data"][0]["fmsstatus"]) != (2, 3)]
    assert verdicts(lines(missed), files[1], fleet=FLEET)["Adler 2"] == "unknown"


def test_alamos():
    def record(unit, key, offset):
        status = {
            "status": "Einsatz übernommen" if key == 3 else key,
            "address": f"9{unit}",
            "radioName": f"Adler {unit}",
        }
        alarm = {"externalId": f"01{unit}", "keyword": "KTP", "units": [{"address": f"9{unit}"}]}
        time = (
            f"2025-03-13T{7 + (offset + 5) // 3600:02}:{(offset + 5) // 60 % 60:02}:{(offset + 5) % 60:02}Z"
        )
        kind = "STATUS" if key else "ALARM"
        return {"type": kind, "timestamp": time, "authorization": "s3cret", "data": status if key else alarm}

    close = {"type": "CLOSE", "timestamp": "2025-03-13T10:00:00Z", "data": {"externalId": "012"}}
    log = assert_standard(lines([*(record(*step) for step in STEPS), close]), fleet=FLEET)
    assert (log.sources[0].layout, log.sources[0].set_aside) == ("alamos", 1)
    assert "s3cret" not in json.dumps(inspection(log))


def tetra(unit, code, time, **more):
    return {"type": "status", "statusCode": code, "srcSSI": f"010{unit}", "ts": f"/Date({time}000)/"} | more


def test_tetracontrol():
    records = [
        {"data": tetra(unit, f"{0x8002 + key:X}", time, srcName=f"Adler {unit}")} for unit, key, time in KEYS
    ]
    noise = [tetra(7, "E001", START), tetra(8, "8000", START), tetra(1, "", START, type="pos")]
    log = assert_standard(ALARMS, lines(records + noise), unit_type="RTW")
    assert (log.sources[1].layout, log.sources[1].set_aside) == ("tetracontrol", 3)
    assert set(column(log, "doubt")) == {None}


def test_tetracontrol_instructions_go_to_the_unit_addressed():
    request = tetra(1, "8007", START)
    answers = [
        tetra(9, "80F7", START + 1, destSSI="0101"),
        tetra(1, "80F7", START + 2),
        tetra(9, None, START + 3, type="sds", text="J", destSSI="0101"),
        tetra(1, "0", START + 4),
    ]
    log = read(lines([request, *answers]))
    assert signals(log) == ["status 5", *["instruction J"] * 3, "emergency on"]
    assert set(column(log, "unit")) == {"0101"}
    assert column(read(lines([request, tetra(9, "80F7", START + 1)])), "doubt") == ["row_set_aside"]


def test_feuersoftware_with_two_radios_in_a_vehicle():
    records = [
        {"RadioId": f"01{key - 3}{unit}", "Status": key, "StatusTimestamp": time} for unit, key, time in KEYS
    ]
    position = {"RadioId": "0101", "Status": None, "StatusTimestamp": START}
    log = assert_standard(ALARMS, json.dumps([*records, position]), fleet=FLEET)
    assert (log.sources[1].layout, log.sources[1].set_aside) == ("feuersoftware", 1)


def test_boswatch():
    text = "time;fms;status;direction\n" + "".join(
        f"{time};0A12BC0{unit};{key};0\n" for unit, key, time in KEYS
    )
    assert_standard(ALARMS, text, fleet=FLEET)
    log = read(text + f"{START + 5000};0A12BC02;6;1\n{START + 5001};0A12BC02;f;0\n")
    assert story(log)[-1].endswith("0A12BC02 instruction J")
    assert set(column(log, "radio")) == {"analog"}


def test_tetracontrol_codes_may_be_decimal():
    records = [tetra(unit, 32770 + key, time) for unit, key, time in KEYS]
    assert_standard(ALARMS, lines(records), fleet=FLEET)


def test_an_alarmed_address_that_never_sends_a_status_is_not_accused():
    alarm = {"externalId": "1", "units": [{"address": "radio"}, {"address": "pager"}]}
    records = [
        {"type": "ALARM", "timestamp": "2025-03-13T08:00:05Z", "data": alarm},
        {"type": "STATUS", "timestamp": "2025-03-13T08:02:05Z", "data": {"status": 3, "address": "radio"}},
    ]
    assert verdicts(lines(records), unit_type="RTW") == {"radio": "violated", "pager": "unknown"}


def fe2(kind, seconds, **data):
    return {"type": kind, "timestamp": datetime.fromtimestamp(START + seconds, UTC).isoformat(), "data": data}


def fe2_alarm(seconds, *vehicles, keyword="R1", units=("Wache",)):
    listed = [
        {
            "id": f"V{n}",
            "radioName": f"Adler {n}",
            "unitType": "RTW",
            "alarmedTime": at and (START + at) * 1000,
        }
        for n, at in vehicles
    ]
    addresses = [{"address": unit} for unit in units]
    return fe2("ALARM", seconds, externalId="1", keyword=keyword, units=addresses, vehicles=listed)


def alarms(log):
    return [line[3:-6] for line in story(log) if line.endswith("alarm")]


@pytest.mark.parametrize("short", [0, 10**6], ids=["polars", "python"])
def test_an_alamos_update_alarms_only_the_vehicle_that_it_adds(monkeypatch, short):
    monkeypatch.setattr(json_text, "SHORT", short)
    text = lines(
        [
            fe2_alarm(2, (1, 1)),
            fe2("STATUS", 30, status="3", address="91", radioName="Adler 1"),
            fe2_alarm(302, (1, 1), (2, 300), keyword="B2", units=("Wache", "91", "93")),
            fe2("STATUS", 361, status=3, radioName="Adler 2"),
            fe2("STATUS", 362, status=3, address="93"),
            fe2("STATUS", 900, status=97, address="91"),
        ]
    )
    log = read(text)
    assert alarms(log) == ["08:00:06 Adler 1", "08:05:05 Adler 2", "08:05:07 93"]
    assert verdicts(text, unit_type="RTW") == {"Adler 1": "met", "Adler 2": "violated", "93": "met"}
    assert (log.recordings["harburg"].repeats, set(column(log, "doubt"))) == (True, {None})


def test_without_alarmed_time_an_alamos_update_may_hide_a_repeated_alarm():
    log = read(lines([fe2_alarm(seconds, (1, None)) for seconds in (0, 90, 86400)]))
    assert (alarms(log), log.recordings["harburg"].repeats) == (["08:00:05 Adler 1"] * 2, False)
    assert len(alarms(read(lines([fe2_alarm(1, (1, 1)), fe2_alarm(90, (1, 90))])))) == 2


def test_everyday_headers_alone_make_no_stream():
    text = "timestamp,unit,type,status,address\n2025-03-13T08:00:05,Adler 1,RTW,3,Am Markt 1\n"
    assert read(text).sources[0].layout == "event_log"


def pull_all(vehicles, alarmed, title="R1"):
    fleet = {
        str(n): {
            "name": f"83/{n}",
            "shortname": "83",
            "fullname": "RTW",
            "fmsstatus_id": key,
            "fmsstatus_ts": START + at,
        }
        for n, key, at in vehicles
    }
    alarm = {"id": 5, "foreign_id": "", "title": title, "date": START, "vehicle": alarmed}
    return {"data": {"cluster": {"name": "Wache", "vehicle": fleet}, "alarm": {"items": {"5": alarm}}}}


def test_divera_in_its_wrappers():
    frame = {"payload": {"vehicle": {"id": 1, "fmsstatus_id": 4, "fmsstatus_ts": START + 500}}}
    text = lines([pull_all([(1, 2, -99)], [1]), pull_all([(1, 3, 61)], [1], "B2"), frame, {"success": False}])
    log = read(text)
    assert signals(log) == ["status 2", "alarm", "status 3", "status 4"]
    assert (column(log, "row"), verdicts(text)) == ([1, 1, 2, 3], {"83/1": "violated"})


def test_a_vehicle_that_divera_adds_to_an_alarm_is_not_late():
    text = lines([pull_all([(1, 3, 9), (2, 2, -99)], [1]), pull_all([(1, 3, 9), (2, 3, 600)], [1, 2])])
    assert verdicts(text) == {"83/1": "met"}


def test_polls_of_feuersoftware_prove_no_missing_status():
    polls = [
        {"VehicleId": 7, "RadioId": f"01{key - 3}2", "Status": key, "StatusTimestamp": START + seconds}
        for key, seconds in ((2, 0), (4, 4145), (4, 4145))
    ]
    polls[0]["RadioId"] = "0102"
    assert verdicts(ALARMS, lines(polls), fleet=FLEET)["Adler 2"] == "unknown"
    assert set(column(read(lines(polls)), "unit")) == {"0102"}


def test_assignments_of_feuersoftware_are_runs_however_often_they_were_polled():
    def assignment(unit, *keys):
        times = {f"Status{k}": START + at if k in keys else None for n, k, at in STEPS if n == unit and k}
        name = "Adler 1" if unit == 1 else None
        alerted = START + 3600 * (unit - 1)
        return {"OperationId": unit, "Name": name, "RadioId": f"010{unit}", "Alerted": alerted, **times}

    polls = [assignment(1), assignment(1, 3), assignment(1, 3, 4), assignment(2, 3, 4)]
    assert assert_standard(json.dumps(polls), fleet=FLEET).sources[0].duplicates == 2


def test_boswatch_3_appends_status_and_direction_to_the_id():
    records = [
        {"fms": f"0a12bc01{key}{way}", "status": key, "direction": way, "timestamp": START + n + 0.25}
        for n, (key, way) in enumerate(["50", "61"])
    ]
    log = read(lines([*records, {"ric": "1234567", "timestamp": START}]))
    assert (signals(log), set(column(log, "unit"))) == (["status 5", "instruction J"], {"0a12bc01"})
    assert set(column(log, "doubt")) == {None}


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"time": "time", "value": "status"},
        {"event": "directionText"},
        {"event": "tsi"},
        {"alarm": "time"},
    ],
    ids=["unit", "all", "event", "no direction", "a step"],
)
def test_a_chosen_column_keeps_the_direction(more):
    text = "time,fms,status,direction,directionText,description,tsi\n"
    text += f"{START},0a12bc01,5,0,FZG->LST,Adler 1,1\n{START + 9},0a12bc01,6,1,LST->FZG,Adler 1,0\n"
    log = read(text, columns={"unit": "description"} | more)
    assert [line[12:] for line in story(log)] == ["Adler 1 status 5", "Adler 1 instruction J"]
    assert log.sources[0].columns["unit"] == "description"
    assert ("column_not_for_stream" in [note.code for note in log.warnings]) == ("alarm" in more)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("packetTimestamp,fms_fms,fms_status,fms_direction", {}),
        ("Zeit,fms,status,direction", {}),
        ("Wann,fms,status,direction", {"time": "Wann"}),
    ],
    ids=["version 3's database", "a known name", "a chosen name"],
)
def test_boswatch_keeps_its_direction_whatever_the_time_is_called(header, columns):
    text = f"{header}\n2025-03-13 08:00:00,0a12bc0150,5,0\n2025-03-13 08:00:09,0a12bc0161,6,1\n"
    assert signals(read(text, columns=columns)) == ["status 5", "instruction J"]


def test_a_stream_that_was_logged_without_times_is_refused():
    error = refusal(lines([{"fms": "0a12bc01", "status": "5", "direction": "0"}] * 2))
    assert "recognised as “Time”" in str(error) and "alarm=" not in str(error)


def test_chosen_words_do_not_turn_a_tetra_status_around():
    records = [
        tetra(1, "8007", START, statusText="Sprechwunsch", destSSI="0109"),
        tetra(9, "80F7", START + 1, statusText="Bitte sprechen", destSSI="0101"),
    ]
    log = read(lines(records), columns={"value": "statusText"})
    assert [line[12:] for line in story(log)] == ["0101 status 5", "0101 instruction J"]


def test_alamos_passes_on_letters_and_the_emergency():
    records = [fe2("STATUS", n, status=word, address="91") for n, word in enumerate(("5", "J", "Notruf"))]
    assert signals(read(lines(records))) == ["status 5", "instruction J", "emergency on"]


def test_a_divera_alarm_counts_from_its_publication():
    def poll(**more):
        answer = pull_all([(1, 3, 630)], [1])
        answer["data"]["alarm"]["items"]["5"] |= more
        return answer

    assert verdicts(lines([poll(hidden=False, ts_publish=0)])) == {"83/1": "violated"}
    assert verdicts(lines([poll(ts_publish=START + 600)])) == {"83/1": "met"}
    assert verdicts(lines([poll(hidden=True), poll(hidden=False, date=START + 600)])) == {"83/1": "met"}
    assert verdicts(lines([poll(hidden=True), poll(hidden=False)])) == {}  # published at an unknown time


def test_assignments_within_the_operations_of_feuersoftware():
    def operation(unit, *keys):
        times = {f"Status{k}": START + at if k in keys else None for n, k, at in STEPS if n == unit and k}
        alerted = START + 3600 * (unit - 1)
        vehicle = {"Name": f"Adler {unit}", "RadioId": f"010{unit}", "Alerted": alerted, **times}
        return {"Number": f"01{unit}", "Start": alerted - 90, "Status": 1, "AssignedVehicles": [vehicle]}

    log = assert_standard(lines([operation(1), operation(1, 3, 4), operation(2, 3, 4)]), unit_type="RTW")
    assert set(column(log, "incident")) == {"011", "012"}


def test_a_chosen_sender_does_not_receive_the_instruction():
    records = [
        tetra(1, "8007", START, opta="Adler 1"),
        tetra(9, "80F7", START + 1, opta="LST", destSSI="0101"),
    ]
    assert column(read(lines(records), columns={"unit": "opta"}), "unit") == ["Adler 1"] * 2


@pytest.mark.parametrize(
    "record",
    [
        lambda kind, key: tetra(1, f"{0x8002 + key:X}", START + key, type=kind),
        lambda kind, key: fe2(kind, key, status=key, address="91"),
    ],
    ids=["tetracontrol", "alamos"],
)
def test_a_status_under_an_unknown_type_is_not_lost_in_silence(record):
    log = read(lines([record("status", 2), record("stat.", 3), record("status", 4)]))
    assert (signals(log), set(column(log, "doubt"))) == (["status 2", "status 4"], {"row_set_aside"})


def test_whole_numbers_with_a_point():
    text = f"time,fms,status,direction\n{START},68127141.0,5.0,0.0\n{START + 9},68127141.0,6.0,1.0\n"
    assert [line[12:] for line in story(read(text))] == ["68127141 status 5", "68127141 instruction J"]
