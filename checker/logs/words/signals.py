"""Turns the `event` and `value` of a row into a signal that the ontology knows."""

import re
from collections import defaultdict
from collections.abc import Container
from functools import cached_property

from ....kb.knowledge import KnowledgeBase
from ....kb.model import CORE, tr
from ..cells import fold
from ..sheet import Reason, Weight
from .key_cells import (
    LONGEST_NAME,
    Meaning,
    key_and_words,
    key_or_letter,
    letter_or_code,
    meanings_of,
    unknown,
)
from .keys import Keys
from .kinds import TEST_ALARM, Kinds
from .steps import wording

IGNORE = "ignore"  # what a mapping file calls a row that is no event
SPEAK_NOW = CORE + "SpeakNow"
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
AMOUNT = re.compile(r"([^=]+?) ?= ?(.+)")
NO_EVENT = Reason(tr("it names no event"))
IGNORED = Reason(tr("the mapping ignores it"), Weight.EXPECTED)
# The text itself may describe a patient, and is not repeated.
UNCLEAR_TEXT = Reason(
    tr("its text names no one status or alarm"),
    remedy=tr(
        "Name the column with --column value=HEADER, and translate its words in a mapping file (--mapping)."
    ),
)

NOTE = Meaning("note")


class Signals:
    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb, self._kinds = kb, Kinds(kb)
        carried = [word.partition("=")[0] for channel in kb.channels for word in channel.carries]
        self._events = {fold(n): event for event, names in EVENT_NAMES.items() for n in names.split(", ")}
        self._events |= {fold(event): event for event in (*carried, "note")}
        self.values: dict[str, set[str]] = defaultdict(set)
        for signals in (kb.signals, *(region.signals for region in kb.regions.values())):
            for signal in signals:
                if signal.value is not None:
                    self.values[signal.event].add(signal.value)
        self.keys = frozenset(self.values["status"])  # of any region

    def read(
        self, event: str | None, value: str | None, keys: Keys, named: Container[str] = ()
    ) -> Meaning | Reason:
        """`NOTE` stands for anything that somebody said or wrote, of which the text may tell more.

        `named` are the meanings for which the log has plain words, so that a vague word is none of them.
        """
        if IGNORE in (event, value):
            return IGNORED
        if event is None:
            if not value:
                return NO_EVENT
            # A single column may hold "Alarm" among the statuses.
            if found := key_or_letter(value, keys, named):
                return found
            meaning = self.read(value, None, keys, named)
            return self._with_value("status", value, keys, named) if isinstance(meaning, Reason) else meaning
        if name := self._event(event):
            return self._with_value(name, value or "", keys, named)
        word, _, own_value = event.partition("=")
        if own_value and (name := self._event(word)):
            return self._with_value(name, own_value.strip(), keys, named)
        found = key_or_letter(event, keys, named)
        if found and (not value or key_or_letter(value, keys, named) in (None, found)):
            return found
        return unknown(tr("the event {word} is unknown"), event)

    def in_text(self, text: str, keys: Keys) -> Meaning | None:
        """A signal that arrived as a text message. "2 Verletzte" is none."""
        prompts = [letter for letter, meanings in keys.letters.items() if SPEAK_NOW in meanings]
        if prompts and (text in prompts or fold(text) == fold("Sprechaufforderung")):
            return Meaning("instruction", text if text in prompts else prompts[0], inferred=True)
        if text.lower().startswith("status") and (keyed := key_and_words(text, keys)):
            key, words = keyed
            plain = not words or keys.meanings.get(key, frozenset()).intersection(meanings_of(words))
            return Meaning("status", key, inferred=True) if plain else None
        event = self._event(text)
        return Meaning(event, inferred=True) if event in ("alarm", TEST_ALARM) else None

    def in_list(self, text: str, keys: Keys, named: Container[str]) -> Meaning | Reason | None:
        """A text among others that mostly are signals. None if it does not even speak of one."""
        meaning = self.read(None, text, keys, named)
        if isinstance(meaning, Meaning):
            return meaning if meaning.event in ("alarm", TEST_ALARM, "status", "instruction") else None
        said = wording(text)
        return UNCLEAR_TEXT if meanings_of(text) or said.ideas & {"alarm", "key"} else None

    def _event(self, word: str) -> str | None:
        if event := self._events.get(fold(word)):
            return event
        if len(word) > LONGEST_NAME:
            return None
        if TEST_ALARM in self._kinds.keyword(word, "").flags:
            return TEST_ALARM
        said = wording(word)
        return "alarm" if said.understood and said.ideas - {"", "unit"} == {"alarm"} else None

    def _with_value(self, event: str, value: str, keys: Keys, named: Container[str]) -> Meaning | Reason:
        known = self.values[event]
        if event in ("status", "set_status"):
            meaning = key_or_letter(value, keys, named, stated=True)
            if isinstance(meaning, Reason) or (meaning and event == "status"):
                return meaning
            if meaning and meaning.event == "status":
                return meaning._replace(event=event)
            if event == "status" and value and (other := self._event(value)) in ("alarm", TEST_ALARM):
                return Meaning(other)
        elif value in known:
            return Meaning(event, value)
        elif event == "instruction":
            if value == "alarm":  # as a mapping translates a letter
                return Meaning(value)
            if (meaning := letter_or_code(value)) and (isinstance(meaning, Reason) or meaning.event == event):
                return meaning
        elif event in NAMES_A_GROUP:
            return Meaning(event, self._groups.get(f"={value}") or self._groups.get(fold(value), value))
        elif event == "alarm":
            return Meaning(TEST_ALARM if value and self._event(value) == TEST_ALARM else event)
        elif event == "note":
            return Meaning(event)
        elif spelled := next((word for word in known if fold(word) == fold(value)), None):
            return Meaning(event, spelled)
        elif event == TEST_ALARM:
            return Meaning(event)
        elif event in SPOKEN:
            return NOTE
        elif amount := AMOUNT.fullmatch(value):
            name = next((word for word in known if fold(word) == fold(amount[1])), amount[1].lower())
            return Meaning(event, f"{name}={amount[2].replace(',', '.')}")
        elif not known and event != "vital":
            return Meaning(event, value)
        return unknown(tr("{word} is no known {event}", word="{word}", event=event), value)

    @cached_property
    def _groups(self) -> dict[str, str]:
        names = [name for region in self._kb.regions.values() for g in region.talkgroups for name in g.names]
        return {key: name for name in names for key in (fold(name), f"={name}")}
