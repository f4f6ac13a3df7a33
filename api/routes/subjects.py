"""What figures and reports are about: a saved audit, or a period of a series."""

import re
import unicodedata
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Path, Query, Request
from fastapi.dependencies.utils import get_flat_params

from ...checker import Audit
from ...kb import InputError
from ...kb.model import Language, tr
from ..services import Server
from ..store import Series
from ..store.memo import Memo
from ..store.search import BEFORE, SINCE, WHICH_LANGUAGE, Bound, period_of
from ..web.wording import Worded
from .languages import Translation, wish_of

T = TypeVar("T")


@dataclass(frozen=True)
class Subject:
    """`audit` and `cached` block, so they belong in a thread."""

    audit: Callable[[], Audit]  # with its decisions, in the language and wording of the request
    audit_id: str | None  # None for a series
    file_stem: str
    _state: Callable[[], Hashable]
    _memo: Memo

    def cached(self, key: Hashable, compute: Callable[[Audit], T]) -> T:
        """Keeps a small result until the next decision or export."""
        return self._memo.get((self._state(), key), lambda: compute(self.audit()))


def _of_audit(audit_id: str, server: Server, wording: Worded, lang: Translation) -> Subject:
    store = server.store
    return Subject(
        lambda: wording.audit(store.audit(audit_id, lang)),
        audit_id,
        f"funkaudit-{audit_id}",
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
    words = re.findall(
        r"[A-Za-z0-9]+", unicodedata.normalize("NFKD", series.name).encode("ascii", "ignore").decode()
    )
    return Subject(
        lambda: wording.audit(series.audit(period, lang)),
        None,
        "-".join(["funkaudit", *words, *(f"{end:%Y%m%d}" for end in (since, before) if end)]),
        lambda: (series.revision(), period, lang, wording),
        server.store.figures,
    )


def _refuse_unknown_parameters(request: Request) -> None:
    """`until=` in place of `before=` must not give the whole series."""
    known = {parameter.alias for parameter in get_flat_params(request.scope["route"].dependant)}
    for name in request.query_params.keys() - known:
        raise InputError(tr("There is no parameter {name!r}.", name=name), field=name)


AuditSubject = Annotated[Subject, Depends(_of_audit)]
SeriesSubject = Annotated[Subject, Depends(_of_series)]
