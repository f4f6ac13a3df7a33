"""Compliance and turnout as small charts. Each stands beside the figures that it shows."""

from collections.abc import Sequence

from markupsafe import Markup

from ....kb.model import Language, tr
from ...say.statistics import MonthFigures, Tally, Turnout
from ..words import PARTY, month, percent
from .svg import BREACH, HINT, INK, MET, MUTED, PAPER, UNKNOWN, box, drawing, element, line, stripes, text

BAR_WIDTH, BAR_HEIGHT = 110, 11
_THINNEST = 2  # one breach in a million must still show
_SERIES = {"crew": (INK, "none"), "centre": (HINT, "6 3"), "commander": (UNKNOWN, "2 3")}


def swatch(kind: str, x: float = 0.5, width: float = BAR_HEIGHT) -> Markup:
    """Light, dark, striped and empty: they differ in grey print too."""
    if kind == "unknown":
        return stripes(x, 0.5, width, BAR_HEIGHT, UNKNOWN)
    fill, edge = {"met": (MET, MET), "breaches": (BREACH, BREACH), "pending": (PAPER, MUTED)}[kind]
    return box(x, 0.5, width, BAR_HEIGHT, fill, stroke=edge)


def key(kind: str) -> Markup:
    return drawing(BAR_HEIGHT + 1, BAR_HEIGHT + 1, "", swatch(kind))


def bar(tally: Tally) -> Markup:
    counts = {kind: n for kind in ("met", "breaches", "unknown", "pending") if (n := getattr(tally, kind))}
    room, total = BAR_WIDTH - _THINNEST * len(counts), sum(counts.values())
    x, parts = 0.5, []
    for kind, count in counts.items():
        width = _THINNEST + room * count / total
        parts.append(swatch(kind, x, width))
        x += width
    return drawing(BAR_WIDTH + 1, BAR_HEIGHT + 1, "", *parts)


def turnout_range(turnout: Turnout, longest: float) -> Markup:
    """A bar up to the median, and a whisker on to the 90th percentile."""
    median, p90 = turnout.median_seconds, turnout.p90_seconds
    if median is None or p90 is None:
        return Markup()
    width = 2 * BAR_WIDTH
    median, p90 = (1 + (width - 2) * seconds / (longest or 1) for seconds in (median, p90))
    whisker = line(median, 6, p90, 6, INK) + line(p90, 1, p90, 11, INK, stroke_width=2)
    return drawing(width, 12, "", box(0, 1, median, 10, HINT), whisker)


def month_chart(months: Sequence[MonthFigures], lang: Language) -> Markup:
    """A line for each party. A month without a verdict breaks it."""
    judged = [m for m in months if m.tally.judged]
    if len({m.month for m in judged}) < 2:
        return Markup()
    first, last = _serial(judged[0].month), _serial(judged[-1].month)
    left, right, top, bottom = 48, 680, 30, 170
    step = (right - left) / (last - first + 1)
    parts = []
    for share in range(0, 101, 25):
        y = bottom - (bottom - top) * share / 100
        parts += [line(left, y, right, y), text(left - 6, y + 4, f"{share} %", "end", fill=MUTED)]
    for serial in range(first, last + 1, 1 + int(50 / step)):
        label = month(f"{serial // 12}-{serial % 12 + 1:02}", lang)
        x = left + (serial - first + 0.5) * step
        parts.append(text(x, bottom + 16, label, "middle", fill=MUTED, font_size=10))
    series = [(party, [m for m in judged if m.responsible == party]) for party in _SERIES]
    for place, (party, own) in enumerate((party, own) for party, own in series if own):
        (colour, dashes), name = _SERIES[party], PARTY[party][lang]
        look: dict[str, str | float] = {"stroke": colour, "stroke_width": 2, "stroke_dasharray": dashes}
        path, previous = "", None
        for figures in own:
            serial, tally = _serial(figures.month), figures.tally
            x, y = left + (serial - first + 0.5) * step, bottom - (bottom - top) * tally.met / tally.judged
            path += f"{'L' if previous == serial - 1 else 'M'}{x:.1f} {y:.1f}"
            previous = serial
            parts.append(_point(party, x, y, f"{name}: {percent(tally.met, tally.judged, lang)}"))
        x = left + place * 160
        parts += [element("path", d=path, fill="none", **look), element("path", d=f"M{x} 10h30", **look)]
        parts += [_point(party, x + 15, 10, ""), text(x + 36, 14, name)]
    return drawing(right + 8, bottom + 24, tr("Compliance by month")[lang], *parts)


def _point(party: str, x: float, y: float, title: str) -> Markup:
    outline = {"crew": "a4 4 0 0 1 8 0a4 4 0 0 1-8 0", "centre": "v-4h8v8h-8z", "commander": "l4-5l4 5l-4 5z"}
    path = f"M{x - 4:.1f} {y:.1f}{outline[party]}"
    return element("path", element("title", title), d=path, fill=_SERIES[party][0])


def _serial(year_and_month: str) -> int:
    year, _, number = year_and_month.partition("-")
    return int(year) * 12 + int(number) - 1
