"""Says which columns of a wide table may hold a step and were not read, and what would help."""

from ....kb.errors import InputError
from ....kb.model import Text, tr
from ..cells import listed
from ..sheet import Sheet
from ..words.keys import Keys
from .column_errors import CHECK_PERIOD, NO_EVENTS, column_error, missing_columns
from .field_labels import named
from .step_columns import ALARM, StepColumns, field_of

GUESSED = tr(
    "{headers} was read as {label}, only because its times lie between those of the steps before and "
    "after. Confirm that with --column {field}=HEADER, or leave it out with --ignore-column HEADER."
)
CHECK_REGION = tr("Check the region (--region).")
NOT_READ = {  # by the code of the note: cause and remedy
    "duration_columns": (
        tr("The cells of {headers} are durations or other amounts, not times, and were not read."),
        tr("Export the time at which each status was sent, as in 08:00:41."),
    ),
    "empty_columns": (
        tr("No row has a time in {headers}, so the log counts as not recording that."),
        tr("Check the export. If truly nothing was sent, name the column with --column."),
    ),
    "unreadable_columns": (
        tr("The times in {headers} stand among other text or lack a whole date, and were not read."),
        tr("Export one time in each cell, as in 31.03.2025 08:00:41."),
    ),
    "numbered_columns": (
        tr(
            "The times in {headers} rise with the numbers, but in {region} a run sends its keys in the order "
            "{order}. So these numbers are not its keys, and the times were not read."
        ),
        tr(
            "Check the region (--region), or name each column by its meaning with --column accepted=HEADER, "
            "and so on."
        ),
    ),
    "contradictory_headers": (
        tr("In {region}, the key in {headers} does not mean what the words beside it say."),
        CHECK_REGION,
    ),
    "undefined_keys": (tr("{region} defines no key for {headers}, whose times were not read."), CHECK_REGION),
    "unread_columns": (
        tr(
            "There are times in {headers} that were not read, and that may be steps which the log otherwise "
            "lacks."
        ),
        tr("Name a column with --column {field}=HEADER, or leave it out with --ignore-column HEADER."),
    ),
}


def tell_of_unread(sheet: Sheet, found: StepColumns, keys: Keys) -> None:
    """Stops if nothing at all was read. If only alarms were, another file may yet bring the statuses."""
    lacking = [step for step in (ALARM, *keys.order) if any(step in steps for steps in found.unread.values())]
    fields = [field_of(step) for step in lacking]
    hints = {probe: probe.column.hint for probe in found.unread}
    contrary = [p for p, hint in hints.items() if hint.key and keys.contradict(hint.key, hint.meanings)]
    cases = {
        "duration_columns": found.durations,
        "empty_columns": found.empty,
        "unreadable_columns": found.unreadable,
        "numbered_columns": found.numbered,
        "contradictory_headers": contrary,
        "undefined_keys": found.undefined,
        "unread_columns": list(found.unread),
    }
    for step in found.guessed:
        headers = [found.read[step].column.header]
        said = GUESSED.format(headers=listed(headers), field=field_of(step), label=named(field_of(step)))
        sheet.note("columns_guessed", said, partial=True, columns=headers)
    causes, remedies, order = [], [], ", ".join(keys.order)
    for code, probes in cases.items():
        if headers := [probe.column.header for probe in probes]:
            sentence, remedy = NOT_READ[code]
            causes.append(sentence.format(headers=listed(headers), region=keys.region, order=order))
            if code == "unread_columns" and fields:
                causes[-1] = _joined([causes[-1], tr("It lacks: {steps}.", steps=named(*fields))])
            remedies.append(remedy.format(field=next(iter(fields), "FIELD")))
            said = _joined([causes[-1], remedies[-1]])
            sheet.note(code, said, partial=code != "undefined_keys", columns=headers)
    name = sheet.source.name
    if causes and not found.read.keys() - {ALARM}:
        cause = _joined([tr("No status could be read."), *causes])
        sheet.unread_steps = column_error(name, sheet.headers, cause, _joined(remedies))
    if not found.read:
        if not len(sheet):
            raise InputError(NO_EVENTS, CHECK_PERIOD, file=name)
        raise sheet.unread_steps or missing_columns(name, sheet.headers, ["alarm"])


def _joined(sentences: list[Text]) -> Text:
    return Text.plain(" ").join(dict.fromkeys(sentences))
