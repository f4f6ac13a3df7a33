"""GET /ontology"""

import html
import re

import pytest
from pyoxigraph import RdfFormat, parse

from funkaudit.api.web.reference import reference
from funkaudit.kb import Statements, load, statements
from support.calls import problem, select

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"


@pytest.fixture(scope="module")
def page(server):
    return server.client.get("/ontology", headers={"Accept": BROWSER, "Accept-Language": "de"})


def entry(page, anchor):
    [markup] = re.findall(rf'<article id="{re.escape(anchor)}">(.*?)</article>', page, re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def test_a_tool_gets_the_export_with_labels_and_derived_duties(client):
    answer = client.get("/ontology", headers={"Accept": "application/rdf+xml, text/turtle;q=0.5"})
    assert answer.headers["content-type"] == "application/rdf+xml" and "Accept" in answer.headers["vary"]
    said = {
        (q.subject.value, q.predicate.value, q.object.value) for q in parse(answer.content, RdfFormat.RDF_XML)
    }
    version = f"urn:funkaudit:core:{load().version}"
    assert ("urn:funkaudit:core", "http://www.w3.org/2002/07/owl#versionIRI", version) in said
    assert ("urn:funkaudit:core#RTW", LABEL, "Rettungswagen") in said
    assert ("urn:funkaudit:core#deadlineSeconds", "60") in {triple[1:] for triple in said}
    assert client.get("/ontology?format=rdfxml", headers={"Accept": BROWSER}).content == answer.content


def test_sparql_has_the_version_too(client):
    rows = select(client, "SELECT ?version { ?ontology owl:versionIRI ?version }")
    assert rows == [{"version": f"urn:funkaudit:core:{load().version}"}]


def test_head_negotiates_like_get(client, page):
    answer = client.head("/ontology", headers={"Accept": "application/xhtml+xml", "Accept-Language": "de"})
    assert (answer.status_code, answer.headers["content-length"]) == (200, str(len(page.content)))


def test_another_media_type_is_refused_with_those_there_are(client):
    assert "text/turtle" in problem(client.get("/ontology", headers={"Accept": "image/png"}), 406)["detail"]


def test_a_browser_gets_every_term_once_and_no_dead_link(page):
    anchors = re.findall(r' id="([^"]+)"', page.text)
    typed = re.findall(r"^<urn:funkaudit:(\w+)#([^>]+)> <[^>]*ns#type>", statements().asserted, re.MULTILINE)
    terms = {name if space == "core" else f"{space}:{name}" for space, name in typed if space != "clues"}
    assert len(anchors) == len(set(anchors)) and len(terms) > 1000
    assert terms | set(re.findall(r'href="#([^"]+)"', page.text)) <= set(anchors)
    assert page.headers["content-security-policy"].startswith("default-src 'none'")


def test_an_entry_has_its_definition_domain_and_range_in_the_language_asked_for(page):
    assert re.fullmatch(
        r"fa:bearer Adressat Die Rolle, .* Aussage eines Abschnitts Werte Rolle", entry(page.text, "bearer")
    )
    assert "Feuerwehr-Einsatzmittel oder THW-Einsatzmittel" in entry(page.text, "FireOrThwUnit")


def test_a_duty_leads_to_its_clause(page):
    assert re.search(
        r'id="harburg:duty-accept-within-60s"((?!</article>).)*"#harburg:sII.4.2"', page.text, re.DOTALL
    )


def test_a_users_text_stays_text():
    term = "<https://example.org/own#a>"
    stated = f"{term} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> {term} .\n"
    stated += f'{term} <http://www.w3.org/2004/02/skos/core#prefLabel> "<b>\\"fett\\"</b>" .\n'
    page = reference(load(), Statements(stated, ""), "en").decode()
    assert "<b>" not in page and '<b>"fett"</b>' in entry(page, term.strip("<>"))
