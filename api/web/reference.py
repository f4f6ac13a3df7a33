"""Every named term of the ontology on one page that needs nothing else, written from the statements."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

from ...kb import KnowledgeBase, Statements
from ...kb.model import CORE, Language, Text, tr
from ...kb.prefixes import STANDARD, prefixes_of

POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

RDF, RDFS, OWL, SKOS = (STANDARD[prefix] for prefix in ("rdf", "rdfs", "owl", "skos"))
_TYPE, _LABEL, _DEFINITION = f"{RDF}type", f"{SKOS}prefLabel", f"{SKOS}definition"
_PARENT = f"{RDFS}subClassOf"
_NOT_LISTED = {_LABEL, _DEFINITION, f"{RDFS}label", f"{CORE}example"}
_BORROWED = {
    _TYPE: tr("is a"),
    _PARENT: tr("subclass of"),
    f"{RDFS}domain": tr("said of"),
    f"{RDFS}range": tr("values"),
    f"{OWL}equivalentClass": tr("the same as"),
    f"{OWL}disjointWith": tr("disjoint with"),
    f"{SKOS}notation": tr("notation"),
}
_GROUPS = {
    f"{OWL}Class": tr("Classes"),
    **{f"{OWL}{kind}Property": tr("Properties") for kind in ("Object", "Datatype", "Annotation")},
}
_FAMILIES = {f"{CORE}{name}" for name in ("Rule", "Duty", "Talkgroup", "DefinedTerm")}  # one heading each
_OPERATORS = {f"{OWL}unionOf": tr("or"), f"{OWL}intersectionOf": tr("and")}

Node = NamedNode | BlankNode | Literal


class Word(NamedTuple):
    text: str
    anchor: str | None = None


class Entry(NamedTuple):
    anchor: str
    name: str
    label: str
    definition: str | None
    facts: list[tuple[Word, list[list[Word]]]]  # each property with its values


def reference(kb: KnowledgeBase, statements: Statements, lang: Language) -> bytes:
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    terms, header = _Terms(kb, statements, lang), NamedNode(CORE.removesuffix("#"))
    page = environment.get_template("reference.html").render(
        lang=lang,
        version=kb.version,
        title=terms.text(header, f"{STANDARD['dcterms']}title"),
        description=terms.text(header, f"{STANDARD['dcterms']}description"),
        parts=terms.parts(),
        _=lambda message: tr(message)[lang],
    )
    return page.encode()


class _Terms:
    def __init__(self, kb: KnowledgeBase, statements: Statements, lang: Language) -> None:
        self._kb, self._lang, self._prefixes = kb, lang, prefixes_of(kb)
        self._said: dict[object, dict[str, list[Node]]] = defaultdict(lambda: defaultdict(list))
        for quad in parse(statements.asserted, RdfFormat.N_TRIPLES, lenient=True):
            if isinstance(quad.object, Node):
                self._said[quad.subject][quad.predicate.value].append(quad.object)
            if quad.predicate.value == f"{CORE}states" and isinstance(quad.subject, Node):
                self._said[quad.object][f"{CORE}clause"].append(quad.subject)  # where a duty is from
        borrowed = tuple(namespace for namespace in STANDARD.values() if namespace != CORE)
        self._listed = {
            node
            for node, said in self._said.items()
            if isinstance(node, NamedNode) and said[_TYPE] and not node.value.startswith(borrowed)
            if NamedNode(f"{OWL}Ontology") not in said[_TYPE]
        }

    def parts(self) -> list[tuple[str, dict[str, list[Entry]]]]:
        """The core, each region and the rest. Each has its classes, its properties, and its individuals by class."""
        titles = {"fa": tr("Core")} | {region.id: region.label for region in self._kb.regions.values()}
        parts: dict[Text, dict[str, list[Entry]]] = {title: {} for title in titles.values()}
        for node in sorted(self._listed, key=lambda node: (self._group(node), node.value.casefold())):
            groups = parts.setdefault(titles.get(self._name(node).partition(":")[0], tr("Other terms")), {})
            groups.setdefault(self._group(node)[1], []).append(self._entry(node))
        return [(title[self._lang], groups) for title, groups in parts.items() if groups]

    def text(self, node: object, predicate: str) -> str | None:
        texts = {getattr(text, "language", None): text.value for text in self._said[node].get(predicate, ())}
        return texts.get(self._lang) or texts.get("en") or min(texts.values(), default=None)

    def _group(self, node: NamedNode) -> tuple[int, str]:
        """Its place and heading. Of several classes, one of the core counts."""
        kinds = self._said[node][_TYPE]
        for kind in kinds:
            if heading := _GROUPS.get(kind.value):
                return int(kind.value != f"{OWL}Class"), heading[self._lang]
        family = (above for kind in kinds for above in (kind, *self._said[kind].get(_PARENT, ())))
        chosen = next((kind for kind in family if kind.value in _FAMILIES), None)
        label = self._word(chosen or min(kinds, key=lambda kind: (CORE not in kind.value, kind.value))).text
        return 2, label[:1].upper() + label[1:]

    def _entry(self, node: NamedNode) -> Entry:
        facts = []
        for predicate in sorted(self._said[node].keys() - _NOT_LISTED, key=lambda p: (p not in _BORROWED, p)):
            values = self._said[node][predicate]
            if any(getattr(value, "language", None) for value in values):
                shown = [[Word(self.text(node, predicate) or "")]]
            else:
                shown = [
                    list(words) for words in sorted({tuple(self._words(value)) for value in values}, key=str)
                ]
            facts.append((self._word(NamedNode(predicate)), shown))
        word = self._word(node)
        label = self.text(node, _LABEL) or ""
        return Entry(word.anchor or "", self._name(node), label, self.text(node, _DEFINITION), facts)

    def _words(self, node: Node, within: tuple[Node, ...] = ()) -> Iterator[Word]:
        """A class expression is spelled out. Any other blank node is a condition or step, which the rule book has."""
        said = {} if node in within or not isinstance(node, BlankNode) else self._said[node]
        for operator, joint in _OPERATORS.items():
            for members in said.get(operator, ()):
                yield from [Word("(")] * bool(within)
                for place, member in enumerate(self._members(members)):
                    yield from [Word(joint[self._lang])] * bool(place)
                    yield from self._words(member, (*within, node))
                yield from [Word(")")] * bool(within)
                return
        if others := said.get(f"{OWL}complementOf"):
            yield from (Word(tr("not")[self._lang]), *self._words(others[0], (*within, node)))
        else:
            yield self._word(node)

    def _members(self, cell: Node) -> Iterator[Node]:
        while rest := self._said[cell].get(f"{RDF}rest"):
            yield from self._said[cell].get(f"{RDF}first", ())
            cell = rest[0]

    def _word(self, node: Node) -> Word:
        if not isinstance(node, NamedNode):
            return Word(node.value if isinstance(node, Literal) else "…")
        name = self._name(node)
        if node not in self._listed:
            return Word(_BORROWED[node.value][self._lang] if node.value in _BORROWED else name)
        return Word(self.text(node, _LABEL) or name, name.removeprefix("fa:"))

    def _name(self, node: NamedNode) -> str:
        short = (
            f"{p}:{node.value.removeprefix(n)}" for p, n in self._prefixes.items() if node.value.startswith(n)
        )
        return min(short, key=len, default=node.value)
