"""The fleet list: each unit's call sign, other names, radios, type, station and region."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ....kb.errors import InputError
from ....kb.model import Text, tr
from ..cells import clean, fold, listed, quoted, ungarbled
from ..containers import open_tables
from ..containers.table import Row
from ..files import read_file
from ..options import LogFile
from ..words.kinds import Kinds
from .spellings import loose_key, matching_key

HEADERS = {
    "unit": "unit, call sign, Funkrufname, Rufname, indicatif, Einsatzmittel, Fahrzeug, Einheit, name",
    "aliases": "aliases, alias, Aliase, Aliasse, andere Namen, frühere Namen, alter Rufname, Kurzname, OPTA",
    "radio_ids": "radio ids, radio id, radios, ISSI, ISSIs, Funkkennung, Funkkennungen, Kennung, FMS, "
    "FMS-Kennung",
    "unit_type": "unit type, type, Typ, Fahrzeugtyp, Fahrzeugart, Einsatzmittel-Typ",
    "station": "station, Wache, Standort, caserne, CIS",
    "region": "region, Leitstelle",
}
FIELDS = {fold(name): key for key, names in HEADERS.items() for name in names.split(", ")}


class Vehicle(NamedTuple):
    call_sign: str
    unit_type: str | None  # a notation, or the list's own word
    station: str | None
    region: str | None  # an id, or the list's own word for a centre that we do not know


@dataclass(frozen=True)
class Fleet:
    by_name: dict[str, Vehicle] = field(default_factory=dict)

    def find(self, name: str | None) -> Vehicle | None:
        if not name or not self.by_name:
            return None
        return self.lists(name) or self._loosely.get(matching_key(name, self._loosely))

    def lists(self, name: str) -> Vehicle | None:
        """Under this very spelling."""
        return self.by_name.get(name_key(name)) or self.by_name.get(_number_key(name))

    @cached_property
    def _loosely(self) -> dict[str, Vehicle]:
        return _unambiguous(self.by_name, loose_key)


def name_key(name: str) -> str:
    return ungarbled(name).casefold()


def _number_key(name: str) -> str:
    """Excel drops the leading zeros of a radio id, in the list or in the log."""
    digits = name.removesuffix(".0")
    return f"#{digits.lstrip('0')}" if digits.isdigit() else ""


def read_fleet(file: LogFile, kinds: Kinds) -> Fleet:
    content = read_file(file)

    def refusal(cause: Text, remedy: Text, row: int | None = None) -> InputError:
        return InputError(cause, remedy, file=content.name, row=row, field="fleet")

    table = open_tables(content, _score, sheet=None, encoding=None)[0]
    keys = {p: FIELDS[name] for p, header in enumerate(table.headers) if (name := _folded(header)) in FIELDS}
    if "unit" not in keys.values():
        remedy = tr("Use the headers {headers}.", headers=", ".join(HEADERS))
        raise refusal(tr("The fleet list has no column of call signs."), remedy)
    body = table.load(list(keys), ())
    for index, reason in body.broken.items():
        cause = tr("The row cannot be used: {why}.", why=reason)
        raise refusal(cause, tr("Separate several names with |."), body.rows[index])
    by_name: dict[str, Vehicle] = {}
    for row, *cells in zip(body.rows, *body.columns, strict=True):
        words = [(key, word) for key, cell in zip(keys.values(), cells, strict=True) if (word := clean(cell))]
        if (entry := _entry(words, kinds)) is None:
            continue
        vehicle, names = entry
        for name in names:
            other = by_name.setdefault(name_key(name), vehicle)
            if other != vehicle:
                both = listed((other.call_sign, vehicle.call_sign))
                cause = tr("{name} stands for two different entries ({both}).", name=quoted(name), both=both)
                raise refusal(cause, tr("Keep it in one of them."), row)
    if not by_name:
        raise refusal(tr("The fleet list names no unit."), tr("Give each unit a row."))
    return Fleet(by_name | _unambiguous(by_name, _number_key))


def _folded(header: str) -> str:
    return fold(header).rstrip("0123456789")  # ISSI 1, ISSI 2


def _score(row: Row) -> int:
    return len({FIELDS.get(_folded(cell)) for cell in row if cell} - {None})


def _entry(words: list[tuple[str, str]], kinds: Kinds) -> tuple[Vehicle, list[str]] | None:
    first = dict(reversed(words))
    if "unit" not in first or _folded(first["unit"]) == first["unit"].lower() in FIELDS:
        return None
    unit_type, region = first.get("unit_type"), first.get("region")
    vehicle = Vehicle(
        first["unit"],
        unit_type and (kinds.unit_type(unit_type) or unit_type),
        first.get("station"),
        region and (kinds.region(region) or region),
    )
    separators = {"aliases": r"[|;,]", "radio_ids": r"[|;, ]"}
    others = (name for key, word in words if key in separators for name in re.split(separators[key], word))
    return vehicle, [vehicle.call_sign, *filter(None, map(str.strip, others))]


def _unambiguous(by_name: dict[str, Vehicle], key_of: Callable[[str], str]) -> dict[str, Vehicle]:
    owners: dict[str, set[Vehicle]] = {}
    for name, vehicle in by_name.items():
        owners.setdefault(key_of(name), set()).add(vehicle)
    return {key: vehicles.pop() for key, vehicles in owners.items() if key and len(vehicles) == 1}
