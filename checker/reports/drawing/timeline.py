"""A finding's incident as a timeline. A minute's deadline in an hour's incident gets a close-up above it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, tzinfo
from typing import Any

import polars as pl
from markupsafe import Markup

from ....kb.model import Language, Text, tr
from ...say.labels import duration
from ..words import RESULT, moment
from . import svg
from .incident import Incident, incident_of
from .lanes import BAND_HEIGHT, BAND_TOP, LANE_HEIGHT, LEFT, MARKS, RIGHT, Scale, glyph, lane, mark_of
from .svg import INK, MUTED, PAPER, box, line, text

WIDTH = 720
_SHORTEST_SECONDS = 30
_CLOSE_UP_BELOW = 0.4  # of the whole incident
_TICKS = (5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
_SIGNS = {"breach": (svg.BREACH, "!"), "unknown": (svg.UNKNOWN, "?"), "hint": (svg.HINT, "i")}
_CLOSE_UP = tr("Close-up")
_OVERDUE = tr("{result}: {length} past the limit")


def timeline(events: pl.DataFrame | pl.LazyFrame, finding: Mapping[str, Any], lang: Language) -> Markup:
    """From an audit's events and one row of its findings."""
    return drawn(incident_of(events, finding, lang), lang)


def drawn(incident: Incident, lang: Language) -> Markup:
    due = [incident.due.timestamp()] if incident.due else []
    whole = _scale([*(event.at for events in incident.lanes.values() for event in events), *due], 0.03)
    cited = [*(event.at for event in incident.cited), *due]
    close = _scale(cited, 0.2) if cited else whole
    picture, title = _Picture(incident, lang), tr("Whole incident") if incident.numbered else tr("Course")
    if len(set(cited)) > 1 and close.end - close.start < _CLOSE_UP_BELOW * (whole.end - whole.start):
        units = dict.fromkeys([incident.unit, *(event.unit for event in incident.cited)])
        picture.panel(_CLOSE_UP, close, units, annotated=True)
        picture.panel(title, whole, incident.lanes, annotated=False, shaded=close)
    else:
        picture.panel(title, whole, incident.lanes, annotated=True)
    picture.legend()
    return svg.drawing(WIDTH, picture.y, tr("Timeline of {unit}", unit=incident.unit)[lang], *picture.parts)


def _scale(times: list[float], margin: float) -> Scale:
    length = max(times) - min(times)
    room = max(margin * length, (_SHORTEST_SECONDS - length) / 2)
    return Scale(min(times) - room, max(times) + room)


