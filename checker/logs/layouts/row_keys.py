"""Finds the keys that hold for each row of a file."""

from ..cells import fold
from ..coded import Coded
from ..settings.setup import Setup
from ..sheet import Sheet
from ..words.keys import Keys
from .facts import RADIOS


def keys_of_regions(regions: Coded[tuple[str | None, bool]], setup: Setup) -> Coded[Keys]:
    keys = {region: Keys(setup.kb, region) for region, _ in regions.values}
    return regions.map(lambda pair: keys[pair[0]])


def keys_of_rows(sheet: Sheet, regions: Coded[tuple[str | None, bool]], setup: Setup) -> Coded[Keys]:
    """By radio, unit type and mission too, as far as the rows, the fleet list and the options state them."""

    def unit_type(cells: tuple[str | None, str | None]) -> str | None:
        vehicle = setup.vehicle(cells[0])
        stated = cells[1] and setup.kinds.unit_type(cells[1])
        return stated or (vehicle and vehicle.unit_type) or setup.unit_type

    radios = sheet.words("radio").map(lambda word: RADIOS.get(fold(word or ""), "digital"))
    types = sheet.words("unit").zip(sheet.words("unit_type")).map(unit_type).merged()
    missions = sheet.words("mission").map(lambda w: (w and setup.kinds.mission(w)) or setup.mission).merged()
    rows = regions.zip(radios).zip(types.zip(missions))
    return rows.map(lambda row: Keys(setup.kb, row[0][0][0], row[0][1], *row[1]))
