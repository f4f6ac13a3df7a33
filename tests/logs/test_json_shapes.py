"""JSON that is no flat list of records, and JSON Lines through both of its readers."""

import json

import pytest

from funkaudit.checker.logs.containers import json_text
from support.logs import EVENT_LOG, VERDICTS, assert_standard, column, notes, read, refusal, verdicts

RUNS = [
    (
        f"01{6 + n}",
        f"Adler {n}",
        *(f"2025-03-13T0{7 + n}:{clock}" for clock in ("00:05", f"01:0{4 + n}", "09:10")),
    )
    for n in (1, 2)
]
HEADER, *ROWS = (line.split(",") for line in EVENT_LOG.splitlines())
EVENTS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]


def each(shape):
    return [shape(*run) for run in RUNS]


def with_units(number, unit, alarm, s3, s4):
    return {
        "Einsatznummer": number,
        "Typ": "Notfall",
        "Status": "abgeschlossen",
        "Alarm": alarm,
        "Patienten": [{"Name": "Erika Beispiel"}],
        "Wachen": [{"Name": "Wache 1"}],
        "Fahrzeuge": [{"Name": unit, "Typ": "RTW", "S3": s3, "S4": s4}],
    }


def with_statuses(number, unit, alarm, s3, s4):
    statuses = [{"time": s3, "code": 3, "name": "Übernahme"}, {"time": s4, "code": 4, "name": "Ankunft"}]
    units = [{"id": unit, "type": "RTW", "alarm": alarm, "statuses": statuses}]
    return {"id": number, "time": "2025-03-13T07:00:00", "units": units}


def with_two_lists(number, unit, alarm, s3, s4):
    statuses = [{"unit": unit, "time": time, "status": key} for key, time in ((3, s3), (4, s4))]
    return {"incident": number, "alarms": [{"unit": unit, "type": "RTW", "alarm": alarm}], "log": statuses}


def with_one_alarm(number, unit, alarm, s3, s4):
    statuses = [
        {"unit": unit, "type": "RTW", "time": time, "status": key} for key, time in ((3, s3), (4, s4))
    ]
    return {"incident": number, "alarm": alarm, "log": statuses}


def with_history(number, unit, alarm, s3, s4):
    history = [{"time": time, "status": key} for key, time in (("Alarm", alarm), (3, s3), (4, s4))]
    return {"incident": number, "unit": unit, "type": "RTW", **history[-1], "history": history}


def with_call_signs(number, unit, alarm, s3, s4):
    return {
        "incident": number,
        "units": {unit: {"type": "RTW", "times": {"alarm": alarm, "s3": s3, "s4": s4}}},
    }


def with_keys(number, unit, alarm, s3, s4):
    return {"incident": number, "unit": unit, "type": "RTW", "alarm": alarm, "status": {"3": s3, "4": s4}}


def with_pairs(number, unit, alarm, s3, s4):
    return {"incident": number, "unit": unit, "type": "RTW", "alarm": alarm, "statuses": [[3, s3], [s4, "4"]]}


def with_a_vehicle(number, unit, alarm, s3, s4):
    run = {"vehicle": {"callsign": unit, "type": "RTW"}, "alarm": alarm, "s3": s3, "s4": s4}
    return {"incident": {"number": number}, "units": [run]}


def with_a_list_for_each_unit(number, unit, alarm, s3, s4):
    steps = (("Alarm", alarm), (3, s3), (4, s4))
    return {"incident": number, "units": {unit: [{"time": t, "status": k, "type": "RTW"} for k, t in steps]}}


def lines(records):
    return "\n".join(map(json.dumps, records))


