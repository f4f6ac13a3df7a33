"""Starts `hermit.py`, and accepts its answer only if it shows that the reasoner did its work."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile

from rdflib import OWL, RDFS, Graph

from ..child import kill_family
from ..errors import OntologyError
from ..model import tr

TIME_LIMIT_SECONDS = 300
PROBE = "urn:funkaudit:probe#"
# Every run has to find that "part" lies under "both", which no axiom says.
_KNOWN_INFERENCE = f"""
@prefix : <{PROBE}> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> .
:left a owl:Class . :right a owl:Class . :part a owl:Class ; rdfs:subClassOf :left, :right .
:both a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :left :right ) ] .
"""

Parents = dict[str, list[str]]


@contextmanager
def run_hermit(axioms: Graph) -> Iterator[Callable[[], Parents | None]]:
    with TemporaryFile() as ntriples:
        for graph in (axioms, Graph().parse(data=_KNOWN_INFERENCE, format="turtle")):
            ntriples.write(graph.serialize(format="nt", encoding="utf-8"))
        ntriples.seek(0)
        command = [sys.executable, "-P", str(Path(__file__).with_name("hermit.py"))]
        process = subprocess.Popen(command, stdin=ntriples, stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def answer() -> Parents | None:
        try:
            output, errors = process.communicate(timeout=TIME_LIMIT_SECONDS)
        except subprocess.TimeoutExpired:
            raise _failure(f"> {TIME_LIMIT_SECONDS} s") from None
        lines = errors.decode(errors="replace").strip().splitlines() or [""]
        detail = next((line for line in lines if "Exception" in line), lines[-1])
        if process.returncode:
            raise _failure(detail)
        parents: Parents | None = json.loads(output)
        if parents is not None and f"{PROBE}both" not in parents.get(f"{PROBE}part", ()):
            raise _no_inference(detail)
        return parents

    try:
        yield answer
    finally:
        kill_family(process)
        process.communicate()


def _failure(detail: str) -> OntologyError:
    cause = tr("The reasoner failed ({detail}).", detail=detail)
    return OntologyError(cause, tr("Keep added Turtle within OWL 2 DL."))


def _no_inference(detail: str) -> OntologyError:
    return OntologyError(
        tr("The reasoner ran, but inferred nothing ({detail}). The ontology is not at fault.", detail=detail),
        tr("Check that Java may read the temporary folder, or name another one in TMPDIR."),
    )
