"""The ontology itself: as RDF for tools, and as a reference for people."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from ...kb.export import ExportFormat, serialised
from ...kb.model import tr
from ..negotiation import Lang, preferred
from ..problems import Refusal
from ..services import Server
from ..web.reference import POLICY, reference

router = APIRouter(tags=["knowledge base"])

Format = Literal["ttl", "rdfxml", "jsonld", "html"]
MEDIA_TYPES: dict[Format, str] = {
    "ttl": "text/turtle",
    "rdfxml": "application/rdf+xml",
    "jsonld": "application/ld+json",
    "html": "text/html",
}
# Also what a client asks for that knows only the syntax, or an older name.
_ACCEPTED: dict[str, Format] = {media_type: name for name, media_type in MEDIA_TYPES.items()} | {
    "application/x-turtle": "ttl",
    "application/xml": "rdfxml",
    "text/xml": "rdfxml",
    "application/xhtml+xml": "html",
    "application/json": "jsonld",
}
_FILES: dict[ExportFormat, str] = {
    "ttl": "funkaudit.ttl",
    "rdfxml": "funkaudit.rdf",
    "jsonld": "funkaudit.jsonld",
}
_CONTENT = {
    media_type: {"schema": {"type": "object" if name == "jsonld" else "string"}}
    for name, media_type in MEDIA_TYPES.items()
}

_written: dict[tuple[str, ...], bytes] = {}  # each stays the same while the server runs


@router.head("/ontology", include_in_schema=False)
@router.get(
    "/ontology",
    response_class=Response,
    responses={200: {"description": "The ontology, or its reference.", "content": _CONTENT}},
)
async def get_ontology(
    request: Request,
    server: Server,
    lang: Lang,
    wanted: Annotated[
        Format | None, Query(alias="format", description="Default: by Accept, or Turtle.")
    ] = None,
) -> Response:
    """What `funkaudit export` writes, as one OWL 2 DL document. A browser gets a reference of all terms."""
    chosen = wanted or _negotiated(request)
    key = (server.kb.version, chosen, lang if chosen == "html" else "")
    headers = {"Vary": "Accept, Accept-Language"}
    if chosen == "html":
        headers["Content-Security-Policy"] = POLICY
    else:
        headers["Content-Disposition"] = f'inline; filename="{_FILES[chosen]}"'
    if key not in _written:
        write, how = (reference, lang) if chosen == "html" else (serialised, chosen)
        _written[key] = await server.work.run(
            write, server.kb, server.statements, how, large=chosen != "html"
        )
    return Response(_written[key], headers=headers, media_type=MEDIA_TYPES[chosen])


def _negotiated(request: Request) -> Format:
    if media_type := preferred(",".join(request.headers.getlist("accept")), list(_ACCEPTED)):
        return _ACCEPTED[media_type]
    remedy = tr("Use one of: {known}.", known=", ".join(MEDIA_TYPES.values()))
    raise Refusal(406, tr("The ontology does not come in that media type."), remedy, field="Accept")
