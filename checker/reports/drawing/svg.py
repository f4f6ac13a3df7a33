"""Builds SVG elements. Plain strings are escaped; only what `element` returns counts as markup."""

from typing import Any

from markupsafe import Markup, escape

from ..plain import printable

INK, MUTED, RULE, PAPER = "#1b2530", "#55616e", "#d3dae1", "#ffffff"
MET, BREACH, UNKNOWN, HINT = "#9cc7bb", "#a51d2a", "#8a5a00", "#245a94"
HALO: dict[str, Any] = {"stroke": PAPER, "stroke_width": 4, "paint_order": "stroke"}  # text over lines
FONT_SIZE = 11
_LETTER_WIDTH = 0.56 * FONT_SIZE  # generous for a sans-serif


def element(name: str, *children: str, **attributes: str | float) -> Markup:
    written = "".join(
        f' {key.replace("_", "-")}="{_escaped(value) if isinstance(value, str) else f"{round(value, 1):g}"}"'
        for key, value in attributes.items()
    )
    content = "".join(child if isinstance(child, Markup) else _escaped(child) for child in children)
    return Markup(f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>")


def drawing(width: float, height: float, description: str, *children: str) -> Markup:
    return element(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        role="img",
        aria_label=description,
        font_family="system-ui, 'Segoe UI', Arial, sans-serif",
        font_size=FONT_SIZE,
        fill=INK,
    )


def text(x: float, y: float, words: str, anchor: str = "start", **look: str | float) -> Markup:
    return element("text", words, x=x, y=y, text_anchor=anchor, **look)


def line(x1: float, y1: float, x2: float, y2: float, stroke: str = RULE, **look: str | float) -> Markup:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **look)


def box(x: float, y: float, width: float, height: float, fill: str, **look: str | float) -> Markup:
    return element("rect", x=x, y=y, width=width, height=height, fill=fill, **look)


def dot(x: float, y: float, colour: str, *children: str, hollow: bool = False) -> Markup:
    return element("circle", *children, cx=x, cy=y, r=3, fill=PAPER if hollow else colour, stroke=colour)


def stripes(x: float, y: float, width: float, height: float, colour: str) -> Markup:
    middle = y + height / 2
    dashes = line(x, middle, x + width, middle, colour, stroke_width=height, stroke_dasharray="1.5 2.5")
    return box(x, y, width, height, PAPER, stroke=colour) + dashes


def width_of(words: str) -> float:
    return len(words) * _LETTER_WIDTH


def in_two_lines(words: str, room: float) -> list[str]:
    first, _, last = words.rpartition(" ")
    parts = [first, last] if first and width_of(words) > room else [words]
    return [_shortened(part, room) for part in parts]


def _shortened(words: str, room: float) -> str:
    """Call signs differ at their ends, so the middle goes."""
    letters = int(room / _LETTER_WIDTH)
    if len(words) <= letters:
        return words
    start = letters // 3
    return f"{words[:start]}…{words[start + 1 - letters :]}"


def _escaped(words: str) -> str:
    # XML has no way to write these two.
    return str(escape(printable(words).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")))
