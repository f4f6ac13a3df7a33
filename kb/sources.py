"""The Turtle that a knowledge base is built from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from os import PathLike
from pathlib import Path

from .errors import OntologyError
from .model import tr

ONTOLOGY = Path(__file__).parent.parent / "ontology"
SHAPES = ONTOLOGY / "shapes"

OntologyPath = str | PathLike[str]


@dataclass(frozen=True)
class Turtle:
    name: str
    content: bytes
    built_in: bool


def read_sources(additions: Sequence[OntologyPath]) -> list[Turtle]:
    """The built-in ontology, followed by the user's files and folders."""
    sources = [
        Turtle(path.relative_to(ONTOLOGY).as_posix(), path.read_bytes(), built_in=True)
        for path in sorted(ONTOLOGY.rglob("*.ttl"))
        if path.parent != SHAPES
    ]
    for addition in dict.fromkeys(map(Path, additions)):
        # A folder without Turtle falls through to the error for an unreadable file.
        for path in sorted(addition.rglob("*.ttl")) or [addition]:
            try:
                sources.append(Turtle(str(path), path.read_bytes(), built_in=False))
            except OSError as error:
                raise OntologyError(
                    tr("Cannot read it ({strerror}).", strerror=error.strerror),
                    tr("Give --ontology a Turtle file, or a folder of them."),
                    file=str(path),
                ) from None
    return sources


def content_hash(contents: Iterable[bytes]) -> str:
    return sha256(b"".join(sorted(sha256(content).digest() for content in contents))).hexdigest()
