"""Checks the options once, and holds what all files of one reading share."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

import polars as pl
from msgspec.structs import asdict

from ....kb.errors import InputError
from ....kb.knowledge import KnowledgeBase
from ....kb.model import Text
from .. import limits
from ..cells import listed, quoted
from ..coded import Coded
from ..files import read_file
from ..layouts.column_errors import check_fields
from ..options import LogFile, ReadOptions, Upload
from ..times.column import read_stamps
from ..times.date_order import DateOrder
from ..times.spelling import DAY, Form
from ..times.zones import to_utc, zone_named
from ..words.kinds import Kinds
from ..words.phrases import Phrases
from ..words.signals import Signals
from .fleet import Fleet, Vehicle, name_key, read_fleet
from .mapping import MappingFile, read_mapping


class Setup:
    def __init__(self, kb: KnowledgeBase, options: ReadOptions) -> None:
        self.kb, self.kinds, self.signals = kb, Kinds(kb), Signals(kb)
        self.notes: list[Text] = []  # a report has to say what shaped the reading
        mapping = self._noted(options.mapping, Text("Mapping file", "Zuordnungsdatei"), limits.SETTINGS_BYTES)
        self.mapping = MappingFile() if mapping is None else read_mapping(mapping, self.kinds)
        defaults = {k: v for k, v in asdict(self.mapping.defaults).items() if v and not getattr(options, k)}
        self.options = options = replace(options, **defaults)
        check_fields(options.columns or {})
        self.columns = self.mapping.columns | dict(options.columns or {})
        self.region = (
            kb.region(self.kinds.region(options.region) or options.region).id if options.region else None
        )
        self.records = _channels(kb, options.records) if options.records else None
        self.timezone = zone_named(options.timezone).key if options.timezone else None
        self.unit_type = self.kinds.required_unit_type(options.unit_type) if options.unit_type else None
        self.mission = self.kinds.required_mission(options.mission) if options.mission else None
        self.date_order = _choice("date_order", options.date_order, ("dmy", "mdy"))
        self.precision = _choice("precision", options.precision, ("seconds", "minutes"))
        fleet = self._noted(options.fleet, Text("Fleet list", "Fahrzeugliste"), limits.FILE_BYTES)
        self.fleet = Fleet() if fleet is None else read_fleet(fleet, self.kinds)
        phrases = self._noted(options.phrases, Text("Phrase table", "Phrasentabelle"), limits.SETTINGS_BYTES)
        self._own_phrases = None if phrases is None else Phrases(phrases, self.signals)
        if options.columns:
            chosen = ", ".join(f"{field}={quoted(header)}" for field, header in options.columns.items())
            self.notes.append(Text(f"Columns as given: {chosen}.", f"Spalten laut Angabe: {chosen}."))
        self.call_signs: dict[str, str] = {}  # of ids, as the files themselves give them
        self._units: dict[str, str] = {}

    def _noted(self, file: LogFile | None, kind: Text, limit: int) -> Upload | None:
        if file is None:
            return None
        content = read_file(file, limit)
        sentence = Text("{kind} {name}, SHA-256 {hash}.", "{kind} {name}, SHA-256 {hash}.")
        self.notes.append(sentence.format(kind=kind, name=quoted(content.name), hash=content.sha256))
        return Upload(content.name, content.data)

    @cached_property
    def phrases(self) -> Phrases:
        return self._own_phrases or Phrases(None, self.signals)

    def vehicle(self, name: str | None) -> Vehicle | None:
        return self.fleet.find(name) or self.fleet.find(self.call_signs.get(name or ""))

    def unit(self, name: str | None) -> str | None:
        """One name for a unit in all files: the fleet list's, or else its first spelling."""
        if vehicle := self.vehicle(name):
            return vehicle.call_sign
        name = self.call_signs.get(name or "", name)
        return self._units.setdefault(name_key(name), name) if name else None

    def zone(self, region: str | None) -> str:
        return self.timezone or (self.kb.regions[region].timezone if region else "UTC")

    def until(self, zone: str) -> int | None:
        """In milliseconds. A date alone includes its whole day."""
        until = self.options.until
        if not until:
            return None
        cells = pl.Series([until.isoformat() if isinstance(until, datetime) else until])
        stamps = read_stamps(cells, DateOrder(None, [cells], self.date_order))
        if stamps.form[0] == Form.DATE:
            stamps = stamps.unless(stamps.are(Form.DATE), Form.LOCAL, stamps.ms + DAY - 1000)
        if stamps.form[0] not in (Form.LOCAL, Form.INSTANT):
            raise InputError(
                Text(f"{quoted(cells[0])} is no date and time.", f"{quoted(cells[0])} ist kein Zeitpunkt."),
                Text(
                    "Write --until like 2025-03-31T23:59:59.",
                    "Schreiben Sie --until wie 2025-03-31T23:59:59.",
                ),
                field="until",
            )
        return int(to_utc(stamps, Coded.constant(zone, 1))[0][0])


def _channels(kb: KnowledgeBase, records: Sequence[str]) -> frozenset[str]:
    known = [channel.id for channel in kb.channels]
    text = records if isinstance(records, str) else ",".join(records)
    words = text.lower().replace(",", " ").split()
    if unknown := [word for word in words if word not in (*known, "all")]:
        raise InputError(
            Text(f"There is no channel {listed(unknown)}.", f"Den Kanal {listed(unknown)} gibt es nicht."),
            Text(f"Use all, or some of: {', '.join(known)}.", f"Möglich sind all oder: {', '.join(known)}."),
            field="records",
        )
    return frozenset(known if "all" in words else words)


def _choice(field: str, word: str | None, choices: tuple[str, str]) -> str | None:
    if not word or word.lower() in choices:
        return word.lower() if word else None
    option = "--" + field.replace("_", "-")
    raise InputError(
        Text(f"{option} cannot be {quoted(word)}.", f"{option} kann nicht {quoted(word)} sein."),
        Text("Use {} or {}.".format(*choices), "Möglich sind {} und {}.".format(*choices)),
        field=field,
    )
