"""Fields that several entries of the rule book have, each with its description for the API."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from ...kb.model import Language, Responsible, Severity, Term

Label = Annotated[str, Meta(description="Its name, in the language of the request.")]
Iri = Annotated[str, Meta(description="Its IRI in the ontology.", extra_json_schema={"format": "iri"})]
RegionId = Annotated[str, Meta(description="The id of the region.")]
Title = Annotated[str, Meta(description="The title of the regulation.")]
Section = Annotated[str, Meta(description="Its number in the regulation.")]
Weight = Annotated[Severity, Meta(description="How binding it is. A `hint` is ours, and no breach.")]
Answerable = Annotated[Responsible, Meta(description="Who answers for a breach.")]
Sections = Annotated[tuple[str, ...], Meta(description="The sections of the regulation on which it rests.")]
UnitScope = Annotated[str | None, Meta(description="The class of units that it is limited to; null for all.")]
MissionScope = Annotated[
    str | None, Meta(description="The class of missions that it is limited to; null for all.")
]
ValidFrom = Annotated[datetime | None, Meta(description="The local time from which it holds, if it has one.")]
ValidUntil = Annotated[
    datetime | None, Meta(description="The local time from which it no longer holds, if it has ended.")
]
Successors = Annotated[tuple[str, ...], Meta(description="The ids of the regions or rules that replace it.")]


class TermRef(Struct, frozen=True):
    """A term of the ontology. `GET /ontology` defines it."""

    iri: Iri
    label: Label


def refs(terms: Iterable[Term], lang: Language) -> tuple[TermRef, ...]:
    return tuple(TermRef(term.iri, term.label[lang]) for term in terms)
