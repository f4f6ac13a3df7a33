"""What a report has to say about how a log was read."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from ...kb.model import Language, Text

MOST_ROWS = 1000  # a note points at rows; its sentence has their full count


class Note(Text, frozen=True):
    code: str  # stable, for programs
    partial: bool = False  # it says that part of the log was not understood or not judged
    file: str | None = None
    rows: tuple[int, ...] = ()
    columns: tuple[str, ...] = ()  # headers

    def in_file(self, name: str) -> "Note":
        return replace(self, en=f"{name}: {self.en}", de=f"{name}: {self.de}", file=name)


class InputNote(Struct, frozen=True):
    """A warning as data. `partial` says that part of the log was not understood or not judged."""

    code: str
    message: str
    partial: bool = False
    file: str | None = None
    rows: tuple[int, ...] = ()
    columns: tuple[str, ...] = ()

    @classmethod
    def of(cls, note: Note, lang: Language) -> "InputNote":
        return cls(note.code, note[lang], note.partial, note.file, note.rows, note.columns)


def note(
    code: str, text: Text, *, partial: bool = False, rows: Iterable[int] = (), columns: Iterable[str] = ()
) -> Note:
    return Note(text.en, text.de, code, partial, None, tuple(sorted(set(rows))[:MOST_ROWS]), tuple(columns))
