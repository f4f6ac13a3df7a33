"""The headers that we recognise by ourselves, in German, English and French."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..cells import fold

# A run's steps, in the order in which they happen. Keys 5 and 6 have no place in it.
STEPS = ("alarm", "status3", "status4", "status7", "status8", "status1", "status2")
TIME_FIELDS = (*STEPS, "status5", "status6")

# Earlier names win over later ones.
NAMES = {
    "time": "time, timestamp, zeitstempel, zeitpunkt, datum/uhrzeit, datum/zeit, datum und uhrzeit, "
    "datetime, "
    "date and time, event time, status time, ereigniszeit, statuszeit, horodatage, date/heure, date et "
    "heure, "
    "uhrzeit, zeit, heure, ts",
    "date": "date, datum, einsatzdatum, annahmed, annahmedatum, incident date, date d'intervention, tag, "
    "jour",
    "unit": "unit, funkrufname, rufname, call sign, funkkenner, funkkennung, indicatif, indicatif radio, "
    "einsatzmittel, rettungsmittel, einsatzmittelname, fahrzeug, fahrzeugname, einheit, unit id, unit name, "
    "vehicle, véhicule, engin, moyen, unité, ressource, resource, fahrzeugkennung, kennung, em, fzg, "
    "radio id, issi, opta, name",
    "event": "event, ereignis, ereignisart, ereignistyp, event type, événement, type d'événement, "
    "meldungsart, "
    "meldungstyp, aktion",
    "value": "value, wert, valeur, status, fms-status, funkstatus, statuswert, neuer status, statut, fms, "
    "status code, statusmeldung",
    "incident": "incident, einsatznummer, einsatz-nr, einsatz-id, incident number, incident no, incident id, "
    "numéro d'intervention, n° d'intervention, n° intervention, no intervention, numéro intervention, "
    "e-nr, einsatz, intervention, auftragsnummer",
    "unit_type": "unit type, einsatzmittel-typ, einsatzmittelart, fahrzeugtyp, fahrzeugart, "
    "rettungsmitteltyp, "
    "rettungsmittelart, einheitentyp, vehicle type, type de véhicule, type véhicule, type d'engin, type "
    "engin, "
    "type de moyen, type d'unité, em-typ, typ, type",
    "mission": "mission, einsatzart, auftragsart, mission type, type de mission, type d'intervention, "
    "einsatztyp",
    "keyword": "keyword, einsatzstichwort, alarmstichwort, stichwort, alarm keyword, mot-clé, code d'alerte",
    "region": "region, leitstelle",
    "radio": "radio, funkart",
    "flags": "flags, merkmale",
    "text": "text, freitext, meldungstext, meldung, eintrag, tagebucheintrag, texte, texte libre, message",
}
STEP_NAMES = {
    "alarm": "alarm, alarmierung, alarmierungs, alarmiert, alarmed, alerted, alerte, alarme, dispatch, "
    "dispatched",
    "status3": "einsatz übernommen, übernommen, einsatzübernahme, ausgerückt, ausrücken, en route, départ",
    "status4": "am einsatzort, ankunft einsatzort, einsatzort an, an einsatzstelle, eingetroffen, "
    "eintreffen, "
    "ankunft, on scene, sur les lieux, sur place, arrivée sur les lieux",
    "status7": "patient aufgenommen, transportbeginn, abfahrt einsatzort, transport, départ hôpital",
    "status8": "am transportziel, am zielort, ankunft zielort, ankunft transportziel, ankunft klinik, "
    "hospital, "
    "at hospital, arrivée hôpital",
    "status1": "einsatzbereit funk, einsatzbereit über funk, frei funk, frei über funk, available, "
    "disponible",
    "status2": "einsatzbereit wache, einsatzbereit auf wache, frei wache, frei auf wache, at station, "
    "retour caserne",
}
FIELDS = (*NAMES, *TIME_FIELDS, *(f"{field}_date" for field in TIME_FIELDS))
BY_NAME = 2  # the rank of a step that is known only by a word, not by its key

_RANKED = {
    fold(name): (field, rank) for field, names in NAMES.items() for rank, name in enumerate(names.split(", "))
}
_STEPS = {fold(name): field for field, names in STEP_NAMES.items() for name in names.split(", ")}
_TIME_WORD = (
    "uhrzeit|zeitpunkt|zeitstempel|zeit|uhr|timestamp|datetime|time|dttm|heure|datumuhrzeit|dateheure"
)
_AFFIXED = re.compile(rf"(?:{_TIME_WORD}|(datum|date))?(.+?)(?:{_TIME_WORD}|(datum|date))?")
_KEYED = re.compile(r"(?:fmsstatus|status|statut|fms|st|s)?([1-46-8])(.*)")


class Match(NamedTuple):
    field: str
    rank: int


@lru_cache(maxsize=4096)
def recognise(header: str) -> Match | None:
    name = fold(re.sub(r"(?:^| )\(\d+\)$", "", header))
    if name in _RANKED:
        return Match(*_RANKED[name])
    if not (parts := _AFFIXED.fullmatch(name)):
        return None
    core, suffix = parts[2], "_date" if parts[1] or parts[3] else ""
    if keyed := _KEYED.fullmatch(core):
        field = f"status{keyed[1]}"
        # "Status 3 (ausgerückt)" is status 3; "Status 4b" and "S3 bis S4" are something else.
        return Match(field + suffix, 0) if not keyed[2] or _STEPS.get(keyed[2]) == field else None
    if core not in _STEPS:
        return None
    if _STEPS[core] == "alarm":
        return Match("alarm" + suffix, int(core == name))
    return (
        None if name == f"{core}zeit" else Match(_STEPS[core] + suffix, BY_NAME)
    )  # Transportzeit: a duration
