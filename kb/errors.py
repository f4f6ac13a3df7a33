"""The one exception tree. Every error says what is wrong and what to do, in German and English."""

from .model import Language, Text, tr


class FunkauditError(Exception):
    """Unusable input of any kind."""

    def __init__(
        self,
        cause: Text,
        remedy: Text | None = None,
        *,
        file: str | None = None,
        row: int | None = None,
        field: str | None = None,
    ) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy
        self.file, self.row, self.field = file, row, field

    def message(self, lang: Language = "en") -> str:
        row = None if self.row is None else tr("row {row}", row=self.row)[lang]
        place = ", ".join(part for part in (self.file, row) if part)
        sentences = " ".join(text[lang] for text in (self.cause, self.remedy) if text)
        return f"{place}: {sentences}" if place else sentences

    def __str__(self) -> str:
        return self.message()


class InputError(FunkauditError):
    """A log, fleet list, mapping or option that cannot be used."""


class LimitError(InputError):
    """Input beyond one of the stated size limits."""


class OntologyError(FunkauditError):
    """Turtle that does not parse, breaks a shape or contradicts itself."""


class OutputError(FunkauditError):
    """A result that cannot be written."""
