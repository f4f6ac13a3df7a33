"""Cleans single cells, and compares words however they are spelled."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

import polars as pl

from .coded import SHORT, on_all_cores

NOTHING = frozenset(
    {"", "-", "--", "---", "–", "—", "?", "null", "(null)", "<null>", "\\n", "none", "nan", "nat"}
    | {"n/a", "#n/a", "#nv", "k.a.", "k. a."}
)
LONGEST_WORD = 200
PADDING = "\x00 \t\r\n\f\v\x1a\xa0\u202f\u200b\u200e\u200f\ufeff"
# How people and exports keep Excel from eating leading zeros: ="007" and '007
EXCEL_TEXT = r"""^(?:="(.*)"|'([^']*))$"""
MAY_BE_DIRTY = r"^\W|[\s\x00\x1a]$|\p{Cf}|\s\s|[^\S ]|^(?i:n(?:ull|one|a[nt]|/a)|k\. ?a\.)$|^$"
# What Excel leaves of a long number once it has been through a cell: 1,23E+09
ROUNDED_NUMBER = r"^\d[.,]\d+E\+\d+$"


def clean(cell: str | None) -> str | None:
    """The cell without padding or Excel's wrapping; None if it says that there is nothing."""
    if cell is None:
        return None
    cell = " ".join(cell.strip(PADDING).split())
    if cell.startswith(("=", "'", '"')):
        cell = re.sub(EXCEL_TEXT, r"\1\2", cell)
        cell = re.sub(r'^"([^"]*)"$', r"\1", cell).strip()
    return None if cell.lower() in NOTHING else unicodedata.normalize("NFC", cell)


def clean_all(cells: pl.Series) -> pl.Series:
    """`clean` for a column with too many distinct values to visit each."""
    if len(cells) > SHORT:
        dirty = cells.filter(on_all_cores(cells, pl.first().str.contains(MAY_BE_DIRTY))).unique().to_list()
        return cells.replace(dirty, pl.Series([clean(c) for c in dirty], dtype=pl.String)) if dirty else cells
    return pl.Series([clean(cell) for cell in cells.to_list()], dtype=pl.String)


def ungarbled(word: str) -> str:
    """Undoes UTF-8 that an earlier program read as Windows or Mac text: WÃ¼rselen, W√ºrselen."""
    for sign, encoding in (("Ã", "cp1252"), ("√", "mac_roman")):
        if sign in word:
            with suppress(UnicodeError):
                return word.encode(encoding).decode()
    return word


def fold(word: str) -> str:
    """Letters and digits only, so that `Einsatz-Nr.` equals `EINSATZNR`, and `Stärke` equals `Staerke`."""
    return _folded(word[:LONGEST_WORD])


@lru_cache(maxsize=4096)
def _folded(word: str) -> str:
    letters = "".join(c for c in unicodedata.normalize("NFKD", ungarbled(word).casefold()) if c.isalnum())
    return re.sub("(?<=[aou])e", "", letters)


def quoted(word: str) -> str:
    """A user's word, fit for a message: short and without control characters."""
    return repr(word if len(word) <= 40 else word[:39] + "…")


def listed(words: Iterable[str], most: int = 12) -> str:
    shown = [quoted(word) for word in words]
    return ", ".join(shown[:most]) + (f", … (+{len(shown) - most})" if len(shown) > most else "")
