"""Finds the keys that hold for each row of a file."""

from functools import partial

from ..coded import Coded, combined
from ..settings.setup import Setup
from ..sheet import Sheet
from ..words.keys import Keys
from ..words.regions import RowRegion
from .facts import radio_named


def keys_of_regions(regions: Coded[RowRegion], setup: Setup) -> Coded[Keys]:
    return regions.map(lambda region: region.id).merged().map(partial(Keys, setup.kb))


def keys_of_rows(sheet: Sheet, regions: Coded[RowRegion], setup: Setup) -> Coded[Keys]:
    """By radio, unit type and mission too, as far as the rows, the fleet list and the options state them."""

    def unit_type(unit: str | None, word: str | None) -> str | None:
        vehicle = setup.vehicle(unit)
        stated = word and setup.kinds.unit_type(word)
        return stated or (vehicle and vehicle.unit_type) or setup.unit_type

    radios = sheet.words("radio").map(radio_named)
    types = combined(unit_type, sheet.words("unit"), sheet.words("unit_type")).merged()
    missions = sheet.words("mission").map(lambda w: (w and setup.kinds.mission(w)) or setup.mission).merged()
    return combined(partial(Keys, setup.kb), regions.map(lambda region: region.id), radios, types, missions)
