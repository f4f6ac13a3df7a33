"""Keeps SERVICE away from the engine, which would call the address and cannot be told not to.

A scanner of ours could read a query differently from the engine: it needs no space around a keyword, and
`<` starts an IRI or compares. So the engine's own parser decides. Change one letter in every "service" of
a query: in variables, prefixes, IRIs, strings and comments that is only a renaming, and the query still
parses. As a keyword it is a syntax error.
"""

import re
from collections.abc import Mapping

from pyoxigraph import Store

from ..model import tr
from .messages import BASE, QueryError

_READ_ONLY = tr("The endpoint only answers queries: it changes nothing and loads nothing.")
_FETCHES_NOTHING = tr(
    "The endpoint fetches nothing: it has no SERVICE, and FROM names only its own graphs (urn:funkaudit:...)."
)
_IRI = r"<[^<>\"{}|^`\x00-\x20]*>"
# Good enough to word a refusal; nothing's safety rests on it.
_TOKEN = re.compile(
    rf"""\#[^\n\r]*|{_IRI}|'''[\s\S]*?'''|\"\"\"[\s\S]*?\"\"\"|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[?$@]?[\w:%.-]+"""
)
_UPDATES = {"INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH"}


def safe_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """Those that can be declared outside a query, where the renaming would not reach them."""
    return {name: iri for name, iri in prefixes.items() if not re.search("ser.ice|fr.m", name, re.IGNORECASE)}


def screen(query: str, prefixes: Mapping[str, str], base: str = BASE) -> bool:
    """Refuses what must not run, and says whether the query names its own dataset."""
    harmless = _misspelt(query, "service", 3)
    if fault := _syntax_error(harmless, prefixes, base):
        words = {token.upper() for token in _tokens(query)}
        if "SERVICE" in words or words & _UPDATES:
            raise QueryError(_FETCHES_NOTHING if "SERVICE" in words else _READ_ONLY, field="query")
        raise _malformed(fault)
    without_from = _misspelt(harmless, "from", 2)
    if without_from == harmless or not _syntax_error(without_from, prefixes, base):
        return False
    # The engine would not fetch such a graph either, but an empty answer would mislead.
    if any(not graph.startswith("urn:") for graph in _graphs_named(query, prefixes)):
        raise QueryError(_FETCHES_NOTHING, field="query")
    return True


def _malformed(why: str) -> QueryError:
    why = " ".join(why.split())[:300]
    return QueryError(tr("This is not a valid SPARQL query ({why}).", why=why), field="query")


def _syntax_error(query: str, prefixes: Mapping[str, str], base: str) -> str | None:
    try:
        Store().query(query, base_iri=base, prefixes=dict(prefixes))
    except SyntaxError as error:
        return str(error)
    return None


def _misspelt(query: str, word: str, position: int) -> str:
    """The new spelling is one that the query does not have yet, so that no two names become one."""

    def spelled(letters: str) -> str:
        return "".join(rf"(?:{c}|\\u(?:0000)?00(?:{ord(c):x}|{ord(c.upper()):x}))" for c in letters)

    before, own, after = (spelled(part) for part in (word[:position], word[position], word[position + 1 :]))
    flags = re.IGNORECASE | re.ASCII
    free = next((c for c in "zqxjkwy" if not re.search(before + spelled(c) + after, query, flags)), None)
    if free is None:
        raise _malformed(f"too many words that resemble {word.upper()}")

    def changed(found: re.Match[str]) -> str:
        letter = found[2] if len(found[2]) == 1 else chr(int(found[2][2:], 16))
        return found[1] + (free.upper() if letter.isupper() else free)

    return re.sub(f"({before})({own})(?={after})", changed, query, flags=flags)


def _tokens(query: str) -> list[str]:
    return [token for token in _TOKEN.findall(query) if not token.startswith("#")]


def _graphs_named(query: str, prefixes: Mapping[str, str]) -> list[str]:
    tokens = [token for token in _tokens(query) if token.upper() != "NAMED"]
    known, base, graphs = dict(prefixes), "", []
    for token, following, third in zip(tokens, tokens[1:], [*tokens[2:], ""], strict=False):
        if token.upper() == "BASE":
            base = following[1:-1]
        elif token.upper() == "PREFIX":
            known[following.removesuffix(":")] = third[1:-1]
        elif token.upper() in ("FROM", "FROMNAMED"):
            prefix, _, local = following.partition(":")
            iri = following[1:-1] if following.startswith("<") else known.get(prefix, "") + local
            graphs.append(iri if ":" in iri else base + iri)
    return graphs
