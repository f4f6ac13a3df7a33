import json

from funkaudit.checker.logs import inspection
from support.logs import assert_standard, column, read, signals, story, verdicts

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
