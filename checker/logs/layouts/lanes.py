"""Lines a wide table's columns up in the order of a run, and says what became of the other columns of times."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import polars as pl

from ....kb.errors import InputError
from ..coded import Coded, repeated
from ..log import Recording
from ..settings.setup import Setup
from ..sheet import Sheet
from ..times.date_order import DateOrder
from ..times.spelling import Form
from ..words.keys import Keys
from .probes import NEAR, Probe, mostly, probes
from .rivals import inference
from .step_columns import ALARM, StepColumns, field_of
from .unread import tell_of_unread


class Lane(NamedTuple):
    """The nth step of each row. Where regions differ, it draws on several columns."""

    header: str
    cells: pl.Series
    dates: pl.Series | None
    steps: list[str]  # for each plan
    ordered: bool  # it has a place in the run


class _Step(NamedTuple):
    key: str
    probe: Probe


class Plan(NamedTuple):
    ordered: tuple[_Step, ...]  # the steps that have a place in the run
    others: tuple[_Step, ...]


def find_lanes(
    sheet: Sheet, keys: Coded[Keys], order: DateOrder, setup: Setup
) -> tuple[dict[str, Lane], pl.Series]:
    """The lanes, and the plan of each row."""
    counts = dict(keys.codes.value_counts().rows())
    regions = [keys.values[code] for code in sorted(counts, key=lambda code: (-counts[code], code))]
    regions = [own for own in regions if own.region] or [Keys(setup.kb, setup.region)]
    sampled = probes(sheet.timed, partial(_month_first, order))
    dates = [probe for probe in sampled if _holds_dates(probe, sampled)]
    found = StepColumns(sheet, [probe for probe in sampled if probe not in dates], regions)
    tell_of_unread(sheet, found, regions[0])
    own_dates = {
        probe: date
        for step, probe in found.read.items()
        for date in reversed(dates)
        if date.column.hint.step == probe.column.hint.step or found.named(date) == [step]
    }
    inferred = {field_of(step): found.read[step].column.header for step in found.inferred}
    if "date" not in sheet.cells and (source := _source_of_dates(found, sampled, dates, own_dates)):
        sheet.cells["date"] = source.column.cells
        if source not in own_dates.values():
            inferred["date"] = source.column.header
    if inferred:
        sheet.add(inference(inferred))
    usual = _plan(found, regions[0], regions[0])
    _list_columns(sheet, usual, own_dates, inferred)

    for own in reversed(regions):
        sheet.can_hold_in[own.region or ""] = _recording(_plan(found, regions[0], own), own, setup)
    plans = keys.map(lambda own: _plan(found, regions[0], own if own.region else regions[0])).merged()
    plans = Coded(plans.values or [usual], plans.codes)  # without rows too
    lanes: dict[str, Lane] = {}
    for ordered in (True, False):
        parts = [plan.ordered if ordered else plan.others for plan in plans.values]
        for steps in zip_longest(*parts):
            lanes[f"lane{len(lanes)}"] = _lane(steps, plans.codes, own_dates, ordered)
    return lanes, plans.codes


def _month_first(order: DateOrder) -> bool:
    """A column that may not be read at all must not stop the reading."""
    if order.order is None:
        with suppress(InputError):
            return order()
    return order.order == "mdy"


def _holds_dates(probe: Probe, columns: Sequence[Probe]) -> bool:
    """A lone "Alarmdatum" may hold the time as well."""
    hint = probe.column.hint
    has_partner = any(p.column.hint.step == hint.step and not p.column.hint.dated for p in columns)
    return bool(hint.dated and hint.step and (hint.chosen or has_partner or not probe.has_times))


def _source_of_dates(
    found: StepColumns, columns: Sequence[Probe], dates: Sequence[Probe], own_dates: Mapping[Probe, Probe]
) -> Probe | None:
    """For times of day in a table without a date: the alarm's date, or a full time from shortly before them."""
    steps = [p for p in found.read.values() if any(stamp.form == Form.CLOCK for stamp in p.stamps)]
    if not steps:
        return None
    if alarm := next((date for date in dates if date.column.hint.alarm), None):
        return alarm
    if own_dates or len(steps) < sum(probe.has_times for probe in found.read.values()):
        return None
    for probe in columns:
        apart = [gap for step in steps for gap in step.since(probe)]
        is_dated = any(stamp.form == Form.LOCAL for stamp in probe.stamps)
        if apart and is_dated and mostly(0 <= gap < NEAR for gap in apart):
            return probe
    return None


def _plan(found: StepColumns, main: Keys, own: Keys) -> Plan:
    """A column that is headed by a key keeps it; any other keeps its meaning."""
    steps: dict[str, Probe] = {}
    for step, probe in found.read.items():
        written = probe.column.hint.key
        keyed = written and (written == step or main.spelled(written) == step or own.spelled(written) == step)
        key = step if step == ALARM or keyed else own.translated(step, main)
        if key is not None:
            steps.setdefault(key, probe)
    order = (ALARM, *own.order)
    return Plan(
        tuple(_Step(key, steps[key]) for key in order if key in steps),
        tuple(_Step(key, probe) for key, probe in steps.items() if key not in order),
    )


def _lane(
    steps: Sequence[_Step | None], plans: pl.Series, own_dates: Mapping[Probe, Probe], ordered: bool
) -> Lane:
    def picked(sources: Sequence[Probe | None]) -> pl.Series | None:
        if len(set(sources)) == 1:
            return sources[0].column.cells if sources[0] else None
        cells = repeated(None, len(plans), pl.String)
        for plan, source in enumerate(sources):
            cells = source.column.cells.cast(pl.String).zip_with(plans == plan, cells) if source else cells
        return cells

    sources = [step.probe if step else None for step in steps]
    cells = picked(sources)
    assert cells is not None
    header = "/".join(dict.fromkeys(source.column.header for source in sources if source))
    dates = picked([own_dates.get(source) if source else None for source in sources])
    present = next(step.key for step in steps if step)
    return Lane(header, cells, dates, [step.key if step else present for step in steps], ordered)


def _recording(plan: Plan, keys: Keys, setup: Setup) -> Recording:
    held = {step.key for steps in plan for step in steps}
    statuses = {key for key in keys.meanings if setup.kb.channel_of("status", key, keys.region) == "status"}
    channels = ({"alarm"} if ALARM in held else set()) | ({"status"} if held & statuses else set())
    lacks = frozenset(("status", key) for key in statuses - held if "status" in channels)
    return Recording(frozenset(channels), lacks, repeats=False)


def _list_columns(
    sheet: Sheet, plan: Plan, own_dates: Mapping[Probe, Probe], inferred: Mapping[str, str]
) -> None:
    steps = (*plan.ordered, *plan.others)
    columns = dict(sheet.source.columns) | {field_of(key): probe.column.header for key, probe in steps}
    columns |= {f"{field_of(key)}_date": own_dates[p].column.header for key, p in steps if p in own_dates}
    columns |= inferred
    ignored = tuple(header for header in sheet.source.ignored_columns if header not in columns.values())
    sheet.source = replace(sheet.source, columns=columns, ignored_columns=ignored)
