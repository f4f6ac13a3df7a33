"""Words for people. The code holds English; the catalogues in locales/ hold the other languages."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal

from msgspec import Struct

from ..catalogues import LANGUAGES as LANGUAGES
from ..catalogues import catalogue

if TYPE_CHECKING:
    Language = str
else:  # so that options and requests accept just the languages that have a catalogue
    Language = Literal[LANGUAGES]

_OTHERS = [lang for lang in LANGUAGES if lang not in ("en", "de")]


class Text(Struct, frozen=True, omit_defaults=True):
    """One thing said in every language."""

    en: str
    de: str
    others: tuple[tuple[str, str], ...] = ()

    @staticmethod
    def each(words: Callable[[Language], str]) -> "Text":
        return Text(words("en"), words("de"), tuple((lang, words(lang)) for lang in _OTHERS))

    @staticmethod
    def plain(words: str) -> "Text":
        """The same in every language."""
        return Text(words, words)

    def __getitem__(self, lang: Language) -> str:
        return self.de if lang == "de" else dict(self.others).get(lang, self.en)

    def __add__(self, other: "Text") -> "Text":
        return Text.each(lambda lang: self[lang] + other[lang])

    def join(self, parts: Iterable["Text"]) -> "Text":
        listed = list(parts)
        return Text.each(lambda lang: self[lang].join(part[lang] for part in listed))

    def format(self, /, *values: object, **fields: object) -> "Text":
        """Fill the `{placeholders}`; what is itself a Text goes in in the matching language."""

        def filled(lang: Language) -> str:
            def said(value: object) -> object:
                return value[lang] if isinstance(value, Text) else value

            return self[lang].format(*map(said, values), **{name: said(v) for name, v in fields.items()})

        return Text.each(filled)


def tr(message: str, /, **fields: object) -> Text:
    """The message with its translations, and with its placeholders filled if any `fields` are given."""
    text = Text.each(lambda lang: catalogue(lang).get(message, message))
    return text.format(**fields) if fields else text


# Translators: a date, as strftime writes it.
DATE = tr("%Y-%m-%d")
