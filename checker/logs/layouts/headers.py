"""The headers that we recognise by ourselves, in German, English and French."""

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ..cells import LONGEST_WORD, fold
from ..words.steps import ASIDES, MEANINGS, PLACES, names_another_time, wording

# These say that they hold the time of the event, and not that of its entry in a database.
EVENT_TIMES = "event time, status time, ereigniszeit, ereigniszeitpunkt, statuszeit, statuszeitpunkt"
# Earlier names win over later ones.
NAMES = {
    "time": f"time, {EVENT_TIMES}, timestamp, zeitstempel, zeitpunkt, datum/uhrzeit, datum/zeit, datum und uhrzeit, "
    "uhrzeit/datum, zeit/datum, datetime, date and time, horodatage, date/heure, date et heure, uhrzeit, zeit, "
    "heure, ts",
    "date": "date, datum, einsatzdatum, annahmed, annahmedatum, incident date, call date, date d'intervention, "
    "einsatztag, tag, jour",
    "unit": "unit, funkrufname, rufname, call sign, funkkenner, funkkennung, indicatif, indicatif radio, "
    "einsatzmittel, rettungsmittel, einsatzmittelname, fahrzeug, fahrzeugname, einheit, unit id, unit name, "
    "vehicle, véhicule, engin, moyen, unité, ressource, resource, fahrzeugkennung, kennung, em, fzg, "
    "radio id, issi, opta, name",
    "event": "event, ereignis, ereignisart, ereignistyp, event type, événement, type d'événement, "
    "meldungsart, meldungstyp, aktion",
    "value": "value, wert, valeur, neuer status, status neu, folgestatus, new status, nouveau statut, "
    "status, fms-status, funkstatus, statuswert, statut, fms, status code, statusmeldung",
    "incident": "incident, einsatznummer, einsatz-nr, einsatz-id, incident number, incident no, incident id, "
    "numéro d'intervention, n° d'intervention, n° intervention, no intervention, numéro intervention, "
    "e-nr, einsatz, intervention, auftragsnummer",
    "unit_type": "unit type, einsatzmittel-typ, einsatzmittelart, fahrzeugtyp, fahrzeugart, "
    "rettungsmitteltyp, rettungsmittelart, einheitentyp, vehicle type, type de véhicule, type véhicule, "
    "type d'engin, type engin, type de moyen, type d'unité, em-typ, typ, type",
    "mission": "mission, einsatzart, auftragsart, mission type, type de mission, type d'intervention, "
    "einsatztyp",
    "keyword": "keyword, einsatzstichwort, alarmstichwort, stichwort, alarm keyword, mot-clé, code d'alerte",
    "region": "region, leitstelle",
    "radio": "radio, funkart",
    "flags": "flags, merkmale",
    "station": "",  # it becomes part of the unit's name, so only a user chooses it
    "home_station": "",  # joining/stations.py recognises it, if the cells bear the header out
    "text": "text, freitext, meldungstext, meldung, eintrag, tagebucheintrag, texte, texte libre, message, "
    "statustext, ereignistext",
}
# Each head goes with each tail, after the names above.
_VEHICLES = "fahrzeug, fzg, fz, kfz, einsatzmittel, em, rettungsmittel, rm, einheit, unit, vehicle, resource, apparatus"
COMPOUNDS = {
    "unit": (f"{_VEHICLES}, funk, radio", "name, rufname, kennung, kenner, bezeichnung, call sign, id"),
    "unit_type": (_VEHICLES, "typ, art, type, klasse, class, kategorie"),
    "incident": (
        "einsatz, auftrag, auftrags, vorgangs, incident, mission, job",
        "nr, nummer, no, num, number, id",
    ),
}
STEP_FIELD = re.compile(rf"(?:(alarm)|({'|'.join(MEANINGS)})|status_?([^\W_]{{1,3}}))(_date)?")

# The ranks of a step's headers.
CHOSEN, OF_THE_UNIT, EXPLICIT, BARE, IN_WORDS, VAGUE, PARTLY_UNDERSTOOD = range(7)
LAST = 1000  # a rank after all names of a field

