"""Takes call signs, stations, incident numbers, file names and free text out of an audit."""

import dataclasses
import re
from collections.abc import Mapping
from hashlib import blake2b
from typing import cast

import polars as pl
from msgspec.structs import replace

from ...kb.model import Language, tr
from ..audit import Audit, InputNote, Overview
from ..series.period import Earlier, KeyedAudit, SeriesAudit
from .findings import COLUMNS
from .messages import with_labels, with_messages
from .review import REVIEW_COLUMNS

NOTE = tr(
    "Pseudonymised: call signs, incident numbers, file names and reviewers are replaced, and free text is "
    "left out. Times and row numbers remain, so whoever has the log can still tell the units."
)
_FILE = tr("File ")
_PREFIXES = {
    "unit": tr("Unit "),
    "station": tr("Station "),
    "incident": tr("I-"),
    "reviewer": tr("Reviewer "),
}
_DIGITS_IN_A_SERIES = {"unit": 3, "station": 2, "incident": 10, "reviewer": 4}
_FREE_TEXT = ("decision_reason", "decision_statement")
_LEFT_OUT = "[…]"
# Notes give the log's own words as Python quotes them, singly or in a list.
QUOTATION = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_QUOTED = re.compile(f"{QUOTATION}(?:, {QUOTATION})*")
_IS_KEYED = pl.col("event").cast(pl.String).is_in(("status", "set_status", "instruction"))


def pseudonymise(audit: Audit) -> Audit:
    """The same log or series always gets the same pseudonyms; another gets unrelated ones."""
    if is_pseudonymised(audit.overview):
        return audit
    lang, events, aliases = audit.overview.lang, audit.events, _Aliases(audit)
    units, stations, incidents = (aliases.of(kind, events[kind]) for kind in ("unit", "station", "incident"))
    files = {file.name: f"{_FILE[lang]}{n}" for n, file in enumerate(audit.overview.input.files, 1)}
    unit_type = pl.col("unit_type").cast(pl.String)
    renamed = (
        _renamed(pl.col("unit"), units),
        _renamed(pl.col("incident"), incidents),
        pl.when(~unit_type.is_in(list(units))).then(unit_type).alias("unit_type"),
    )
    values = _telling_values(events, units | stations)
    value = pl.col("value").cast(pl.String)
    events = events.with_columns(
        *renamed,
        station=_renamed(pl.col("station"), stations),
        text=pl.lit(None, pl.String),
        value=pl.when(_IS_KEYED).then(value).otherwise(value.replace(values)),
        labels=_without_values("labels", values, lang),
    )
    # A column that we do not know, such as a hash of the call sign, could give a unit away.
    findings = audit.findings.select(c for c in audit.findings.columns if c in (*COLUMNS, *REVIEW_COLUMNS))
    findings = findings.with_columns(
        *renamed,
        *_review(findings, aliases),
        files=pl.col("files").list.eval(_renamed(pl.element(), files)),
        other_unit=_renamed(pl.col("other_unit"), units),
        **{name: _without_values(name, values, lang) for name in ("trigger", "other")},
    )
    findings, events = with_messages(findings, lang), with_labels(events, lang)
    overview = _overview(audit.overview, files, units)
    hidden = dataclasses.replace(
        audit, overview=overview, findings=findings, events=events, translations={}, log=None
    )
    return _without_series_name(hidden) if isinstance(hidden, SeriesAudit) else hidden


def is_pseudonymised(overview: Overview) -> bool:
    return NOTE[overview.lang] in overview.input.warnings


