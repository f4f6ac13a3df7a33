"""The language in which a saved audit is shown."""

from typing import Annotated

from fastapi import Depends, Query, Request

from ...kb.model import Language
from ..negotiation import named_language, preferred_language
from ..services import Server
from ..store.records import Wish
from ..store.search import WHICH_LANGUAGE
from ..web.wording import wording_of


def wish_of(request: Request) -> Wish | None:
    """The page's Accept-Language is the reader's own choice, and so counts as named."""
    named = named_language(request)
    lang = named or preferred_language(request)
    return Wish(lang, firm=bool(named) or wording_of(request).on_page) if lang else None


def _translation(
    request: Request,
    audit_id: str,
    server: Server,
    _: Annotated[Language | None, Query(alias="lang", description=WHICH_LANGUAGE)] = None,
) -> Language | None:
    return server.store.translation(audit_id, wish_of(request))


Translation = Annotated[Language | None, Depends(_translation)]  # None: the language of the check
