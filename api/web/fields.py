"""The fields that the page offers for a column, in words. A region gives the keys."""

from collections.abc import Collection

from msgspec import Struct

from ...checker.logs.layouts.columns import EVENT_LOG, ONLY_IN_EVENT_LOGS, WIDE_TABLE
from ...checker.logs.layouts.headers import NAMES
from ...kb import KnowledgeBase
from ...kb.model import Language, Text, tr

LABELS = {
    "unit": tr("Call sign"),
    "incident": tr("Incident number"),
    "unit_type": tr("Unit type"),
    "mission": tr("Kind of mission"),
    "keyword": tr("Alarm keyword"),
    "date": tr("Date"),
    "region": tr("Recording centre"),
    "radio": tr("Radio system"),
    "flags": tr("Flags"),
    "time": tr("Time"),
    "event": tr("Event"),
    "value": tr("Value or status"),
    "text": tr("Free text"),
    "alarm": tr("Alarm"),
    # The steps by their meaning, as messages and mapping files name them whatever the region.
    "accepted": tr("Accepted"),
    "on_scene": tr("On scene"),
    "patient_aboard": tr("Patient aboard"),
    "at_destination": tr("At the destination"),
    "available_by_radio": tr("Available by radio"),
    "available_at_station": tr("Available at the station"),
    "out_of_service": tr("Out of service"),
    "call_request": tr("Call request"),
    "urgent_call_request": tr("Urgent call request"),
}
_DATE_OF = tr("Date of {step}")


class Field(Struct, frozen=True):
    id: str
    label: str
    layout: str | None  # the only one that has it


def field_label(field: str) -> Text:
    """Any other word stays as it is."""
    if (step := field.removesuffix("_date")) != field:
        return _DATE_OF.format(step=field_label(step))
    if field.startswith("status") and (key := field.removeprefix("status")):
        return tr("Status {key}", key=key)
    return LABELS.get(field, Text.plain(field))


def fields(
    kb: KnowledgeBase, regions: Collection[str], in_use: Collection[str], lang: Language
) -> list[Field]:
    """A key's meaning is given where the regions agree on it. `in_use` are listed in any case."""
    meanings: dict[str, set[str]] = {}
    for region in map(kb.region, regions or kb.regions):
        for signal in region.signals:
            if signal.event == "status" and signal.value:
                meanings.setdefault(f"status{signal.value}", set()).add(signal.label[lang])
    named = [*(name for name in LABELS if name in NAMES), *NAMES]

    def described(field: str) -> Field:
        label, known = field_label(field)[lang], meanings.get(field, ())
        layout = WIDE_TABLE if field not in NAMES else EVENT_LOG if field in ONLY_IN_EVENT_LOGS else None
        return Field(field, f"{label} – {next(iter(known))}" if len(known) == 1 else label, layout)

    return [described(field) for field in dict.fromkeys((*named, "alarm", *sorted(meanings), *in_use))]
