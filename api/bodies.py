"""The JSON that is read or written as a table, described for OpenAPI."""

from datetime import datetime
from typing import Annotated, Literal

from msgspec import UNSET, Meta, Struct, UnsetType, defstruct

from ..checker.audit import Overview, RuleResult
from ..checker.logs.options import OPTIONS
from ..kb.model import Outcome, Responsible, Severity
from .openapi import JSON, schema_of, takes
from .store.records import OptionalCause, Ruling, Standing, Statement
from .submission import MULTIPART, SETTINGS_FILES, CheckOptions, SavingOptions

File = Annotated[str, Meta(extra_json_schema={"format": "binary"})]
_Station = Annotated[
    str | None, Meta(description="The unit's station, if the fleet list or the log names it.")
]


class Event(Struct):
    """A row of an event log."""

    time: Annotated[str, Meta(description="Without an offset: the region's local time.")]
    unit: str
    event: Annotated[str, Meta(examples=["alarm", "status", "instruction", "report", "call"])]
    value: str | int | None = None
    incident: str | int | None = None
    unit_type: str | None = None
    mission: str | None = None
    region: str | None = None
    radio: Literal["digital", "analog"] | None = None
    flags: str | list[str] | None = None
    text: str | None = None


_EVENTS = ("events", Annotated[list[Event], Meta(min_length=1, description="The rows of an event log.")])
_LOGS = ("file", Annotated[list[File], Meta(min_length=1, description="Read together as one log.")])
_SETTINGS = [
    (name, Annotated[File | UnsetType, Meta(description=OPTIONS[name].help)], UNSET)
    for name in SETTINGS_FILES
]
UploadRequest = defstruct("UploadRequest", [_LOGS, *_SETTINGS], bases=(CheckOptions,), kw_only=True)
EventsRequest = defstruct("EventsRequest", [_EVENTS], bases=(CheckOptions,), kw_only=True)
UploadToSave = defstruct("UploadToSave", [_LOGS, *_SETTINGS], bases=(SavingOptions,), kw_only=True)
EventsToSave = defstruct("EventsToSave", [_EVENTS], bases=(SavingOptions,), kw_only=True)


class Expected(Struct):
    event: str
    value: str | None
    meaning: str


class TimeLimit(Struct):
    seconds: int
    source: Literal["regulation", "funkaudit"]
    tolerance_seconds: int


class _Finding(Struct):
    id: str
    rule: str
    region: str
    sections: list[str]
    outcome: Outcome
    severity: Severity
    responsible: Responsible
    unit: str
    unit_type: str | None
    mission: str | None
    incident: str | None
    time: datetime
    due: datetime | None
    expected: list[Expected] | None
    limit: TimeLimit | None
    rows: list[int]
    files: list[str]
    missing: list[str]
    inferred: list[str]
    message: str


class Finding(_Finding):
    occasion: str


class CheckResult(Overview, frozen=True, kw_only=True):
    rules: tuple[RuleResult, ...] = ()
    findings: list[Finding]


class SavedFinding(_Finding):
    """With the latest decision. `run`, `event` (the trigger) and `evidence` are ids of the audit's events."""

    occasion: str | None
    run: int | None
    event: int
    evidence: list[int]
    decision: Ruling | None
    decided_by: str | None
    decision_reason: str | None
    decided_at: datetime | None
    decision_cause: OptionalCause
    decision_statement: Statement
    decision_standing: Standing
    station: _Station


class SeriesFinding(SavedFinding):
    """As the export has it that counts for its run."""

    audit: Annotated[str, Meta(description="The id of that export's audit, which has the finding's details.")]


class SavedEvent(Struct):
    """`run` and `incident_id` are the ids of their first events, and `source` is an index into `input.files`."""

    id: int
    time: datetime
    run: int | None
    incident: str | None
    unit_type: str | None
    mission: str | None
    meaning: str
    label: str
    unit: str
    event: str
    value: str
    region: str
    radio: str
    flags: str
    text: str | None
    source: int
    row: int
    inferred: str
    incident_id: int | None
    withdrawn: Annotated[bool, Meta(description="A wrong key that was corrected, and counts as not pressed.")]
    corrects: Annotated[
        int | None, Meta(description="The id of the first press, from which this key counts.")
    ]
    left_out: Annotated[
        Literal["test_alarm", "ignored", "excluded"] | None, Meta(description="Why its run was not judged.")
    ]
    station: _Station
    doubtful_time: Annotated[
        bool, Meta(description="Its time may be off by an hour or more, so no interval is measured from it.")
    ]


_RUN = {"unit": "RTW 1", "unit_type": "RTW", "mission": "emergency", "incident": "17"}
_ALARM = {"time": "2025-03-03T08:00:00", "event": "alarm", **_RUN}
_ACCEPTED = {"time": "2025-03-03T08:01:35", "event": "status", "value": "3", **_RUN}
_OPTIONS = {"region": "harburg", "records": ["alarm", "status"]}
_EXAMPLES = {
    "late": {
        "summary": "An invented run, accepted after 95 seconds",
        "value": {**_OPTIONS, "events": [_ALARM, _ACCEPTED]},
    },
    "running": {
        "summary": "What is due next, 20 seconds after an invented alarm",
        "value": {**_OPTIONS, "until": "2025-03-03T08:00:20", "events": [_ALARM]},
    },
}


def _takes_a_log(events: object, upload: object) -> dict[str, object]:
    return takes(
        {
            JSON: {"schema": schema_of(events), "examples": _EXAMPLES},
            MULTIPART: {"schema": schema_of(upload)},
            "application/octet-stream": {"schema": schema_of(File)},
        },
        description="JSON events, a form, or one file as the whole body with the options in the query.",
    )


TAKES_A_LOG = _takes_a_log(EventsRequest, UploadRequest)
TAKES_A_LOG_TO_SAVE = _takes_a_log(EventsToSave, UploadToSave)
