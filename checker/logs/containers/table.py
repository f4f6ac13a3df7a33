"""What every container is opened into: headers, a sample, and a way to load only the columns wanted."""

from collections.abc import Callable, Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from ....kb.model import Text
from ..cells import clean
from ..notes import Note
from ..times.spelling import is_time

HEAD_ROWS = 100  # searched for the header, and used as a sample of the content

Row = Sequence[str | None]
Columns = dict[int, pl.Series]  # by position
Records = Callable[[], Iterable[tuple[int, object]]]  # goes through the records, with their row numbers
HeaderScore = Callable[[Row], int]  # how many of a row's cells are headers that we can use


@dataclass(frozen=True)
class Body:
    """The rows under the header, without blank ones. Cells are text."""

    rows: pl.Series  # the numbers that the user sees
    columns: list[pl.Series]
    broken: dict[int, Text] = field(default_factory=dict)  # by index: why its cells cannot be trusted
    cut_short: bool = False  # the file ends in the middle of its last row


@dataclass(frozen=True)
class Table:
    format: str
    headers: list[str]
    sample: Sequence[Row]
    # The columns wanted, and those of them that have few distinct values and so may come as Categorical.
    load: Callable[[Sequence[int], Container[int]], Body]
    details: dict[str, str] = field(default_factory=dict)
    above: Sequence[Row] = ()  # the rows before the header, which may hold a heading or its upper half
    notes: tuple[Note, ...] = ()
    records: Records | None = None  # if it was made of records
    part: str | None = None  # its name, if the file gave several tables or is an archive

    def sample_of(self, position: int) -> list[str]:
        return list(filter(None, self.cells_of(position)))

    def cells_of(self, position: int) -> list[str | None]:
        """One for each row of the sample."""
        return [clean(row[position]) if position < len(row) else None for row in self.sample]

    def with_notes(self, *notes: Note) -> "Table":
        return replace(self, notes=(*self.notes, *notes))

    def rewritten(self, needed: Collection[int], rewrite: Callable[[Columns], Columns]) -> "Table":
        """`rewrite` gets the loaded columns, with the `needed` ones as text, and gives those that change."""

        def load(positions: Sequence[int], repetitive: Container[int]) -> Body:
            wanted = sorted({*positions, *needed})
            body = self.load(wanted, [p for p in wanted if p in repetitive and p not in needed])
            cells = dict(zip(wanted, body.columns, strict=True))
            cells |= rewrite(cells)
            return replace(body, columns=[cells[position] for position in positions])

        return replace(self, load=load)

    def has_times(self) -> bool:
        return any(is_time(cell) for row in self.sample for cell in row)


def holds(score: HeaderScore, headers: Row, *fields: str) -> bool:
    """Whether the headers name one of these fields: then adding it does not raise their score."""
    known = score(headers)
    return any(score([*headers, field]) == known for field in fields)


def header_rank(row: Row, score: HeaderScore) -> tuple[int, int]:
    """The header is the row with the most known names, or else the fullest one."""
    known = score(row)
    return (known, 0) if known > 1 else (0, len({cell for cell in row if cell and cell.strip()}))


def find_header(head: Sequence[Row], score: HeaderScore) -> int:
    return max(range(len(head)), key=lambda index: header_rank(head[index], score))


def name_columns(row: Row) -> list[str]:
    """A name for each column: the second `name` is `name (2)`, and one without a header is `(7)`."""
    names: dict[str, None] = {}
    for position, cell in enumerate(row, start=1):
        name = base = clean(cell) or f"({position})"
        copy = 1
        while name in names:
            copy += 1
            name = f"{base} ({copy})"
        names[name] = None
    return list(names)
