"""One unit's lane in a timeline: statuses as bands, everything else as marks above them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from ....kb.model import tr
from .incident import Event
from .svg import HALO, INK, MUTED, PAPER, box, element, line, text, width_of

LEFT, RIGHT = 142, 704
LANE_HEIGHT, BAND_TOP, BAND_HEIGHT = 42, 21, 18
_MARK_WIDTH, _FARTHEST_NUDGE, _STUB = 17, 45, 20
BANDS = {
    "AssignmentAccepted": "#fbe3a1",
    "OnScene": "#f5bf94",
    "PatientAboard": "#d5c6ee",
    "AtDestination": "#b7d3f2",
    "AvailableByRadio": "#c9e8cf",
    "AvailableAtStation": "#e4f1e4",
    "OutOfService": "#d5d9dd",
}
_CIRCLE = "m-7 0a7 7 0 0 1 14 0a7 7 0 0 1-14 0"
# What each is called, its outline around its centre, and whether it is filled.
MARKS = {
    "alarm": (tr("alarm"), "m-6-6h12l-6 12z", True),
    "key": (tr("call request or key"), _CIRCLE, False),
    "withdrawn": (tr("wrong key, withdrawn"), f"{_CIRCLE}m-1 8l4-4m8-8l4-4m0 16l-4-4m-8-8l-4-4", False),
    "instruction": (tr("instruction"), "m-8.5 0l8.5-8.5l8.5 8.5l-8.5 8.5z", False),
    "report": (tr("unit speaks"), "m-6-6h12v9h-6l-4 4v-4h-2z", False),
    "call": (tr("centre speaks"), "m-6-6h12v9h-2v4l-4-4h-6z", True),
    "other": (tr("other event"), "m-4-4h8v8h-8z", False),
}
_MARK_OF_EVENT = {"status": "key", "set_status": "key", **{name: name for name in MARKS}}


@dataclass(frozen=True)
class Scale:
    start: float
    end: float

    def x(self, at: float) -> float:
        return LEFT + (RIGHT - LEFT) * min(max((at - self.start) / (self.end - self.start), 0), 1)

    def shows(self, at: float) -> bool:
        return self.start <= at <= self.end


def mark_of(event: Event) -> str | None:
    if event.withdrawn:
        return "withdrawn"
    return None if event.meaning in BANDS else _MARK_OF_EVENT.get(event.event, "other")


def glyph(kind: str, x: float, y: float, letter: str = "", weight: float = 1) -> Markup:
    _, outline, filled = MARKS[kind]
    path = f"M{x:.1f} {y:.1f}{outline}"
    shape = element("path", d=path, fill=INK if filled else PAPER, stroke=INK, stroke_width=weight)
    return shape + text(x, y + 3.5, letter, "middle", font_size=10) if letter else shape


def lane(events: list[Event], top: float, scale: Scale, cited: Collection[int]) -> Iterator[Markup]:
    middle = top + BAND_TOP + BAND_HEIGHT / 2
    yield line(LEFT, middle, RIGHT, middle, MUTED, stroke_dasharray="1 3")
    yield from _bands(events, top + BAND_TOP, scale, cited)
    yield from _marks(events, top, scale, cited)


def _marks(events: list[Event], top: float, scale: Scale, cited: Collection[int]) -> Iterator[Markup]:
    """Marks that crowd move to the right, and their stems still point at their times."""
    placed: list[tuple[Event, str, float]] = []
    for event in events:
        if (kind := mark_of(event)) and scale.shows(event.at):
            x = scale.x(event.at)
            place = max(x, placed[-1][2] + _MARK_WIDTH if placed else 0)
            fits = place - x <= _FARTHEST_NUDGE and place <= RIGHT + 6
            if fits or event.withdrawn or event.id in cited:
                placed.append((event, kind, min(place, RIGHT + 6)))
            else:
                yield _titled(event, line(x, top + BAND_TOP - 4, x, top + BAND_TOP + 4, MUTED))
    edges = [float(LEFT - _STUB), *(place for _, _, place in placed), RIGHT + 24]
    for number, (event, kind, place) in enumerate(placed):
        letter = event.value[:1] if kind in ("key", "withdrawn", "instruction") else ""
        stem = line(place, top + 14, scale.x(event.at), top + BAND_TOP + 4, INK)
        yield _titled(event, stem, glyph(kind, place, top + 9, letter, 2 if event.id in cited else 1))
        left, right, room = edges[number], edges[number + 2], width_of(event.label) + 24
        if event.id in cited and place + room <= right:
            yield text(place + 11, top + 12, event.label, **HALO)
            edges[number + 1] = place + room - 12
        elif event.id in cited and place - room >= left:
            yield text(place - 11, top + 12, event.label, "end", **HALO)


def _bands(events: list[Event], top: float, scale: Scale, cited: Collection[int]) -> Iterator[Markup]:
    statuses, outlines = [event for event in events if not mark_of(event)], []
    for event, following in zip(statuses, [*statuses[1:], None], strict=False):
        end = (following or events[-1]).at
        if event.at > scale.end or end < scale.start:
            continue
        x = scale.x(event.at)
        # The last status has no known end, so it gets at least a stub.
        width = max(scale.x(end) - x, 1.5 if following else min(_STUB, RIGHT + 12 - x))
        by_centre = "*" * (event.event == "set_status")
        meaning = event.label.partition("(")[2].removesuffix(")")
        choices = (f"{event.value}{by_centre} {meaning}", f"{event.value}{by_centre}", "")
        words = next(words for words in choices if not words or width_of(words) + 4 <= width)
        band = box(x, top, width, BAND_HEIGHT, BANDS[event.meaning], stroke=MUTED, stroke_width=0.5)
        yield _titled(event, band, text(x + 3, top + 13, words))
        if event.id in cited:
            outlines.append(box(x, top, width, BAND_HEIGHT, "none", stroke=INK, stroke_width=2))
    yield from outlines


def _titled(event: Event, *parts: Markup) -> Markup:
    return element("g", element("title", f"{event.time:%H:%M:%S} {event.label}"), *parts)