class _Picture:
    def __init__(self, incident: Incident, lang: Language) -> None:
        self.incident, self.lang = incident, lang
        self.parts: list[Markup] = []
        self.y = 0.0

    def panel(
        self, title: Text, scale: Scale, units: Iterable[str], annotated: bool, shaded: Scale | None = None
    ) -> None:
        incident, cited = self.incident, {event.id for event in self.incident.cited}
        self.parts.append(text(0, self.y + 13, title[self.lang], fill=MUTED))
        top = y = self.y + 18
        front: list[Markup] = []
        for unit in units:
            own = unit == incident.unit
            weight = "bold" if own else "normal"
            for above, words in enumerate(reversed(svg.in_two_lines(unit, LEFT - 18))):
                front.append(text(0, y + BAND_TOP + 13 - 13 * above, words, font_weight=weight))
            front += lane(incident.lanes[unit], y, scale, cited)
            y += LANE_HEIGHT
            if own and annotated and incident.slip is not None:
                front += self._slip(scale, incident.slip, y)
                y += 22
        if shaded:
            x = scale.x(shaded.start)
            self.parts.append(box(x, top, max(scale.x(shaded.end) - x, 2), y - top, "#e6ebf0"))
            anchor = "end" if x > RIGHT - 60 else "start"
            self.parts.append(text(x, top - 5, _CLOSE_UP[self.lang], anchor, fill=MUTED))
        self.parts += _axis(scale, top, y, incident.lanes[incident.unit][0].time.tzinfo, self.lang)
        if incident.due and annotated:
            x = scale.x(incident.due.timestamp())
            words = tr("Due {time}", time=incident.due.strftime("%H:%M:%S"))[self.lang]
            front.insert(0, line(x, top - 2, x, y, INK, stroke_width=1.5, stroke_dasharray="4 2"))
            front.append(text(min(x, WIDTH - 45), top - 5, words, "middle", font_weight="bold"))
        self.parts += front
        self.y = y + 22

    def _slip(self, scale: Scale, at: float, top: float) -> Iterator[Markup]:
        incident, x, middle = self.incident, scale.x(at), top + 10
        (colour, sign), words = _SIGNS[incident.result], RESULT[incident.result][self.lang]
        start = x
        if incident.overdue:
            start = scale.x(at - incident.overdue)
            stretch = svg.stripes if incident.result == "unknown" else box
            yield stretch(start, middle - 3, max(x - start, 1), 6, colour)
            if incident.result != "unknown":  # the deadline may not bind this unit at all
                words = _OVERDUE[self.lang].format(result=words, length=duration(math.ceil(incident.overdue)))
        yield line(x, top - LANE_HEIGHT + BAND_TOP + BAND_HEIGHT / 2, x, middle, colour, stroke_width=2)
        yield svg.element("circle", cx=x, cy=middle, r=8, fill=colour)
        yield text(x, middle + 4, sign, "middle", fill=PAPER, font_weight="bold")
        room = svg.width_of(words) + 16
        left = min(start - 5, x - 12)
        place, anchor = (x + 12, "start") if x + room <= WIDTH else (left if left >= room else x - 24, "end")
        if start < place < x:  # the only room is on the bar
            yield box(place - room - 4, middle - 4, room + 8, 8, PAPER)
        yield text(place, middle + 4, words, anchor, fill=colour, font_weight="bold", **svg.HALO)

    def legend(self) -> None:
        events = [event for own in self.incident.lanes.values() for event in own]
        kinds = set(map(mark_of, events))
        entries = [(kind, MARKS[kind][0]) for kind in MARKS if kind in kinds]
        if self.incident.cited:
            entries.append(("", tr("bold outline: cited row")))
        if any(event.event == "set_status" for event in events):
            entries.append(("", tr("* set by the centre")))
        if self.incident.hidden_lanes:
            entries.append(("", tr("Further units, not drawn: {count}", count=self.incident.hidden_lanes)))
        x, y = 1.0, self.y + 9
        for kind, said in entries:
            words, indent = said[self.lang], 21 if kind else 0
            if x + indent + svg.width_of(words) > WIDTH:
                x, y = 1, y + 19
            self.parts += [glyph(kind, x + 9, y)] if kind else []
            self.parts.append(text(x + indent, y + 4, words, fill=MUTED))
            x += indent + svg.width_of(words) + 18
        self.y = y + 11


def _axis(scale: Scale, top: float, bottom: float, zone: tzinfo | None, lang: Language) -> Iterator[Markup]:
    length = scale.end - scale.start
    step = next((step for step in _TICKS if length / step <= 8), math.ceil(length / 6 / 86_400) * 86_400)
    offset = datetime.fromtimestamp(scale.start, zone).utcoffset()
    shift = int(offset.total_seconds()) if offset else 0
    for at in range(math.ceil((scale.start + shift) / step) * step - shift, int(scale.end) + 1, step):
        time, x = datetime.fromtimestamp(at, zone), scale.x(at)
        clock = f"{time:%H:%M:%S}" if step < 60 else f"{time:%H:%M}"
        dated = step >= 86_400 or (step >= 3600 and not time.hour)
        label = moment(time, lang, "") if dated else clock
        yield line(x, top, x, bottom + 3)
        yield text(min(x, WIDTH - 28), bottom + 14, label, "middle", fill=MUTED)
