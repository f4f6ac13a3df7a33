"""Spot checks: samples of an audit's incidents, and the facts that an auditor heard."""

import secrets
from dataclasses import dataclass
from threading import Lock
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Request, Response
from msgspec import Meta, Struct
from msgspec.structs import replace

from ...checker.sampling.case import Case, Verdicts, case_of, verdicts_of
from ...checker.sampling.draw import draw, values_of
from ...checker.sampling.entries import Facts, Judged, entry_of, successor
from ...checker.sampling.facts import Word
from ...checker.sampling.incident import Incident
from ...checker.sampling.judging import judge
from ...checker.sampling.results import Sample, SpotChecks
from ..openapi import JSON, answers, json_response, schema_of, takes
from ..services import Server, Services
from ..store.audits import one_finding
from ..store.records import now
from ..store.samples import Samples
from ..submission import decoded
from ..web.wording import Worded, Wording
from .languages import Translation

router = APIRouter(tags=["spot checks"])
AUDIT = "/v1/audits/{audit_id}"
CASE, FINDING = AUDIT + "/samples/{sample_id}/cases/{case_id}", AUDIT + "/findings/{finding_id}"
LARGEST_SAMPLE = 10_000
LARGEST_SEED = 2**53 - 1  # a browser's numbers end here
_ENTERING = Lock()  # an entry builds on the one before it

AuditId = Annotated[str, Path(description="The audit's id.")]
SampleId = Annotated[str, Path(description="The sample's id.")]
CaseId = Annotated[str, Path(description="The case's id in the sample.")]
FindingId = Annotated[str, Path(description="The finding's id.")]


class SampleRequest(Struct, forbid_unknown_fields=True):
    """What to draw."""

    size: Annotated[int, Meta(ge=1, le=LARGEST_SAMPLE, description="All incidents, if there are fewer.")]
    seed: Annotated[
        Annotated[int, Meta(ge=0, le=LARGEST_SEED)] | None, Meta(description="Default: a random one.")
    ] = None
    mission: Annotated[Word | None, Meta(description="Only incidents with this mission.")] = None
    station: Annotated[Word | None, Meta(description="Only incidents with a unit of this station.")] = None


_DRAW = takes({JSON: {"schema": schema_of(SampleRequest), "example": {"size": 20, "seed": 7}}})
_HEARD = {"time": "10:16:20", "unit": "Florian 1", "event": "report", "value": "situation"}
_EXAMPLE = {"name": "QM", "events": [_HEARD], "records": ["voice"]}
_FACTS = takes({JSON: {"schema": schema_of(Facts), "example": _EXAMPLE}})


def _samples(audit_id: AuditId, server: Server, lang: Translation) -> Samples:
    return Samples(server.store, audit_id, lang)


OfAudit = Annotated[Samples, Depends(_samples)]


@dataclass(frozen=True)
class _Desk:
    """Works on one case: of a sample or, without one, of a finding. Its methods block."""

    server: Services
    samples: Samples
    wording: Wording
    sample_id: str | None
    subject: str

    def case(self) -> Case:
        incident, finding = self._incident()
        return case_of(incident, self.subject, self._verdicts(incident, finding), picked=bool(finding))

    def enter(self, facts: Facts) -> Verdicts:
        incident, finding = self._incident()
        with _ENTERING:
            history = self.samples.history(self.sample_id, self.subject)
            entry = entry_of(
                incident, facts, history[-1].entry if history else None, now(), picked=bool(finding)
            )
            findings = judge(incident, entry.events, entry.records, entry.ruled_out)
            self.samples.append(self.sample_id, self.subject, Judged(entry, findings))
        return self._verdicts(incident, finding)

    def _incident(self) -> tuple[Incident, dict[str, Any] | None]:
        case = None if self.sample_id is None else self.samples.case(self.sample_id, self.subject)
        log = self.samples.log(self.server.kb)
        if case:
            return Incident(self.server.kb, log, case.incident_id), None
        finding = one_finding(log.findings, self.subject).row(0, named=True)
        return Incident(self.server.kb, log, log.events["incident_id"][finding["event"]]), finding

    def _verdicts(self, incident: Incident, finding: dict[str, Any] | None) -> Verdicts:
        lang = incident.saved.overview.lang
        verdicts = verdicts_of(
            incident, self.samples.history(self.sample_id, self.subject), picked=bool(finding)
        )
        findings = [replace(f, message=self.wording.sentence(f.message, lang)) for f in verdicts.findings]
        return replace(verdicts, findings=findings, finding=successor(finding, findings) if finding else None)


