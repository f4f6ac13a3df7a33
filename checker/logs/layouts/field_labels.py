"""The fields that a column can be read as, in words."""

from collections.abc import Mapping

from ....kb.model import Text, tr
from ..cells import quoted

LABELS = {
    "unit": tr("Call sign"),
    "incident": tr("Incident number"),
    "unit_type": tr("Unit type"),
    "mission": tr("Kind of mission"),
    "keyword": tr("Alarm keyword"),
    "date": tr("Date"),
    "region": tr("Recording centre"),
    "radio": tr("Radio system"),
    "station": tr("Station, as part of the call sign"),
    "home_station": tr("Station, for the figures"),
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


def field_label(field: str) -> Text:
    """Any other word stays as it is."""
    if (step := field.removesuffix("_date")) != field:
        return tr("Date of {step}", step=field_label(step))
    if field.startswith("status") and (key := field.removeprefix("status")):
        return tr("Status {key}", key=key)
    return LABELS.get(field, Text.plain(field))


def named(*fields: str) -> Text:
    """For a sentence."""
    return Text.plain(", ").join(tr("“{label}”", label=field_label(field)) for field in fields)


def assignments(headers: Mapping[str, str]) -> Text:
    """Each field with the header of its column."""
    return Text.plain(", ").join(field_label(f) + Text.plain(f": {quoted(h)}") for f, h in headers.items())
