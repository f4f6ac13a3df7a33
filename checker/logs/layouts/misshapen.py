"""Names the shapes of table in which no choice of columns can help."""

from collections import Counter

from ....kb.errors import InputError
from ....kb.model import Text
from ..containers.table import Table
from .columns import header_score
from .headers import hint_of_header, recognise, without_copy_number
from .one_column import whole_lines

FEWEST_HEADERS = 3
SIDEWAYS = (
    Text(
        "The headers run down the first column, with a run in each further column.",
        "Die Überschriften stehen untereinander in der ersten Spalte, und jede weitere Spalte ist ein Einsatz.",
    ),
    Text(
        "Swap rows and columns (in Excel: Paste Special, Transpose).",
        "Tauschen Sie Zeilen und Spalten (in Excel: Inhalte einfügen, Transponieren).",
    ),
)
ONE_COLUMN = (
    Text(
        "The rows are not divided into columns: no ; , | or tab separates their cells.",
        "Die Zeilen sind nicht in Spalten geteilt: Weder ; , | noch Tabulator trennt ihre Zellen.",
    ),
    Text(
        "Export it as CSV, or split it in Excel with Text to Columns.",
        "Exportieren Sie sie als CSV, oder teilen Sie sie in Excel mit Text in Spalten.",
    ),
)
SIDE_BY_SIDE = (
    Text(
        "Each row seems to hold several units side by side, since the statuses have several columns each.",
        "Jede Zeile enthält offenbar mehrere Einheiten nebeneinander, denn die Status haben je mehrere Spalten.",
    ),
    Text("Export one row for each unit.", "Exportieren Sie je Einheit eine Zeile."),
)


def misshapen(name: str, table: Table, keys: frozenset[str]) -> InputError | None:
    """To be asked once the columns could not be made out."""
    score = header_score({}, keys)
    first = [row[0] for row in (*table.above, table.headers, *table.sample) if row]
    hints = (hint_of_header(without_copy_number(header, table.headers), keys) for header in table.headers)
    columns = Counter(hint.key for hint in hints if hint.key and not hint.dated)
    units = sum(bool(match and match.field == "unit") for match in map(recognise, table.headers))
    lines = whole_lines(table)
    shapes = (
        (ONE_COLUMN, any(score(line.split()) >= FEWEST_HEADERS for line in lines)),
        (SIDEWAYS, score(first) >= FEWEST_HEADERS + score(table.headers) and not lines),
        (SIDE_BY_SIDE, units != 1 and score(table.headers) > 1 and sum(n > 1 for n in columns.values()) > 1),
    )
    return next((InputError(*texts, file=name) for texts, found in shapes if found), None)
