"""What a row says besides its events: who, in which incident, on what kind of mission."""

import re
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

import polars as pl

from ....kb.model import tr
from ..cells import ROUNDED_NUMBER, fold, listed, quoted
from ..coded import Coded, combined, repeated
from ..part import Inferred, with_flags
from ..settings.setup import Setup
from ..sheet import Reason, Sheet, Weight
from ..words.call_signs import names_several
from ..words.kinds import IGNORE, TEST_ALARM, Keyword
from ..words.regions import RowRegion
from .dittos import is_ditto

RADIOS = dict.fromkeys(map(fold, ("digital", "Digitalfunk", "TETRA", "TMO", "DMO", "numérique")), "digital")
RADIOS |= dict.fromkeys(
    map(fold, ("analog", "analogue", "Analogfunk", "analogique", "4m", "2m", "FMS")), "analog"
)
WITH_POINT = r"^\d+\.0$"  # whole numbers that went through a column of floats
HEADER_AGAIN = Reason(tr("it repeats the header"), Weight.NOISE)
DITTO_FOR_UNIT = Reason(
    tr("it has a ditto mark in place of its unit"), remedy=tr("Write the unit in every row.")
)
SEVERAL_UNITS = Reason(
    tr("it names several units in one cell"),
    remedy=tr("Give each unit a row. If this is the name of one unit, put it in a fleet list (--fleet)."),
)
AS_TEXT = tr("Export the column as text, without saving it from Excel.")
ROUNDED_INCIDENTS = tr("Excel has rounded {count} incident numbers, so they are not used. {as_text}")
NO_MISSION = tr("No mission is known for {words}. [keywords] in a mapping file (--mapping) can name one.")
UNKNOWN_FLAGS = tr(
    "The flags {others} are unknown and have no effect. `funkaudit coverage` lists the known ones."
)


class _Mission(NamedTuple):
    mission: str | None
    flags: tuple[str, ...]
    inferred: Inferred


def reject_repeated_headers(sheet: Sheet) -> None:
    header = sheet.source.columns.get("unit", "").partition(" (")[0]
    if header in sheet.words("unit").values:
        sheet.reject_where(sheet.words("unit").where(lambda unit: unit == header), HEADER_AGAIN)


def read_facts(sheet: Sheet, regions: Coded[RowRegion], setup: Setup) -> pl.DataFrame:
    """A row for each row of the sheet. Call this once the rows with unusable events have been rejected."""
    region = regions.map(lambda region: region.id)
    missions = _missions(sheet, region, setup)
    flags = combined(lambda own, found: with_flags("", *own, *found.flags), _flags(sheet, setup), missions)
    of_region = regions.map(lambda region: int(Inferred.REGION) if region.inferred else 0).series(pl.UInt8)
    types = sheet.words("unit_type").map(lambda word: word and (setup.kinds.unit_type(word) or word))
    columns = {
        "row": sheet.rows,
        "unit": _units(sheet, setup).enum(),
        "incident": _incidents(sheet),
        "unit_type": types.enum(),
        "mission": missions.map(lambda found: found.mission).enum(),
        "region": region.enum(),
        "radio": _radios(sheet).enum(),
        "flags": flags.enum(),
        "inferred": missions.map(lambda found: int(found.inferred)).series(pl.UInt8) | of_region,
    }
    return pl.DataFrame(columns)


def _units(sheet: Sheet, setup: Setup) -> Coded[str | None]:
    units = sheet.words("unit")
    known = set(units.values)

    @cache
    def damage(name: str | None) -> Reason | None:
        if not name:
            return None
        if is_ditto(name):
            return DITTO_FOR_UNIT
        if re.match(ROUNDED_NUMBER, name):
            return Reason(tr("Excel has rounded its unit to {name}", name=name), remedy=AS_TEXT)
        several = names_several(name, known, setup.kinds.unit_type) and not setup.vehicle(name)
        return SEVERAL_UNITS if several else None

    sheet.reject(units.map(damage).items())
    return units.map(lambda name: None if damage(name) else setup.unit(name))


