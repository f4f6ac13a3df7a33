"""The fields that the page offers for a column, in words. A region gives the keys."""

from collections.abc import Collection

from msgspec import Struct

from ...checker.logs.layouts.columns import EVENT_LOG, ONLY_IN_EVENT_LOGS, WIDE_TABLE
from ...checker.logs.layouts.headers import NAMES
from ...kb import KnowledgeBase
from ...kb.model import Language, Text

LABELS = {
    "unit": Text("Call sign", "Funkrufname"),
    "incident": Text("Incident number", "Einsatznummer"),
    "unit_type": Text("Unit type", "Fahrzeugtyp"),
    "mission": Text("Kind of mission", "Einsatzart"),
    "keyword": Text("Alarm keyword", "Stichwort"),
    "date": Text("Date", "Datum"),
    "region": Text("Recording centre", "Erfassende Leitstelle"),
    "radio": Text("Radio system", "Funkart"),
    "flags": Text("Flags", "Merkmale"),
    "time": Text("Time", "Zeit"),
    "event": Text("Event", "Ereignis"),
    "value": Text("Value or status", "Wert oder Status"),
    "text": Text("Free text", "Freitext"),
    "alarm": Text("Alarm", "Alarm"),
    # The steps by their meaning, as messages and mapping files name them whatever the region.
    "accepted": Text("Accepted", "Einsatz übernommen"),
    "on_scene": Text("On scene", "Am Einsatzort"),
    "patient_aboard": Text("Patient aboard", "Patient aufgenommen"),
    "at_destination": Text("At the destination", "Am Zielort"),
    "available_by_radio": Text("Available by radio", "Einsatzbereit über Funk"),
    "available_at_station": Text("Available at the station", "Einsatzbereit auf Wache"),
    "out_of_service": Text("Out of service", "Nicht einsatzbereit"),
    "call_request": Text("Call request", "Sprechwunsch"),
    "urgent_call_request": Text("Urgent call request", "Dringender Sprechwunsch"),
}
_DATE_OF = Text("Date of {step}", "Datum zu {step}")


class Field(Struct, frozen=True):
    id: str
    label: str
    layout: str | None  # the only one that has it


def field_label(field: str) -> Text:
    """Any other word stays as it is."""
    if (step := field.removesuffix("_date")) != field:
        return _DATE_OF.format(step=field_label(step))
    if field.startswith("status") and (key := field.removeprefix("status")):
        return Text(f"Status {key}", f"Status {key}")
    return LABELS.get(field, Text(field, field))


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
