"""Turtle for tests: the invented region from the examples, and files of a user's own."""

from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
SEESTADT = ROOT / "examples" / "seestadt"
PREFIXES = """
@prefix fa: <urn:funkaudit:core#> .
@prefix harburg: <urn:funkaudit:harburg#> .
@prefix own: <https://example.org/own#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def turtle_file(folder, statements):
    path = folder / "own.ttl"
    path.write_text(PREFIXES + statements, encoding="utf-8")
    return path
