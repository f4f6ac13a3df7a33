"""Makes the findings' `message` from their facts, as a column operation and in any language."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from string import Formatter

import polars as pl

from ...kb.model import DATE, LANGUAGES, Language, Text
from ..logs.coded import Coded, repeated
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


def said_in(texts: pl.Series, lang: Language) -> pl.Series:
    return texts.struct.unnest()[lang]


def with_labels(events: pl.DataFrame, lang: Language) -> pl.DataFrame:
    return events.with_columns(label=said_in(events["labels"], lang))


def with_messages(findings: pl.DataFrame, lang: Language) -> pl.DataFrame:
    sentences: Coded[str] = Coded.of(said_in(findings["sentence"], lang))
    return findings.with_columns(message=messages(findings.to_dict(), sentences, lang))


def messages(facts: Mapping[str, pl.Series], sentences: Coded[str], lang: Language) -> pl.Series:
    """Cuts each distinct sentence at its placeholders, and gathers the nth piece for all rows at once."""
    cut = [_pieces(sentence) for sentence in sentences.values]
    names = sorted({name for pieces in cut for _, name in pieces} | {""})
    # One long column holds the words of every placeholder for every row.
    size = len(sentences.codes)
    rows = pl.int_range(size, dtype=pl.UInt32, eager=True)
    words = pl.concat([repeated("", size, pl.String), *_words(facts, names[1:], lang)])
    parts = []
    for pieces in zip_longest(*cut, fillvalue=("", "")):
        parts.append(pl.Series([literal for literal, _ in pieces], dtype=pl.String)[sentences.codes])
        starts = [names.index(name) * size for _, name in pieces]
        parts.append(words[pl.Series(starts, dtype=pl.UInt32)[sentences.codes] + rows])
    columns = pl.DataFrame({str(number): part for number, part in enumerate(parts or [words])})
    return columns.select(pl.concat_str(pl.all(), ignore_nulls=True)).to_series()


def _pieces(sentence: str) -> list[tuple[str, str]]:
    return [(literal, name or "") for literal, name, _, _ in Formatter().parse(sentence)]


def _words(facts: Mapping[str, pl.Series], placeholders: list[str], lang: Language) -> Iterator[pl.Series]:
    time = facts["time"]
    timed = [name for name in placeholders if name in facts and isinstance(facts[name].dtype, pl.Datetime)]
    if timed:  # all in one column, since each query takes its time to start
        moments = pl.concat([facts[name].cast(time.dtype) for name in timed])
        clocks = _clock(moments, pl.concat([time] * len(timed)), lang)
    for name in placeholders:
        if name == "elapsed":
            yield _durations(facts["other_time"].cast(pl.Int64) - time.cast(pl.Int64))
        elif name in timed:
            yield clocks.slice(timed.index(name) * len(time), len(time))
        else:
            yield said_in(facts[name], lang) if isinstance(facts[name].dtype, pl.Struct) else facts[name]


def _clock(moments: pl.Series, reference: pl.Series, lang: Language) -> pl.Series:
    """The time of day, with the date if that differs from the trigger's."""
    moment, day = pl.col("moment").dt, pl.col("reference").dt.date()
    both = pl.DataFrame({"moment": moments, "reference": reference})
    clock, other_day = both.select(
        moment.time().dt.strftime("%H:%M:%S"), far=(moment.date() != day).fill_null(False)
    )
    if other_day.any():
        clock.scatter(other_day.arg_true(), moments.filter(other_day).dt.strftime(f"%H:%M:%S ({DATE[lang]})"))
    return clock


def _durations(milliseconds: pl.Series) -> pl.Series:
    """Rounded up, so that a late answer never reads as being on the limit."""
    seconds: Coded[int | None] = Coded.of((milliseconds + 999) // 1000)
    return pl.Series([duration(length or 0) for length in seconds.values], dtype=pl.String)[seconds.codes]
