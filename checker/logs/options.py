"""What a caller hands in: files, and the choices that a file leaves open.

An option is declared here alone. The keyword arguments, the flags, the fields of a request, their help, the
[options] of a mapping file and the names by which the page's messages call them all follow from it.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, make_dataclass
from datetime import datetime
from enum import Enum, auto
from typing import Annotated, Any, TypeAlias, TypedDict, get_type_hints

from ...kb.model import Text, tr


@dataclass(frozen=True)
class Upload:
    """A file held in memory. Its name is only a label, and is never opened."""

    name: str
    content: bytes = field(repr=False)


LogFile: TypeAlias = str | os.PathLike[str] | Upload  # "-" is standard input


class Takes(Enum):
    WORD = auto()
    COMMAS = auto()  # several words, which may stand in one text
    LIST = auto()
    PAIRS = auto()  # names with values
    FILE = auto()


@dataclass(frozen=True)
class Option:
    label: Text  # of its setting on the page
    form: str  # how it is written after its flag; a|b are the only choices of a word
    help: str
    takes: Takes = Takes.WORD
    in_mapping: bool = True  # the [options] of a mapping file may give it

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(self.form.split("|")) if self.takes == Takes.WORD and "|" in self.form else ()


class ReadKeywords(TypedDict, total=False):
    """How to read a log. None is the same as leaving an option out."""

    region: Annotated[str | None, Option(tr("Region"), "R", "The region of rows that name none.")]
    records: Annotated[
        Sequence[str] | None,
        Option(
            tr("Recorded completely"),
            "a,b|all",
            "The channels of which the log has every event, or all.",
            Takes.COMMAS,
        ),
    ]
    until: Annotated[
        str | datetime | None,
        Option(
            tr("End of the log"),
            "TIME",
            "When the log ends, or now. Default: at its last event.",
            in_mapping=False,
        ),
    ]
    timezone: Annotated[
        str | None, Option(tr("Time zone"), "TZ", "Zone of times without an offset. Default: the region's.")
    ]
    file_timezones: Annotated[
        Mapping[str, str] | None,
        Option(tr("Zone of each file"), "FILE=TZ", "Give one file a zone of its own.", Takes.PAIRS),
    ]
    exclude: Annotated[
        Sequence[str] | None,
        Option(
            tr("Periods to leave out"),
            "FROM..TO",
            "Leave out the runs of a period, such as an outage.",
            Takes.LIST,
        ),
    ]
    ignore: Annotated[
        Sequence[str] | None,
        Option(
            tr("Runs to leave out"),
            "KEYWORD",
            "Leave out the runs of a keyword or mission. * and ? are wildcards.",
            Takes.LIST,
            in_mapping=False,
        ),
    ]
    columns: Annotated[
        Mapping[str, str] | None,
        Option(
            tr("Columns"), "FIELD=HEADER", "Say which column holds a field.", Takes.PAIRS, in_mapping=False
        ),
    ]
    ignore_columns: Annotated[
        Sequence[str] | None, Option(tr("Do not read"), "HEADER", "Do not read this column.", Takes.LIST)
    ]
    unit_type: Annotated[
        str | None,
        Option(tr("Default unit type"), "T", "The type of units for which nothing else gives one."),
    ]
    mission: Annotated[
        str | None,
        Option(tr("Default mission"), "M", "The mission of runs for which nothing else gives one."),
    ]
    fleet: Annotated[
        LogFile | None,
        Option(tr("Fleet list"), "FILE", "A fleet list: call signs, aliases, types and regions.", Takes.FILE),
    ]
    mapping: Annotated[
        LogFile | None,
        Option(tr("Mapping file"), "FILE", "A mapping of columns, values and keywords.", Takes.FILE),
    ]
    phrases: Annotated[
        LogFile | None,
        Option(tr("Phrase table"), "FILE", "A table that turns free text into spoken messages.", Takes.FILE),
    ]
    sheet: Annotated[str | None, Option(tr("Sheet"), "NAME", "The sheet of a workbook.")]
    encoding: Annotated[str | None, Option(tr("Encoding"), "NAME", "The encoding of a text file.")]
    date_order: Annotated[
        str | None, Option(tr("Order in dates"), "dmy|mdy", "How to read dates like 03/04/2025.")
    ]
    precision: Annotated[
        str | None,
        Option(tr("Precision of times"), "seconds|minutes", "How exact times that end in :00 are."),
    ]


OPTIONS: dict[str, Option] = {
    name: hint.__metadata__[0] for name, hint in get_type_hints(ReadKeywords, include_extras=True).items()
}

# The same as an object, which `read_logs` and `read_events` take too.
ReadOptions: Any = make_dataclass(
    "ReadOptions", [(name, Any, None) for name in OPTIONS], frozen=True, kw_only=True
)


def taking(*kinds: Takes) -> list[str]:
    return [name for name, option in OPTIONS.items() if option.takes in kinds]


def flag_of(name: str) -> str:
    """A flag that is repeated gives one value each time, so it is in the singular."""
    repeated = OPTIONS[name].takes in (Takes.LIST, Takes.PAIRS)
    return "--" + (name.removesuffix("s") if repeated else name).replace("_", "-")