class _Aliases:
    def __init__(self, audit: Audit) -> None:
        self._lang = audit.overview.lang
        self._numbers = audit.pseudonym_numbers if isinstance(audit, KeyedAudit) else None
        self._key = audit.pseudonym_key if isinstance(audit, KeyedAudit) else _key(audit.events)

    def of(self, kind: str, names: pl.Series) -> dict[str, str]:
        """Numbered in an order that follows neither the names nor the log."""
        prefix, distinct = _PREFIXES[kind][self._lang], names.drop_nulls().unique().to_list()
        hashes = {name: blake2b(name.encode(), key=self._key).hexdigest() for name in distinct}
        if self._numbers is None:
            digits, ranked = len(str(len(distinct))), sorted(distinct, key=hashes.__getitem__)
            return {name: f"{prefix}{number:0{digits}}" for number, name in enumerate(ranked, 1)}
        # A rank would change with the next export. What the series has not numbered goes by its hash.
        digits, numbers = _DIGITS_IN_A_SERIES[kind], self._numbers.get(kind, {})
        codes = {name: str(numbers.get(name, hashed[:digits])) for name, hashed in hashes.items()}
        return {name: prefix + code.upper().zfill(digits) for name, code in codes.items()}


def _key(events: pl.DataFrame) -> bytes:
    """A secret of those who have the whole log. The file's hash would not do: every report prints it."""
    content = events.select(pl.col("time").dt.epoch("ms"), "unit", "incident", "text").write_csv()
    return blake2b(content.encode()).digest()


def _without_series_name(audit: SeriesAudit) -> SeriesAudit:
    """The name is free text. The period before gets its pseudonyms when it is asked for."""

    def earlier() -> SeriesAudit | None:
        period = audit.earlier()
        return cast(SeriesAudit, pseudonymise(period)) if period else None

    return dataclasses.replace(audit, scope=replace(audit.scope, name=_LEFT_OUT), earlier=Earlier(earlier))


def _renamed(column: pl.Expr, names: Mapping[str, str]) -> pl.Expr:
    return column.cast(pl.String).replace_strict(names, default=None, return_dtype=pl.String)


def _telling_values(events: pl.DataFrame, units: Mapping[str, str]) -> dict[str, str]:
    """A patient's measurement, or a talkgroup named after a unit, with what may stay of it."""
    values = events.select("event", "value").unique().filter(~_IS_KEYED)["value"].to_list()
    return {
        value: _scrubbed(value, units).partition("=")[0]
        for value in values
        if "=" in value or _scrubbed(value, units) != value
    }


def _without_values(column: str, values: Mapping[str, str], lang: Language) -> pl.Expr:
    """An event's label has its value in brackets. Only the audit's own language is kept."""
    label = pl.col(column).struct.field(lang)
    bracketed = {f"({value})": f"({rest})" for value, rest in values.items()}
    return pl.struct(label.str.replace_many(bracketed) if values else label)


def _review(findings: pl.DataFrame, aliases: _Aliases) -> list[pl.Expr]:
    columns = [pl.lit(None, pl.String).alias(name) for name in _FREE_TEXT if name in findings.columns]
    if "decided_by" in findings.columns:
        columns.append(_renamed(pl.col("decided_by"), aliases.of("reviewer", findings["decided_by"])))
    return columns


def _overview(overview: Overview, files: Mapping[str, str], units: Mapping[str, str]) -> Overview:
    any_file = re.compile("|".join(rf"(?<!\w){re.escape(n)}(?!\w)" for n in sorted(files, key=len)[::-1]))

    def cleaned(note: InputNote) -> InputNote:
        """Headers go too: one may name a unit, or be a row of data that was taken for the header."""
        message = note.message
        if note.file and note.file not in files:  # an archive or workbook, of which parts were read
            message = message.replace(note.file, _LEFT_OUT)
        message = any_file.sub(lambda name: files[name[0]], message) if files else message
        message = _scrubbed(_QUOTED.sub(_LEFT_OUT, message), units)
        return replace(note, message=message, file=files.get(note.file or ""), columns=())

    given = overview.input
    notes = [InputNote("pseudonymised", NOTE[overview.lang]), *map(cleaned, given.notes)]
    renamed = tuple(replace(file, name=files[file.name]) for file in given.files)
    return replace(overview, input=replace(given, files=renamed).with_notes(notes))


def _scrubbed(text: str, units: Mapping[str, str]) -> str:
    """A short number is more likely a count than a call sign."""
    for name in sorted((name for name in units if name in text), key=len, reverse=True):
        if name == text or not (name.isdigit() and len(name) < 5):
            text = re.sub(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", _LEFT_OUT, text)
    return text
