"""Decides the region of each row."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....kb.errors import InputError
from ....kb.model import Region, tr
from ..cells import fold, quoted
from ..coded import Coded, combined
from ..settings.setup import Setup
from ..sheet import Reason, Sheet
from .signals import NAMES_A_GROUP

GUESSED = tr(
    "Rows without a region are taken to be from {guess}, as other rows, call signs or talkgroups show. "
    "--region overrides this."
)
UNUSED = tr("The column {header} names no region that we know, so --region holds for all rows.")


class RowRegion(NamedTuple):
    id: str | None  # None only in unusable rows
    inferred: bool


def read_regions(sheets: Sequence[Sheet], setup: Setup) -> list[Coded[RowRegion]]:
    stated = [_stated(sheet, setup) for sheet in sheets]
    regions, name_it = [], tr("Name it with --region: {known}.", known=", ".join(setup.kb.regions))
    for sheet, column in zip(sheets, stated, strict=True):
        open_rows = [] if all(column.values) else column.zip(sheet.words("unit")).items()
        waiting = [i for i, (region, unit) in open_rows if unit and not region and i not in sheet.rejected]
        guess = _infer(sheets, stated, setup) if waiting else None
        if guess:
            sheet.note("region_inferred", GUESSED.format(guess=guess))
        elif waiting and not any(column.values):
            cause = tr("The log does not show its region.")
            raise InputError(cause, name_it, file=sheet.source.name, field="region")
        else:
            reason = Reason(tr("it has no region"), remedy=name_it)
            sheet.reject((index, reason) for index in waiting)
        regions.append(column.map(lambda region, guess=guess: RowRegion(region or guess, not region)))  # type: ignore[misc]
    return regions


def _stated(sheet: Sheet, setup: Setup) -> Coded[str | None]:
    words = sheet.words("region")
    ids = {word: setup.kinds.region(word) for word in words.values if word}
    if ids and setup.region and not any(ids.values()) and "region" not in setup.columns:
        sheet.note("region_column_unused", UNUSED.format(header=quoted(sheet.source.columns["region"])))
    elif unknown := {word: _unknown(word, setup) for word, region in ids.items() if not region}:
        sheet.reject(words.map(lambda word: unknown.get(word or "")).items())
    regions = words.map(lambda word: ids.get(word or "") or setup.region)
    if all(regions.values) or not setup.fleet.by_name:
        return regions
    return combined(lambda region, unit: region or _home(unit, setup), regions, sheet.words("unit"))


def _home(unit: str | None, setup: Setup) -> str | None:
    vehicle = setup.vehicle(unit)
    return vehicle.region if vehicle and vehicle.region in setup.kb.regions else None


def _infer(sheets: Sequence[Sheet], stated: Sequence[Coded[str | None]], setup: Setup) -> str | None:
    """The one region that all evidence points to. One visitor from a region does not make the log theirs."""
    written = (unit for sheet in sheets for unit in sheet.words("unit").values if unit)
    units = {setup.call_signs.get(unit, unit) for unit in written}
    homes = [home for unit in units if (home := setup.kinds.region_of_call_sign(unit))]
    named = {region for column in stated for region in column.values if region}
    by_talkgroup = set()
    for sheet in sheets:
        for event, group in sheet.words("event").zip(sheet.words("value")).values:
            if group and (event or "").lower() in NAMES_A_GROUP:
                owners = [region.id for region in setup.kb.regions.values() if _has_group(region, group)]
                by_talkgroup |= set(owners if len(owners) == 1 else ())
    candidates = named | by_talkgroup | set(homes)
    convincing = named or by_talkgroup or 2 * len(homes) > len(units)
    return candidates.pop() if len(candidates) == 1 and convincing else None


def _has_group(region: Region, name: str) -> bool:
    return any(
        fold(name) in map(fold, group.names) or (group.pattern and re.fullmatch(group.pattern, name))
        for group in region.talkgroups
    )


def _unknown(word: str, setup: Setup) -> Reason:
    return Reason(tr("the region {word} is unknown", word=quoted(word)), remedy=setup.kb.choice_of_regions())
