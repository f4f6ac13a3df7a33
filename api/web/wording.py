"""Sentences name options as the command line has them. For the page, they name its settings instead."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, TypeVar

import polars as pl
from fastapi import Depends, Request
from msgspec import structs

from ...checker.audit import Audit, InputNote, Overview
from ...checker.logs.options import OPTIONS, flag_of
from ...checker.reports.words import CHANNELS, moment
from ...checker.say.pseudonyms import QUOTATION
from ...kb.model import Language, tr
from .fields import LABELS, field_label

HEADER = "Funkaudit-Wording"  # the page sends it with every request
AnyOverview = TypeVar("AnyOverview", bound=Overview)

# As the page labels them; a test compares the two.
SETTINGS = {flag_of(name).removeprefix("--"): option.label for name, option in OPTIONS.items()}
SETTINGS["set"] = tr("Parameters, in seconds")
CHOICES = {"dmy": tr("day first"), "mdy": tr("month first")}
OF_THE_SERVER = ("ontology", "data", "allow-host", "query-seconds", "query-memory")
_START_OPTION = tr("the server's start option “{0}”")
_UNDER = tr("under")
_NAMED = tr("“{0}”")

_FLAG = "--(?:" + "|".join(map(re.escape, (*SETTINGS, *OF_THE_SERVER))) + r")(?![\w-])"
_VALUE = rf"(?:{QUOTATION}|[A-ZÄÖÜ]{{2,}}(?:\.\.[A-Z]+)?\b|(?:{'|'.join(CHOICES)})\b)"
_ARGUMENT = rf"(?:(?:{QUOTATION}|[\w.-]+)=(?:{_VALUE}|[\w/]+)|{_VALUE})"
_MOMENT = r"\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?"
_FIELD = rf"(?:{'|'.join(LABELS)}|status\w{{1,3}})(?:_date)?"
_BEFORE_FIELDS = "|".join(f"(?<={words} )" for words in ("as", "als", "each row:", "entnommen:"))
_PIECES = re.compile(
    rf"{QUOTATION}"  # the user's own words stay as they are
    r"|(?:^|(?<=[.?!]) )(?P<command>[^.?!`'\"]*`funkaudit [^`]*`[^.?!]*[.?!])"
    rf"|(?P<before>\w+) \((?P<aside>{_FLAG})\)"
    rf"|(?<![^\s(])(?P<flag>{_FLAG})(?P<arguments>(?: {_ARGUMENT}(?: (?P=flag) {_ARGUMENT})*)?)"
    r"|\b(?P<means>as in|with|mit)(?= --column )"
    rf"|(?P<period>{_MOMENT}\.\.{_MOMENT})"
    rf"|(?:{_BEFORE_FIELDS})(?P<fields>{_FIELD}(?:, {_FIELD})*)(?=\.|, but| gelesen| erkannt)"
    rf"|(?<![^\s(])(?:(?P<given>{_FIELD})=(?=['\"])|(?P<field>status\d\w*|unit_type)(?=[,)]|\.?$|\.? ))"
)


def for_the_page(sentence: str, lang: Language) -> str:
    """A flag becomes its setting, a field its label, and a sentence that recommends a command goes."""

    def setting(flag: str) -> str:
        name = flag.removeprefix("--")
        return (
            _NAMED[lang].format(SETTINGS[name][lang])
            if name in SETTINGS
            else _START_OPTION[lang].format(name)
        )

    def reworded(piece: re.Match[str]) -> str:
        if piece["aside"]:
            label = setting(piece["aside"])
            return piece["before"] + ("" if piece["before"].lower() in label.lower() else f" ({label})")
        if piece["flag"]:
            given = (_argument(word.strip(), lang) for word in piece["arguments"].split(piece["flag"]))
            values = ", ".join(filter(None, given))
            return setting(piece["flag"]) + (f" ({values})" if values else "")
        if piece["means"]:
            return _UNDER[lang]
        if piece["period"]:
            ends = map(datetime.fromisoformat, piece["period"].split(".."))
            return " – ".join(moment(end, lang, " %H:%M:%S" if end.second else " %H:%M") for end in ends)
        if named := piece["fields"] or piece["given"] or piece["field"]:
            labels = ", ".join(field_label(field)[lang] for field in named.split(", "))
            return labels + ": " * bool(piece["given"])
        return "" if piece["command"] else piece[0]

    return _PIECES.sub(reworded, sentence).strip()


def _argument(argument: str, lang: Language) -> str:
    """Without its placeholders."""
    if argument in CHOICES:
        return CHOICES[argument][lang]
    parts = [argument] if re.fullmatch(QUOTATION, argument) else argument.split("=", 1)
    named = (field_label(part)[lang] for part in parts if not re.fullmatch(r"[A-ZÄÖÜ.]*", part))
    return ": ".join(named)


@dataclass(frozen=True)
class Wording:
    """Words an answer for whoever asked."""

    on_page: bool

    def sentence(self, sentence: str, lang: Language) -> str:
        return for_the_page(sentence, lang) if self.on_page else sentence

    def note(self, note: InputNote, lang: Language) -> InputNote:
        if not self.on_page:
            return note
        place = f"{note.file}: " if note.message.startswith(f"{note.file}: ") else ""
        message = note.message.removeprefix(place)
        if note.code.startswith("records_"):  # they give channels as the option takes them
            message = re.sub(r"--records [a-z_]+(?:,[a-z_]+)+", "--records", message)
            ids = rf"\b(?:{'|'.join(CHANNELS)})\b(,(?=\w))?"
            message = re.sub(
                ids, lambda id_: CHANNELS[id_[0].rstrip(",")][lang] + ", " * bool(id_[1]), message
            )
        return structs.replace(note, message=place + for_the_page(message, lang))

    def overview(self, overview: AnyOverview) -> AnyOverview:
        lang, given = overview.lang, overview.input
        return structs.replace(
            overview,
            input=given.with_notes([self.note(note, lang) for note in given.notes]),
            unlocks=tuple(structs.replace(u, label=self.sentence(u.label, lang)) for u in overview.unlocks),
        )

    def findings(self, findings: pl.DataFrame, language: Callable[[], Language]) -> pl.DataFrame:
        """Few findings name an option, so the audit's `language` is looked up only for them."""
        if not self.on_page:
            return findings
        messages = findings["message"]
        naming = messages.filter(messages.str.contains_any(["--", "`"])).unique()
        if naming.is_empty():
            return findings
        lang = language()
        return findings.with_columns(messages.replace({said: for_the_page(said, lang) for said in naming}))

    def audit(self, audit: Audit) -> Audit:
        findings = self.findings(audit.findings, lambda: audit.overview.lang)
        return replace(audit, overview=self.overview(audit.overview), findings=findings)


def wording_of(request: Request) -> Wording:
    return Wording(request.headers.get(HEADER) == "page")


async def _wording(request: Request) -> Wording:
    return wording_of(request)


Worded = Annotated[Wording, Depends(_wording)]
