"""Turns the `event` and `value` of a row into a signal that the ontology knows."""

import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from ....kb.knowledge import KnowledgeBase
from ....kb.model import Text
from ..cells import fold, quoted
from ..sheet import Reason, Weight
from . import codes

IGNORE = "ignore"  # what a mapping file calls a row that is no event
SPOKEN = ("report", "call")
NAMES_A_GROUP = ("talkgroup", "assign_talkgroup", "gateway", "gateway_off", "repeater", "repeater_off")
EVENT_NAMES = {
    "alarm": "Alarmierung, alarmiert, Nachalarmierung, alerte, alarme, dispatch, dispatched",
    "status": "Statusmeldung, Statuswechsel, Statusänderung, FMS, FMS-Status, Funkstatus, statut, status "
    "change",
    "set_status": "Status gesetzt, Status manuell, manueller Status, Handstatus",
    "instruction": "Anweisung, Fernanweisung, Leitstellenstatus",
    "report": "Meldung, Rückmeldung",
    "call": "Durchsage, Ansprache",
    "note": "Notiz, Freitext, Text, Vermerk, Eintrag, Bemerkung, Funkspruch, SDS, remarque",
    "talkgroup": "Rufgruppe, Sprechgruppe, Gesprächsgruppe, Gruppenwechsel, Rufgruppenwechsel",
    "assign_talkgroup": "Rufgruppenzuweisung, Gruppenzuweisung",
}
KEY_NAMES = {
    "1": "einsatzbereit über Funk, einsatzbereit Funk, frei über Funk, frei Funk",
    "2": "einsatzbereit auf Wache, einsatzbereit Wache, frei auf Wache, frei Wache",
    "3": "Einsatz übernommen, Einsatzübernahme, Auftrag übernommen, ausgerückt, Anfahrt",
    "4": "am Einsatzort, Ankunft am Einsatzort, Ankunft Einsatzort, Einsatzstelle an, an Einsatzstelle",
    "5": "Sprechwunsch",
    "6": "nicht einsatzbereit, außer Dienst",
    "7": "Patient aufgenommen",
    "8": "am Transportziel, am Zielort, Ankunft am Zielort, Ankunft Zielort",
}
KEYS_BY_NAME = {fold(name): key for key, names in KEY_NAMES.items() for name in names.split(", ")}
# 3, S3, Status 3, 3.0, "1 Einsatzbereit Funk"; but not 4b, 12 or "3 4"
KEY = re.compile(
    r"(?:(?:fms|status|statut|st|s)[ .:_-]*)*0?([0-9])(?:[.,]0+)?(?:[ :=(–-]+[^\W\d]{2}\D*)?", re.I
)
LETTER = re.compile(r"(?:(?i:status|anweisung|instruction) )?([A-Za-z])(?: ?[:=(–-] ?[^\W\d]{2}\D*)?")
AMOUNT = re.compile(r"([^=]+?) ?= ?(.+)")
MAP_IT = Text(
    "Translate the log's words in a mapping file (--mapping).",
    "Übersetzen Sie die Wörter des Protokolls in einer Zuordnungsdatei (--mapping).",
)
NO_EVENT = Reason(Text("it names no event", "sie nennt kein Ereignis"))
IGNORED = Reason(Text("the mapping ignores it", "die Zuordnung übergeht sie"), Weight.EXPECTED)
NOT_A_UNIT = Reason(Text("it is from a siren or pager", "sie stammt von Sirene oder Pager"), Weight.EXPECTED)


class Meaning(NamedTuple):
    event: str
    value: str = ""
    inferred: bool = False


NOTE = Meaning("note")


