"""Takes call signs, incident numbers, file names and free text out of an audit."""

import re
from collections.abc import Mapping
from hashlib import blake2b

import polars as pl
from msgspec.structs import replace

from ...kb.model import Language, tr
from ..audit import Audit, InputNote, Overview
from .findings import COLUMNS
from .messages import with_labels, with_messages
from .review import REVIEW_COLUMNS

NOTE = tr(
    "Pseudonymised: call signs, incident numbers, file names and reviewers are replaced, and free text is "
    "left out. Times and row numbers remain, so whoever has the log can still tell the units."
)
_UNIT, _INCIDENT = tr("Unit "), tr("I-")
_FILE, _REVIEWER = tr("File "), tr("Reviewer ")
_LEFT_OUT = "[…]"
# Notes give the log's own words as Python quotes them, singly or in a list.
QUOTATION = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_QUOTED = re.compile(f"{QUOTATION}(?:, {QUOTATION})*")
_IS_KEYED = pl.col("event").cast(pl.String).is_in(("status", "set_status", "instruction"))


def pseudonymise(audit: Audit) -> Audit:
    """The same log always gets the same pseudonyms; another log gets unrelated ones."""
    if is_pseudonymised(audit.overview):
        return audit
    lang, key = audit.overview.lang, _key(audit.events)
    units = _pseudonyms(audit.events["unit"], key, _UNIT[lang])
    incidents = _pseudonyms(audit.events["incident"], key, _INCIDENT[lang])
    files = {file.name: f"{_FILE[lang]}{n}" for n, file in enumerate(audit.overview.input.files, 1)}
    unit_type = pl.col("unit_type").cast(pl.String)
    renamed = (
        _renamed(pl.col("unit"), units),
        _renamed(pl.col("incident"), incidents),
        pl.when(~unit_type.is_in(list(units))).then(unit_type).alias("unit_type"),
    )
    values = _telling_values(audit.events, units)
    value = pl.col("value").cast(pl.String)
    events = audit.events.with_columns(
        *renamed,
        text=pl.lit(None, pl.String),
        value=pl.when(_IS_KEYED).then(value).otherwise(value.replace(values)),
        labels=_without_values("labels", values, lang),
    )
    # A column that we do not know, such as a hash of the call sign, could give a unit away.
    findings = audit.findings.select(c for c in audit.findings.columns if c in (*COLUMNS, *REVIEW_COLUMNS))
    findings = findings.with_columns(
        *renamed,
        *_review(findings, key, lang),
        files=pl.col("files").list.eval(_renamed(pl.element(), files)),
        other_unit=_renamed(pl.col("other_unit"), units),
        **{name: _without_values(name, values, lang) for name in ("trigger", "other")},
    )
    findings, events = with_messages(findings, lang), with_labels(events, lang)
    return Audit(_overview(audit.overview, files, units), findings, events, audit.verdicts)


def is_pseudonymised(overview: Overview) -> bool:
    return NOTE[overview.lang] in overview.input.warnings


def _key(events: pl.DataFrame) -> bytes:
    """A secret of those who have the whole log. The file's hash would not do: every report prints it."""
    content = events.select(pl.col("time").dt.epoch("ms"), "unit", "incident", "text").write_csv()
    return blake2b(content.encode()).digest()


def _pseudonyms(names: pl.Series, key: bytes, prefix: str) -> dict[str, str]:
    """Numbered in an order that follows neither the names nor the log."""
    distinct = names.drop_nulls().unique().to_list()
    distinct.sort(key=lambda name: blake2b(name.encode(), key=key).digest())
    digits = len(str(len(distinct)))
    return {name: f"{prefix}{number:0{digits}}" for number, name in enumerate(distinct, 1)}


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


def _review(findings: pl.DataFrame, key: bytes, lang: Language) -> list[pl.Expr]:
    columns = []
    if "decision_reason" in findings.columns:
        columns.append(pl.lit(None, pl.String).alias("decision_reason"))
    if "decided_by" in findings.columns:
        reviewers = _pseudonyms(findings["decided_by"], key, _REVIEWER[lang])
        columns.append(_renamed(pl.col("decided_by"), reviewers))
    return columns


def _overview(overview: Overview, files: Mapping[str, str], units: Mapping[str, str]) -> Overview:
    any_file = re.compile("|".join(rf"(?<!\w){re.escape(n)}(?!\w)" for n in sorted(files, key=len)[::-1]))

    def cleaned(note: InputNote) -> InputNote:
        """Headers go too: one may name a unit, or be a row of data that was taken for the header."""
        message = note.message
        if note.file and note.file not in files:  # an archive or workbook, of which parts were read
            message = message.replace(note.file, _LEFT_OUT)
        message = any_file.sub(lambda name: files[name[0]], message)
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
