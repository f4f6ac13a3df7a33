"""Every error as RFC 9457 problem details."""

import re
from collections.abc import Mapping
from http import HTTPStatus

import msgspec
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ..checker.logs import ColumnError
from ..kb import FunkauditError, LimitError, OutputError
from ..kb.model import Text, tr
from .negotiation import language_of
from .web.wording import wording_of

PROBLEM_JSON = "application/problem+json"


class Problem(msgspec.Struct, omit_defaults=True):
    """RFC 9457 problem details. `file`, `row` and `field` say where the fault is, and `headers` lists a
    file's column headers when a column is missing or ambiguous."""

    type: str
    title: str
    status: int
    detail: str
    file: str | None = None
    row: int | None = None
    field: str | None = None
    headers: tuple[str, ...] | None = None


class Refusal(FunkauditError):
    """An error with its own HTTP status."""

    def __init__(
        self,
        status: int,
        cause: Text,
        remedy: Text | None = None,
        *,
        field: str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(cause, remedy, field=field)
        self.status, self.http_headers = status, headers


def busy() -> Refusal:
    cause = tr("The server has as much work as it can take.")
    return Refusal(429, cause, tr("Try again in a moment."), headers={"Retry-After": "2"})


def too_large(limit: int) -> Refusal:
    size = f"{limit / (1 << 20):g} MiB"
    return Refusal(413, tr("The request is larger than {size}.", size=size), tr("Send less at a time."))


def invalid(why: str) -> Text:
    return tr("The request is not valid: {why}.", why=why)


def malformed(error: msgspec.MsgspecError, field: str | None = None) -> FunkauditError:
    """msgspec ends its message with the place, as in "- at `$.events[2]`"."""
    place = re.search(r"`\$\.(\w+)(?:\[(\d+)\])?[^`]*`$", str(error))
    named = re.search(r"field `(.*?)`", str(error))
    found = place or named
    row = int(place[2]) + 1 if place and place[1] == "events" and place[2] else None
    return FunkauditError(invalid(str(error)), field=field or (found[1] if found else None), row=row)


def problem_of(request: Request, error: FunkauditError) -> Problem:
    status, lang = _status(error), language_of(request)
    texts = filter(None, (error.cause, error.remedy))
    said = " ".join(wording_of(request).sentence(text[lang], lang) for text in texts).strip()
    return Problem(
        "about:blank",
        HTTPStatus(status).phrase,
        status,
        _encodable(FunkauditError(Text.plain(said), file=error.file, row=error.row).message(lang)),
        error.file,
        error.row,
        error.field and _encodable(error.field),
        error.headers if isinstance(error, ColumnError) else None,
    )


def problem_response(request: Request, error: Exception) -> Response:
    known = _understood(error)
    problem = problem_of(request, known)
    headers = known.http_headers if isinstance(known, Refusal) else None
    return Response(msgspec.json.encode(problem), problem.status, headers, PROBLEM_JSON)


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _status(error: FunkauditError) -> int:
    if isinstance(error, Refusal):
        return error.status
    return 413 if isinstance(error, LimitError) else 507 if isinstance(error, OutputError) else 422


def _understood(error: Exception) -> FunkauditError:
    if isinstance(error, FunkauditError):
        return error
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        field = str(first["loc"][1]) if len(first["loc"]) > 1 else None
        return FunkauditError(invalid(f"{field}: {first['msg']}"), field=field)
    if isinstance(error, HTTPException):
        return Refusal(error.status_code, Text.plain(error.detail), headers=error.headers)
    if isinstance(error, ClientDisconnect):
        return Refusal(400, tr("The request broke off."))
    return Refusal(500, tr("This is a fault in funkaudit."), tr("The server's output has the details."))


def answer_with_problems(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        return problem_response(request, error)

    for kind in (FunkauditError, RequestValidationError, HTTPException, ClientDisconnect, Exception):
        app.add_exception_handler(kind, handle)
