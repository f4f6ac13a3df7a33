"""A vertical scale of shares that spans just what it has to show."""

from dataclasses import dataclass
from math import ceil, floor

from markupsafe import Markup

from ....kb.model import Language
from ..words import portion
from .svg import MUTED, line, text

LEFT, RIGHT = 56, 680  # of what a chart plots
FEW_CASES = 20  # a share of fewer does not set the scale
_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 250)  # in thousandths
_MOST_STEPS = 5


@dataclass(frozen=True)
class Axis:
    ticks: range  # in thousandths
    top: float
    bottom: float

    @classmethod
    def around(cls, low: float, high: float, *, top: float, bottom: float) -> "Axis":
        def ticks(step: int) -> range:
            last = max(ceil(high * 1000 / step - 1e-9), 1)
            return range(min(floor(low * 1000 / step), last - 1) * step, last * step + 1, step)

        return cls(next(own for own in map(ticks, _STEPS) if len(own) <= _MOST_STEPS + 1), top, bottom)

    def y(self, share: float) -> float:
        """What lies off the scale stays at its edge."""
        height = (share * 1000 - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.bottom - (self.bottom - self.top) * min(1, max(0, height))

    def grid(self, lang: Language) -> list[Markup]:
        parts = []
        for share in (tick / 1000 for tick in self.ticks):
            y, label = self.y(share), portion(share, lang, 1 if self.ticks.step % 10 else 0)
            parts += [line(LEFT, y, RIGHT, y), text(LEFT - 6, y + 4, label, "end", fill=MUTED)]
        return parts
