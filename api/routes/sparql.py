"""The query operation of the SPARQL 1.1 Protocol."""

from collections import defaultdict
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from ...checker.reports.ttl_report import AUDITS
from ...kb.model import tr
from ...kb.sparql import Answer, FormatError, NamedQuery, Query, QueryError, QueryLimitError, named_queries
from ...kb.sparql.description import describe
from ...kb.sparql.messages import IndexBehind
from ..negotiation import Lang, media_type, preferred
from ..openapi import answers, json_response, takes
from ..problems import PROBLEM_JSON, Refusal, invalid
from ..services import Server, Services
from ..submission import FORM

router = APIRouter(tags=["SPARQL"])
DIRECT = "application/sparql-query"
JSON_RESULTS, XML_RESULTS = "application/sparql-results+json", "application/sparql-results+xml"
JSON_LD, RDF_XML = "application/ld+json", "application/rdf+xml"
# What a client may accept, and what it then gets. The first is the default.
TABLE_TYPES = {name: name for name in (JSON_RESULTS, XML_RESULTS, "text/csv", "text/tab-separated-values")}
TABLE_TYPES |= {"application/json": JSON_RESULTS, "application/xml": XML_RESULTS}
GRAPH_TYPES = {name: name for name in ("text/turtle", "application/n-triples", RDF_XML, JSON_LD)}
GRAPH_TYPES |= {"application/json": JSON_LD, "application/xml": RDF_XML}
MOST_PARAMETERS = 1000
SKIPPED = "Funkaudit-Skipped-Audits"

_EXAMPLE = "SELECT ?rule WHERE { ?iri a fa:Rule ; fa:id ?rule } LIMIT 5"
_QUERY: dict[str, Any] = {"type": "string", "examples": [_EXAMPLE]}
_DATASET = {
    name: {"type": "array", "items": {"type": "string"}} for name in ("default-graph-uri", "named-graph-uri")
}
_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {
        "content": {name: {} for name in (*TABLE_TYPES.values(), *GRAPH_TYPES.values())},
        "headers": {
            SKIPPED: {
                "description": "The ids of damaged audits that were left out.",
                "schema": {"type": "string"},
            }
        },
    },
    503: {"description": "The query was stopped at a limit.", "content": {PROBLEM_JSON: {}}},
}
_FORM_SCHEMA = {"type": "object", "required": ["query"], "properties": {"query": _QUERY, **_DATASET}}


def _in_query(schemas: dict[str, Any]) -> dict[str, Any]:
    return {"parameters": [{"name": name, "in": "query", "schema": kind} for name, kind in schemas.items()]}


_BY_GET = _in_query({"query": _QUERY, **_DATASET})
_BY_POST = _in_query(_DATASET) | takes({DIRECT: {"schema": _QUERY}, FORM: {"schema": _FORM_SCHEMA}})


@router.get("/sparql", response_class=Response, responses=_RESPONSES, openapi_extra=_BY_GET)
async def query_by_get(request: Request, server: Server) -> Response:
    """Answers a query. Without parameters, describes the service."""
    if request.scope["query_string"]:
        return await _answer(request, server, _parameters(request.scope["query_string"]))
    if not (wanted := _chosen(request, GRAPH_TYPES)):
        raise Refusal(406, invalid(f"Accept one of {', '.join(GRAPH_TYPES)}"), field="Accept")
    graphs = [f"{AUDITS}{audit_id}" for audit_id in await run_in_threadpool(server.store.revisions)]
    return Response(describe(str(request.url), graphs, wanted), media_type=wanted, headers={"Vary": "Accept"})


@router.post("/sparql", response_class=Response, responses=_RESPONSES, openapi_extra=_BY_POST)
async def query_by_post(request: Request, server: Server) -> Response:
    """Answers a query that is the body, or the field `query` of a form."""
    kind, in_url = media_type(request), request.scope["query_string"]
    if kind == "application/sparql-update":
        raise _read_only()
    charset = request.headers.get("content-type", "").lower().partition("charset=")[2].partition(";")[0]
    if kind not in (DIRECT, FORM) or charset.strip('" ') not in ("", "utf-8"):
        raise Refusal(415, invalid(f"send {DIRECT} or {FORM}, in UTF-8"), field="Content-Type")
    body = await request.body()
    if kind == FORM:
        return await _answer(request, server, _parameters(in_url + b"&" + body))
    parameters = _parameters(in_url)
    try:
        parameters["query"].append(body.decode("utf-8-sig"))
    except UnicodeError:
        raise Refusal(400, invalid("the query is not UTF-8"), field="query") from None
    return await _answer(request, server, parameters)


@router.get("/v1/queries", responses=answers(list[NamedQuery]))
def list_queries(lang: Lang) -> Response:
    """Ready-made queries for /sparql."""
    return json_response(list(named_queries(lang).values()))


def _parameters(encoded: bytes) -> defaultdict[str, list[str]]:
    try:
        pairs = parse_qsl(encoded.decode(), errors="strict", max_num_fields=MOST_PARAMETERS)
    except ValueError:
        raise Refusal(400, invalid("the parameters are not UTF-8, or too many")) from None
    parameters = defaultdict(list)
    for name, value in pairs:
        parameters[name].append(value)
    return parameters


def _read_only() -> Refusal:
    return Refusal(400, tr("The endpoint is read-only."), field="update")


def _chosen(request: Request, types: dict[str, str]) -> str | None:
    return types.get(preferred(",".join(request.headers.getlist("accept")), list(types)) or "")


async def _answer(request: Request, server: Services, parameters: defaultdict[str, list[str]]) -> Response:
    if parameters["update"]:
        raise _read_only()
    if len(parameters["query"]) != 1:
        raise Refusal(400, invalid("it must have exactly one query"), field="query")
    query = Query(
        parameters["query"][0],
        _chosen(request, TABLE_TYPES),
        _chosen(request, GRAPH_TYPES),
        tuple(parameters["default-graph-uri"]),
        tuple(parameters["named-graph-uri"]),
        str(request.url_for("query_by_get")),
    )
    try:
        answer = await _asked(server, query)
    except (QueryError, QueryLimitError) as error:
        status = 406 if isinstance(error, FormatError) else 400 if isinstance(error, QueryError) else 503
        raise Refusal(status, error.cause, error.remedy, field=error.field) from None
    headers = {"Vary": "Accept"}
    if skipped := server.skipped_audits():
        headers[SKIPPED] = ", ".join(skipped)
    return Response(answer.content, media_type=answer.media_type, headers=headers)


async def _asked(server: Services, query: Query) -> Answer:
    try:
        return await server.queries.run(lambda: server.endpoint.ask_now(query))
    except IndexBehind:
        return await server.awaiting_index.run(lambda: server.endpoint.ask_when_indexed(query))
