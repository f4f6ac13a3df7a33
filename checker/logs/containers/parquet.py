"""Parquet. Typed cells are spelled out, so that they are read like those of any other table."""

import io
from collections.abc import Container, Sequence

import polars as pl

from ....kb.model import tr
from .. import limits
from ..files import unless_damaged
from .table import HEAD_ROWS, Body, Table, name_columns

POLARS_FAULTS = (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError)


def open_parquet(name: str, data: bytes) -> Table:
    with unless_damaged(name, "Parquet", *POLARS_FAULTS):
        scan = pl.scan_parquet(io.BytesIO(data))
        schema = scan.collect_schema()
        limits.check_size(name, columns=len(schema))
        height = scan.select(pl.len()).collect().item()
        if height > limits.PARQUET_ROWS:
            raise limits.too_many(name, limits.PARQUET_ROWS, tr("rows"))
        texts = [_as_text(pl.nth(n), dtype).alias(str(n)) for n, dtype in enumerate(schema.dtypes())]
        sample = scan.head(HEAD_ROWS).select(texts).collect().rows()

    def load(positions: Sequence[int], _repetitive: Container[int]) -> Body:
        with unless_damaged(name, "Parquet", *POLARS_FAULTS):
            frame = scan.select(texts[position] for position in positions).collect()
        return Body(pl.int_range(1, height + 1, dtype=pl.UInt32, eager=True), frame.get_columns())

    return Table("parquet", name_columns(schema.names()), sample, load)


def _as_text(column: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if isinstance(dtype, pl.Datetime):
        if dtype.time_zone:
            return column.dt.convert_time_zone("UTC").dt.to_string("%Y-%m-%dT%H:%M:%S%.3fZ")
        return column.dt.to_string("%Y-%m-%dT%H:%M:%S%.3f")
    if isinstance(dtype, pl.Time):
        return column.dt.to_string("%H:%M:%S%.f")
    if dtype.is_float():  # whole numbers with gaps, as pandas stores them
        whole = column.cast(pl.Int64, strict=False).cast(pl.String)
        return pl.when(column == column.floor()).then(whole).otherwise(column.cast(pl.String))
    if dtype == pl.List(pl.String):
        return column.list.join(" ")
    if dtype.is_nested() or isinstance(dtype, pl.Duration | pl.Binary):
        return pl.when(column.is_not_null()).then(pl.lit(f"({dtype.base_type()})"))
    return column.cast(pl.String, strict=False)
