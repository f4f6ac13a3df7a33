"""The knowledge base's answers to everyday questions."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query, Response
from msgspec import Struct

from ...checker import rulebook
from ...kb import InputError
from ...kb.model import Kind
from ..negotiation import Lang
from ..openapi import answers, json_response
from ..problems import Refusal
from ..services import Server

router = APIRouter(prefix="/v1", tags=["knowledge base"])


class RegionEntry(Struct):
    id: str
    label: str
    title: str
    timezone: str
    valid_from: datetime | None
    rules: int


class Choice(Struct):
    id: str
    label: str


class Vocabulary(Struct):
    """What `unit_type`, `mission`, `flags` and `records` can be."""

    unit_types: list[Choice]
    missions: list[Choice]
    flags: list[Choice]
    channels: list[Choice]


def _not_found(error: InputError) -> Refusal:
    return Refusal(404, error.cause, error.remedy, field=error.field)


async def _region(region: Annotated[str, Path(examples=["harburg"])], server: Server) -> str:
    try:
        return server.kb.region(region).id
    except InputError as error:
        raise _not_found(error) from None


RegionId = Annotated[str, Depends(_region)]


@router.get("/regions", responses=answers(list[RegionEntry]))
def list_regions(server: Server, lang: Lang) -> Response:
    regions = server.kb.regions.values()
    return json_response(
        [RegionEntry(r.id, r.label[lang], r.title, r.timezone, r.valid_from, len(r.rules)) for r in regions]
    )


@router.get("/regions/{region}/rules", responses=answers(list[rulebook.RuleEntry]))
def list_rules(
    region: RegionId,
    server: Server,
    lang: Lang,
    unit_type: Annotated[str | None, Query(examples=["RTW"])] = None,
    mission: Annotated[str | None, Query(examples=["emergency"])] = None,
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
def list_talkgroups(region: RegionId, server: Server, lang: Lang) -> Response:
    """What is a talkgroup for, who uses it, and who may assign it?"""
    return json_response(rulebook.talkgroups(server.kb, region, lang))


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
