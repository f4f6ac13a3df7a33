"""Compliance, shares and times as small charts. Each stands beside the figures that it shows."""

from collections.abc import Sequence

from markupsafe import Markup

from ....kb.model import Language, tr
from ...say.cases import Tally
from ...say.concentrations import Breached, Concentration
from ...say.spread import Spread
from ..words import number, seconds
from .axis import FEW_CASES, LEFT, RIGHT, Axis
from .svg import BREACH, INK, MET, MUTED, PAPER, UNKNOWN, box, dot, drawing, line, stripes, text

BAR_WIDTH, BAR_HEIGHT = 110, 11
_THINNEST = 2  # one breach in a million must still show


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


def share_range(own: Breached, scale: float) -> Markup:
    """A share with its interval, and a stroke at what was expected."""
    low, share, high, expected = (
        5 + (BAR_WIDTH - 10) * min(1, value / scale) for value in (own.low, own.share, own.high, own.expected)
    )
    colour = BREACH if own.stands_out else MUTED
    parts = (
        line(5, 6, BAR_WIDTH - 5, 6),
        line(low, 6, high, 6, colour, stroke_width=2),
        dot(share, 6, colour),
    )
    return drawing(BAR_WIDTH, 12, "", *parts, line(expected, 0, expected, 12, INK))


def share_scale(rows: Sequence[Concentration]) -> float:
    """The wide interval of a group with a few runs must not squeeze the others."""
    shares = [row.after_dismissals for row in rows if row.after_dismissals]
    telling = [own for own in shares if own.runs >= FEW_CASES] or shares
    return max((own.high for own in telling), default=1)


def share_chart(rows: Sequence[Concentration], lang: Language) -> Markup:
    """The hours or weekdays side by side."""
    hourly = rows[0].by == "hour"
    axis = Axis.around(0, share_scale(rows), top=26, bottom=126)
    step, parts = (RIGHT - LEFT) / (24 if hourly else 7), axis.grid(lang)
    for row in rows:
        assert isinstance(row.group, int)
        x = LEFT + (row.group + (0.5 if hourly else -0.5)) * step
        parts.append(
            text(x, 142, f"{row.group:02}" if hourly else row.label, "middle", fill=MUTED, font_size=10)
        )
        if own := row.after_dismissals:
            colour, y = BREACH if own.stands_out else MUTED, axis.y(own.expected)
            parts += [line(x - step / 2, y, x + step / 2, y, INK), dot(x, axis.y(own.share), colour)]
            parts.append(line(x, axis.y(own.low), x, axis.y(own.high), colour, stroke_width=2))
            parts += [text(x, 22, "▲", "middle", fill=BREACH)] if own.stands_out else []
        if own != row.before_dismissals:
            parts.append(dot(x + 7, axis.y(row.before_dismissals.share), MUTED, hollow=True))
    title = tr("Runs with a breach, by hour") if hourly else tr("Runs with a breach, by weekday")
    return drawing(RIGHT + 8, 148, title[lang], text(0, 10, title[lang], font_weight=600), *parts)


def spread_chart(spread: Spread, lang: Language) -> Markup:
    """A bar for each band: met, dismissed and breaches from the bottom up."""
    top, bottom, step = 30, 120, (RIGHT - LEFT) / len(spread.bands)
    tallest = max(band.met + band.violated for band in spread.bands) or 1
    parts = [line(LEFT, bottom, RIGHT, bottom, INK)]
    for place, band in enumerate(spread.bands):
        x, y = LEFT + place * step, float(bottom)
        stack = (
            (band.met, MET, MET),
            (band.violated - band.dismissed, BREACH, BREACH),
            (band.dismissed, PAPER, BREACH),
        )
        for count, fill, edge in (part for part in stack if part[0]):
            height = max(1, (bottom - top) * count / tallest)
            y -= height
            parts.append(box(x + 2, y, step - 4, height, fill, stroke=edge))
        if count := band.met + band.violated:
            parts.append(text(x + step / 2, y - 3, number(count, lang), "middle", fill=MUTED, font_size=9))
        if band.over_seconds % (spread.limit_seconds / 2) == 0 or len(spread.bands) < 11:
            parts.append(text(x, bottom + 14, seconds(band.over_seconds), "middle", fill=MUTED, font_size=10))
        if band.over_seconds == spread.limit_seconds:
            parts.append(line(x, 2, x, bottom + 3, INK, stroke_width=1.5, stroke_dasharray="4 2"))
            parts.append(text(x + 5, 11, tr("Limit: {time}", time=seconds(spread.limit_seconds))[lang]))
    parts.append(text(RIGHT + 6, bottom + 26, tr("or longer")[lang], "end", fill=MUTED, font_size=10))
    return drawing(RIGHT + 8, bottom + 30, tr("Times around the limit")[lang], *parts)
