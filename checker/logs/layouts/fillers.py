"""Tells a real midnight from the 00:00 that some exports write for a status that was never sent."""

from collections.abc import Mapping

import polars as pl

from ....kb.model import tr
from ..cells import listed
from ..sheet import Sheet
from ..times.column import Stamps
from ..times.spelling import DAY, HOUR, MINUTE, Form

Masks = dict[str, pl.Series]  # by column

LONGEST_UNTIL_LAST_ZERO = 3 * HOUR
LONGEST_AFTER_FIRST_ZERO = 30 * MINUTE
FILLERS = tr(
    "Cells with 00:00 that are too frequent or do not fit their run, read as empty: {n}, in {headers}."
)


def without_fillers(
    sheet: Sheet, columns: dict[str, Stamps], headers: Mapping[str, str]
) -> dict[str, Stamps]:
    zeros = {name: ((s.ms % DAY == 0) & ~s.are(Form.DATE)).fill_null(False) for name, s in columns.items()}
    if not any(zero.any() for zero in zeros.values()):
        return columns
    (strays, crossings), often = _fit(columns, zeros), max(2, len(sheet) / 100)
    # Two units may well be alarmed at one midnight, so a dated one counts only if it does not fit.
    suspects = {name: strays[name] | (zeros[name] & s.are(Form.CLOCK)) for name, s in columns.items()}
    fillers = {name: zeros[name] if suspects[name].sum() >= often else strays[name] for name in columns}
    if any(stray.sum() >= often for stray in strays.values()):
        # Where that is the export's habit, a status on the very second of midnight is one more.
        for name in list(columns)[1:]:
            if (columns[name].ms % MINUTE).max():
                fillers[name] = zeros[name]
    if named := [headers[name] for name, filler in fillers.items() if filler.any()]:
        said = FILLERS.format(n=sum(filler.sum() for filler in fillers.values()), headers=listed(named))
        rows = sheet.rows.filter(pl.select(pl.any_horizontal(*fillers.values())).to_series())
        in_minutes = (name for name, stamps in columns.items() if not (stamps.ms % MINUTE).max())
        if emptied := [fillers[name] & crossings[name] for name in in_minutes if headers[name] in named]:
            sheet.unsure_midnights = pl.select(pl.any_horizontal(*emptied)).to_series()
        sheet.note("filler_times", said, rows=rows, columns=named)
    return {name: stamps.unless(fillers[name], Form.MISSING) for name, stamps in columns.items()}


def _fit(columns: Mapping[str, Stamps], zeros: Masks) -> tuple[Masks, Masks]:
    """The 00:00 at which the rest of a run does not reach midnight, and those at which it crosses it."""
    names, counts = list(columns), pl.DataFrame(zeros).sum_horizontal()
    rows = (counts > 0).arg_true()
    clocks = pl.DataFrame(
        {name: (s.ms[rows] % DAY).set(zeros[name][rows], None) for name, s in columns.items()}
    )
    several = counts[rows] > 2
    nothing, strays, crossings = pl.lit(None, pl.Int64), {}, {}
    for n, name in enumerate(names):
        before, after = pl.coalesce(*names[:n][::-1], nothing), pl.coalesce(*names[n + 1 :], nothing)
        ends_early = (DAY - before > LONGEST_UNTIL_LAST_ZERO) | (before.is_not_null() & several)
        verdict = pl.when(before.is_null()).then(after > LONGEST_AFTER_FIRST_ZERO)
        stray = verdict.otherwise(pl.coalesce(after >= before, ends_early)).fill_null(False)
        found = clocks.with_columns(stray=stray, crossing=(after < before).fill_null(False))
        strays[name] = zeros[name].clone().scatter(rows, found["stray"] & zeros[name][rows])
        crossings[name] = zeros[name].clone().scatter(rows, found["crossing"])
    return strays, crossings
