"""Serves the page. What shows an audit or the rules lies under /v1, where the token guards it."""

from functools import cache
from hashlib import sha256
from pathlib import Path

import polars as pl
from fastapi import APIRouter, HTTPException, Request, Response
from jinja2 import Template
from markdown_it import MarkdownIt
from msgspec.structs import asdict

from ...checker.reports.drawing.timeline import timeline
from ...checker.rulebook.example_timelines import example_timeline
from ...checker.say.messages import with_labels
from ...kb.catalogues import catalogue
from ...kb.model import LANGUAGES, Language, tr
from ..negotiation import Lang, language_of
from ..openapi import json_response
from ..problems import problem_of
from ..routes.checks import run_on_log
from ..routes.languages import Translation
from ..routes.subjects import Named
from ..services import Server
from ..store.audits import one_finding
from . import figures
from .examples import example_files, examples
from .reading import read
from .wording import SETTINGS

STATIC = Path(__file__).with_name("static")
FRAME = Path(__file__).with_name("templates") / "page.html"
GUIDE = Path(__file__).parents[2] / "docs" / "anleitung.md"
SVG = "image/svg+xml"
# Not from `mimetypes`: on Windows it may call a script text/plain, and the browser then refuses it.
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": SVG}
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_HEADERS = {"Content-Security-Policy": POLICY, "Referrer-Policy": "no-referrer"}

router = APIRouter(include_in_schema=False)
router.include_router(figures.router)


@cache
def _static_files() -> dict[str, Path]:
    files = (path for path in STATIC.rglob("*") if path.suffix in MEDIA_TYPES)
    return {path.relative_to(STATIC).as_posix(): path for path in files}


def _file(request: Request, path: Path | None) -> Response:
    if path is None:
        raise HTTPException(404)
    content = path.read_bytes()
    headers = {**_HEADERS, "Cache-Control": "no-cache", "ETag": f'"{sha256(content).hexdigest()[:16]}"'}
    if request.headers.get("if-none-match") == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=MEDIA_TYPES.get(path.suffix, "text/csv"))


def _page(lang: Language, guide: str = "") -> Response:
    template = Template(FRAME.read_text(encoding="utf-8"), autoescape=True)
    page = template.render(lang=lang, guide=guide, _=lambda message: tr(message)[lang])
    return Response(page, headers=_HEADERS, media_type="text/html")


@router.get("/")
def get_page(request: Request) -> Response:
    return _page(language_of(request))


@router.get("/anleitung")
def get_guide() -> Response:
    return _page("de", MarkdownIt("js-default").render(GUIDE.read_text(encoding="utf-8")))


@router.get("/page/examples/{name}")
def get_example(name: str, request: Request) -> Response:
    return _file(request, example_files().get(name))


@router.get("/page/catalogues.json")
def get_catalogues() -> Response:
    def words(lang: Language) -> dict[str, dict[str, str]]:
        return {"messages": catalogue(lang, "page"), "settings": {n: s[lang] for n, s in SETTINGS.items()}}

    return json_response({lang: words(lang) for lang in LANGUAGES}, headers={"Cache-Control": "no-cache"})


@router.get("/page/{name:path}")
def get_static_file(name: str, request: Request) -> Response:
    return _file(request, _static_files().get(name))


@router.get("/v1/page/examples")
def list_examples(server: Server) -> Response:
    return json_response(examples(server.kb))


@router.get("/v1/page/parameters")
def list_parameters(server: Server, lang: Lang) -> Response:
    parameters = server.kb.parameters.values()
    return json_response([{"id": p.id, "label": p.label[lang], "seconds": p.seconds} for p in parameters])


@router.get("/v1/page/rules/{region}/{name}/examples")
def draw_examples(region: str, name: str, server: Server, lang: Lang) -> Response:
    rule = next((rule for rule in server.kb.rules() if rule.id == f"{region}/{name}"), None)
    if rule is None:
        raise HTTPException(404)
    return json_response([example_timeline(server.kb, rule, example, lang) for example in rule.examples])


@router.post("/v1/page/reading")
async def read_log(request: Request, server: Server) -> Response:
    """A log that cannot be read is no error here: its first rows are what the auditor needs to mend that."""
    with server.progress.tracking(None) as report:
        reading, stopped = await run_on_log(read, request, server, report)
    answer = asdict(reading) | {"problem": stopped and problem_of(request, stopped)}
    return json_response(answer, headers={"Cache-Control": "no-store"})


@router.get("/v1/page/audits/{audit_id}/choices")
def list_choices(audit_id: str, server: Server) -> Response:
    return _choices(server.store.table(audit_id, "findings"))


@router.get("/v1/page/series/{name}/choices")
def list_choices_of_series(series: Named) -> Response:
    return _choices(series.findings())


def _choices(findings: pl.DataFrame) -> Response:
    """The values that the filters offer."""
    columns = findings.select("unit", "station", "mission", "unit_type")
    return json_response({column.name: column.drop_nulls().unique().to_list() for column in columns})


@router.get("/v1/page/series/{name}/settings/{option}")
def get_settings_file(series: Named, option: str) -> Response:
    if not (file := series.remembered().files.get(option)):
        raise HTTPException(404)
    return Response(
        file.content, headers={"Cache-Control": "no-store"}, media_type="application/octet-stream"
    )


@router.get("/v1/page/audits/{audit_id}/timelines/{finding_id}")
def draw_timeline(
    audit_id: str, finding_id: str, server: Server, lang: Lang, translation: Translation
) -> Response:
    finding = one_finding(server.store.table(audit_id, "findings"), finding_id).row(0, named=True)
    events = server.store.table(audit_id, "events")
    picture = timeline(with_labels(events, translation) if translation else events, finding, lang)
    return Response(picture, headers=_HEADERS, media_type=SVG)
