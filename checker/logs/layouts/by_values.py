"""What the cells of a column tell where its header does not."""

import re
from collections.abc import Mapping, Sequence

from ..cells import fold
from ..containers.table import Table
from ..times.spelling import DAY, Form, either_way, has_clock, has_date
from ..words.call_signs import IsType
from .headers import Hint, without_copy_number
from .probes import mostly

LONGEST_LOG = 400 * DAY  # dates that lie further apart may be birthdays
STATUS = re.compile("status|statut|fms")
# The status before, and statuses of something other than the unit.
OTHER_STATUS = re.compile("alt|old|vor|prev|ancien|last|letzt|from|von|einsatz|auftrag|patient|id$")


def is_numbered(sample: Sequence[str]) -> bool:
    return 2 * sum(any(c.isdigit() for c in cell) for cell in sample) > len(sample)


def speaks_of_status(header: str) -> bool:
    return bool(STATUS.search(fold(header)))


def holds_keys(table: Table, position: int) -> bool:
    header, sample = fold(table.headers[position]), table.sample_of(position)
    if not STATUS.search(header) or OTHER_STATUS.search(header) or any(map(str.isdigit, header)):
        return False
    return len(set(sample)) > 1 and mostly(cell.isdigit() and len(cell) <= 2 for cell in sample)


def holds_types(table: Table, position: int, is_type: IsType) -> bool:
    """With a number, "RTW 1" is as likely a call sign."""
    words = set(table.sample_of(position))
    return bool(words) and all(map(is_type, words)) and not is_numbered(list(words))


def call_signs_of_types(table: Table, unit: int, others: Sequence[int], is_type: IsType) -> list[int]:
    """If the unit's column holds only types, the columns that tell several vehicles of one type apart."""
    if not holds_types(table, unit, is_type):
        return []
    found = []
    for other in others:
        sample = table.sample_of(other)
        rows = zip(table.cells_of(other), table.cells_of(unit), strict=True)
        pairs = {(name, kind) for name, kind in rows if name}
        refines = len({kind for _, kind in pairs}) < len(pairs) == len(set(sample)) < len(sample)
        if refines and is_numbered(sample) and not any(has_date(c) or has_clock(c) for c in sample):
            found.append(other)
    return found


def dates_beside_clocks(table: Table, hints: Mapping[int, Hint]) -> dict[int, Hint]:
    """One header over two columns: a step's date, and then its time of day."""
    found: dict[int, Hint] = {}
    for left, hint in hints.items():
        if not hint.step or hint.dated or left + 1 not in hints:
            continue
        same = without_copy_number(table.headers[left + 1], table.headers) in ("", table.headers[left])
        if same and _holds_dates(table, left) and _holds_clocks(table, left + 1):
            found |= {left: hint._replace(dated=True), left + 1: hint}
    return found


def dates_for(table: Table, times: Sequence[int], spare: Mapping[int, Hint]) -> list[int]:
    """The columns of dates, for a table whose times have none."""
    if not times or not all(_holds_clocks(table, p) for p in times):
        return []
    if any(hint.step and hint.dated and table.sample_of(p) for p, hint in spare.items()):
        return []
    found = []
    for position in (p for p, hint in spare.items() if not hint.other and _holds_dates(table, p)):
        days = [ms for cell in table.sample_of(position) if (ms := either_way(cell).ms)]
        found += [position] if max(days) - min(days) <= LONGEST_LOG else []
    return found


def _holds_dates(table: Table, position: int) -> bool:
    """A bare number may be a spreadsheet's day, but also a postcode."""
    sample = [cell for cell in table.sample_of(position) if either_way(cell).form]
    return bool(sample) and mostly(has_date(c) and not has_clock(c) and not c.isdigit() for c in sample)


def _holds_clocks(table: Table, position: int) -> bool:
    forms = (either_way(cell).form for cell in table.sample_of(position))
    read = (form for form in forms if form not in (Form.MISSING, Form.UNREADABLE))
    return next(read, None) == Form.CLOCK and all(form == Form.CLOCK for form in read)
