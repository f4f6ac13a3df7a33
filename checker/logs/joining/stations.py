"""Finds each unit's station, and keeps apart units of one name, or says that they may be mixed up."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from ....kb.model import tr
from ..cells import clean, fold, listed
from ..coded import Coded, combined, repeated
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
STATION_FIELDS = ("home_station", "station")
NO_STATION = Reason(tr("it names no station"), remedy=tr("Write the station in every row."))
SHARED = tr(
    "The units {units} stand beside several stations in {headers}, and each was read as one vehicle. If they "
    "are several, say so with --column station=HEADER. Otherwise leave the column out with --ignore-column HEADER."
)


class StationCells(NamedTuple):
    rows: pl.Series
    units: Coded[str | None]  # a nested record is one row, whatever the number of its units
    names: Coded[str | None]
    chosen: bool  # by the user, and so ahead of the fleet list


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
    """The units that may be several. A note names them, but not the cells, which may be no stations at all."""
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


def station_cells(sheet: Sheet) -> StationCells | None:
    """A recognised column with more values than there are units rather says where they were."""
    units = sheet.words("unit")
    if field := next((field for field in STATION_FIELDS if field in sheet.cells), None):
        return StationCells(sheet.rows, units, sheet.words(field), chosen=True)
    for header, cells in sheet.stations.items():
        names = Coded.of(cells).map(clean)
        if len({name.casefold() for name in names.values if name}) <= len(units.values):
            source = sheet.source
            ignored = tuple(other for other in source.ignored_columns if other != header)
            columns = {**source.columns, "home_station": header}
            sheet.source = replace(source, columns=columns, ignored_columns=ignored)
            return StationCells(sheet.rows, units, names, chosen=False)
    return None


def with_stations(events: pl.DataFrame, files: Sequence[StationCells | None], setup: Setup) -> pl.DataFrame:
    """A row that names no station has the one that its unit had last, or else has next."""
    if not any(files) and not setup.fleet.by_name:
        return events.hstack([repeated(None, len(events), pl.Enum([])).alias("station")])
    spellings: dict[str, str] = {}

    def spelled(name: str | None) -> str | None:
        return spellings.setdefault(name.casefold(), name) if name else None

    def of_columns(chosen: bool) -> pl.Series:
        tables = [
            pl.select(
                source=pl.lit(source, pl.UInt16),
                row=file.rows.cast(pl.UInt32),
                unit=file.units.map(lambda name: name and (setup.unit(name) or name)).series(pl.String),
                station=file.names.map(spelled).series(pl.String),
            ).unique(("row", "unit"), keep="first")
            for source, file in enumerate(files)
            if file and file.chosen == chosen
        ]
        if not tables:
            return repeated(None, len(events), pl.String)
        rows = events.select("source", "row", pl.col("unit").cast(pl.String))
        named = rows.join(pl.concat(tables), on=rows.columns, how="left", maintain_order="left")
        return named.select(pl.col("station").forward_fill().backward_fill().over("unit")).to_series()

    vehicles = Coded.of(events["unit"]).map(setup.fleet.find)
    listed_as = vehicles.map(lambda vehicle: spelled(vehicle.station if vehicle else None)).series(pl.String)
    stations = of_columns(chosen=True).fill_null(listed_as).fill_null(of_columns(chosen=False))
    return events.with_columns(station=stations.cast(pl.Enum(sorted(stations.drop_nulls().unique()))))
