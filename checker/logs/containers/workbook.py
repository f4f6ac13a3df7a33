"""XLSX, XLS and ODS."""

from collections.abc import Iterator

from .. import limits
from ..files import damaged
from .archive import with_readable_errors, with_readable_times, workbook_kind
from .merged_ranges import merged_ranges
from .sheets import Grid, tables_of, wanted_titles
from .table import HeaderScore, Table


def open_workbook(name: str, data: bytes, score: HeaderScore, sheet: str | None) -> list[Table]:
    kind = workbook_kind(name, data)
    return tables_of(name, kind, _grids(name, data, kind, sheet), score, sheet)


def _grids(name: str, data: bytes, kind: str, wanted: str | None) -> Iterator[Grid]:
    import fastexcel

    try:
        prepare = {"ods": with_readable_times, "xlsx": with_readable_errors}.get(kind)
        book = fastexcel.read_excel(prepare(data) if prepare else data)
        merges = dict(zip(book.sheet_names, merged_ranges(name, data, kind), strict=False))
        for title in wanted_titles(name, book.sheet_names, wanted):
            sheet = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="string")
            limits.check_size(name, columns=sheet.width)
            if sheet.width and sheet.height:
                margin = sheet.selected_columns[0].absolute_index  # empty columns on the left are left out
                ranges = [merge.moved(columns=-margin) for merge in merges.get(title, ())]
                yield Grid(title, sheet.to_polars(), ranges, sheet.visible == "visible")
    except BaseException as error:
        # A fault in the Rust reader arrives as a panic, which is no Exception and has no importable class.
        if isinstance(error, fastexcel.FastExcelError) or type(error).__name__ == "PanicException":
            raise damaged(name, kind.upper()) from None
        raise
