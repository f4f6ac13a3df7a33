"""What a request says about languages and media types."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import Depends, Query, Request

from ..kb.model import LANGUAGES, Language


def media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def preferred(header: str, offers: Sequence[str]) -> str | None:
    """The offer that an Accept header ranks highest. The most specific range decides an offer's weight."""
    weights = _weights(header or "*/*")

    def rank(offer: str) -> tuple[float, int]:
        ranges = (offer, f"{offer.partition('/')[0]}/*", "*/*")
        return next(((weights[name], -n) for n, name in enumerate(ranges) if name in weights), (0, 0))

    best = max(offers, key=rank)
    return best if rank(best)[0] > 0 else None


def _weights(header: str) -> dict[str, float]:
    weights = {}
    for entry in header.lower().replace(" ", "").split(","):
        name, *parameters = entry.split(";")
        try:
            weights[name] = next((float(p[2:]) for p in parameters if p.startswith("q=")), 1)
        except ValueError:
            continue
    return weights


def language_of(request: Request) -> Language:
    return named_language(request) or preferred_language(request) or "en"


def named_language(request: Request) -> Language | None:
    """In the body or the query."""
    chosen = getattr(request.state, "lang", None) or request.query_params.get("lang")
    return str(chosen) if chosen in LANGUAGES else None


def preferred_language(request: Request) -> Language | None:
    weights = _weights(request.headers.get("accept-language", ""))
    spoken = [tag for tag in weights if tag.partition("-")[0] in LANGUAGES and weights[tag] > 0]
    return max(spoken, key=weights.__getitem__).partition("-")[0] if spoken else None


async def _language(
    request: Request, lang: Annotated[Language | None, Query(description="Default: Accept-Language.")] = None
) -> Language:
    return lang or language_of(request)


Lang = Annotated[Language, Depends(_language)]
