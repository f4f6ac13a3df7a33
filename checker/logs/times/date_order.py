"""Decides for a whole file whether 03/04/2025 is in March or in April."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from ....kb.errors import InputError
from ....kb.model import tr

DAY_AND_MONTH = r"(?:^|[^\d/-])(\d\d?[-/]\d\d?[-/](?:\d{4}|\d\d))(?:\D|$)"
AMBIGUOUS = tr("The date {either} is ambiguous, and no other date settles the order of day and month.")
REMEDY = tr("Say whether the day or the month comes first, with --date-order dmy|mdy.")


@dataclass
class DateOrder:
    """Answers "does the month come first?", and searches the file only when first asked."""

    file: str | None
    columns: Iterable[pl.Series]
    order: str | None

    def __call__(self) -> bool:
        self.order = self.order or self._decide()
        return self.order == "mdy"

    def _decide(self) -> str:
        examples: dict[str, str] = {}
        for column in self.columns:
            dates = column.cast(pl.String).str.extract(DAY_AND_MONTH).drop_nulls().unique(maintain_order=True)
            for date in dates:
                first, second, _ = map(int, date.replace("-", "/").split("/"))
                if min(first, second) <= 12 < max(first, second) <= 31:
                    examples.setdefault("dmy" if first > 12 else "mdy", date)
                elif first != second:
                    examples.setdefault("either", date)
        either = examples.pop("either", None)
        if len(examples) == 2:
            cause = tr("The day comes first in {dmy}, but the month in {mdy}.", **examples)
        elif examples or not either:
            return next(iter(examples), "dmy")
        else:
            cause = AMBIGUOUS.format(either=either)
        raise InputError(cause, REMEDY, file=self.file, field="date_order")
