"""Reads a table with one row for each event."""

from typing import NamedTuple

import polars as pl

from ....kb.model import tr
from ..cells import clean_all
from ..coded import Coded, combined, repeated, replacing
from ..containers.table import HEAD_ROWS
from ..log import RowDoubt
from ..part import DOUBT, Inferred, Part, with_doubt, with_flags
from ..settings.setup import Setup
from ..sheet import Reason, Sheet
from ..times.clock_change import settle_by_file_order
from ..times.column import Stamps, read_stamps
from ..times.date_order import DateOrder
from ..times.precision import slacks
from ..times.spelling import DAY, Form
from ..times.twelve_hours import TWELVE_HOURS, lacks_afternoons
from ..times.zones import to_utc
from ..words import codes
from ..words.key_cells import Meaning, meanings_of, plainly_named
from ..words.keys import Keys
from ..words.kinds import TEST_ALARM
from ..words.regions import RowRegion
from ..words.signals import NO_EVENT, NOTE, SPOKEN
from .days import row_dates
from .facts import read_facts
from .faults import NO_UNIT, NOT_DATA, lost_rows, reject_times
from .row_keys import keys_of_regions, keys_of_rows

Readings = Coded[tuple[Meaning, ...] | Reason]

FEWEST_IN_A_LIST = 3
NEWEST_FIRST = tr("The newest row comes first, so rows with equal times were read from the bottom up.")


class _Reading(NamedTuple):
    meaning: Meaning | Reason  # as far as event and value tell
    phrase: str | None  # what they hold that may be one
    keys: Keys


def read_event_log(sheet: Sheet, regions: Coded[RowRegion], order: DateOrder, setup: Setup) -> Part:
    stamps = _stamps(sheet, order).below(sheet.source.columns.get("time", ""))
    if lacks_afternoons(stamps):
        sheet.note("twelve_hours", TWELVE_HOURS, partial=True)
    texts = clean_all(sheet.cells["text"].cast(pl.String)) if "text" in sheet.cells else None
    readings = _readings(sheet, regions, texts, setup)
    _reject(sheet, stamps, readings)
    facts = read_facts(sheet, regions, setup)

    times, unclear = to_utc(stamps, regions.map(lambda region: setup.zone(region.id, sheet.source.name)))
    open_rows = repeated(False, len(sheet), pl.Boolean)
    if unclear:
        settled = settle_by_file_order(times, unclear)
        times.scatter(list(settled), list(settled.values()))
        open_rows.scatter(sorted(unclear.keys() - settled), True)

    columns = {
        "time": times,
        "slack": slacks([stamps], [sheet.cells["time"]], setup.precision)[0],
        "text": _kept_texts(sheet, texts, readings, setup),
        "doubt": repeated(sheet.doubt, len(sheet), DOUBT),
        "run_key": repeated(None, len(sheet), pl.UInt32),
    }
    rows = with_doubt(facts.hstack(pl.DataFrame(columns)), open_rows, RowDoubt.CLOCK_CHANGE)
    events = _with_meanings(rows, readings, sheet)
    return Part(sheet, _oldest_first(events, sheet), lost_rows(sheet, facts, times))


def _stamps(sheet: Sheet, order: DateOrder) -> Stamps:
    stamps = read_stamps(sheet.cells["time"], order)
    if "date" in sheet.cells:
        stamps = stamps.on(row_dates(sheet, stamps.clocks(), order))
    only_midnights = not (stamps.ms.head(100) % DAY).max() and not (stamps.ms % DAY).max()
    if only_midnights and stamps.ms.n_unique() > 2:
        return stamps.unless(stamps.are(Form.LOCAL), Form.DATE, stamps.ms)
    return stamps


def _readings(sheet: Sheet, regions: Coded[RowRegion], texts: pl.Series | None, setup: Setup) -> Readings:
    events, values = sheet.words("event"), sheet.words("value")
    words = [word for word in (*events.values, *values.values) if word]
    lists_signals = not words and texts is not None and _lists_signals(texts, regions, setup)
    if texts is not None and lists_signals:
        words = texts.drop_nulls().unique().to_list()
    named = plainly_named(words)
    # Which key a word stands for may differ by radio and unit. A key is the same for all of a region.
    in_words = any(map(meanings_of, words))
    keys = keys_of_rows(sheet, regions, setup) if in_words else keys_of_regions(regions, setup)
    raw_codes = any(codes.tetra_code(value) in codes.TETRA for value in values.values if value)
    plain_keys = any(own.meanings.keys() & (set(values.values) - {codes.ALERT}) for own in keys.values)

    def read(event: str | None, value: str | None, keys: Keys) -> _Reading:
        meaning = setup.signals.read(event, value, keys, named)
        if raw_codes and not plain_keys and value == codes.ALERT and meaning == Meaning("status", value):
            return _Reading(Meaning("emergency", "on"), None, keys)
        if isinstance(meaning, Reason) and meaning.remedy:
            phrase = ": ".join(filter(None, (event, value)))
            if setup.phrases.read(phrase) != (NOTE,):
                return _Reading(NOTE, phrase, keys)
        return _Reading(meaning, value if meaning == NOTE else None, keys)

    def with_text(reading: _Reading, text: str | None = None) -> tuple[Meaning, ...] | Reason:
        meaning, phrase, keys = reading
        if text and lists_signals and (listed := setup.signals.in_list(text, keys, named)):
            return listed if isinstance(listed, Reason) else (listed._replace(inferred=True),)
        if meaning in (NOTE, NO_EVENT) and (phrase or text):
            signal = setup.signals.in_text(phrase or text or "", keys)
            if signal and (meaning == NO_EVENT or signal.event == "instruction"):
                return (signal,)
            return setup.phrases.read(": ".join(filter(None, (phrase, text))))
        return meaning if isinstance(meaning, Reason) else (meaning,)

    first = combined(read, events, values, keys)
    if texts is None or not any(reading.meaning in (NOTE, NO_EVENT) for reading in first.values):
        return first.map(with_text)
    wanted = first.where(lambda reading: reading.meaning in (NOTE, NO_EVENT))
    return combined(with_text, first, Coded.of(texts.zip_with(wanted, texts.clear(len(texts)))))


