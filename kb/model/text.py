"""Words for people, which always come in both languages."""

from typing import Literal

from msgspec import Struct

Language = Literal["en", "de"]


class Text(Struct, frozen=True):
    en: str
    de: str

    def __getitem__(self, lang: Language) -> str:
        return self.de if lang == "de" else self.en

    def format(self, **fields: object) -> "Text":
        """Fill the `{placeholders}`; a field that is itself a Text goes in in the matching language."""

        def filled(lang: Language) -> str:
            return self[lang].format(**{k: v[lang] if isinstance(v, Text) else v for k, v in fields.items()})

        return Text(filled("en"), filled("de"))
