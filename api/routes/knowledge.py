"""The knowledge base's answers to everyday questions."""

from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query, Response
from msgspec import Meta, Struct

from ...checker import rulebook
from ...checker.rulebook.fields import Label, Successors, Title, ValidFrom, ValidUntil
from ...kb import InputError
from ...kb.model import Kind, Region
from ..negotiation import Lang
from ..openapi import answers, json_response
from ..problems import Refusal
from ..services import Server

router = APIRouter(prefix="/v1", tags=["knowledge base"])


class RegionEntry(Struct):
    """A region with its regulation."""

    id: Annotated[str, Meta(description="What `region` takes in a request.")]
    label: Label
    title: Title
    timezone: Annotated[str, Meta(description="The IANA name of its time zone.")]
    valid_from: ValidFrom
    rules: Annotated[int, Meta(description="How many rules it has.")]
    valid_until: ValidUntil
    successors: Successors


class Choice(Struct):
    """A value that a log or request can have."""

    id: Annotated[str, Meta(description="The value.")]
    label: Label


class Vocabulary(Struct):
    """What `unit_type`, `mission`, `flags` and `records` can be."""

    unit_types: Annotated[list[Choice], Meta(description="For `unit_type`.")]
    missions: Annotated[list[Choice], Meta(description="For `mission`.")]
    flags: Annotated[list[Choice], Meta(description="For `flags`.")]
    channels: Annotated[list[Choice], Meta(description="For `records`.")]


def _not_found(error: InputError) -> Refusal:
    return Refusal(404, error.cause, error.remedy, field=error.field)


async def _region(region: Annotated[str, Path(examples=["harburg"])], server: Server) -> str:
    try:
        return server.kb.region(region).id
    except InputError as error:
        raise _not_found(error) from None


RegionId = Annotated[str, Depends(_region)]
UnitType = Annotated[str | None, Query(description="Only for this type of unit.", examples=["RTW"])]


@router.get("/regions", responses=answers(list[RegionEntry]))
def list_regions(server: Server, lang: Lang) -> Response:
    """The regulations that this server knows."""

    def entry(r: Region) -> RegionEntry:
        ending = r.valid_until, r.successors
        return RegionEntry(r.id, r.label[lang], r.title, r.timezone, r.valid_from, len(r.rules), *ending)

    return json_response([entry(region) for region in server.kb.regions.values()])


@router.get("/regions/{region}/rules", responses=answers(list[rulebook.RuleEntry]))
def list_rules(
    region: RegionId,
    server: Server,
    lang: Lang,
    unit_type: UnitType = None,
    mission: Annotated[
        str | None, Query(description="Only for this mission.", examples=["emergency"])
    ] = None,
) -> Response:
    """Which rules bind this unit on this mission? Those that surely do not are left out."""
    return json_response(rulebook.list_rules(server.kb, region, lang, unit_type=unit_type, mission=mission))


@router.get("/regions/{region}/rules/{name}", responses=answers(rulebook.Explanation))
def explain_rule(
    region: Annotated[str, Path(examples=["harburg"])],
    name: Annotated[str, Path(examples=["takeover-within-60s"])],
    server: Server,
    lang: Lang,
) -> Response:
    """Explains the rule whose id is `{region}/{name}`. The plausibility hints are under `core`."""
    try:
        return json_response(rulebook.explain(server.kb, f"{region}/{name}", lang))
    except InputError as error:
        raise _not_found(error) from None


@router.get("/regions/{region}/statuses", responses=answers(list[rulebook.StatusEntry]))
def list_statuses(region: RegionId, server: Server, lang: Lang) -> Response:
    """What does a key or letter mean here?"""
    return json_response(rulebook.statuses(server.kb, region, lang))


@router.get("/regions/{region}/talkgroups", responses=answers(list[rulebook.TalkgroupEntry]))
def list_talkgroups(region: RegionId, server: Server, lang: Lang, unit_type: UnitType = None) -> Response:
    """What is a talkgroup for, who uses it, and who may assign it?"""
    return json_response(rulebook.talkgroups(server.kb, region, lang, unit_type=unit_type))


@router.get("/regions/{region}/sequences", responses=answers(list[rulebook.SequenceEntry]))
def list_sequences(region: RegionId, server: Server, lang: Lang) -> Response:
    """In which order do the statuses usually come?"""
    return json_response(rulebook.sequences(server.kb, region, lang))


@router.get("/regions/{region}/roles", responses=answers(list[rulebook.RoleEntry]))
def list_roles(region: RegionId, server: Server, lang: Lang) -> Response:
    """Who may decide what?"""
    return json_response(rulebook.roles(server.kb, region, lang))


@router.get("/regions/{region}/clauses", responses=answers(rulebook.Ledger))
def list_clauses(region: RegionId, server: Server, lang: Lang) -> Response:
    """The regulation's clauses, each duty with the rules that check it or the reason why none can."""
    return json_response(rulebook.coverage(server.kb, region, lang))


@router.get("/compare", responses=answers(rulebook.Comparison))
def compare_regions(server: Server, lang: Lang) -> Response:
    return json_response(rulebook.compare(server.kb, lang))


@router.get("/vocabulary", responses=answers(Vocabulary))
def get_vocabulary(server: Server, lang: Lang) -> Response:
    def choices(kinds: tuple[Kind, ...]) -> list[Choice]:
        return [Choice(kind.notation, kind.label[lang]) for kind in kinds]

    kb = server.kb
    channels = [Choice(channel.id, channel.label[lang]) for channel in kb.channels]
    return json_response(
        Vocabulary(choices(kb.unit_types), choices(kb.missions), choices(kb.flags), channels)
    )
