"""What figures and reports are about: a saved audit, or a period of a series."""

import re
import unicodedata
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Path, Query, Request
from fastapi.dependencies.utils import get_flat_params

from ...checker import Audit
from ...checker.series.period import Period
from ...kb import InputError
from ...kb.model import Language, tr
from ..services import Server
from ..store import Series
from ..store.memo import Memo
from ..store.search import BEFORE, SINCE, WHICH_LANGUAGE, Bound, period_of
from ..web.wording import Worded
from .languages import Translation, wish_of

T = TypeVar("T")
# Released clients may send these any parameter. Only a period would now be expected to count.
_LENIENT = ("get_statistics", "get_report")


@dataclass(frozen=True)
class Subject:
    """`audit` and `cached` block, so they belong in a thread."""

    audit: Callable[[], Audit]  # with its decisions, in the language and wording of the request
    audit_id: str | None  # None for a series
    name: str | None  # of the series
    period: Period
    _state: Callable[[], Hashable]
    _memo: Memo

    def cached(self, key: Hashable, compute: Callable[[Audit], T]) -> T:
        """Keeps a small result until the next decision or export."""
        return self._memo.get((self._state(), key), lambda: compute(self.audit()))

    def file_stem(self, *, pseudonymised: bool) -> str:
        name = unicodedata.normalize("NFKD", "" if pseudonymised else self.name or "")
        words = re.findall(r"[A-Za-z0-9]+", self.audit_id or name.encode("ascii", "ignore").decode())
        ends = (f"{end:%Y%m%d}" for end in (self.period.since, self.period.before) if end)
        return "-".join(["funkaudit", *words, *ends])


def _of_audit(request: Request, audit_id: str, server: Server, wording: Worded, lang: Translation) -> Subject:
    _refuse_unknown_parameters(request)
    store = server.store
    return Subject(
        lambda: wording.audit(store.audit(audit_id, lang)),
        audit_id,
        None,
        Period(),
        lambda: (audit_id, store.revision(audit_id), lang, wording),
        store.figures,
    )


async def _named(name: Annotated[str, Path(description="The name of the series.")], server: Server) -> Series:
    return Series(server.store, unicodedata.normalize("NFC", name))


Named = Annotated[Series, Depends(_named)]


def _of_series(
    request: Request,
    series: Named,
    server: Server,
    wording: Worded,
    since: Annotated[Bound, Query(description=SINCE)] = None,
    before: Annotated[Bound, Query(description=BEFORE)] = None,
    _: Annotated[Language | None, Query(alias="lang", description=WHICH_LANGUAGE)] = None,
) -> Subject:
    _refuse_unknown_parameters(request)
    period, lang = period_of(since, before), series.language(wish_of(request))
    return Subject(
        lambda: wording.audit(series.audit(period, lang)),
        None,
        series.name,
        period,
        lambda: (series.revision(), period, lang, wording),
        server.store.figures,
    )


def _refuse_unknown_parameters(request: Request) -> None:
    """`until=` in place of `before=` must not give the whole series."""
    known = {parameter.alias for parameter in get_flat_params(request.scope["route"].dependant)}
    unknown = request.query_params.keys() - known
    if request.scope["route"].name in _LENIENT:
        unknown &= {"since", "before"}
    for name in unknown:
        raise InputError(tr("There is no parameter {name!r}.", name=name), field=name)


AuditSubject = Annotated[Subject, Depends(_of_audit)]
SeriesSubject = Annotated[Subject, Depends(_of_series)]
