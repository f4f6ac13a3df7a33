"""Checks the options once, and holds what all files of one reading share."""

from collections.abc import Iterable, Sequence
from dataclasses import is_dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import PureWindowsPath
from typing import cast

from ....kb.errors import InputError
from ....kb.knowledge import KnowledgeBase
from ....kb.model import tr
from .. import limits
from ..cells import listed, quoted
from ..files import read_file
from ..layouts.column_errors import check_fields
from ..layouts.field_labels import assignments
from ..notes import Note, note
from ..options import OPTIONS, LogFile, ReadKeywords, Upload, flag_of
from ..preview import Preview
from ..times.zones import zone_named
from ..words.kinds import Kinds
from ..words.phrases import Phrases
from ..words.signals import Signals
from .fleet import Fleet, Vehicle, name_key, read_fleet
from .mapping import MappingFile, read_mapping
from .periods import end_of, period_of
from .spellings import respelled, unify


class Setup:
    def __init__(self, kb: KnowledgeBase, options: ReadKeywords, preview: Preview | None = None) -> None:
        if is_dataclass(options):
            options = cast(ReadKeywords, vars(options))
        if unknown := sorted(options.keys() - OPTIONS.keys()):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        self.preview = preview
        self.kb, self.kinds, self.signals = kb, Kinds(kb), Signals(kb)
        self.notes: list[Note] = []  # a report has to say what shaped the reading
        mapping = self._noted("mapping", options.get("mapping"), limits.SETTINGS_BYTES)
        self.mapping = MappingFile() if mapping is None else read_mapping(mapping, self.kinds)
        defaults = {name: value for name, value in self.mapping.defaults.items() if not options.get(name)}
        self.options = options = cast(ReadKeywords, {**options, **defaults})
        self.mapping = self.mapping.ignoring(options.get("ignore") or ())
        columns, region = options.get("columns") or {}, options.get("region")
        check_fields(columns)
        self.columns = self.mapping.columns | dict(columns)
        self.unwanted_columns = options.get("ignore_columns") or ()
        self.region = kb.region(self.kinds.region(region) or region).id if region else None
        self.records = _channels(kb, records) if (records := options.get("records")) else None
        self.timezone = zone_named(zone).key if (zone := options.get("timezone")) else None
        zones = options.get("file_timezones") or {}
        self._file_zones = {name: zone_named(zone).key for name, zone in zones.items()}
        self.unit_type = self.kinds.required_unit_type(word) if (word := options.get("unit_type")) else None
        self.mission = self.kinds.required_mission(word) if (word := options.get("mission")) else None
        self.date_order = _choice("date_order", options.get("date_order"))
        self.precision = _choice("precision", options.get("precision"))
        fleet = self._noted("fleet", options.get("fleet"), limits.FILE_BYTES)
        self.fleet = Fleet() if fleet is None else read_fleet(fleet, self.kinds)
        phrases = self._noted("phrases", options.get("phrases"), limits.SETTINGS_BYTES)
        self._own_phrases = None if phrases is None else Phrases(phrases, self.signals)
        if columns:
            said = tr("Columns as given: {chosen}.", chosen=assignments(columns))
            self.notes.append(note("columns_given", said, columns=columns.values()))
        self.call_signs: dict[str, str] = {}  # of ids, as the files themselves give them
        self._units: dict[str, str] = {}

    def _noted(self, option: str, file: LogFile | None, limit: int) -> Upload | None:
        if file is None:
            return None
        content = read_file(file, limit)
        sentence = tr("{kind} {name}, SHA-256 {hash}.")
        said = sentence.format(kind=OPTIONS[option].label, name=quoted(content.name), hash=content.sha256)
        self.notes.append(note("settings_file", said))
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

    def learn_units(self, units: Iterable[tuple[str | None, str | None]]) -> None:
        """From the names and types in all files, which spellings are one unit."""
        named = [(self.call_signs.get(name, name), kind) for name, kind in units if name]
        unlisted = [(self.unit(name) or name, kind) for name, kind in named if not self.vehicle(name)]
        spellings = unify((name, kind and self.kinds.unit_type(kind)) for name, kind in unlisted)
        self._units = {name_key(name): unit for name, unit in spellings.items()}
        read_as = {name: self.unit(name) or name for name, _ in named if not self.fleet.lists(name)}
        self.notes += respelled({name: to for name, to in read_as.items() if name_key(name) != name_key(to)})

    def zone(self, region: str | None, file: str | None = None) -> str:
        own = (zone for name, zone in self._file_zones.items() if file and _names_file(name, file))
        return next(own, None) or self.timezone or (self.kb.regions[region].timezone if region else "UTC")

    def check_file_zones(self, files: Sequence[str]) -> None:
        """A mapping serves many checks, so only the option has to name a file of this one."""
        for name, zone in self._file_zones.items():
            if named := [file for file in files if _names_file(name, file)]:
                said = tr("Its times were read in {zone}.")
                self.notes += (note("file_timezone", said.format(zone=zone)).in_file(file) for file in named)
            elif name not in self.mapping.defaults.get("file_timezones", ()):
                cause = tr("No log is called {name}.", name=quoted(name))
                remedy = tr("Use one of: {files}.", files=listed(files))
                raise InputError(cause, remedy, field="file_timezones")

    def until(self, zone: str, last_event: int) -> int | None:
        until = self.options.get("until")
        return end_of(until, zone, self.date_order, last_event) if until else None

    def excluded(self, zone: str) -> list[tuple[int, int]]:
        periods = self.options.get("exclude") or ()
        given = [periods] if isinstance(periods, str) else periods
        return [period_of(period, zone, self.date_order) for period in given]


def _names_file(pattern: str, file: str) -> bool:
    """With or without its folder, and for all sheets of a workbook or files of an archive."""

    def bare(name: str) -> str:
        return PureWindowsPath(name).name.casefold()

    outer, _, inner = file.partition(" [")
    names = (bare(name) for name in (file, outer, inner.removesuffix("]")) if name)
    return any(name == bare(pattern) or fnmatchcase(name, bare(pattern)) for name in names)


def _channels(kb: KnowledgeBase, records: Sequence[str]) -> frozenset[str]:
    known = [channel.id for channel in kb.channels]
    text = records if isinstance(records, str) else ",".join(records)
    words = text.lower().replace(",", " ").split()
    if unknown := [word for word in words if word not in (*known, "all")]:
        cause = tr("There is no channel {unknown}.", unknown=listed(unknown))
        raise InputError(cause, tr("Use all, or some of: {known}.", known=", ".join(known)), field="records")
    return frozenset(known if "all" in words else words)


def _choice(field: str, word: str | None) -> str | None:
    choices = OPTIONS[field].choices
    if not word or word.lower() in choices:
        return word.lower() if word else None
    cause = tr("{option} cannot be {word}.", option=flag_of(field), word=quoted(word))
    raise InputError(cause, tr("Use {one} or {other}.", one=choices[0], other=choices[1]), field=field)
