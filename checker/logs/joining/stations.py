"""Keeps apart units of the same name at different stations, or says that they may be mixed up."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

import polars as pl

from ....kb.model import tr
from ..cells import clean, fold, listed
from ..coded import Coded, combined
from ..containers.table import Table
from ..notes import note
from ..settings.setup import Setup
from ..sheet import Reason, Sheet
from ..times.spelling import has_clock
from ..words.call_signs import may_recur

HEADERS = re.compile(
    r"(?:rettungs|feuer|heimat|stamm)?wache(?:nname)?|standort|(?:home|unit)?station|caserne|cis"
    r"|(?:orts)?(?:feuer)?wehr|loschzug|loschgruppe|abteilung|organisation"
)
NO_STATION = Reason(tr("it names no station"), remedy=tr("Write the station in every row."))
SHARED = tr(
    "The units {units} stand beside several stations in {headers}, and each was read as one vehicle. If they "
    "are several, say so with --column station=HEADER. Otherwise leave the column out with --ignore-column HEADER."
)


def station_columns(table: Table, taken: Collection[int]) -> list[int]:
    """At most one. "Wache" may also head the times of returning."""
    named = (p for p, name in enumerate(table.headers) if p not in taken and HEADERS.fullmatch(fold(name)))
    return [p for p in named if (cells := table.sample_of(p)) and not any(map(has_clock, cells))][:1]


def name_by_station(sheet: Sheet) -> None:
    """A row without its station would pass for another unit's, and be missed in its own."""
    units, stations = sheet.words("unit"), sheet.words("station")
    placed = {unit for unit, station in units.zip(stations).values if unit and station}
    sheet.reject_where(units.where(placed.__contains__) & ~stations.where(bool), NO_STATION)
    names = combined(lambda unit, station: f"{station} {unit}" if unit and station else unit, units, stations)
    sheet.replace_cells("unit", names.series(pl.String))


def shared_names(sheets: Sequence[Sheet], setup: Setup) -> list[str]:
    """The units that may be several. A note names them, but not the stations, whose column is not read."""
    homes = defaultdict(set)
    for sheet in sheets:
        for cells in sheet.stations.values():
            for name, station in sheet.words("unit").zip(Coded.of(cells).map(clean)).values:
                if name and station and may_recur(name, setup.kinds.unit_type):
                    homes[setup.unit(name) or name].add(fold(station))
    shared = [unit for unit, stations in homes.items() if len(stations) > 1]
    if shared:
        headers = dict.fromkeys(header for sheet in sheets for header in sheet.stations)
        said = SHARED.format(units=listed(shared, 5), headers=listed(headers))
        setup.notes.append(note("shared_names", said, partial=True, columns=headers))
    return shared
