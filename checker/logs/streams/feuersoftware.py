"""Feuersoftware Connect answers with a vehicle's present status, or with an operation's assignments."""

import polars as pl

from ..cells import clean_all
from ..containers.table import Columns, Table
from .stream import Stream, because, may_hold, plain_key, roles, signatures

# The keys of an assignment. Within its operation it has no OperationId, but inherits the operation's number.
NAMES = ("name", "assignedvehicle.name")
OPERATIONS = ("operationid", "number", "record.number")
OWN_KEYS = ("operationid", "vehicleid", "radioid")


def _read(records: pl.DataFrame) -> pl.DataFrame:
    first_radio = pl.col("id").drop_nulls().first().over("vehicle")
    return records.with_columns(
        id=pl.when(pl.col("vehicle").is_null()).then("id").otherwise(pl.coalesce(first_radio, "vehicle")),
        event=pl.coalesce("event", pl.lit("status")),
        reason=because(pl.col("value").is_null(), "other"),  # a position
    )


FEUERSOFTWARE = Stream(
    "feuersoftware",
    signatures("radioid status statustimestamp", "vehicleid status statustimestamp"),
    roles(time="statustimestamp", id="radioid", vehicle="vehicleid", value="status"),
    _read,
    may_hold("status call_request", lacks="status=9 status=0", repeats=False),
    doubt="snapshots",
)


def as_assignments(table: Table) -> tuple[Table, dict[str, int]]:
    """Assignments are a wide table. Gives the columns whose headers do not speak for themselves."""
    places = {plain_key(header): position for position, header in enumerate(table.headers)}
    names, operations = ([places[key] for key in keys if key in places] for keys in (NAMES, OPERATIONS))
    if not (names and {"alerted", "status3"} <= places.keys()) or places.keys().isdisjoint(OWN_KEYS):
        return table, {}
    name, alerted = names[0], places["alerted"]
    operation, radio = (*operations, alerted)[0], places.get("radioid", name)

    def completed(loaded: Columns) -> Columns:
        cells = loaded | {name: clean_all(loaded[name]).fill_null(loaded[radio])}
        # An assignment that was polled while it filled up is one run, so each version becomes the fullest.
        key = pl.DataFrame({"unit": cells[name], "operation": cells[operation], "alerted": cells[alerted]})
        filled = pl.DataFrame({str(p): column.is_not_null() for p, column in cells.items()}).sum_horizontal()
        fullest = pl.col("index").sort_by("filled", "index").last().over(key.columns)
        version = pl.when(pl.col("alerted").is_null()).then("index").otherwise(fullest)
        source = key.with_row_index().with_columns(filled=filled).select(version).to_series()
        return {position: column[source] for position, column in cells.items()}

    known = {"unit": name, "alarm": alerted} | ({"incident": operation} if operations else {})
    return table.rewritten({name, operation, alerted, radio}, completed), known