_RANKED = {
    fold(name): (field, rank)
    for field, (heads, tails) in COMPOUNDS.items()
    for rank, name in enumerate(map("".join, product(heads.split(", "), tails.split(", "))), start=LAST // 2)
} | {
    fold(name): (field, rank)
    for field, names in NAMES.items()
    for rank, name in enumerate(names.split(", "))
    if name
}
# Not the 1 of "1. Fahrzeug". "4b" is a key of its own.
_NUMBER = re.compile(r"(?<!\d)(?!\d+\. ?[^\W\d])\d{1,3}(?!\d)(?:[a-z](?![^\W\d_]))?")
_TOKEN = re.compile(r"[^\W_]+")


class Match(NamedTuple):
    field: str
    rank: int


class Hint(NamedTuple):
    """What a header says about the step whose times are below it."""

    alarm: bool = False
    key: str | None = None
    meanings: tuple[str, ...] = ()  # any of them
    dated: bool = False  # it holds the step's date
    sure: bool = False  # it needs no values to bear it out
    rank: int = PARTLY_UNDERSTOOD  # among the headers of one step, the lowest wins
    other: bool = False  # it names something that is no step
    length: bool = False  # it says that it holds durations
    place: bool = False  # it only names a place, so numbers below it may be those of stations

    @property
    def chosen(self) -> bool:
        return self.rank == CHOSEN

    @property
    def step(self) -> tuple[bool, str | None, tuple[str, ...]] | None:
        named = (self.alarm, self.key, () if self.key else self.meanings)
        return named if any(named) else None


def without_copy_number(header: str, headers: Collection[str]) -> str:
    """The 2 in "Ankunft (2)" counts namesakes, if there is one. In "Wache (2)" it is a key."""
    base = re.sub(r"(?:^| )\(\d+\)$", "", header)
    return base if not base or base in headers else header


@lru_cache(maxsize=4096)
def recognise(header: str) -> Match | None:
    """Any field but a step."""
    ranked = _RANKED.get(fold(re.sub(r"(?:^| )\(\d+\)$", "", header)))
    return Match(*ranked) if ranked else None


def hint_of_field(field: str) -> Hint | None:
    if not (match := STEP_FIELD.fullmatch(field)):
        return None
    alarm, meaning, key, dated = match.groups()
    meanings = (MEANINGS[meaning],) if meaning else ()
    return Hint(bool(alarm), key, meanings, bool(dated), sure=True, rank=CHOSEN)


def hints_of(headers: list[str], keys: frozenset[str]) -> list[Hint]:
    return [hint_of_header(without_copy_number(header, headers), keys) for header in headers]


@lru_cache(maxsize=4096)
def hint_of_header(header: str, keys: frozenset[str]) -> Hint:
    """`keys` are those of any region. A number counts as a key even if it is none of them."""
    header = header[:LONGEST_WORD]
    lettered = {key.casefold(): key for key in keys if not key.isdigit()}
    found = [m for m in _TOKEN.finditer(header) if m[0].casefold() in lettered]
    found = [m for m in found if m[0] in keys or not m[0].islower() or header.islower()]
    found = found[-1:] or list(_NUMBER.finditer(header))
    if len(found) > 1:  # "S3 bis S4"
        return Hint(other=True)
    key, words = None, header
    for written in found:
        key = lettered.get(written.group().casefold(), written.group())
        words = f"{header[: written.start()]} {header[written.end() :]}"
    said = wording(words)
    if not said.understood and names_another_time(header, bool(key) and "key" in said.ideas):
        return Hint(other=True)
    if "length" in said.ideas:
        return Hint(key=key, meanings=said.meanings, other=True, length=True)
    dated = "date" in said.ideas and "time" not in said.ideas
    if "alarm" in said.ideas:
        if key or said.ideas - ASIDES - {"alarm"}:
            return Hint(other=True)
        if not said.understood:
            return Hint(alarm=True, dated=dated)
        # Another alarm beside the unit's own is the incident's, and too early for a unit that was added.
        rank = OF_THE_UNIT if "unit" in said.ideas else EXPLICIT if {"time", "date"} & said.ideas else BARE
        return Hint(alarm=True, dated=dated, sure=True, rank=rank)
    if key:
        if not said.understood:
            return Hint(key=key, dated=dated, rank=VAGUE)
        if said.ideas - {""} == {"unit"}:  # "Fahrzeug 2"
            return Hint(other=True)
        explicit = bool(said.ideas - {""})
        return Hint(False, key, said.meanings, dated, explicit or key in keys, EXPLICIT if explicit else BARE)
    if not said.meanings and said.ideas & {"patient", "end"}:  # reaching the patient, closing the incident
        return Hint(other=True)
    # "Wache" may hold a name, and "Transportzeit" a duration.
    place = said.ideas - {"unit"} <= PLACES
    vague = place or re.search(r"(?i)[^\W\d_]zeit$", header.replace("hrzeit", ""))
    sure = said.understood and len(said.meanings) == 1 and not vague
    rank = IN_WORDS if sure else VAGUE if said.understood else PARTLY_UNDERSTOOD
    return Hint(meanings=said.meanings, dated=dated, sure=sure, rank=rank, place=place)