def _incidents(sheet: Sheet) -> pl.Series:
    if "incident" not in sheet.cells:
        return repeated(None, len(sheet), pl.String)
    incidents = sheet.incidents()
    written = incidents.str.join()[0]  # a quick look at all of them spares most logs the patterns
    if written.endswith(".0") and incidents.str.contains(WITH_POINT).all():
        incidents = incidents.str.head(-2)
    if "E+" not in written:
        return incidents
    rounded = incidents.str.contains(ROUNDED_NUMBER)
    if not rounded.any():
        return incidents
    said = ROUNDED_INCIDENTS.format(count=rounded.sum(), as_text=AS_TEXT)
    header = sheet.source.columns.get("incident", "")
    sheet.note("rounded_incidents", said, rows=sheet.rows.filter(rounded), columns=[header])
    return incidents.set(rounded, None)


def _missions(sheet: Sheet, region: Coded[str | None], setup: Setup) -> Coded[_Mission]:
    def from_keyword(word: str, region: str | None) -> Keyword:
        known = setup.kinds.keyword(word, region or "")
        own = setup.mapping.keyword(word) or Keyword(flags=(IGNORE,) if word == IGNORE else ())
        return Keyword(own.mission or known.mission or setup.kinds.mission(word), own.flags + known.flags)

    def read(kind: str | None, keyword: str | None, region: str | None) -> _Mission:
        stated = setup.kinds.mission(kind) if kind else None
        words = (keyword, None if stated else kind)
        hints = [from_keyword(word, region) for word in words if word]
        hinted = next((hint.mission for hint in hints if hint.mission), None)
        # "Technische Hilfe" beside "TH1" is a category: the keyword is the more exact of the two.
        mission = stated if stated and (stated == kind or not hinted) else hinted
        flags = tuple(flag for hint in hints for flag in hint.flags)
        entry = setup.mapping.keyword(kind) if kind and kind != stated else None
        by_mission = any(setup.mapping.ignores_mission(name) for name in (stated, mission) if name)
        if by_mission or (entry and IGNORE in entry.flags):
            flags += (IGNORE,)
        inferred = Inferred(0) if mission == stated else Inferred.MISSION
        return _Mission(mission, flags, inferred | (Inferred.FLAGS if flags else Inferred(0)))

    missions = combined(read, sheet.words("mission"), sheet.words("keyword"), region)
    cells = sheet.words("mission").zip(sheet.words("keyword"))
    unexplained = missions.where(lambda found: not (found.mission or {IGNORE, TEST_ALARM} & {*found.flags}))
    if (unknown := cells.where(any) & unexplained & sheet.kept()).any():
        distinct = (cells.values[code] for code in cells.codes.filter(unknown).unique().sort())
        words = listed(dict.fromkeys(word for both in distinct for word in both if word))
        sheet.note("unknown_missions", NO_MISSION.format(words=words))
    return missions


def _flags(sheet: Sheet, setup: Setup) -> Coded[list[str]]:
    words = sheet.words("flags").map(lambda cell: re.findall(r"[^\s,;|]+", cell or ""))
    header = sheet.source.columns.get("flags")
    used = dict.fromkeys(word for cell in words.values for word in cell if word != header)
    if unknown := [word for word in used if not setup.kinds.flag(word)]:
        known = [flag.notation for flag in setup.kb.flags]
        slips = {word: reason for word in unknown if (reason := _misspelt_flag(word, known))}
        sheet.reject(words.map(lambda cell: next(filter(None, map(slips.get, cell)), None)).items())
        if others := listed(word for word in unknown if word not in slips):
            sheet.note("unknown_flags", UNKNOWN_FLAGS.format(others=others))
    return words.map(lambda cell: [flag for word in cell if (flag := setup.kinds.flag(word))])


def _misspelt_flag(word: str, known: list[str]) -> Reason | None:
    """Ignoring it would count the flag that was meant as false, and that may be a crew's excuse."""
    meant = "".join(get_close_matches(word.lower(), known, n=1, cutoff=0.85))
    text = tr("the flag {word} is unknown", word=quoted(word))
    return Reason(text, remedy=tr("Did you mean {meant}?", meant=meant)) if meant else None


def _radios(sheet: Sheet) -> Coded[str]:
    def fault(word: str | None) -> Reason | None:
        if not word or fold(word) in RADIOS:
            return None
        text = tr("the radio {word} is unknown", word=quoted(word))
        return Reason(text, remedy=tr("Use digital or analog."))

    words = sheet.words("radio")
    sheet.reject(words.map(fault).items())
    return words.map(radio_named)


def radio_named(word: str | None) -> str:
    return RADIOS.get(fold(word or ""), "digital")
