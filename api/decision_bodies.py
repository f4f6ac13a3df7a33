"""The JSON by which findings are decided."""

from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from ..kb import InputError
from ..kb.model import tr
from .store.records import Decision, OptionalCause, Standpoint, now
from .store.search import BEFORE, SINCE
from .store.standing import StandingDismissal

_Term = Annotated[str, Meta(min_length=1, max_length=1000)] | None


class _Signed(Struct, kw_only=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=r"\S", max_length=200, description="Who decides.")]
    reason: Annotated[str, Meta(pattern=r"\S", max_length=4000, description="Why.")]


class _Grounds(_Signed, kw_only=True):
    cause: OptionalCause = None
    statement: Annotated[
        Annotated[str, Meta(max_length=4000)] | None, Meta(description="What the crew said about it.")
    ] = None

    def _grounds(self) -> tuple[str, str, datetime, str | None, str | None]:
        return (
            self.name.strip(),
            self.reason.strip(),
            now(),
            self.cause,
            (self.statement or "").strip() or None,
        )


class DecisionRequest(_Grounds, kw_only=True):
    """A decision on a finding."""

    decision: Annotated[Standpoint, Meta(description="`undecided` takes the last decision back.")]

    def made(self) -> Decision:
        return Decision(self.decision, *self._grounds())


class BulkRequest(DecisionRequest, kw_only=True):
    """A decision on all findings that match. The filters go in the query."""

    expected: Annotated[
        int | None, Meta(description="If another number of findings matches, none is decided (status 409).")
    ] = None


class BulkDecision(Decision, frozen=True, kw_only=True):
    """The decision that each of the findings got."""

    decided: Annotated[int, Meta(description="How many findings were decided.")]


class DismissalRequest(_Grounds, kw_only=True):
    """A standing dismissal. It needs at least one of `rule`, `unit` and `station`."""

    rule: Annotated[_Term, Meta(description="A rule's id. Default: all rules.")] = None
    unit: Annotated[_Term, Meta(description="A call sign. Default: all units.")] = None
    station: Annotated[_Term, Meta(description="A station. Default: all stations.")] = None
    since: Annotated[_Term, Meta(description=SINCE)] = None
    before: Annotated[_Term, Meta(description=BEFORE)] = None

    def made(self, dismissal_id: str) -> StandingDismissal:
        if not (self.rule or self.unit or self.station):
            raise InputError(tr("A standing dismissal needs a rule, a unit or a station."), field="rule")
        terms = (
            self.rule,
            self.unit,
            self.station,
            _moment(self.since, "since"),
            _moment(self.before, "before"),
        )
        fields = (dismissal_id, *terms, *self._grounds())
        return StandingDismissal(*fields)


class EndingRequest(_Signed, kw_only=True):
    """Ends a standing dismissal."""

    reopen: Annotated[
        bool,
        Meta(
            description="Make the findings that it dismissed undecided again. Otherwise they stay dismissed."
        ),
    ] = False


class CauseEntry(Struct):
    """A cause that a decision may give."""

    id: Annotated[str, Meta(description="The value for `cause`.")]
    label: Annotated[str, Meta(description="Its name for people.")]


def _moment(given: str | None, field: str) -> datetime | None:
    try:
        return datetime.fromisoformat(given) if given else None
    except ValueError:
        cause = tr("{given!r} is no date or time.", given=given)
        raise InputError(cause, tr("Write it as {form}.", form="2025-03-31"), field=field) from None
