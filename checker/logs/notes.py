"""What a report has to say about how a log was read."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import asdict, replace

from ...kb.model import Language, Text

MOST_ROWS = 1000  # a note points at rows; its sentence has their full count


class Note(Text, frozen=True, kw_only=True):
    code: str  # stable, for programs
    partial: bool = False  # it says that part of the log was not understood or not judged
    file: str | None = None
    rows: tuple[int, ...] = ()
    columns: tuple[str, ...] = ()  # headers
    index: int | None = None

    def in_file(self, name: str) -> "Note":
        return replace(self, **asdict(Text.plain(f"{name}: ") + self), file=name)


class InputNote(Struct, frozen=True):
    """A warning as data. `partial` says that part of the log was not understood or not judged."""

    code: str
    message: str
    partial: bool = False
    file: str | None = None
    rows: tuple[int, ...] = ()
    columns: tuple[str, ...] = ()
    index: int | None = None  # of the one event that it is about, in a list of events; from 0

    @classmethod
    def of(cls, note: Note, lang: Language) -> "InputNote":
        return cls(note.code, note[lang], note.partial, note.file, note.rows, note.columns, note.index)


def note(
    code: str, text: Text, *, partial: bool = False, rows: Iterable[int] = (), columns: Iterable[str] = ()
) -> Note:
    cited = tuple(sorted(set(rows))[:MOST_ROWS])
    return Note(text.en, text.de, text.others, code=code, partial=partial, rows=cited, columns=tuple(columns))
