"""A log and its options as they arrive: JSON events, a form with files, or a file as the whole body."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeVar, cast

import msgspec
from fastapi import Request
from msgspec import Meta, defstruct
from starlette.datastructures import UploadFile

from ..checker.logs.options import OPTIONS, LogFile, Option, ReadKeywords, Takes, Upload, taking
from ..checker.reports.plain import printable
from ..kb import InputError
from ..kb.model import Language, tr
from .negotiation import media_type
from .openapi import JSON
from .problems import Refusal, invalid, malformed, too_large
from .settings import MIB

T = TypeVar("T")
MULTIPART, FORM = "multipart/form-data", "application/x-www-form-urlencoded"
SETTINGS_FILES = taking(Takes.FILE)
MOST_FILES = 400
JSON_BYTES = 64 * MIB  # as Python objects, events take twenty times their size
SMALL_BYTES = 128 * 1024
_PACKED = (b"\x1f\x8b", b"PK", b"PAR1", b"\xd0\xcf\x11\xe0")  # their size says little about their content

ShortText = Annotated[str, Meta(max_length=1000)]


def _field(name: str, option: Option) -> tuple[str, Any, object]:
    """Its name, type and default."""
    as_json: dict[Takes, tuple[Any, object, str]] = {
        Takes.WORD: ((Literal[option.choices] if option.choices else ShortText) | None, None, ""),
        Takes.COMMAS: (list[ShortText] | ShortText | None, None, ""),
        Takes.LIST: (list[ShortText], [], f" Each is a `{option.form}`."),
        Takes.PAIRS: (dict[str, ShortText], {}, f" An object of `{option.form}`; JSON in a form."),
    }
    kind, default, remark = as_json[option.takes]
    return name, Annotated[kind, Meta(description=option.help + remark)], default


_FIELDS = [_field(name, option) for name, option in OPTIONS.items() if name not in SETTINGS_FILES]
_Reading: Any = defstruct("Reading", _FIELDS, kw_only=True)


class Options(_Reading, kw_only=True, forbid_unknown_fields=True):  # type: ignore[misc, call-arg]
    parameters: Annotated[dict[str, int], Meta(description="Parameter id to seconds. JSON in a form.")] = (
        msgspec.field(default_factory=dict)
    )
    lang: Annotated[Language | None, Meta(description="Default: Accept-Language.")] = None
    include_met: Annotated[bool, Meta(description="List the findings that are met, too.")] = False


class CheckOptions(Options, kw_only=True):  # type: ignore[call-arg]
    view: Annotated[Literal["full", "findings"], Meta(description="`findings` leaves out `rules`.")] = "full"


class SavingOptions(Options, kw_only=True):  # type: ignore[call-arg]
    series: Annotated[
        ShortText | None,
        Meta(
            description="Save into this series, which is made if it is new, and use the settings it remembers."
        ),
    ] = None
    forget: Annotated[
        list[ShortText] | ShortText,
        Meta(description="Settings that the series is to forget, such as `fleet,sheet`, or `all`."),
    ] = ""


@dataclass(frozen=True)
class Submission:
    options: Options
    events: bytes | None = None  # a JSON array, still unparsed
    files: Sequence[LogFile] = ()  # paths only from the command line
    settings: dict[str, Upload] = field(default_factory=dict)
    shown: frozenset[str] = frozenset()  # if `records` is remembered: the channels that have had rows

    @property
    def large(self) -> bool:
        uploads = (file for file in (*self.files, *self.settings.values()) if isinstance(file, Upload))
        contents = [self.events or b"", *(file.content for file in uploads)]
        packed = any(content.startswith(_PACKED) for content in contents)
        return packed or sum(map(len, contents)) > SMALL_BYTES

    def read_options(self) -> ReadKeywords:
        reading = {k: v for k, v in msgspec.structs.asdict(self.options).items() if k in OPTIONS}
        reading |= {name: [reading[name]] for name in taking(Takes.COMMAS) if isinstance(reading[name], str)}
        return cast(ReadKeywords, reading | self.settings)


def decoded(content: bytes | str | msgspec.Raw, kind: type[T], name: str | None = None) -> T:
    try:
        return msgspec.json.decode(content, type=kind)
    except msgspec.MsgspecError as error:
        raise malformed(error, name) from None
    except (UnicodeError, RecursionError):
        raise InputError(invalid("JSON must be UTF-8 and not deeply nested"), field=name) from None


async def receive(request: Request, known: type[Options] = Options) -> Submission:
    """Options may stand in the query too; those in the body win."""
    kind = media_type(request)
    in_query = _fields((k, v) for k, v in request.query_params.multi_items() if k != "progress")
    if kind == MULTIPART:
        return await _from_form(request, known, in_query)
    if kind in ("", FORM):
        cause = tr("Send application/json, multipart/form-data, or a file under its own media type.")
        raise Refusal(415, cause, field="Content-Type")
    body = await request.body()
    if kind != JSON:
        return Submission(_options(request, known, in_query), files=[Upload("upload", body)])
    if len(body) > JSON_BYTES:
        raise too_large(JSON_BYTES)
    members = decoded(body.removeprefix(b"\xef\xbb\xbf"), dict[str, msgspec.Raw])
    events = members.pop("events", None)
    if sum(map(len, members.values())) > MIB:
        raise too_large(MIB)
    in_body = {name: decoded(raw, object, name) for name, raw in members.items()}
    options = _options(request, known, in_query | in_body)
    if events is None:
        raise InputError(invalid("`events` is missing"), field="events")
    return Submission(options, events=bytes(events))


async def _from_form(request: Request, known: type[Options], in_query: dict[str, object]) -> Submission:
    async with request.form(max_files=MOST_FILES, max_fields=100) as form:
        texts, files, settings = [], [], {}
        for name, part in form.multi_items():
            if not isinstance(part, UploadFile):
                texts.append((name, part))
                continue
            upload = Upload(_label(part.filename), await part.read())
            if not (part.filename or upload.content):  # a browser's file input that was left empty
                continue
            if name == "file":
                files.append(upload)
            elif name in SETTINGS_FILES and name not in settings:
                settings[name] = upload
            else:
                others = ", ".join(f"`{setting}`" for setting in SETTINGS_FILES)
                raise InputError(invalid(f"logs go in `file`; {others} take one"), field=name)
    options = _options(request, known, in_query | _fields(texts))
    if not files:
        raise InputError(tr("No log was sent."), field="file")
    return Submission(options, files=files, settings=settings)


def _label(filename: str | None) -> str:
    name = (filename or "").encode(errors="replace").decode().replace("\\", "/").rpartition("/")[2]
    return printable(name)[-255:] or "upload"


def _fields(given: Iterable[tuple[str, str]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for name, raw in given:
        if not (text := raw.encode(errors="replace").decode()):
            continue
        if name in ("file", *SETTINGS_FILES):
            raise InputError(tr("`{name}` must be an uploaded file.", name=name), field=name)
        if name in ("parameters", *taking(Takes.PAIRS)):
            fields[name] = decoded(text, object, name)
        elif name in taking(Takes.LIST):
            fields[name] = [*cast(list[str], fields.get(name, [])), text]
        elif name in ("forget", *taking(Takes.COMMAS)) and name in fields:
            fields[name] = f"{fields[name]},{text}"
        else:
            fields[name] = text
    return fields


def _options(request: Request, known: type[Options], fields: dict[str, object]) -> Options:
    request.state.lang = fields.get("lang")
    try:
        return msgspec.convert(fields, known, strict=False)
    except msgspec.ValidationError as error:
        raise malformed(error) from None
    except UnicodeError:
        raise InputError(invalid("a field's name is not UTF-8")) from None