def _lists_signals(texts: pl.Series, regions: Coded[RowRegion], setup: Setup) -> bool:
    """In a diary, "eingetroffen" is something said. Among nothing but such words, it is the status."""
    sample = texts.drop_nulls().gather_every(len(texts) // HEAD_ROWS + 1).to_list()
    keys = keys_of_regions(regions, setup).values

    def is_signal(text: str) -> bool:
        read = (setup.signals.read(None, text, own) for own in keys)
        return any(isinstance(m, Meaning) and m.event in ("alarm", "status") for m in read)

    signals = [text for text in sample if is_signal(text) or meanings_of(text)]
    return len(sample) >= FEWEST_IN_A_LIST and 2 * len(signals) > len(sample)


def _kept_texts(sheet: Sheet, texts: pl.Series | None, readings: Readings, setup: Setup) -> pl.Series:
    """A column that we picked by ourselves may describe the patient at the alarm. Only speech is kept of it."""
    nothing = repeated(None, len(sheet), pl.String)
    if texts is None or "text" in setup.columns or sheet.source.columns["text"].lower() == "text":
        return nothing if texts is None else texts
    spoken = readings.where(lambda r: not isinstance(r, Reason) and r[0].event in (NOTE.event, *SPOKEN))
    return texts.zip_with(spoken, nothing)


def _reject(sheet: Sheet, stamps: Stamps, readings: Readings) -> None:
    named, timed = sheet.words("unit").where(bool), stamps.are_whole()
    faults = readings.map(lambda reading: reading if isinstance(reading, Reason) else None)
    understood = faults.where(lambda fault: not fault or not (fault.remedy or fault == NO_EVENT))
    data = (timed & named) | (timed & understood) | (named & understood)
    if not data.all():  # a time alone is a row that broke off, unless it stands below all data
        among_data = data.cast(pl.UInt32).cum_sum(reverse=True) > 0
        sheet.reject_where(~data & ~(timed & among_data), NOT_DATA)
    sheet.reject(faults.items())
    reject_times(sheet, sheet.source.columns.get("time", "time"), sheet.cells["time"], stamps, ~timed)
    sheet.reject_where(~named, NO_UNIT)


def _with_meanings(rows: pl.DataFrame, readings: Readings, sheet: Sheet) -> pl.DataFrame:
    if sheet.rejected:
        kept = sheet.kept()
        rows = rows.filter(kept)
        readings = Coded.of(readings.codes.filter(kept)).map(readings.values.__getitem__)
    lists = readings.map(lambda reading: () if isinstance(reading, Reason) else reading)
    if all(len(meanings) == 1 for meanings in lists.values):
        meanings = lists.map(lambda meanings: meanings[0])
    else:  # one text, several messages
        distinct = list(dict.fromkeys(meaning for meanings in lists.values for meaning in meanings))
        places = {meaning: place for place, meaning in enumerate(distinct)}
        numbers = lists.map(lambda meanings: [places[m] for m in meanings]).series(pl.List(pl.UInt32))
        rows = rows.with_columns(meaning=numbers).explode("meaning")
        meanings = Coded(distinct, rows.drop_in_place("meaning"))
    if any(map(_is_bare_test, meanings.values)):
        rows, meanings = _with_tests(rows, meanings)
    marks = meanings.map(lambda meaning: int(Inferred.EVENT | Inferred.VALUE) if meaning.inferred else 0)
    event = meanings.map(lambda meaning: meaning.event).enum().alias("event")
    value = meanings.map(lambda meaning: meaning.value).enum().alias("value")
    return replacing(rows, inferred=rows["inferred"] | marks.series(pl.UInt8)).hstack([event, value])


def _is_bare_test(meaning: Meaning) -> bool:
    return meaning.event == TEST_ALARM and not meaning.value


def _with_tests(rows: pl.DataFrame, meanings: Coded[Meaning]) -> tuple[pl.DataFrame, Coded[Meaning]]:
    """A test that names no loop is an alarm with the flag, so that the keys which answer it are left out too."""
    tests = meanings.map(_is_bare_test).merged()
    own = Coded.of(rows["flags"])
    flags = combined(lambda cell, test: with_flags(cell, TEST_ALARM) if test else cell, own, tests)
    alarms = meanings.map(lambda found: found._replace(event="alarm") if _is_bare_test(found) else found)
    return rows.with_columns(flags=flags.enum()), alarms


def _oldest_first(events: pl.DataFrame, sheet: Sheet) -> pl.DataFrame:
    times = events["time"]
    if times.is_sorted() or not times.is_sorted(descending=True) or times.n_unique() < 3:
        return events
    if times.n_unique() < len(times):
        sheet.note("newest_first", NEWEST_FIRST)
    return events.reverse()
