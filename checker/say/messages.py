"""Makes the findings' `message` from their facts, as a column operation and in any language."""

from collections.abc import Sequence
from itertools import zip_longest
from string import Formatter

import polars as pl

from ...kb.model import DATE, LANGUAGES, Language, Text
from ..logs.coded import Coded
from .labels import duration

TEXTS = pl.Struct(dict.fromkeys(LANGUAGES, pl.String))
# With `time` and `due`, all that a message is made from. `sentence` has a placeholder for each of the others.
FACTS = pl.Schema(
    {
        "sentence": TEXTS,
        "trigger": TEXTS,
        "other": TEXTS,
        "other_time": pl.Datetime("ms"),
        "other_unit": pl.String(),
    }
)


def texts(said: Sequence[Text]) -> pl.Series:
    """A column with a field for each language."""
    columns = [pl.Series(lang, [text[lang] for text in said], pl.String) for lang in LANGUAGES]
    return pl.DataFrame(columns).to_struct()


def with_labels(events: pl.DataFrame, lang: Language) -> pl.DataFrame:
    return events.with_columns(label=events["labels"].struct[lang])


def with_messages(findings: pl.DataFrame, lang: Language) -> pl.DataFrame:
    sentences: Coded[str] = Coded.of(findings["sentence"].struct[lang])
    return findings.with_columns(message=messages(findings, sentences, lang))


def messages(facts: pl.DataFrame, sentences: Coded[str], lang: Language) -> pl.Series:
    """Cuts each distinct sentence at its placeholders, and gathers the nth piece for all rows at once."""
    cut = [_pieces(sentence) for sentence in sentences.values]
    names = sorted({name for pieces in cut for _, name in pieces} - {""})
    # One long column holds the words of every placeholder for every row.
    size, rows = len(facts), pl.int_range(len(facts), dtype=pl.UInt32, eager=True)
    words = pl.concat([pl.Series([], dtype=pl.String), *(_words(facts, name, lang) for name in names)])
    parts = []
    for pieces in zip_longest(*cut, fillvalue=("", "")):
        parts.append(pl.Series([literal for literal, _ in pieces], dtype=pl.String)[sentences.codes])
        starts = [names.index(name) * size if name else None for _, name in pieces]
        parts.append(words.gather(pl.Series(starts, dtype=pl.UInt32)[sentences.codes] + rows))
    columns = pl.DataFrame({str(number): part for number, part in enumerate(parts or [words])})
    return columns.select(pl.concat_str(pl.all(), ignore_nulls=True)).to_series()


def _pieces(sentence: str) -> list[tuple[str, str]]:
    return [(literal, name or "") for literal, name, _, _ in Formatter().parse(sentence)]


def _words(facts: pl.DataFrame, placeholder: str, lang: Language) -> pl.Series:
    time = facts["time"]
    if placeholder == "elapsed":
        return _durations((facts["other_time"] - time).dt.total_milliseconds())
    fact = facts[placeholder]
    if isinstance(fact.dtype, pl.Datetime):
        return _clock(fact, time, lang)
    return fact.struct[lang] if isinstance(fact.dtype, pl.Struct) else fact


def _clock(moments: pl.Series, reference: pl.Series, lang: Language) -> pl.Series:
    """The time of day, with the date if that differs from the trigger's."""
    clock = moments.dt.time().dt.strftime("%H:%M:%S")
    if (other_day := (moments.dt.date() != reference.dt.date()).arg_true()).len():
        clock.scatter(other_day, moments[other_day].dt.strftime(f"%H:%M:%S ({DATE[lang]})"))
    return clock


def _durations(milliseconds: pl.Series) -> pl.Series:
    """Rounded up, so that a late answer never reads as being on the limit."""
    seconds: Coded[int | None] = Coded.of((milliseconds + 999) // 1000)
    return pl.Series([duration(length or 0) for length in seconds.values], dtype=pl.String)[seconds.codes]
