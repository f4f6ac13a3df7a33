"""funkaudit export"""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..kb.export import ExportFormat
from ..kb.export import export as exported
from .options import OntologyOption, OutputOption
from .output import destination

_BY_SUFFIX: dict[str, ExportFormat] = {
    ".rdf": "rdfxml",
    ".owl": "rdfxml",
    ".xml": "rdfxml",
    ".jsonld": "jsonld",
}


def export(
    export_format: Annotated[
        ExportFormat | None, Option("--format", help="Default: by the file's ending, or ttl.")
    ] = None,
    output: OutputOption = None,
    ontology: OntologyOption = None,
) -> None:
    """Write the ontology as Turtle, RDF/XML or JSON-LD."""
    chosen = export_format or _BY_SUFFIX.get((output or Path()).suffix.lower(), "ttl")
    with destination(output, ontology or ()) as out:
        out.write(exported(chosen, ontology or ()))
