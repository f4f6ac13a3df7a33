"""What to tell a user whose columns cannot be made out."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from ....kb.errors import InputError
from ....kb.model import Text
from ..cells import listed, quoted
from ..words.steps import MEANINGS
from .headers import NAMES, hint_of_field, recognise

NO_EVENTS = Text("The log holds no events.", "Das Protokoll enthält keine Ereignisse.")
CHECK_PERIOD = Text("Check the period that was exported.", "Prüfen Sie den exportierten Zeitraum.")
LOOKS_LIKE_DATA = re.compile(r'\d:\d\d|\d{4}-\d\d-\d\d|\d[./]\d\d?[./]\d\d|\d{8}|\d{5}[.,]\d|":')


class ColumnError(InputError):
    """A column is missing or ambiguous. `headers` are those found, for offering a choice."""

    headers: tuple[str, ...] = ()


def check_fields(chosen: Mapping[str, str], file: str | None = None) -> None:
    if unknown := [field for field in chosen if field not in NAMES and not hint_of_field(field)]:
        known = ", ".join((*NAMES, "alarm", *MEANINGS, "statusKEY"))
        raise InputError(
            Text(f"There is no field {listed(unknown)}.", f"Das Feld {listed(unknown)} gibt es nicht."),
            Text(f"Use one of: {known}.", f"Möglich sind: {known}."),
            file=file,
            field="columns",
        )


def absent_header(name: str, headers: Sequence[str], field: str, header: str) -> ColumnError:
    similar = listed(get_close_matches(header, _shown_headers(headers), n=1))
    cause = Text(
        f"There is no column {quoted(header)} for {field}.",
        f"Die Spalte {quoted(header)} für {field} gibt es nicht.",
    )
    remedy = Text(f"Did you mean {similar}?", f"Meinten Sie {similar}?") if similar else _name_it(field)
    return column_error(name, headers, cause, remedy)


def missing_columns(
    name: str, headers: Sequence[str], missing: list[str], wide_too: bool = True
) -> ColumnError:
    cause = Text(
        f"No column was recognised as {', '.join(missing)}.",
        f"Keine Spalte wurde als {', '.join(missing)} erkannt.",
    )
    return column_error(name, headers, cause, _name_it(missing[0], wide_too and missing != ["unit"]))


def rival_columns(name: str, headers: Sequence[str], field: str, candidates: Sequence[str]) -> ColumnError:
    rivals = listed(candidates)
    cause = Text(f"Each of {rivals} could be {field}.", f"Für {field} kommen {rivals} in Frage.")
    return column_error(name, headers, cause, _name_it(field))


def _name_it(field: str, wide_too: bool = False) -> Text:
    en, de = f"Name it with --column {field}=HEADER", f"Geben Sie sie mit --column {field}=SPALTE an"
    if wide_too:
        en += (
            ", or, if each status has a column, with --column alarm=HEADER --column accepted=HEADER and so on"
        )
        de += (
            " oder, wenn jeder Status eine Spalte hat, mit --column alarm=SPALTE --column accepted=SPALTE usw"
        )
    return Text(en + ".", de + ".")


def _shown_headers(headers: Sequence[str]) -> list[str]:
    """None if the supposed header is a row of data, which may name a patient."""
    known = {match.field for header in headers if (match := recognise(header))}
    return [] if len(known) < 2 and any(map(LOOKS_LIKE_DATA.search, headers)) else list(headers)


def column_error(name: str, headers: Sequence[str], cause: Text, remedy: Text) -> ColumnError:
    headers = _shown_headers(headers)
    found = Text(f"The headers are {listed(headers, 60)}.", f"Die Spalten heißen {listed(headers, 60)}.")
    if not headers:
        found = Text("The file seems to have no header row.", "Die Datei hat offenbar keine Kopfzeile.")
        remedy = Text(
            "Add one, or export the file with headers.",
            "Ergänzen Sie eine, oder exportieren Sie mit Kopfzeile.",
        )
    error = ColumnError(
        Text(f"{cause.en} {found.en}", f"{cause.de} {found.de}"), remedy, file=name, field="columns"
    )
    error.headers = tuple(headers)
    return error
