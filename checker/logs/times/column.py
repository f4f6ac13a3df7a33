"""Reads a column of times. Python reads one of each spelling, and Polars all that are spelled like it."""

import re
from dataclasses import dataclass

import polars as pl

from ..coded import SHORT, Coded, categorical, on_all_cores, repeated, scalar
from .spelling import DAY, EARLIEST, LATEST, LATEST_UNIX, Form, MonthFirst, Stamp, match_date, read_stamp

MOST_SPELLINGS = 24
SAYS_UTC = re.compile(r"(?:(?<![^\W_])(?i:utc|gmt)|(?<=[a-z])U(?:tc|TC))(?![^\W_]| ?[+-] ?\d)")
DIRECTIVES = {"Y": "%Y", "m": "%m", "d": "%d", "H": "%H", "M": "%M", "S": "%S", "f": "%.f", "p": "%p"}


@dataclass(frozen=True)
class Stamps:
    """`Stamp`, for a whole column."""

    form: pl.Series
    ms: pl.Series
    slack: pl.Series

    def are(self, form: Form) -> pl.Series:
        return self.form == int(form)

    def are_whole(self) -> pl.Series:
        """With both a date and a time of day."""
        return self.are(Form.LOCAL) | self.are(Form.INSTANT)

    def at(self, places: pl.Series) -> "Stamps":
        return Stamps(self.form[places], self.ms[places], self.slack[places])

    def where(self, mask: pl.Series) -> pl.Series:
        """Their milliseconds; null elsewhere."""
        return self.ms.zip_with(mask, scalar(None, pl.Int64))

    def clocks(self) -> pl.Series:
        """Only the times of day."""
        return self.where(self.are(Form.CLOCK))

    def unless(self, mask: pl.Series, form: Form, ms: pl.Series | None = None) -> "Stamps":
        """These stamps, but with another form and time where the mask holds."""
        length = len(mask)
        ms = repeated(None, length, pl.Int64) if ms is None else ms
        forms = repeated(int(form), length, pl.UInt8)
        return Stamps(forms.zip_with(mask, self.form), ms.zip_with(mask, self.ms), self.slack)

    def below(self, header: str) -> "Stamps":
        """In UTC, if the header says so."""
        return self.unless(self.are(Form.LOCAL), Form.INSTANT, self.ms) if SAYS_UTC.search(header) else self

    def on(self, dates: "Stamps") -> "Stamps":
        """Times of day, moved to the date beside them."""
        dated = self.are(Form.CLOCK) & (dates.are(Form.DATE) | dates.are(Form.LOCAL))
        return self.unless(dated, Form.LOCAL, dates.ms // DAY * DAY + self.ms) if dated.any() else self


def read_stamps(cells: pl.Series, month_first: MonthFirst) -> Stamps:
    if len(cells) <= SHORT:
        return _one_by_one(cells, month_first)
    cells = cells.cast(pl.String)
    form, slack = repeated(0, len(cells), pl.UInt8), repeated(0, len(cells), pl.UInt32)
    ms = repeated(None, len(cells), pl.Int64)
    unread = cells.is_not_null()
    for attempt in range(MOST_SPELLINGS):
        rest = cells if unread.all() else cells.filter(unread)
        if len(rest) <= SHORT:
            break
        model = rest[attempt * 7919 % len(rest)]  # not the first every time, which may be the odd one out
        stamp = read_stamp(model, month_first)
        alike, times = _spelled_like(model, stamp, rest, month_first)
        if len(rest) == len(cells) and alike.all():
            return Stamps(form + int(stamp.form), times, slack + stamp.slack)
        places = unread.arg_true().filter(alike)
        form.scatter(places, int(stamp.form))
        slack.scatter(places, stamp.slack)
        ms.scatter(places, times.filter(alike))
        unread.scatter(places, False)
    if unread.any():
        places = unread.arg_true()
        others = _one_by_one(cells[places], month_first)
        for column, values in ((form, others.form), (ms, others.ms), (slack, others.slack)):
            column.scatter(places, values)
    return Stamps(form, ms, slack)


def _one_by_one(cells: pl.Series, month_first: MonthFirst) -> Stamps:
    stamps = Coded.of(cells).map(lambda cell: read_stamp(cell, month_first))
    return Stamps(
        stamps.map(lambda stamp: int(stamp.form)).series(pl.UInt8),
        stamps.map(lambda stamp: stamp.ms).series(pl.Int64),
        stamps.map(lambda stamp: stamp.slack).series(pl.UInt32),
    )


def _spelled_like(
    model: str, stamp: Stamp, cells: pl.Series, month_first: MonthFirst
) -> tuple[pl.Series, pl.Series]:
    """Which cells are spelled like the model, and their times."""
    if re.fullmatch(r"\d\d:\d\d:\d\d", model) and stamp.form == Form.CLOCK:
        clocks = cells.str.to_time("%H:%M:%S", strict=False, cache=False).to_physical() // 1_000_000
        return (clocks.is_not_null() & (cells.str.len_bytes() == len(model))), clocks
    if stamp.form in (Form.LOCAL, Form.INSTANT, Form.DATE):
        check = _convert(model, pl.Series([model]), month_first)
        is_borne_out = check is not None and check[0] == stamp.ms
        if is_borne_out and (ms := _convert(model, cells, month_first)) is not None:
            # Polars would take a time that was cut short, such as 08:00:3, so lengths have to agree.
            alike = (cells.str.len_bytes() == len(model.encode())) & (ms >= EARLIEST) & (ms < LATEST)
            return alike.fill_null(False), ms
    return cells == model, repeated(stamp.ms, len(cells), pl.Int64)


def _convert(model: str, cells: pl.Series, month_first: MonthFirst) -> pl.Series | None:
    if model.isdigit() and len(model) in (10, 13):
        ms = cells.cast(pl.Int64, strict=False) * (1000 if len(model) == 10 else 1)
        return ms.set(ms >= LATEST_UNIX, None)
    if (match := match_date(model)) and (match["zone"] or "").startswith(("+", "-")):
        return _with_offsets(model[: match.start("zone")], cells, month_first)
    return _parsed(model, cells, pl.first(), month_first)


def _parsed(model: str, cells: pl.Series, part: pl.Expr, month_first: MonthFirst) -> pl.Series | None:
    if not (match := match_date(model)):
        return None
    times = part.str.to_datetime(_format(match, month_first), time_unit="ms", strict=False, cache=False)
    try:
        return on_all_cores(cells, times.to_physical())
    except pl.exceptions.PolarsError:
        return None


def _with_offsets(local_model: str, cells: pl.Series, month_first: MonthFirst) -> pl.Series | None:
    """Polars parses a local time eight times faster than one with an offset, and there are few offsets."""
    local = _parsed(local_model, cells, pl.first().str.slice(0, len(local_model)), month_first)
    plain = read_stamp(local_model, month_first).ms
    if local is None or plain is None:
        return None

    def shift(offset: str | None) -> int | None:
        stamp = read_stamp(f"{local_model}{offset}", month_first) if offset and offset[0] in "+-" else None
        return stamp.ms - plain if stamp and stamp.form == Form.INSTANT and stamp.ms is not None else None

    offsets = on_all_cores(cells, pl.first().str.slice(len(local_model)).cast(categorical()))
    return local + Coded.of(offsets).map(shift).series(pl.Int64)


def _format(match: re.Match[str], month_first: MonthFirst) -> str:
    parts = match.groupdict()
    directives = dict(DIRECTIVES)
    if "a" in parts:
        directives |= {"a": "%m", "b": "%d"} if month_first() else {"a": "%d", "b": "%m"}
    if len(parts["Y"]) == 2:
        directives["Y"] = "%y"
    if parts.get("p"):
        directives["H"] = "%I"
    text = match.string
    for name in sorted((name for name in directives if parts.get(name)), key=match.start, reverse=True):
        text = text[: match.start(name)] + directives[name] + text[match.end(name) :]
    return text
