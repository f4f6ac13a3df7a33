"""Reads what a header or cell says about a step of a run: "Ankunft am Ziel" is arriving and a destination."""

import re
from functools import lru_cache
from typing import NamedTuple

from ....kb.model import CORE
from ..cells import LONGEST_WORD, fold

# The meanings that words can name, under their names as fields.
MEANINGS = {
    "accepted": CORE + "AssignmentAccepted",
    "on_scene": CORE + "OnScene",
    "patient_aboard": CORE + "PatientAboard",
    "at_destination": CORE + "AtDestination",
    "available_by_radio": CORE + "AvailableByRadio",
    "available_at_station": CORE + "AvailableAtStation",
    "out_of_service": CORE + "OutOfService",
    "call_request": CORE + "NormalCallRequest",
    "urgent_call_request": CORE + "UrgentCallRequest",
}
IDEAS = {
    "alarm": "alarm alarmierung alarmiert alarmed alerted alert alerte alarme dispatch dispatched paged "
    "notified déclenchement",
    "go": "übernommen übernahme ausgerückt ausrücken ausrück ausfahrt anfahrt aus route enroute responding "
    "mobile turnout accepted acceptée parti",
    "respond": "response unterwegs",
    "leave": "abfahrt ab abgefahren depart departure departed left leave leaving quitte",
    "arrive": "ankunft angekommen arrival arrive arrived arrivée",
    "reach": "eintreffen eingetroffen eintreff erreicht",
    "scene": "einsatzort einsatzstelle notfallort ort eo est estelle scene lieux lieu place sll",
    "carry": "transport transporting aufgenommen aufnahme aboard loaded évacuation",
    "goal": "ziel zielort transportziel klinik klinikum krankenhaus kh hospital hôpital destination ch",
    "free": "frei einsatzbereit einsatzbereitschaft eb available clear cleared free disponible dispo",
    "radio": "funk radio",
    "home": "wache standort gerätehaus unterkunft station quarters base caserne cis",
    "back": "rückkehr zurück retour back return returned",
    "in": "eingerückt einrücken einrück rentrée rentré",
    "not": "nicht not non",
    "off": "außerdienst outofservice horsservice indisponible unavailable",
    "speak": "sprechwunsch callrequest demandedeparole",
    "urgent": "dringend dringender priorisiert priorisierter urgent urgente",
    "key": "status statut fms st s taste key",
    "time": "uhrzeit zeitpunkt zeitstempel zeit uhr timestamp datetime time dttm heure hh mm ss",
    "date": "datum date",
    "": "am an auf über vor im in der zum zur beim von vom per at on en by to the from sur les le la l de des d du "
    "à au par und et and einsatz auftrag assignment patient patienten fahrzeug einsatzmittel unit engin beginn",
}
# What each set of ideas means. Of several meanings, the first is the usual one.
SAYINGS = {
    "accepted": "go, go home, leave home, go scene",
    "accepted on_scene": "respond",
    "accepted patient_aboard": "leave",
    "on_scene": "scene, arrive scene, reach scene, reach",
    "on_scene at_destination": "arrive",
    "patient_aboard": "carry, leave scene, carry leave, carry goal",
    "patient_aboard available_by_radio": "leave goal",
    "at_destination": "goal, arrive goal, reach goal, arrive carry",
    "available_by_radio": "free radio",
    "available_by_radio available_at_station": "free",
    "available_at_station": "home, free home, arrive home, reach home, back home, in, in home",
    "available_at_station available_by_radio": "back",
    "out_of_service": "off, free not",
    "call_request": "speak",
    "urgent_call_request": "speak urgent",
}
PLACES = {"scene", "carry", "goal", "home"}  # by itself, such a word may head a column of anything
# Times that exports hold beside the statuses.
OTHER_TIMES = (
    "voralarm nachalarm notruf anruf annahme eingang received entry appel disponiert disposition quittier "
    "quittung acknowledg druck print angelegt erstell creat erfass ändert änderung modif updat export "
    "meldung report lage kontakt contact übergabe handover einsatzende schluss close soll plan termin "
    "dauer duration durée frist feuer polizei police notarzt erste first geburt birth"
)

_IDEA = {fold(word): idea for idea, words in IDEAS.items() for word in words.split()}
_MEANT = {
    frozenset(ideas.split()): tuple(MEANINGS[name] for name in names.split())
    for names, sayings in SAYINGS.items()
    for ideas in sayings.split(", ")
}
_LONGEST = max(map(len, _IDEA))


class Wording(NamedTuple):
    ideas: frozenset[str]
    understood: bool  # no word is left over

    @property
    def meanings(self) -> tuple[str, ...]:
        return _MEANT.get(self.ideas - {"key", "time", "date", ""}, ())


@lru_cache(maxsize=4096)
def wording(text: str) -> Wording:
    text = text[:LONGEST_WORD]
    words = [fold(word) for word in re.split(r"[\W_]+", text)]
    if (whole := _ideas("".join(words))) is not None:
        return Wording(whole, True)
    parts = [_ideas(fold(word)) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z][a-z])", text)]
    return Wording(frozenset(idea for part in parts for idea in part or ()), None not in parts)


def names_another_time(text: str) -> bool:
    return any(fold(word) in fold(text) for word in OTHER_TIMES.split())


def _ideas(letters: str) -> frozenset[str] | None:
    """Splits a compound into the fewest known words; None if something is left over."""
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(letters) + 1):
        starts = range(max(0, end - _LONGEST), end)
        splits = [(*best[n], letters[n:end]) for n in starts if n in best and letters[n:end] in _IDEA]
        if splits:
            best[end] = min(splits, key=len)
    return frozenset(_IDEA[word] for word in best[len(letters)]) if len(letters) in best else None
