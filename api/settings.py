"""What the operator of a server chooses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path

from ..kb import InputError
from ..kb.model import tr
from ..kb.sources import OntologyPath

MIB = 1 << 20


@dataclass(frozen=True, kw_only=True)
class Settings:
    data: Path
    host: str = "127.0.0.1"
    token: str | None = field(default=None, repr=False)
    allowed_hosts: Sequence[str] = ()
    ontology: Sequence[OntologyPath] = ()
    upload_bytes: int = 512 * MIB
    query_seconds: float = 10
    query_memory_bytes: int = 1024 * MIB

    def __post_init__(self) -> None:
        if not self.token and not all(map(is_loopback, (self.host, *self.allowed_hosts))):
            cause = tr("A server that other machines can reach needs a token.")
            raise InputError(cause, tr("Set FUNKAUDIT_TOKEN or give --token."))
        if self.token and not all("!" <= character <= "~" for character in self.token):
            cause = tr("This token does not fit into an HTTP header.")
            raise InputError(cause, tr("Use ASCII characters without spaces."))


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
