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
    "go": "übernommen übernahme ausgerückt ausrücken ausrück ausfahrt ausgefahren losgefahren abmarsch anfahrt aus "
    "route enroute responding mobile turnout accepted acceptée parti",
    "respond": "response unterwegs",
    "leave": "abfahrt ab abgefahren abgerückt depart departure departed left leave leaving quitte",
    "arrive": "ankunft angekommen arrival arrive arrived arrivée",
    "reach": "eintreffen eingetroffen eintreff erreicht",
    "scene": "einsatzort einsatzstelle notfallort ort eo est estelle scene lieux lieu place sll",
    "carry": "transport transporting aufgenommen aufnahme bord aboard loaded évacuation",
    "goal": "ziel zielort zo transportziel klinik klinikum krankenhaus kh hospital hôpital destination dest ch",
    "free": "frei freimeldung einsatzbereit einsatzbereitschaft einsatzklar eb available clear cleared free "
    "inservice disponible dispo",
    "patient": "patient patienten pat victime",
    "end": "ende end fin",
    "length": "dauer duration durée délai",
    "unit": "fahrzeug einsatzmittel rettungsmittel einheit em fzg unit vehicle engin véhicule",
    "radio": "funk radio",
    "home": "wache standort gerätehaus unterkunft station quarters home base caserne cis",
    "back": "rückkehr zurück retour back return returned",
    "in": "eingerückt einrücken einrück rentrée rentré",
    "not": "nicht not non",
    "off": "außerdienst outofservice horsservice indisponible unavailable",
    "speak": "sprechwunsch callrequest demandedeparole",
    "urgent": "dringend dringender priorisiert priorisierter urgent urgente",
    "key": "status statusmeldung statuswechsel statusänderung statut fms st s taste key",
    "time": "uhrzeit zeitpunkt zeitstempel zeit uhr timestamp datetime time dttm ts heure hh mm ss hhmm hhmmss",
    "date": "datum date",
    "": "am an auf über vor im in der zum zur beim von vom per at on en by to the from sur les le la l de des d du "
    "à au par und et and einsatz auftrag assignment beginn begin start début um mit with vers wieder location "
    "gesendet sent dme melder pager",
}
# What each set of ideas means. Of several meanings, the first is the usual one.
SAYINGS = {
    "accepted": "go, go home, leave home, go scene",
    "accepted on_scene": "respond",
    "accepted patient_aboard": "leave",
    "on_scene": "scene, arrive scene, reach scene, reach",
    "on_scene at_destination": "arrive",
    "patient_aboard": "carry, leave scene, carry leave, carry goal, go patient, leave patient, carry patient, "
    "carry leave patient, leave scene patient, leave goal patient",
    "patient_aboard available_by_radio": "leave goal",
    "at_destination": "goal, arrive goal, reach goal, arrive carry, carry end, goal patient, "
    "arrive goal patient, reach goal patient",
    "available_by_radio": "free radio",
    "available_by_radio available_at_station": "free, free back",
    "available_at_station": "home, free home, arrive home, reach home, back home, in, in home",
    "available_at_station available_by_radio": "back",
    "out_of_service": "off, free not",
    "call_request": "speak",
    "urgent_call_request": "speak urgent",
}
PLACES = {"scene", "carry", "goal", "home"}  # by itself, such a word may head a column of anything
ASIDES = {"key", "time", "date", "unit", "length", ""}  # they do not change which step is meant
# Times that exports hold beside the statuses. The first kind may also be a system's name for a key.
OTHER_MOMENTS = (
    "annahme disponiert disposition quittier quittung acknowledg meldung report lage kontakt contact "
    "übergabe handover schluss close"
)
OTHER_TIMES = (
    "voralarm nachalarm notruf anruf eingang received entry appel druck print angelegt erstell creat erfass "
    "ändert änderung modif updat export soll plan termin frist feuer polizei police notarzt erste first "
    "geburt gebdat geboren birth naissance"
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
        return _MEANT.get(self.ideas - ASIDES, ())


@lru_cache(maxsize=4096)
def wording(text: str) -> Wording:
    text = text[:LONGEST_WORD]
    words = [fold(word) for word in re.split(r"[\W_]+", text)]
    if (whole := _ideas("".join(words))) is not None:
        return Wording(whole, True)
    parts = [_ideas(fold(word)) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z][a-z])", text)]
    return Wording(frozenset(idea for part in parts for idea in part or ()), None not in parts)


def says_nothing(text: str) -> bool:
    """Like "Zeit B". Any longer word that we do not know may name something that no crew did."""
    return all(len(word) <= 2 or wording(word).understood for word in re.findall(r"[^\W\d_]+", text))


def names_another_time(text: str, beside_key: bool) -> bool:
    words = OTHER_TIMES if beside_key else f"{OTHER_TIMES} {OTHER_MOMENTS}"
    return any(fold(word) in fold(text) for word in words.split())


def _ideas(letters: str) -> frozenset[str] | None:
    """Splits a compound into the fewest known words; None if something is left over."""
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(letters) + 1):
        starts = range(max(0, end - _LONGEST), end)
        splits = [(*best[n], letters[n:end]) for n in starts if n in best and letters[n:end] in _IDEA]
        # Enough short words spell anything: "Ausland" is not aus, l, an, d.
        if splits := [split for split in splits if len(split) == 1 or max(map(len, split[-2:])) > 2]:
            best[end] = min(splits, key=len)
    return frozenset(_IDEA[word] for word in best[len(letters)]) if len(letters) in best else None