FIRST, SECOND = each(with_units)
SHAPES = {
    "an object for a list of one": json.dumps([FIRST, SECOND | {"Fahrzeuge": SECOND["Fahrzeuge"][0]}]),
    "no units at first": json.dumps([{"Einsatznummer": "1", "Fahrzeuge": []}] * 150 + [FIRST, SECOND]),
    "a list for each day": json.dumps({f"Tag {n}": [EVENTS[max(n - 60, 0)]] for n in range(66)}),
    "a list for each unit": json.dumps(each(with_a_list_for_each_unit)),
    "pairs": json.dumps(each(with_pairs)),
    "a vehicle object": json.dumps(each(with_a_vehicle)),
    "units": json.dumps(each(with_units)),
    "units, in lines": lines(each(with_units)),
    "statuses in units": json.dumps({"exported": "2025-04-01T03:00:00", "incidents": each(with_statuses)}),
    "two lists": json.dumps(each(with_two_lists)),
    "an alarm beside the statuses": json.dumps(each(with_one_alarm)),
    "a history": json.dumps({"data": {"items": each(with_history)}}),
    "units under their call signs": json.dumps(each(with_call_signs)),
    "times under their keys": json.dumps(each(with_keys)),
    "records under their ids": json.dumps({f"E-{n}": record for n, record in enumerate(each(with_keys))}),
    "pages": lines([{"type": "page", "events": EVENTS[:3]}, {"type": "page", "events": EVENTS[3:]}]),
    "remarks with times": json.dumps([e | {"remarks": [{"time": RUNS[0][2], "text": "x"}]} for e in EVENTS]),
    "rows": json.dumps([HEADER, *ROWS]),
    "columns and rows": json.dumps({"columns": HEADER, "data": ROWS}),
    "a list for each column": json.dumps({key: [event[key] for event in EVENTS] for key in HEADER}),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_log(shape):
    log = assert_standard(SHAPES[shape])
    assert (set(column(log, "incident")), set(column(log, "unit_type"))) == ({"017", "018"}, {"RTW"})
    assert not log.set_aside and not any(note.partial for note in log.warnings)


def test_a_single_incident_passes_its_fields_on():
    incident = with_units(*RUNS[0])
    incident["Fahrzeuge"].append({"Name": "Adler 2", "Typ": "RTW", "S3": "2025-03-13T08:01:06"})
    assert verdicts(json.dumps(incident)) == VERDICTS


def test_a_list_of_call_signs_alarms_each():
    alarms = json.dumps([{"Alarm": RUNS[0][2], "Einsatzmittel": ["Adler 1", "Adler 2"]}])
    assert column(read(alarms), "unit") == ["Adler 1", "Adler 2"]


def test_what_the_nesting_leaves_out_is_said():
    flat = {"Einsatznummer": "019", "Name": "Adler 3", "S3": RUNS[0][3]}
    log = assert_standard(json.dumps([*each(with_units), flat, with_units(*RUNS[0]) | {"Fahrzeuge": []}]))
    assert [note.code for note in log.warnings if note.partial] == ["records_without_list"]
    assert "'Fahrzeuge', not read: 1" in notes(log)
    both = json.dumps([event | {"before": [{"zeit": RUNS[0][2], "wert": 2}]} for event in EVENTS])
    assert [note.code for note in assert_standard(both).warnings if note.partial] == ["other_lists"]
    assert set(column(read(both, sheet="before"), "value")) == {"2"}


def test_lists_beyond_those_searched_are_not_lost_in_silence():
    log = assert_standard(json.dumps({"Wache " + "I" * n: EVENTS for n in range(60)}))
    assert "other_lists" in [note.code for note in log.warnings if note.partial]


def test_unknown_keys_are_shown_from_the_list_with_the_times():
    entries = [{"wer": e["unit"], "was": e["value"] or "Alarm", "wann": e["time"]} for e in EVENTS]
    text = json.dumps({"zonen": [{"name": "Nord", "type": "a"}], "verlauf": entries})
    assert "'wer', 'was', 'wann'" in str(refusal(text))
    assert_standard(text, columns={"unit": "wer", "value": "was", "time": "wann"}, unit_type="RTW")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n".join(map(str, EVENTS)), "double quotes"),
        ("\n".join(f"leitstelle/status {json.dumps(event)}" for event in EVENTS), "text before its JSON"),
        (f"HTTP/1.1 200 OK\r\n\r\n{json.dumps(EVENTS, indent=1)}", "text above the JSON"),
        (f"// Export\n{json.dumps(EVENTS)}", "text above the JSON"),
        ("-- Dump\nINSERT INTO `fms` VALUES (1,'2025-03-13 08:00:05');", "SQL"),
    ],
    ids=range(5),
)
def test_text_that_is_no_table_is_refused_as_what_it_is(text, cause):
    assert cause in str(refusal(text))


ODD_LINES = {
    "none": [],
    "blank and torn": ["", '{"time": "2025-03', "[1]"],
    "a comma too many": [json.dumps(EVENTS[0])[:-1] + ",}"],
    "numbers": [json.dumps(EVENTS[1] | {"value": 7.0, "incident": 10**20, "time": 1741849999.5})],
    "half a character": [json.dumps(EVENTS[1] | {"unit": "Möwe \ud83d"})],
    "a late key": [json.dumps(EVENTS[1] | {"value": "8", "radio": "analog"})],
    "another type": [json.dumps(EVENTS[1] | {"value": "1", "flags": "foreign", "gerät": 5})],
}


@pytest.mark.parametrize("odd", ODD_LINES)
def test_polars_reads_json_lines_as_python_does(monkeypatch, odd):
    more = {"flags": ["hazard"], "gerät": {"id": 1, "crew": [{"a": 'b"'}]}}
    regular = [json.dumps(event | more) for event in EVENTS]
    text = "\r\n".join(['03-13", "unit": "x"}', *regular * 100, *ODD_LINES[odd], *regular[:1] * 3])
    slow = read(text)
    monkeypatch.setattr(json_text, "SHORT", 0)
    monkeypatch.setattr(json_text, "table_of_records", only_a_sample(json_text.table_of_records))
    quick = read(text)
    assert quick.events.rows() == slow.events.rows()
    assert (quick.sources, quick.set_aside) == (slow.sources, slow.set_aside)


def only_a_sample(table_of_records):
    def guarded(name, kind, records):
        assert len(list(records())) <= 100
        return table_of_records(name, kind, records)

    return guarded