def _of_case(
    sample_id: SampleId, case_id: CaseId, server: Server, samples: OfAudit, wording: Worded
) -> _Desk:
    return _Desk(server, samples, wording, sample_id, case_id)


def _of_finding(finding_id: FindingId, server: Server, samples: OfAudit, wording: Worded) -> _Desk:
    return _Desk(server, samples, wording, None, finding_id)


Drawn = Annotated[_Desk, Depends(_of_case)]
Picked = Annotated[_Desk, Depends(_of_finding)]


@router.post(AUDIT + "/samples", status_code=201, responses=answers(Sample, 201), openapi_extra=_DRAW)
async def draw_sample(request: Request, server: Server, samples: OfAudit) -> Response:
    """Draws incidents at random, and records the draw."""
    given = decoded(await request.body(), SampleRequest)
    seed = secrets.randbelow(10**6) if given.seed is None else given.seed

    def drawn() -> Sample:
        events = samples.log(server.kb).events
        return samples.sample(samples.add(draw(events, given.size, seed, given.mission, given.station)))

    sample = await server.work.run(drawn, large=False)
    return json_response(sample, 201, {"Location": f"/v1/audits/{samples.audit_id}/samples/{sample.id}"})


@router.get(AUDIT + "/samples", responses=answers(SpotChecks))
def list_samples(samples: OfAudit) -> Response:
    """The audit's samples with their results, its hand-picked cases, and which rules were reached."""
    return json_response(samples.spot_checks())


@router.get(AUDIT + "/samples/{sample_id}", responses=answers(Sample))
def get_sample(sample_id: SampleId, samples: OfAudit) -> Response:
    """Its cases, and per rule the share that was met, with a 95 % interval."""
    return json_response(samples.sample(sample_id))


@router.get(CASE, responses=answers(Case))
async def get_case(desk: Drawn) -> Response:
    """The incident's timeline, what to listen for, and what has been entered."""
    return json_response(await desk.server.work.run(desk.case, large=False))


@router.post(CASE + "/facts", status_code=201, responses=answers(Verdicts, 201), openapi_extra=_FACTS)
async def enter_facts(request: Request, desk: Drawn) -> Response:
    """Judges the incident on the log and the facts. An entry adds to the earlier ones, or `replaces` them."""
    facts = decoded(await request.body(), Facts)
    return json_response(await desk.server.work.run(desk.enter, facts, large=False), 201)


@router.get(FINDING + "/case", responses=answers(Case))
async def get_picked_case(desk: Picked) -> Response:
    """The finding's incident as a hand-picked case, which counts in no sample."""
    return await get_case(desk)


@router.post(FINDING + "/facts", status_code=201, responses=answers(Verdicts, 201), openapi_extra=_FACTS)
async def enter_picked_facts(request: Request, desk: Picked) -> Response:
    """Supplies the fact that a finding lacks, or an excuse, and answers with its new verdict."""
    return await enter_facts(request, desk)


@router.get("/v1/page/audits/{audit_id}/sample-filters", include_in_schema=False)
def list_sample_filters(audit_id: str, server: Server) -> Response:
    events = server.store.table(audit_id, "events")
    return json_response({column: values_of(events, column) for column in ("mission", "station")})
