"""CSV and its relatives. Polars reads regular files; Python reads those with unruly quotes."""

import csv
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import polars as pl

from ....kb.errors import LimitError
from ....kb.model import tr
from .. import limits
from ..cells import PADDING
from ..coded import categorical
from .table import HEAD_ROWS, Body, HeaderScore, Table, find_header, header_rank, name_columns

SEPARATORS = ";,\t|"
LINES_IN_A_CELL = 200
HEAD_BYTES = 1 << 16
TOO_WIDE = tr("it has more cells than the header")


def open_delimited(name: str, data: bytes, encoding: str, score: HeaderScore) -> Table:
    if b"\r" in data and (b"\n" not in data or re.search(rb"\r(?!\n)", data)):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    _check_line_length(name, data)
    separators = SEPARATORS
    # Excel does not show this line as a row.
    if hint := re.match(rb'"?sep=([^\w"\s]|\t)"?[;,\t]*\r?\n', data):
        separators, data = hint[1].decode("latin-1"), data[hint.end() :]
    lines = _lines(data[: data.find(b"\n", HEAD_BYTES) + 1 or None])
    heads = {
        separator: list(islice(_records(lines, separator), HEAD_ROWS))
        for separator in [s for s in separators if any(s in line for line in lines)] or separators[0]
    }
    separator = max(heads, key=lambda s: max(header_rank(cells, score) for cells, _ in heads[s]))
    head = [cells for cells, _ in heads[separator]]
    index = find_header(head, score)
    limits.check_size(name, columns=len(head[index]))
    header, lines_read = heads[separator][index]
    text = _Text(data, separator, len(header), skip=lines_read, first_row=index + 2)
    details = {"encoding": encoding, "separator": separator}
    return Table("csv", name_columns(header), head[index + 1 :], text.load, details, head[:index])


