"""The records of each system, as its maker or its users describe them."""

import re
from collections.abc import Iterator

from ....kb.model import Text
from ..containers.records import as_text
from ..log import Recording
from ..sheet import Reason, Weight
from ..words import codes
from .stream import Entry, Record, Stream

NO_VEHICLES = Reason(
    Text("it is an alarm without vehicles", "sie ist ein Alarm ohne Fahrzeuge"), Weight.EXPECTED
)
NO_DIRECTION = Reason(Text("its direction is neither 0 nor 1", "ihre Richtung ist weder 0 noch 1"))
NO_ADDRESSEE = Reason(
    Text("it is an instruction to an unknown unit", "sie ist eine Anweisung an eine unbekannte Einheit")
)


def _alarms(
    time: str | None, units: list[str | None], incident: str | None, keyword: str | None
) -> list[Entry]:
    entries = [Entry(time, unit, event="alarm", incident=incident, keyword=keyword) for unit in units if unit]
    return entries or [Entry(reason=NO_VEHICLES)]


def _divera(record: Record) -> Iterator[Entry]:
    if "vehicle" in record:
        units = [as_text(vehicle) for vehicle in record.list("vehicle")]
        yield from _alarms(record.text("date"), units, record.text("foreign_id", "id"), record.text("title"))
    elif (status := record.text("fmsstatus")) and record.text("fmsstatus_ts") != "0":  # 0: never sent one
        key = "0" if status == "10" else status
        yield Entry(
            record.text("fmsstatus_ts"), record.text("id", "name"), record.text("name"), "status", key
        )


def _alamos(record: Record) -> Iterator[Entry]:
    kind, time = (record.text("type") or "").upper(), record.text("timestamp")
    if kind == "ALARM":
        units = [
            as_text(unit.get("address") if isinstance(unit, dict) else unit) for unit in record.list("units")
        ]
        yield from _alarms(time, units, record.text("externalid"), record.text("keyword"))
    elif kind == "STATUS":
        yield Entry(
            time,
            record.text("address", "radioname"),
            record.text("radioname"),
            "status",
            record.text("status"),
        )


def _tetracontrol(record: Record) -> Iterator[Entry]:
    kind = (record.text("type") or "status").lower()
    entry = Entry(record.text("ts"), record.text("srcssi", "srcname"), record.text("srcname"), "status")
    code = record.text("statuscode")
    if code and not re.fullmatch(r"\d{5}", code):  # five digits are too many for hex, so they are decimal
        code = f"0x{code.lower().removeprefix('0x')}"
    value = code or record.text("status") or ""
    if kind == "sds" and re.fullmatch(r"J|(?i:sprechaufforderung\W*)", record.text("text") or ""):
        value = "J"
    elif kind != "status":
        return
    if re.fullmatch("0x0+", value):
        yield entry._replace(event="emergency", value="on")
    elif value.isalpha() or codes.TETRA.get(codes.tetra_code(value) or 0, ("",))[0] == "instruction":
        entry = entry._replace(event="instruction", value=value)
        addressee = record.text("destssi", "destname")
        yield (
            entry._replace(unit=addressee, name=record.text("destname"))
            if addressee
            else entry._replace(reason=NO_ADDRESSEE)
        )
    else:
        yield entry._replace(value=value)


def _addressees(entries: list[Entry]) -> list[Entry]:
    """An instruction that names only one radio is for that radio, if it also sends keys."""
    vehicles = {entry.unit for entry in entries if entry.event == "status"}
    return [
        entry
        if entry.reason != NO_ADDRESSEE
        else entry._replace(reason=None)
        if entry.unit in vehicles
        else entry._replace(unit=None)
        for entry in entries
    ]


def _feuersoftware(record: Record) -> Iterator[Entry]:
    if status := record.text("status"):  # else a position
        yield Entry(record.text("statustimestamp"), record.text("radioid"), event="status", value=status)


def _boswatch(record: Record) -> Iterator[Entry]:
    entry = Entry(record.text("time"), record.text("fms"), radio="analog", date=record.text("date"))
    digit, direction = (record.text("status") or "").lower(), record.text("direction")
    if not re.fullmatch("[0-9a-f]", digit):
        yield entry._replace(event="status", value=f"{digit} ?" if digit else None)
    elif direction not in ("0", "1"):
        yield entry._replace(reason=NO_DIRECTION)
    elif direction == "0" and digit.isdigit():
        yield entry._replace(event="status", value=digit)
    elif direction == "1" and digit in codes.ANALOGUE_INSTRUCTIONS:
        yield entry._replace(event="instruction", value=codes.ANALOGUE_INSTRUCTIONS[digit])


def _keys(*signatures: str) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(signature.split()) for signature in signatures)


def _fields(**keys: str) -> dict[str, tuple[str, ...]]:
    return {field: tuple(names.split()) for field, names in keys.items()}


def _may_hold(channels: str, lacks: str = "", repeats: bool = True) -> Recording:
    missing = frozenset(tuple(signal.partition("=")[::2]) for signal in lacks.split())
    return Recording(
        frozenset(channels.split()), frozenset((e, v) for e, v in missing), repeats, assumed=True
    )


STREAMS = (
    Stream(
        "divera",
        _keys("fmsstatus fmsstatus_ts", "foreign_id date vehicle"),
        _fields(
            time="fmsstatus_ts date",
            unit="name id vehicle",
            value="fmsstatus",
            incident="foreign_id",
            keyword="title",
        ),
        _divera,
        _may_hold("alarm status call_request", repeats=False),
        doubt="snapshots",
    ),
    Stream(
        "alamos",
        _keys(
            "type timestamp status address", "type timestamp status radioname", "type timestamp externalid"
        ),
        _fields(
            time="timestamp",
            unit="radioname address units",
            event="type",
            value="status",
            incident="externalid",
            keyword="keyword",
        ),
        _alamos,
        _may_hold("alarm status call_request instruction"),
    ),
    Stream(
        "tetracontrol",
        _keys("srcssi ts", "srcname ts"),
        _fields(
            time="ts", unit="srcname srcssi destname destssi", event="type", value="statuscode status text"
        ),
        _tetracontrol,
        _may_hold("status call_request instruction"),
        review=_addressees,
    ),
    Stream(
        "feuersoftware",
        _keys("radioid status statustimestamp"),
        _fields(time="statustimestamp", unit="radioid", value="status"),
        _feuersoftware,
        _may_hold("status call_request", lacks="status=9 status=0"),
    ),
    Stream(
        "boswatch",
        _keys("time fms status direction"),
        _fields(time="time date", unit="fms", event="direction", value="status"),
        _boswatch,
        _may_hold("status call_request instruction"),
    ),
)
