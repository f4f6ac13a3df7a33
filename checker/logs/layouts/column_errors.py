"""What to tell a user whose columns cannot be made out."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from ....kb.errors import InputError
from ....kb.model import Text, tr
from ..cells import listed, quoted
from ..words.steps import MEANINGS
from .field_labels import named
from .headers import NAMES, hint_of_field, recognise

NO_EVENTS = tr("The log holds no events.")
CHECK_PERIOD = tr("Check the period that was exported.")
IF_WIDE = tr(
    "If each status has a column, name those instead, starting with the alarm's: use --column alarm=HEADER."
)
LOOKS_LIKE_DATA = re.compile(r'\d:\d\d|\d{4}-\d\d-\d\d|\d[./]\d\d?[./]\d\d|\d{8}|\d{5}[.,]\d|":')


class ColumnError(InputError):
    """A column is missing or ambiguous. `headers` are those found, for offering a choice."""

    headers: tuple[str, ...] = ()


def check_fields(chosen: Mapping[str, str], file: str | None = None) -> None:
    if unknown := [field for field in chosen if field not in NAMES and not hint_of_field(field)]:
        known = ", ".join((*NAMES, "alarm", *MEANINGS, "statusKEY"))
        cause = tr("There is no field {unknown}.", unknown=listed(unknown))
        raise InputError(cause, tr("Use one of: {known}.", known=known), file=file, field="columns")


def absent_header(name: str, headers: Sequence[str], field: str, header: str) -> ColumnError:
    similar = listed(get_close_matches(header, _shown_headers(headers), n=1))
    cause = tr("There is no column {header} for {field}.", header=quoted(header), field=named(field))
    remedy = tr("Did you mean {similar}?", similar=similar) if similar else _name_it(field)
    return column_error(name, headers, cause, remedy)


def missing_columns(
    name: str, headers: Sequence[str], missing: list[str], wide_too: bool = True
) -> ColumnError:
    cause = tr("No column was recognised as {missing}.", missing=named(*missing))
    return column_error(name, headers, cause, _name_it(missing[0], wide_too and missing != ["unit"]))


def rival_columns(name: str, headers: Sequence[str], field: str, candidates: Sequence[str]) -> ColumnError:
    cause = tr("Each of {rivals} could be {field}.", rivals=listed(candidates), field=named(field))
    return column_error(name, headers, cause, _name_it(field))


def _name_it(field: str, wide_too: bool = False) -> Text:
    said = tr("Name the column for {label} with --column {field}=HEADER.", label=named(field), field=field)
    return Text.plain(" ").join((said, IF_WIDE)) if wide_too else said


def _shown_headers(headers: Sequence[str]) -> list[str]:
    """None if the supposed header is a row of data, which may name a patient."""
    known = {match.field for header in headers if (match := recognise(header))}
    return [] if len(known) < 2 and any(map(LOOKS_LIKE_DATA.search, headers)) else list(headers)


def column_error(name: str, headers: Sequence[str], cause: Text, remedy: Text) -> ColumnError:
    headers = _shown_headers(headers)
    found = tr("The headers are {headers}.", headers=listed(headers, 60))
    if not headers:
        found = tr("The file seems to have no header row.")
        remedy = tr("Add one, or export the file with headers.")
    error = ColumnError(Text.plain(" ").join((cause, found)), remedy, file=name, field="columns")
    error.headers = tuple(headers)
    return error
