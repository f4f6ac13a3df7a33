"""Options that several commands share."""

import inspect
import locale
import os
import re
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from ..checker.logs.options import OPTIONS, ReadKeywords, Takes, flag_of, taking
from ..kb import InputError
from ..kb.model import LANGUAGES, Language, tr

LangOption = Annotated[
    Language | None, Option("--lang", help="Language of the output. Default: the locale's.")
]
OntologyOption = Annotated[
    list[Path] | None,
    Option("--ontology", metavar="FILE.ttl", help="Add your own Turtle: a file or a folder."),
]
OutputOption = Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")]
ListingFormatOption = Annotated[Literal["text", "json"], Option("--format")]
SetOption = Annotated[list[str] | None, Option("--set", metavar="ID=SECONDS", help="Override a parameter.")]
LogsArgument = Annotated[list[str], Argument(metavar="LOG...", help="Log files; - is standard input.")]
QuerySecondsOption = Annotated[
    float, Option("--query-seconds", metavar="S", min=0.1, help="Stop a SPARQL query after this time.")
]
QueryMemoryOption = Annotated[
    int, Option("--query-memory", metavar="MIB", min=64, help="Stop a SPARQL query that needs more memory.")
]


def reads_logs(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options for reading a log, in place of its parameter `reading`."""

    @wraps(command)
    def with_reading(**arguments: Any) -> None:
        reading = {name: _value(name, arguments.pop(name)) for name in OPTIONS}
        command(reading=reading, **arguments)

    keyword = inspect.Parameter.KEYWORD_ONLY
    shared = [inspect.Parameter(name, keyword, default=None, annotation=_flag(name)) for name in OPTIONS]
    parameters = []
    for own in inspect.signature(command).parameters.values():
        parameters += shared if own.name == "reading" else [own.replace(kind=keyword)]
    with_reading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_reading.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_reading


def _flag(name: str) -> Any:
    option = OPTIONS[name]
    kind = list[str] if option.takes in (Takes.LIST, Takes.PAIRS) else str
    return Annotated[kind | None, Option(flag_of(name), metavar=option.form, help=option.help)]


def _value(name: str, given: Any) -> object:
    option = OPTIONS[name]
    if option.takes == Takes.PAIRS:
        return _assignments(given, flag_of(name), option.form)
    return channels(given) if option.takes == Takes.COMMAS and given is not None else given


def settings_files(reading: ReadKeywords) -> list[str]:
    """The files that are read beside the logs, which an output must not overwrite either."""
    return [str(file) for file in map(reading.get, taking(Takes.FILE)) if file]


def channels(records: str) -> list[str]:
    return [channel.strip() for channel in records.split(",")]


def _assignments(given: Sequence[str] | None, option: str, form: str) -> dict[str, str]:
    values = {}
    for assignment in given or ():
        name, equals, value = assignment.partition("=")
        if not equals:
            raise _malformed(option, assignment, form)
        values[name.strip()] = value
    return values


def parameter_overrides(given: Sequence[str] | None) -> dict[str, int]:
    overrides = _assignments(given, "--set", "ID=SECONDS")
    for name, value in overrides.items():
        if not (value.strip().isdecimal() and len(value) < 20):
            raise _malformed("--set", f"{name}={value}", "ID=SECONDS")
    return {name: int(value) for name, value in overrides.items()}


def _malformed(option: str, given: str, form: str) -> InputError:
    cause = tr("Cannot read {option} {given!r}.", option=option, given=given)
    return InputError(cause, tr("Write it as {form}.", form=form))


def language(chosen: Language | None) -> Language:
    if chosen:
        return chosen
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), None) or locale.setlocale(locale.LC_CTYPE)
    # Windows says German_Germany for de_DE.
    spoken = locale.normalize(re.split(r"[_.@-]", name)[0]).partition("_")[0]
    return spoken if spoken in LANGUAGES else "en"


def language_of_arguments(arguments: Sequence[str]) -> Language:
    """For an error message, which is written when the parsed options are out of reach."""
    words = " ".join(arguments).replace("--lang=", "--lang ") + " "
    return language(next((lang for lang in LANGUAGES if f"--lang {lang} " in words), None))
