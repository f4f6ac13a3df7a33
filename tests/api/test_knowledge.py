import msgspec
import pytest

from funkaudit.checker import rulebook
from funkaudit.kb import load
from support.audits import TAKEOVER
from support.calls import problem


def plain(value):
    return msgspec.json.decode(msgspec.json.encode(value))


def test_the_regions(client):
    regions = {region["id"]: region for region in client.get("/v1/regions?lang=de").json()}
    assert set(regions) == set(load().regions)
    assert regions["harburg"]["label"] == "Landkreis Harburg"


@pytest.mark.parametrize("region", load().regions)
def test_the_routes_say_what_the_rule_book_says(client, region):
    books = {
        "rules": rulebook.list_rules,
        "statuses": rulebook.statuses,
        "talkgroups": rulebook.talkgroups,
        "sequences": rulebook.sequences,
        "roles": rulebook.roles,
        "clauses": rulebook.coverage,
    }
    for route, book in books.items():
        assert client.get(f"/v1/regions/{region}/{route}?lang=de").json() == plain(book(load(), region, "de"))


def test_the_comparison_and_the_vocabulary(client):
    assert client.get("/v1/compare").json() == plain(rulebook.compare(load()))
    assert "RTW" in [choice["id"] for choice in client.get("/v1/vocabulary").json()["unit_types"]]


def test_rules_for_a_unit_on_a_mission(client):
    def bound(unit_type):
        rules = client.get(
            "/v1/regions/harburg/rules", params={"unit_type": unit_type, "mission": "emergency"}
        )
        return [rule["id"] for rule in rules.json()]

    assert TAKEOVER in bound("RTW") and TAKEOVER not in bound("HLF")


def test_a_duty_says_who_has_to_do_what_and_how_soon(client):
    clauses = client.get("/v1/regions/harburg/clauses").json()["clauses"]
    duty = next(clause for clause in clauses if clause["section"] == "II.4.2")["duties"][0]
    names = {
        field: [term["iri"].rpartition("#")[2] for term in duty[field]]
        for field in ("bearers", "actions", "contents", "occasions")
    }
    assert list(names.values()) == [["Crew"], ["SendStatus"], ["AssignmentAccepted"], ["FirstAlarm"]]
    assert (duty["responsible"], duty["deadline"]["seconds"]) == (["crew"], 60)
    assert duty["summary"].startswith("Who: crew · Obligation: ") and duty["summary"].endswith("within 60 s")


def test_talkgroups_for_a_unit_type(client):
    def names(unit_type):
        groups = client.get("/v1/regions/harburg/talkgroups", params={"unit_type": unit_type}).json()
        return {name for group in groups for name in group["names"]} & {"F_WL_1", "R_WL_1", "WL_Anruf"}

    assert (names("HLF"), names("rtw")) == ({"F_WL_1", "WL_Anruf"}, {"R_WL_1", "WL_Anruf"})


def test_a_sequence_comes_in_the_keys_of_its_region(client):
    sequences = client.get("/v1/regions/untermain/sequences").json()
    [cover] = [sequence for sequence in sequences if sequence["missions"] == "area cover"]
    steps = [(step["statuses"][0]["keys"], step["at_once"]) for step in cover["steps"]]
    assert steps == [(["3"], False), (["4"], True), (["1"], True)]


def test_a_rule_and_a_hint_are_explained_under_their_ids(client):
    for rule in (TAKEOVER, load().hints[0].id):
        assert client.get(f"/v1/regions/{rule.replace('/', '/rules/')}").json()["rule"]["id"] == rule


def test_what_does_not_exist_is_named(client):
    assert problem(client.get("/v1/regions/atlantis/statuses"), 404)["field"] == "region"
    assert problem(client.get("/v1/regions/harburg/rules/none"), 404)["field"] == "rule"
    assert problem(client.get("/v1/regions/harburg/rules?unit_type=Zeppelin"), 422)["field"] == "unit_type"
