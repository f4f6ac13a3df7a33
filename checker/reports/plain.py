"""Plain text for a terminal or a file."""

import re
import textwrap
from collections.abc import Collection, Iterable, Sequence

WIDTH = 110
# Control characters, and those that change the direction of writing.
UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"


def printable(text: str) -> str:
    """Text from a log or a user's ontology must not steer the terminal."""
    return re.sub(UNPRINTABLE, "\ufffd", text)


def paragraph(text: str, first: str = "", indent: str | None = None) -> str:
    rest = " " * len(first) if indent is None else indent
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def table(rows: Iterable[Sequence[object]], right: Collection[int] = (), indent: str = "  ") -> list[str]:
    """Aligned columns; the last one wraps."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = []
    align = [str.rjust if column in right else str.ljust for column in range(len(widths))]
    for *leading, last in cells:
        first = indent + "".join(f"{align[n](cell, widths[n])}  " for n, cell in enumerate(leading))
        wraps = last and len(first) < WIDTH - 30
        lines.append(paragraph(last, first) if wraps else f"{first}{last}".rstrip())
    return lines


def heading(title: str) -> list[str]:
    return ["", printable(title), "-" * min(len(title), WIDTH)]