class Signals:
    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb = kb
        carried = [word.partition("=")[0] for channel in kb.channels for word in channel.carries]
        self._events = {fold(n): event for event, names in EVENT_NAMES.items() for n in names.split(", ")}
        self._events |= {fold(event): event for event in (*carried, "note")}
        self.values: dict[str, set[str]] = defaultdict(set)
        for signals in (kb.signals, *(region.signals for region in kb.regions.values())):
            for signal in signals:
                if signal.value is not None:
                    self.values[signal.event].add(signal.value)

    def read(self, event: str | None, value: str | None) -> Meaning | Reason:
        """`NOTE` stands for anything that somebody said or wrote, of which the text may tell more."""
        if IGNORE in (event, value):
            return IGNORED
        if event is None:
            return (_key_or_letter(value) or self._bare_event(value)) if value else NO_EVENT
        if name := self._events.get(fold(event)):
            return self._with_value(name, value or "")
        name, _, own_value = event.partition("=")
        if own_value and fold(name) in self._events:
            return self._with_value(self._events[fold(name)], own_value.strip())
        if (meaning := _key_or_letter(event)) and (not value or _key_or_letter(value) in (None, meaning)):
            return meaning
        return _unknown(Text("the event {word} is unknown", "das Ereignis {word} ist unbekannt"), event)

    def in_text(self, text: str) -> Meaning | None:
        """A signal that arrived as a text message. "2 Verletzte" is none."""
        if fold(text) == fold("Sprechaufforderung") or text == "J":
            return Meaning("instruction", "J", inferred=True)
        if text.lower().startswith("status") and (key := KEY.fullmatch(text)):
            plain = not text[key.end(1) :] or KEYS_BY_NAME.get(fold(text[key.end(1) :])) == key[1]
            return Meaning("status", key[1], inferred=True) if plain else None
        return Meaning("alarm", inferred=True) if self._events.get(fold(text)) == "alarm" else None

    def _bare_event(self, word: str) -> Meaning | Reason:
        """A single column may hold "Alarm" among the statuses."""
        meaning = self.read(word, None)
        return self._with_value("status", word) if isinstance(meaning, Reason) else meaning

    def _with_value(self, event: str, value: str) -> Meaning | Reason:
        known = self.values[event]
        if value in known:
            return Meaning(event, value)
        if event in ("status", "set_status", "instruction"):
            meaning = _key_or_letter(value)
            if isinstance(meaning, Reason) or (meaning and event in ("status", meaning.event)):
                return meaning
            if meaning and (event, meaning.event) == ("set_status", "status"):
                return meaning._replace(event=event)
        elif event in NAMES_A_GROUP:
            return Meaning(event, self._groups.get(f"={value}") or self._groups.get(fold(value), value))
        elif event in ("alarm", "note"):
            return Meaning(event)
        elif spelled := next((word for word in known if fold(word) == fold(value)), None):
            return Meaning(event, spelled)
        elif event in SPOKEN:
            return NOTE
        elif amount := AMOUNT.fullmatch(value):
            name = next((word for word in known if fold(word) == fold(amount[1])), amount[1].lower())
            return Meaning(event, f"{name}={amount[2].replace(',', '.')}")
        elif not known and event != "vital":
            return Meaning(event, value)
        return _unknown(Text(f"{{word}} is no known {event}", f"{{word}} ist für {event} unbekannt"), value)

    @cached_property
    def _groups(self) -> dict[str, str]:
        names = [name for region in self._kb.regions.values() for g in region.talkgroups for name in g.names]
        return {key: name for name in names for key in (fold(name), f"={name}")}


def _key_or_letter(word: str) -> Meaning | Reason | None:
    if key := KEY.fullmatch(word):
        return Meaning("status", key[1])
    if named := KEYS_BY_NAME.get(fold(word)):
        return Meaning("status", named)
    if letter := LETTER.fullmatch(word):
        return Meaning("instruction", letter[1])
    code = codes.tetra_code(word)
    if code in codes.TETRA:
        return Meaning(*codes.TETRA[code], inferred=code in codes.TETRA_UNCONFIRMED)
    return NOT_A_UNIT if code is not None and (code in codes.PAGER_REPLIES or code in codes.SIRENS) else None


def _unknown(sentence: Text, word: str) -> Reason:
    return Reason(sentence.format(word=quoted(word)), remedy=MAP_IT)
