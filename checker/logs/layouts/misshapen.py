"""Names the shapes of table in which no choice of columns can help."""

from collections import Counter

from ....kb.errors import InputError
from ....kb.model import tr
from ..containers.table import Table
from ..words.call_signs import IsType
from .blocks import CALL_SIGN
from .by_values import is_numbered
from .columns import header_score
from .headers import hints_of, recognise
from .one_column import whole_lines

FEWEST_HEADERS = 3
SIDEWAYS = (
    tr("The headers run down the first column, with a run in each further column."),
    tr("Swap rows and columns (in Excel: Paste Special, Transpose)."),
)
ONE_COLUMN = (
    tr("The rows are not divided into columns: no ; , | or tab separates their cells."),
    tr("Export it as CSV, or split it in Excel with Text to Columns."),
)
SIDE_BY_SIDE = (
    tr("Each row seems to hold several units side by side, since the statuses have several columns each."),
    tr("Export one row for each unit."),
)
COLUMN_PER_UNIT = (
    tr("Each unit seems to have a column of its own."),
    tr("Export one column that names the unit of each row."),
)


def misshapen(name: str, table: Table, keys: frozenset[str], is_type: IsType) -> InputError | None:
    """To be asked once the columns could not be made out."""
    score = header_score({}, keys)
    first = [row[0] for row in (*table.above, table.headers, *table.sample) if row]
    columns = Counter(hint.key for hint in hints_of(table.headers, keys) if hint.key and not hint.dated)
    units = sum(bool(match and match.field == "unit") for match in map(recognise, table.headers))
    call_signs = [h for h in table.headers if CALL_SIGN.fullmatch(h) or (is_type(h) and is_numbered([h]))]
    lines = whole_lines(table)
    shapes = (
        (ONE_COLUMN, any(score(line.split()) >= FEWEST_HEADERS for line in lines)),
        (SIDEWAYS, score(first) >= FEWEST_HEADERS + score(table.headers) and not lines),
        (SIDE_BY_SIDE, units != 1 and score(table.headers) > 0 and sum(n > 1 for n in columns.values()) > 1),
        (COLUMN_PER_UNIT, not units and score(table.headers) > 0 and len(call_signs) > 1),
    )
    return next((InputError(*texts, file=name) for texts, found in shapes if found), None)
