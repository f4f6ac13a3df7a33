"""What the operator of a server chooses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path

from ..kb import InputError
from ..kb.model import Text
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
            raise InputError(
                Text(
                    "A server that other machines can reach needs a token.",
                    "Ein Server, den andere Rechner erreichen können, braucht ein Token.",
                ),
                Text(
                    "Set FUNKAUDIT_TOKEN or give --token.",
                    "Setzen Sie FUNKAUDIT_TOKEN oder geben Sie --token an.",
                ),
            )
        if self.token and not all("!" <= character <= "~" for character in self.token):
            raise InputError(
                Text(
                    "This token does not fit into an HTTP header.",
                    "Dieses Token passt in keinen HTTP-Header.",
                ),
                Text("Use ASCII characters without spaces.", "Verwenden Sie ASCII-Zeichen ohne Leerzeichen."),
            )


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
