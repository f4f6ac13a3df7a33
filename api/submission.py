"""A log and its options as they arrive: JSON events, a form with files, or a file as the whole body."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeVar, cast

import msgspec
from fastapi import Request
from msgspec import Meta, Struct
from starlette.datastructures import UploadFile

from ..checker.logs import ReadOptions, Upload
from ..checker.reports.plain import printable
from ..kb import InputError
from ..kb.model import Language, tr
from .negotiation import media_type
from .openapi import JSON
from .problems import Refusal, invalid, malformed, too_large
from .settings import MIB

T = TypeVar("T")
MULTIPART, FORM = "multipart/form-data", "application/x-www-form-urlencoded"
SETTINGS_FILES = ("fleet", "mapping", "phrases")
MOST_FILES = 400
JSON_BYTES = 64 * MIB  # as Python objects, events take twenty times their size
SMALL_BYTES = 128 * 1024
_PACKED = (b"\x1f\x8b", b"PK", b"PAR1", b"\xd0\xcf\x11\xe0")  # their size says little about their content

Word = Annotated[str, Meta(max_length=1000)]


class Options(Struct, kw_only=True, forbid_unknown_fields=True):
    region: Annotated[Word | None, Meta(description="The region of rows that name none.")] = None
    records: Annotated[
        list[Word] | Word | None, Meta(description="The channels of which the log has every event, or `all`.")
    ] = None
    until: Annotated[Word | None, Meta(description="When the log ends. Default: at its last event.")] = None
    timezone: Annotated[Word | None, Meta(description="Of times without an offset.")] = None
    columns: Annotated[dict[str, Word], Meta(description="Field to header. JSON in a form.")] = {}
    unit_type: Annotated[Word | None, Meta(description="For units that have none.")] = None
    mission: Annotated[Word | None, Meta(description="For runs that have none.")] = None
    sheet: Word | None = None
    encoding: Word | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    precision: Literal["seconds", "minutes"] | None = None
    parameters: Annotated[dict[str, int], Meta(description="Parameter id to seconds. JSON in a form.")] = {}
    lang: Annotated[Language | None, Meta(description="Default: Accept-Language.")] = None
    include_met: Annotated[bool, Meta(description="List the findings that are met, too.")] = False
    exclude: Annotated[list[Word], Meta(description="Periods to leave out, each `FROM..TO`.")] = []
    ignore: Annotated[list[Word], Meta(description="Keywords or missions whose runs are left out.")] = []
    file_timezones: Annotated[dict[str, Word], Meta(description="File name to zone. JSON in a form.")] = {}
    ignore_columns: Annotated[list[Word], Meta(description="Headers that are not to be read.")] = []


@dataclass(frozen=True)
class Submission:
    options: Options
    events: bytes | None = None  # a JSON array, still unparsed
    files: list[Upload] = field(default_factory=list)
    settings: dict[str, Upload] = field(default_factory=dict)

    @property
    def large(self) -> bool:
        contents = [self.events or b"", *(file.content for file in (*self.files, *self.settings.values()))]
        return sum(map(len, contents)) > SMALL_BYTES or any(
            content.startswith(_PACKED) for content in contents
        )

    def read_options(self) -> ReadOptions:
        given = msgspec.structs.asdict(self.options)
        reading: dict[str, Any] = {k: v for k, v in given.items() if k in ReadOptions.__dataclass_fields__}
        if isinstance(reading["records"], str):
            reading["records"] = [reading["records"]]
        return ReadOptions(**reading | self.settings)


def decoded(content: bytes | str | msgspec.Raw, kind: type[T], name: str | None = None) -> T:
    try:
        return msgspec.json.decode(content, type=kind)
    except msgspec.MsgspecError as error:
        raise malformed(error, name) from None
    except (UnicodeError, RecursionError):
        raise InputError(invalid("JSON must be UTF-8 and not deeply nested"), field=name) from None


async def receive(request: Request) -> Submission:
    """Options may stand in the query too; those in the body win."""
    kind = media_type(request)
    in_query = _fields((k, v) for k, v in request.query_params.multi_items() if k != "progress")
    if kind == MULTIPART:
        return await _from_form(request, in_query)
    if kind in ("", FORM):
        raise Refusal(
            415,
            tr("Send application/json, multipart/form-data, or a file under its own media type."),
            field="Content-Type",
        )
    body = await request.body()
    if kind != JSON:
        return Submission(_options(request, in_query), files=[Upload("upload", body)])
    if len(body) > JSON_BYTES:
        raise too_large(JSON_BYTES)
    members = decoded(body.removeprefix(b"\xef\xbb\xbf"), dict[str, msgspec.Raw])
    events = members.pop("events", None)
    if sum(map(len, members.values())) > MIB:
        raise too_large(MIB)
    options = _options(
        request, in_query | {name: decoded(raw, object, name) for name, raw in members.items()}
    )
    if events is None:
        raise InputError(invalid("`events` is missing"), field="events")
    return Submission(options, events=bytes(events))


async def _from_form(request: Request, in_query: dict[str, object]) -> Submission:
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
                raise InputError(
                    invalid("logs go in `file`; `fleet`, `mapping`, `phrases` take one"), field=name
                )
    options = _options(request, in_query | _fields(texts))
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
            cause = tr("`{name}` must be an uploaded file.", name=name)
            raise InputError(cause, field=name)
        if name in ("columns", "parameters", "file_timezones"):
            fields[name] = decoded(text, object, name)
        elif name in ("exclude", "ignore", "ignore_columns"):
            fields[name] = [*cast(list[str], fields.get(name, [])), text]
        else:
            fields[name] = f"{fields[name]},{text}" if name == "records" and name in fields else text
    return fields


def _options(request: Request, fields: dict[str, object]) -> Options:
    request.state.lang = fields.get("lang")
    try:
        return msgspec.convert(fields, Options, strict=False)
    except msgspec.ValidationError as error:
        raise malformed(error) from None
    except UnicodeError:
        raise InputError(invalid("a field's name is not UTF-8")) from None
