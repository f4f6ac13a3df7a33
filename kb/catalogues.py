"""Reads the gettext catalogues in locales/. A language is known as soon as it has a folder there."""

from functools import cache as remembered
from hashlib import sha256
from io import BytesIO
from pathlib import Path

import msgspec

from . import cache

LOCALES = Path(__file__).parent.parent / "locales"
LANGUAGES = tuple(dict.fromkeys(["en", *sorted(path.parent.name for path in LOCALES.glob("*/LC_MESSAGES"))]))


@remembered
def catalogue(lang: str, domain: str = "funkaudit") -> dict[str, str]:
    """The translations by their English messages. What is missing or marked as fuzzy stays English."""
    path = LOCALES / lang / "LC_MESSAGES" / f"{domain}.po"
    if not path.exists():
        return {}
    source = path.read_bytes()
    key = f"{sha256(source).hexdigest()[:32]}-catalogue"
    if not (content := cache.read(key)):
        content = msgspec.json.encode(_parsed(source))
        cache.write(key, content)
    return msgspec.json.decode(content, type=dict[str, str])


def _parsed(source: bytes) -> dict[str, str]:
    from babel.messages.pofile import read_po  # importing and parsing would slow every start

    messages = read_po(BytesIO(source), abort_invalid=True)
    return {str(m.id): str(m.string) for m in messages if m.id and m.string and not m.fuzzy}
