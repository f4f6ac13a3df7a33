"""Completes an export's settings with those that its series remembers."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from msgspec import structs

from ..checker.logs import Log, Upload
from ..checker.logs.notes import Note, note
from ..kb import InputError, KnowledgeBase
from ..kb.model import Text, tr
from .store import AuditStore, Series
from .store.members import series_name
from .store.remembered import REMEMBERED, Remembered
from .submission import Submission


def inheriting(submission: Submission, store: AuditStore) -> Submission:
    """What the submission says itself wins. Parameters are completed one by one."""
    given = structs.asdict(submission.options)
    words = given["forget"] if isinstance(given["forget"], str) else ",".join(given["forget"])
    forget = words.replace(",", " ").split()
    if given["series"] is None:
        if forget:
            raise InputError(tr("Only a series has settings to forget."), field="forget")
        return submission
    name = series_name(given["series"])
    remembered = Series(store, name).remembered().without(forget)
    inherited = {option: value for option, value in remembered.options.items() if not given[option]}
    inherited["parameters"] = remembered.options.get("parameters", {}) | given["parameters"]
    return replace(
        submission,
        options=structs.replace(submission.options, **inherited, series=name, forget=""),
        settings=remembered.files | submission.settings,
        shown=remembered.shown if "records" in inherited else frozenset(),
    )


def to_remember(options: Mapping[str, Any], files: Mapping[str, Upload], shown: frozenset[str]) -> Remembered:
    return Remembered(
        {name: value for name, value in options.items() if name in REMEMBERED}, shown, dict(files)
    )


def recorded_in(log: Log) -> set[str]:
    return {channel for recording in log.recordings.values() for channel in recording.channels}


def channels_with_rows(kb: KnowledgeBase, log: Log) -> frozenset[str]:
    signals = log.events.select("event", "value", "region").unique().rows()
    return frozenset(filter(None, (kb.channel_of(*signal) for signal in signals)))


def vanished_note(kb: KnowledgeBase, channels: Collection[str]) -> Note:
    """Taken as recorded, a channel that an export leaves out would put every crew in breach."""
    said = tr("Unlike earlier exports of the series, this one has no {channels}. They count as not recorded.")
    names = Text.plain(", ").join(channel.label for channel in kb.channels if channel.id in channels)
    return note("records_vanished", said.format(channels=names))
