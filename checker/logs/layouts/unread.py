"""Says which columns of a wide table may hold a step and were not read, and what would help."""

from ....kb.errors import InputError
from ....kb.model import Text, tr
from ..cells import listed
from ..sheet import Sheet
from ..words.keys import Keys
from .column_errors import CHECK_PERIOD, NO_EVENTS, column_error, missing_columns
from .step_columns import ALARM, StepColumns, field_of

UNREAD = tr(
    "There are times in {headers} that were not read, and that may be steps which the log otherwise "
    "lacks{steps}."
)
NAME_THEM = tr("Name a column as in --column {field}=HEADER, or leave it out with --ignore-column HEADER.")
CONTRADICTS = tr("In {region}, the key in {headers} does not mean what the words beside it say.")
DURATIONS = tr("The cells of {headers} are durations or other amounts, not times, and were not read.")
EXPORT_TIMES = tr("Export the time at which each status was sent, as in 08:00:41.")
UNDEFINED = tr("{region} defines no key for {headers}, whose times were not read.")
NUMBERED = tr(
    "The times in {headers} rise with the numbers, but in {region} a run sends its keys in the order "
    "{order}. So these numbers are not its keys, and the times were not read."
)
NAME_BY_MEANING = tr(
    "Check the region (--region), or name the columns, as in --column accepted=HEADER --column "
    "on_scene=HEADER."
)
UNREADABLE = tr("The times in {headers} stand among other text or lack a whole date, and were not read.")
ONE_TIME_EACH = tr("Export one time in each cell, as in 31.03.2025 08:00:41.")
EMPTY = tr("No row has a time in {headers}, so the log counts as not recording that.")
CHECK_EXPORT = tr("Check the export. If truly nothing was sent, name the column with --column.")
GUESSED = tr(
    "{headers} was read as {field}, only because its times lie between those of the steps before and "
    "after. Confirm that with --column {field}=HEADER, or leave it out with --ignore-column HEADER."
)
CHECK_REGION = tr("Check the region (--region).")


def tell_of_unread(sheet: Sheet, found: StepColumns, keys: Keys) -> None:
    """Stops if nothing at all was read. If only alarms were, another file may yet bring the statuses."""
    lacking = [step for step in (ALARM, *keys.order) if any(step in steps for steps in found.unread.values())]
    fields = [field_of(step) for step in lacking]
    name_them = NAME_THEM.format(field=next(iter(fields), "FIELD"))
    hints = {probe: probe.column.hint for probe in found.unread}
    contrary = [p for p, hint in hints.items() if hint.key and keys.contradict(hint.key, hint.meanings)]
    cases = (
        ("duration_columns", found.durations, DURATIONS, EXPORT_TIMES, True),
        ("empty_columns", found.empty, EMPTY, CHECK_EXPORT, True),
        ("unreadable_columns", found.unreadable, UNREADABLE, ONE_TIME_EACH, True),
        ("numbered_columns", found.numbered, NUMBERED, NAME_BY_MEANING, True),
        ("contradictory_headers", contrary, CONTRADICTS, CHECK_REGION, True),
        ("undefined_keys", found.undefined, UNDEFINED, CHECK_REGION, False),
        ("unread_columns", list(found.unread), UNREAD, name_them, True),
    )
    for step in found.guessed:
        headers = [found.read[step].column.header]
        said = GUESSED.format(headers=listed(headers), field=field_of(step))
        sheet.note("columns_guessed", said, partial=True, columns=headers)
    causes, remedies, order = [], [], ", ".join(keys.order)
    for code, probes, sentence, remedy, partial in cases:
        if headers := [probe.column.header for probe in probes]:
            steps = f" ({', '.join(fields)})" if fields else ""
            causes.append(
                sentence.format(headers=listed(headers), steps=steps, region=keys.region, order=order)
            )
            remedies.append(remedy)
            sheet.note(code, _joined([causes[-1], remedy]), partial=partial, columns=headers)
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
