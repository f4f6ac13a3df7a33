"""funkaudit sparql"""

import re
from collections.abc import Mapping
from contextlib import closing
from difflib import get_close_matches
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO, Literal

import msgspec
from typer import Argument, Option

from .. import checker
from ..api.settings import MIB, Settings
from ..checker.logs import ReadKeywords
from ..checker.logs.files import read_file
from ..checker.reports import ttl_report
from ..checker.reports.plain import printable, table
from ..kb import InputError, load, statements
from ..kb.model import Language, tr
from ..kb.prefixes import prefixes_of
from .options import (
    LangOption,
    OntologyOption,
    OutputOption,
    QueryMemoryOption,
    QuerySecondsOption,
    SetOption,
    language,
    parameter_overrides,
    reads_logs,
    settings_files,
)
from .output import destination, show

if TYPE_CHECKING:
    from ..kb.sparql import NamedQuery

JSON_RESULTS = "application/sparql-results+json"
LOG_GRAPH = "log"
# For SELECT and ASK, and for CONSTRUCT and DESCRIBE.
_MEDIA_TYPES = {
    "text": (JSON_RESULTS, "text/turtle"),
    "json": (JSON_RESULTS, "application/ld+json"),
    "xml": ("application/sparql-results+xml", "application/rdf+xml"),
    "csv": ("text/csv", None),
    "tsv": ("text/tab-separated-values", None),
    "ttl": (None, "text/turtle"),
}


class _LogGraph:
    def __init__(self, audit: checker.Audit | None) -> None:
        self._audit = audit

    def revisions(self) -> dict[str, int]:
        return {f"{ttl_report.AUDITS}{LOG_GRAPH}": 0} if self._audit else {}

    def write(self, graph: str, out: BinaryIO) -> None:
        assert self._audit
        ttl_report.write(self._audit, out, LOG_GRAPH)

    write_changes = write


@reads_logs
def sparql(
    reading: ReadKeywords,
    query: Annotated[
        str | None,
        Argument(
            metavar="[QUERY]",
            help="A query, its file (- is standard input) or its name. None lists the names.",
        ),
    ] = None,
    logs: Annotated[
        list[str] | None, Option("--log", metavar="LOG", help="Check this log and add its audit.")
    ] = None,
    ontology: OntologyOption = None,
    overrides: SetOption = None,
    include_met: Annotated[bool, Option("--all", help="Add the findings that are met, too.")] = False,
    result_format: Annotated[
        Literal["text", "json", "xml", "csv", "tsv", "ttl"], Option("--format")
    ] = "text",
    output: OutputOption = None,
    query_seconds: QuerySecondsOption = Settings.query_seconds,
    query_memory: QueryMemoryOption = Settings.query_memory_bytes // MIB,
    lang: LangOption = None,
) -> None:
    """Ask the ontology, and a log's audit, in SPARQL."""
    from ..kb.sparql import Endpoint, Query, named_queries

    spoken = language(lang)
    named = named_queries(spoken)
    if query is None:
        rows = ((q.name, "--log" if q.needs_audit else "", q.title) for q in named.values())
        show("text", None, table(rows, indent=""))
        return
    text, kb = _query_text(query, named, has_log=bool(logs)), load(ontology or ())
    inputs = [*(logs or ()), *settings_files(reading), *(ontology or ()), query if _is_file(query) else None]
    # The endpoint itself says so if its index cannot be removed.
    with (
        destination(output, inputs) as out,
        TemporaryDirectory(prefix="funkaudit-", ignore_cleanup_errors=True) as folder,
    ):
        audit, parameters = None, parameter_overrides(overrides)
        if logs:
            audit = checker.check(
                logs, ontology=kb, parameters=parameters, lang=spoken, include_met=include_met, **reading
            )
        graphs, index = _LogGraph(audit), Path(folder, "index")
        limits: dict[str, Any] = {"seconds": query_seconds, "memory_bytes": query_memory * MIB}
        with closing(Endpoint(kb, statements(ontology or ()), graphs, index, **limits)) as endpoint:
            answer = endpoint.ask(Query(text, *_MEDIA_TYPES[result_format]))
        content = answer.content
        if result_format == "text" and answer.media_type == JSON_RESULTS:
            content = _as_text(msgspec.json.decode(content), prefixes_of(kb), spoken).encode()
        elif out.isatty():
            content = re.sub(r"[^\r\n\t]+", lambda part: printable(part[0]), content.decode()).encode()
        out.write(content if content.endswith(b"\n") else content + b"\n")


def _is_file(given: str) -> bool:
    try:
        return given == "-" or Path(given).exists()
    except (OSError, ValueError):  # too long for a file's name
        return False


def _query_text(given: str, named: Mapping[str, "NamedQuery"], has_log: bool) -> str:
    if given in named:
        if named[given].needs_audit and not has_log:
            raise InputError(tr("{given} asks about an audit.", given=given), tr("Give a log with --log."))
        return named[given].query
    if _is_file(given):
        try:
            return read_file(given, MIB).data.decode("utf-8-sig")
        except UnicodeError:
            raise InputError(tr("The query is not UTF-8."), file=given) from None
    if re.search(r"[\s{<]", given):
        return given
    similar = ", ".join(get_close_matches(given, named))
    guess = tr("Did you mean {similar}?", similar=similar)
    cause = tr("{given!r} is no file and no named query.", given=given)
    raise InputError(cause, guess if similar else tr("`funkaudit sparql` lists the names."))


def _as_text(result: dict[str, Any], prefixes: Mapping[str, str], lang: Language) -> str:
    if "boolean" in result:
        return "true" if result["boolean"] else "false"

    def shown(term: dict[str, Any] | None) -> str:
        value = str(term["value"]) if term else ""
        if term and term["type"] == "uri":
            short = (f"{p}:{value[len(iri) :]}" for p, iri in prefixes.items() if value.startswith(iri))
            return next(short, value)
        return value

    names = result["head"]["vars"] or [""]
    rows = [[shown(row.get(name)) for name in names] for row in result["results"]["bindings"]]
    count = tr("Rows: {count}", count=len(rows))[lang]
    return "\n".join([*table([names, ["-" * len(name) for name in names], *rows], indent=""), "", count])