@dataclass(frozen=True)
class _Text:
    data: bytes
    separator: str
    width: int
    skip: int  # lines up to and including the header
    first_row: int

    def load(self, positions: Sequence[int], repetitive: Container[int]) -> Body:
        try:
            body = self._load_regular(positions, repetitive)
        except (pl.exceptions.PolarsError, OSError):  # Polars tries to unpack a text that begins with x^
            body = None
        return body or self._load_unruly(positions)

    def _load_regular(self, positions: Sequence[int], repetitive: Container[int]) -> Body | None:
        scan = pl.scan_csv(
            self.data,
            has_header=False,
            separator=self.separator,
            skip_lines=self.skip,
            schema=dict.fromkeys(map(str, range(self.width)), pl.String),
            truncate_ragged_lines=True,
        )
        cells = (pl.nth(p).cast(categorical()) if p in repetitive else pl.nth(p) for p in positions)
        frame = scan.select(cells).collect(engine="streaming")
        lines = _count(self.data, "\n") + (not self.data.endswith(b"\n"))
        if frame.is_empty() or frame.height != lines - self.skip:
            return None
        rows = pl.int_range(self.first_row, self.first_row + frame.height, dtype=pl.UInt32, eager=True)
        even = self._evenly_separated(frame.height)
        if even and not frame.select(pl.all_horizontal(pl.all().is_null()).any()).item():
            return Body(rows, frame.get_columns())
        shapes = self._line_shapes()
        filled = shapes["filled"]
        broken = dict.fromkeys(shapes["wide"].filter(filled).arg_true(), TOO_WIDE)
        cut_short = self._ends_early(shapes["cells"][-1]) and filled[-1]
        return Body(rows.filter(filled), frame.filter(filled).get_columns(), broken, cut_short)

    def _evenly_separated(self, rows: int) -> bool:
        """False also if many cells hold a separator. Looking at each line then tells more than a total."""
        data, separator, start = self.data, self.separator.encode(), 0
        for _ in range(self.skip):
            start = data.find(b"\n", start) + 1
        surplus = _count(data, self.separator) - data.count(separator, 0, start) - (self.width - 1) * rows
        for _ in range(rows // 8):
            if surplus <= 0 or (opening := data.find(b'"', start)) < 0:
                break
            if not (start := data.find(b'"', opening + 1) + 1):
                return False
            surplus -= data.count(separator, opening, start)
        return surplus == 0

    def _line_shapes(self) -> pl.DataFrame:
        bare = pl.col("line").str.replace_all('"[^"]*"', "x")
        trimmed = bare.str.strip_chars_end(self.separator + PADDING)
        lines = pl.scan_lines(self.data, name="line").slice(self.skip)
        shapes = lines.select(
            cells=bare.str.count_matches(self.separator, literal=True) + 1,
            overflows=trimmed.str.count_matches(self.separator, literal=True) >= self.width,
            filled=pl.col("line").str.strip_chars(self.separator + PADDING + '"') != "",
        ).collect(engine="streaming")
        usual = _usual_width(shapes["cells"].filter(shapes["filled"]), self.width)
        return shapes.with_columns(wide=pl.col("overflows") | (pl.col("cells") > usual))

    def _load_unruly(self, positions: Sequence[int]) -> Body:
        rows, widths, overflows = [], [], []
        columns: list[list[str | None]] = [[] for _ in positions]
        records = _records(_lines(self.data)[self.skip :], self.separator, self.width)
        for row, (cells, _) in enumerate(records, start=self.first_row):
            if "".join(cells).strip(PADDING):
                rows.append(row)
                widths.append(len(cells))
                overflows.append(any(cell.strip(PADDING) for cell in cells[self.width :]))
                for column, position in zip(columns, positions, strict=True):
                    column.append(cells[position] or None if position < len(cells) else None)
        usual = _usual_width(pl.Series(widths, dtype=pl.UInt32), self.width)
        return Body(
            pl.Series(rows, dtype=pl.UInt32),
            [pl.Series(column, dtype=pl.String) for column in columns],
            {index: TOO_WIDE for index, width in enumerate(widths) if width > usual or overflows[index]},
            bool(widths) and self._ends_early(widths[-1]),
        )

    def _ends_early(self, last_width: int) -> bool:
        return last_width < self.width and not self.data.endswith(b"\n")


def _count(data: bytes, character: str) -> int:
    """Takes the character for the end of a line, since Polars counts lines six times as fast as `bytes.count`."""
    lines = pl.scan_csv(
        data, has_header=False, schema={"": pl.String}, separator="\0", eol_char=character, quote_char=None
    )
    return int(lines.select(pl.len()).collect().item()) - (not data.endswith(character.encode()))


def _usual_width(widths: pl.Series, header: int) -> int:
    """Some exports end every row with a separator, but not the header."""
    return int(max([header, *widths.mode()]))


def _lines(data: bytes) -> list[str]:
    return data.decode().replace("\r\n", "\n").removesuffix("\n").split("\n")


def _records(
    lines: Sequence[str], separator: str, width: int | None = None
) -> Iterator[tuple[list[str], int]]:
    """Each record's cells, and the number of lines read so far. A stray quote never swallows other rows."""
    at = 0
    while at < len(lines):
        cells, taken = _quoted_record(lines, at, separator, width) if '"' in lines[at] else (None, 1)
        yield cells or [cell.strip('"') for cell in lines[at].split(separator)], at + taken
        at += taken


def _quoted_record(
    lines: Sequence[str], at: int, separator: str, width: int | None
) -> tuple[list[str] | None, int]:
    following = (lines[n] + "\n" for n in range(at, min(at + LINES_IN_A_CELL, len(lines))))
    reader = csv.reader(following, delimiter=separator, strict=True, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        return None, 1
    spanned = lines[at : at + reader.line_num]
    whole_rows = sum(line.count(separator) + 1 >= (width or len(cells)) for line in spanned)
    return (None, 1) if whole_rows > 1 else (cells, reader.line_num)


def _check_line_length(name: str, data: bytes) -> None:
    start = 0
    while len(data) - start > limits.LINE_BYTES:
        end = data.rfind(b"\n", start, start + limits.LINE_BYTES + 1)
        if end < 0:
            size, row = f"{limits.LINE_BYTES // 1024} KiB", data.count(b"\n", 0, start) + 1
            cause = tr("The line is longer than the limit of {size}.", size=size)
            raise LimitError(cause, tr("Check that the file is a table."), file=name, row=row)
        start = end + 1
