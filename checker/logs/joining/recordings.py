"""Works out what a log records completely, from its layouts, its rows and `--records`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, cast

import polars as pl

from ....kb.model import Text, tr
from ..cells import listed
from ..coded import Coded
from ..log import Recording, RowDoubt
from ..notes import Note, note
from ..part import Part, with_doubt
from ..settings.setup import Setup
from ..times.spelling import DAY, HOUR
from ..words.keys import Keys

PAIR = ("alarm", "status")
KEY_EVENTS = ("status", "set_status")


class Coverage(NamedTuple):
    """One file's share of one region."""

    source: int
    region: str
    recording: Recording
    occurring: frozenset[str]  # channels
    start: int
    end: int


def coverages(parts: Sequence[Part], setup: Setup) -> dict[str, list[Coverage]]:
    by_region = defaultdict(list)
    for source, part in enumerate(parts):
        signals = Coded.of_rows(part.events[name] for name in ("region", "event", "value")).values
        for region in sorted({home for home, _, _ in signals}):
            own = [(event, value) for home, event, value in signals if home == region]
            known = _known_signals(part, region, own, setup)
            occurring = frozenset(c for signal in known if (c := setup.kb.channel_of(*signal, region)))
            recording = _of_file(part.sheet.can_hold_in.get(region, part.sheet.can_hold), occurring, setup)
            times = part.events["time"].filter(part.events["region"] == region)
            start, end = cast(tuple[int, int], (times.min(), times.max()))
            by_region[region].append(Coverage(source, region, recording, occurring, start, end))
    return dict(by_region)


def _known_signals(
    part: Part, region: str, signals: list[tuple[str, str]], setup: Setup
) -> list[tuple[str, str]]:
    """A key that the region does not define gets a note, and does not show that statuses are recorded."""
    defined = Keys(setup.kb, region).meanings
    if not defined:  # its rules speak of statuses in general
        return signals
    if undefined := sorted({key for event, key in signals if event in KEY_EVENTS and key not in defined}):
        event, value, home = (pl.col(name).cast(pl.String) for name in ("event", "value", "region"))
        rows = part.events.filter(event.is_in(KEY_EVENTS), value.is_in(undefined), home == region)["row"]
        said = UNDEFINED.format(region=region, keys=listed(undefined), rows=rows.n_unique())
        part.sheet.note("undefined_keys", said, partial=True, rows=rows)
    return [(event, key) for event, key in signals if event not in KEY_EVENTS or key in defined]


def _of_file(can_hold: Recording | None, occurring: frozenset[str], setup: Setup) -> Recording:
    """A layout with `assumed` set may hold its channels; one without is known to hold them."""
    automatic = occurring & {channel.id for channel in setup.kb.channels if channel.automatic}
    stated = setup.records
    if can_hold is None:
        return Recording(automatic if stated is None else stated, assumed=stated is None)
    channels = stated if stated is not None else automatic if can_hold.assumed else can_hold.channels
    return Recording(channels & can_hold.channels, can_hold.lacks, can_hold.repeats, assumed=stated is None)


def combine(files: Sequence[Coverage], setup: Setup) -> Recording:
    """What holds for every file, by itself or with the help of a file of another kind."""
    if len(files) == 1:
        return files[0].recording
    channels = frozenset(
        channel
        for channel in {channel for file in files for channel in file.recording.channels}
        if all(channel in file.recording.channels or _is_supplied(channel, file, files) for file in files)
    )
    lacks = frozenset(
        signal
        for file in files
        for signal in file.recording.lacks
        if setup.kb.channel_of(*signal, file.region) in file.recording.channels
    )
    repeats = all(file.recording.repeats for file in files)
    return Recording(channels, lacks, repeats, files[0].recording.assumed)


def _is_supplied(channel: str, file: Coverage, files: Sequence[Coverage]) -> bool:
    partners = [other for other in _partners(file, files) if channel in other.recording.channels]
    if channel in PAIR:  # where they do not cover each other, the events are in doubt
        return any(channel in partner.occurring for partner in partners)
    return any(start <= file.start and file.end <= end for start, end in _spans(partners, DAY))


def _partners(file: Coverage, files: Sequence[Coverage]) -> list[Coverage]:
    """Files that add another kind of event, as opposed to more of the same."""
    own = file.occurring & set(PAIR)
    return [other for other in files if other is not file and not other.occurring & own]


def _spans(files: Iterable[Coverage], margin: int) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    for start, end in sorted((file.start - margin, file.end + margin) for file in files):
        if spans and start <= spans[-1][1]:
            start, earlier_end = spans.pop()
            end = max(end, earlier_end)
        spans.append((start, end))
    return spans


def doubt_uncovered(events: pl.DataFrame, files: Sequence[Coverage], recording: Recording) -> pl.DataFrame:
    """With alarms and statuses in two files, a unit or day that only one of them has proves nothing."""
    if not recording.channels.issuperset(PAIR):
        return events
    for file in files:
        wanted = set(PAIR) - file.occurring
        partners = [other for other in _partners(file, files) if wanted & other.occurring]
        if len(wanted) != 1 or not partners:
            continue
        theirs = pl.col("source").is_in([partner.source for partner in partners])
        # Statuses follow their alarm by hours, so a list of alarms may well end before they do.
        later = DAY if wanted == {"alarm"} else 0
        in_time = [pl.col("time").is_between(start, end + later) for start, end in _spans(partners, HOUR)]
        covered = pl.any_horizontal(in_time) & theirs.any().over("unit")
        events = with_doubt(events, (pl.col("source") == file.source) & ~covered, RowDoubt.OTHER_FILE)
    return events


def explain(
    by_region: dict[str, list[Coverage]], recordings: dict[str, Recording], setup: Setup
) -> list[Note]:
    """What was assumed, what `--records` would add, and what it cannot."""

    def names(ids: Collection[str]) -> Text:
        return Text.plain(", ").join([c.label for c in setup.kb.channels if c.id in ids] or [Text.plain("-")])

    notes = []
    for region, recording in recordings.items():
        recorded = recording.channels
        occurring = {channel for file in by_region[region] for channel in file.occurring}
        fields = {
            "recorded": names(recorded),
            "others": names(occurring - recorded),
            "all": ",".join(c.id for c in setup.kb.channels if c.id in occurring | recorded),
        }
        prefix = Text.plain(f"{region}: " if len(recordings) > 1 else "")
        if setup.records is None:
            notes.append(note("records_assumed", prefix + ASSUMED.format(**fields)))
            if occurring - recorded:
                notes.append(note("records_incomplete", prefix + OCCUR_TOO.format(**fields)))
        elif setup.records - recorded:
            fields["others"] = names(setup.records - recorded)
            notes.append(note("records_impossible", prefix + CANNOT_HOLD.format(**fields)))
    return notes


UNDEFINED = tr(
    "{region} defines no key {keys}, so no rule judges it (rows: {rows}). Check the region (--region), or "
    "translate the key in a mapping file (--mapping)."
)
ASSUMED = tr("Assumed to be recorded completely: {recorded}. --records overrides this.")
OCCUR_TOO = tr(
    "There are also rows of {others}, which may be incomplete. With --records {all} they count as complete."
)
CANNOT_HOLD = tr(
    "--records names channels for which the layout has no place: {others}. Only these count as "
    "recorded: {recorded}."
)
