"""The workbook's sheets of figures, each as one table."""

from collections.abc import Iterator
from typing import NamedTuple

from ...kb.model import Language, Text, tr
from ..say.cases import Tally
from ..say.concentrations import Breached
from ..say.groups import GROUPINGS, Grouping
from ..say.interval_figures import IntervalFigures
from . import interval_words
from .figures import Figures
from .sheets import Cell, Day, Prose, Share
from .words import HEADINGS, PARTY, share

_COUNTS = ("judged", "met", "breaches", "confirmed", "dismissed", "unknown", "pending", "hints")
TALLY = ("compliance", *_COUNTS, "before_dismissals")
_TIMES_BY: tuple[Grouping, ...] = ("unit_type", "mission", "station", "quarter", "hour")
_BY, _GROUP = tr("Grouped by"), tr("Group")
_OF_SHARES = [
    *(HEADINGS[key] for key in ("runs", "breached", "share")),
    *(tr("95 % interval, from"), tr("95 % interval, to"), HEADINGS["expected"], HEADINGS["stands_out"]),
]


class Table(NamedTuple):
    name: Text
    columns: list[tuple[Text, int]]  # each with its width
    rows: list[list[Cell]]


def tally_cells(tally: Tally) -> list[Cell]:
    after, before = _share(tally.met, tally.judged), _share(tally.met, tally.met + tally.violated)
    return [after, *(getattr(tally, name) for name in _COUNTS), before]


def tables(figures: Figures, lang: Language) -> Iterator[Table]:
    """Those that have a row."""
    every = (build(figures, lang) for build in (_stations, _concentrations, _trend, _deadlines, _times))
    return (table for table in every if table.rows)


def _columns(*keys: str, width: int = 15) -> list[tuple[Text, int]]:
    return [(HEADINGS[key], width) for key in keys]


def _share(part: int, whole: int) -> Share | None:
    return None if (value := share(part, whole)) is None else Share(value)


def _stations(figures: Figures, lang: Language) -> Table:
    rows: list[list[Cell]] = [
        [own.station or HEADINGS["no_station"][lang], own.units, own.alarms, *tally_cells(own.tally)]
        for own in figures.statistics.stations
    ]
    return Table(
        HEADINGS["stations"], [*_columns("station", width=28), *_columns("units", "alarms", *TALLY)], rows
    )


def _concentrations(figures: Figures, lang: Language) -> Table:
    def cells(own: Breached | None) -> list[Cell]:
        if own is None:
            return [None] * len(_OF_SHARES)
        shares = map(Share, (own.share, own.low, own.high, own.expected))
        return [own.runs, own.breached, *shares, tr("yes")[lang] if own.stands_out else None]

    rows: list[list[Cell]] = [
        [
            PARTY[party][lang],
            GROUPINGS[row.by][lang],
            row.label,
            *cells(row.after_dismissals),
            *cells(row.before_dismissals),
        ]
        for party, groups in figures.concentrations.items()
        for row in groups
    ]
    before = (tr("{heading}, before dismissals", heading=heading) for heading in _OF_SHARES)
    columns = [
        *_columns("responsible"),
        (_BY, 14),
        (_GROUP, 28),
        *((title, 16) for title in (*_OF_SHARES, *before)),
    ]
    return Table(HEADINGS["where"], columns, rows)


def _trend(figures: Figures, lang: Language) -> Table:
    """Months are on the summary."""
    trend = figures.statistics.trend
    rows: list[list[Cell]] = [
        [
            Day(point.since.year, point.since.month, point.since.day),
            PARTY[point.responsible][lang],
            *tally_cells(point.tally),
        ]
        for point in trend.points
        if trend.step != "month"
    ]
    first = tr("Week from") if trend.step == "week" else HEADINGS["date"]
    return Table(HEADINGS["trend"], [(first, 14), *_columns("responsible", *TALLY)], rows)


def _deadlines(figures: Figures, lang: Language) -> Table:
    rows: list[list[Cell]] = [
        [
            Prose(figures.cases.rules[spread.rule].label),
            *(spread.limit_seconds, band.over_seconds, band.up_to_seconds),
            *(band.met, band.violated - band.dismissed, band.dismissed),
        ]
        for spread in figures.spreads
        for band in spread.bands
    ]
    ends = [(title, 14) for title in (tr("Limit (s)"), tr("Over (s)"), tr("Up to (s)"))]
    return Table(
        HEADINGS["deadlines"],
        [*_columns("rule", width=64), *ends, *_columns("met", "breaches", "dismissed")],
        rows,
    )


def _times(figures: Figures, lang: Language) -> Table:
    overall = figures.intervals()
    most_targets = max(len(row.targets) for row in overall)
    measured = {row.interval for row in overall if row.measured or row.targets}

    def cells(row: IntervalFigures, by: Grouping | None) -> list[Cell]:
        targets: list[Cell] = []
        for own in row.targets:
            targets += [interval_words.target(own, lang), _share(own.within, own.measured)]
            targets.append(interval_words.verdict(own, lang) or None)
        return [
            *(
                interval_words.NAMES[row.interval][lang],
                GROUPINGS[by][lang] if by else tr("all")[lang],
                row.label,
            ),
            *(row.measured, row.median_seconds, row.p90_seconds, row.p95_seconds),
            *(*targets, *[None] * (3 * most_targets - len(targets))),
            *(row.excluded.get(why, 0) for why in interval_words.EXCLUDED),
            row.instant,
        ]

    groupings = (by for by in _TIMES_BY if by != "station" or figures.statistics.stations)
    rows = [
        cells(row, by)
        for by in (None, *groupings)
        for row in figures.intervals(by)
        if row.interval in measured
    ]
    columns = [*_columns("interval", width=18), (_BY, 14), (_GROUP, 28), *_columns("measured")]
    columns += [(HEADINGS[key] + Text.plain(" (s)"), 15) for key in ("median", "p90", "p95")]
    columns += [*_columns("target", width=34), *_columns("within", "result")] * most_targets
    columns += [
        (HEADINGS["excluded"] + Text.plain(": ") + why, 19) for why in interval_words.EXCLUDED.values()
    ]
    return Table(HEADINGS["times"], [*columns, (tr("Measured with 0 s"), 15)], rows)
