"""funkaudit serve"""

import sys
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Annotated

from typer import Option

from ..api.settings import MIB, Settings
from ..kb.model import tr
from .options import OntologyOption, QueryMemoryOption, QuerySecondsOption, language

UploadOption = Annotated[int, Option("--max-upload", metavar="MIB", min=1, help="The largest request.")]


def serve(
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes a free port.")] = 8000,
    data: Annotated[
        Path | None,
        Option(metavar="DIR", envvar="FUNKAUDIT_DATA", help="Saved audits. Default: the user's data folder."),
    ] = None,
    host: Annotated[str, Option(metavar="ADDRESS", help="Any but loopback needs a token.")] = Settings.host,
    token: Annotated[
        str | None,
        Option("--token", envvar="FUNKAUDIT_TOKEN", show_envvar=True, help="Demand this bearer token."),
    ] = None,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A host name under which the server is reached.")
    ] = None,
    ontology: OntologyOption = None,
    max_upload: UploadOption = Settings.upload_bytes // MIB,
    query_seconds: QuerySecondsOption = Settings.query_seconds,
    query_memory: QueryMemoryOption = Settings.query_memory_bytes // MIB,
    open_page: Annotated[bool, Option("--open", help="Open the page in the browser.")] = False,
) -> None:
    """Serve the auditor's page, the API and the SPARQL endpoint."""
    from platformdirs import user_data_path

    settings = Settings(
        data=data or user_data_path("funkaudit", appauthor=False),
        host=host,
        token=token,
        allowed_hosts=allow_host or (),
        ontology=ontology or (),
        upload_bytes=max_upload * MIB,
        query_seconds=query_seconds,
        query_memory_bytes=query_memory * MIB,
    )

    def announce(address: str) -> None:
        print(f"funkaudit: {address} (audits in {settings.data})", file=sys.stderr, flush=True)
        if open_page:  # in a thread, as some browsers return only when they are closed
            Thread(target=_browse, args=(address,), daemon=True).start()

    from ..api.server import run  # FastAPI takes longer to load than a check takes

    with suppress(KeyboardInterrupt):
        run(settings, port, announce)


def _browse(address: str) -> None:
    import webbrowser

    # A browser cannot visit "every address of this machine".
    if not webbrowser.open(address.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:")):
        said = tr("No browser could be started. Open the address above in one.")
        print(f"funkaudit: {said[language(None)]}", file=sys.stderr, flush=True)
