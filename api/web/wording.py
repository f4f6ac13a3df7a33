"""Messages name options by their flags. For the page, each flag becomes the label of its setting.

No pattern here knows a word of any language. So a message has to make sense without what follows a flag, and
names a command only in a sentence of its own.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, TypeVar

import polars as pl
from fastapi import Depends, Request
from msgspec import structs

from ...checker.audit import Audit, InputNote, Overview
from ...checker.logs.options import OPTIONS, flag_of
from ...checker.reports.lead import PERIOD, period_in_words
from ...checker.say.pseudonyms import QUOTATION
from ...kb.model import Language, tr

HEADER = "Funkaudit-Wording"  # the page sends it with every request
AnyOverview = TypeVar("AnyOverview", bound=Overview)

# The page labels its controls with these too.
SETTINGS = {flag_of(name).removeprefix("--"): option.label for name, option in OPTIONS.items()}
SETTINGS["set"] = tr("Parameters, in seconds")
OF_THE_SERVER = ("ontology", "data", "allow-host", "query-seconds", "query-memory")
_NAMES = {name: tr("“{label}”", label=label) for name, label in SETTINGS.items()} | {
    name: tr("the server's start option “{name}”", name=name) for name in OF_THE_SERVER
}

_FLAG = "|".join(_NAMES)
_PIECES = re.compile(
    rf"{QUOTATION}"  # the log's own words stay as they are
    r"|(?P<command>(?:^|(?<=[.?!]) )[^.?!`]*`funkaudit [^`]*`[^.?!]*[.?!])"
    rf"| \(--(?P<aside>{_FLAG})\)"
    rf"|(?<![^\s(])--(?P<flag>{_FLAG})(?![\w-])(?: \w+(?:[=,|]\w+)+| [A-Z]{{2,}}\b)?"  # a=B, a,b, a|b, NAME
    rf"|(?P<period>{PERIOD})"
)


def for_the_page(message: str, lang: Language) -> str:
    def swapped(piece: re.Match[str]) -> str:
        if name := piece["aside"]:
            before = message[: piece.start()].lower()
            said = name in SETTINGS and before.endswith(SETTINGS[name][lang].lower())
            return "" if said else f" ({_NAMES[name][lang]})"
        if piece["period"]:
            return period_in_words(piece[0], lang)
        return _NAMES[piece["flag"]][lang] if piece["flag"] else "" if piece["command"] else piece[0]

    return _PIECES.sub(swapped, message).strip()


@dataclass(frozen=True)
class Wording:
    """Words an answer for whoever asked."""

    on_page: bool

    def sentence(self, sentence: str, lang: Language) -> str:
        return for_the_page(sentence, lang) if self.on_page else sentence

    def note(self, note: InputNote, lang: Language) -> InputNote:
        place = f"{note.file}: " if note.message.startswith(f"{note.file}: ") else ""
        return structs.replace(note, message=place + self.sentence(note.message.removeprefix(place), lang))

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
