"""The questions that the ontology has to answer. Each expected answer is read from the regulation's section."""

import re

import pytest

from funkaudit.kb.sparql import named_queries
from support.calls import select

REGIONS = {"amberg", "cgdis", "harburg", "nordoberpfalz", "untermain"}


@pytest.fixture
def ask(client, request):
    """Runs the query that the test is named after, and gives the distinct values of some columns."""
    name = request.node.name.removeprefix("test_").replace("_", "-")
    query = named_queries()[name].query
    assert not re.search(r"(?i)\b(regex|contains|strstarts|strends)\b|mayDecide", query), "It searches prose."
    rows = select(client, query)

    def values(*columns, **where):
        chosen = (row for row in rows if all(row.get(column) == value for column, value in where.items()))
        return {tuple(map(row.get, columns)) if columns[1:] else row.get(*columns) for row in chosen}

    return values


def test_duties_of_the_centre(ask):
    turnout = ask("action", region="harburg", section="II.4.2")
    assert turnout == {"speak to a unit", "alarm units", "decide on availability"}
    assert ask("action", region="harburg", section="II.4.5") == set()  # status 7 is the crew's
    assert ask("kind", "action", region="untermain", section="4.1.2") == {("prohibition", "give orders")}
    assert ask("section", region="amberg", action="keep a record") >= {"4", "9", "11", "18"}
    assert ask("region", action="answer a call request") == REGIONS


def test_duties_of_the_commander(ask):
    assert ask("action", region="harburg", section="II.3.2") == {"report"}
    assert {"5.2.2", "5.2.3", "7"} <= ask("section", region="untermain", kind="obligation", action="report")
    assert ask("section", region="amberg") == set()


def test_duties_of_visitors(ask):
    assert ask("section", region="amberg") == {"22", "23", "24"}
    assert ask("section", "action", region="harburg") == {("II.2", "use a talkgroup")}


def test_duties_of_doctors_cars(ask):
    assert ask("region", "section") == {("amberg", "25"), ("cgdis", "5.6")}


def test_duties_after_an_alarm(ask):
    assert ask("region", content="assignment accepted") == REGIONS - {"nordoberpfalz"}
    assert {"urgent call request", "normal call request"} <= ask(
        "content", region="nordoberpfalz", section="4.1"
    )
    assert {row for row in ask("region", "section", "seconds", "units") if row[2]} == {
        ("harburg", "II.4.2", "60", "EMS or relief unit")
    }


def test_unanswered_alarms(ask):
    assert ask("region", "section") == {("harburg", "II.4.2"), ("untermain", "4.1.3")}
    assert ask("seconds", region="untermain") - {None} == {"120", "300"}
    assert ask("seconds", region="harburg") == {None}


def test_situation_reports(ask):
    assert ask("region") == REGIONS
    assert ask("section", region="harburg") == {"II.3.2", "II.4.4"}
    assert ask("bearer", region="untermain", section="5.2.2") == {"incident commander"}
    assert ask("section", region="nordoberpfalz") == {"2"}  # only when the letter L asks for it


def test_recurring_duties(ask):
    assert ask("region", "section", "seconds") == {
        ("harburg", "II.3.2", "1800"),
        ("untermain", "5.2.3", "3600"),
        ("cgdis", "4", "10"),
    }


def test_deadlines_in_the_text(ask):
    assert ask("section", "seconds", "bearer", region="harburg") == {("II.4.2", "60", "crew")}
    assert ask("bearer", region="untermain", section="4.1.3") == {"dispatch centre"}  # no deadline for crews
    assert ask("seconds", region="untermain", section="5.2.2") == set()  # "at once"; the hour is from 5.2.3
    assert ask("seconds", region="untermain", section="14") == {str(4 * 7 * 86_400)}
    assert not ask("region") & {"amberg", "nordoberpfalz"}


def test_advance_notice(ask):
    expected = {("12", "3600"), ("12", "86400"), ("8.2.2.3", "604800")}
    assert ask("section", "seconds", region="untermain") == expected


def test_duties_without_delay(ask):
    at_once = {("harburg", "II.3.1"), ("nordoberpfalz", "4.1"), ("untermain", "5.2.3"), ("cgdis", "6.2.1.5")}
    assert at_once <= ask("region", "section")
    assert "II.4.5" not in ask("section", region="harburg")


def test_approvals_needed(ask):
    expected = {"approval of a gateway", "approval of a repeater"}
    assert ask("content", region="harburg", section="II.2.6") == expected
    assert ask("content", region="untermain", section="8.2.2.2") == {"talkgroup assignment"}


def test_before_going_out_of_service(ask):
    for region, section in (("amberg", "8"), ("nordoberpfalz", "4.7"), ("untermain", "13.1")):
        assert ask("content", region=region, section=section) == {"call request", "reason given"}
    assert ask("section", region="harburg") == {"II.3.4"}  # EMS may give its reason afterwards


def test_forbidden_statuses(ask):
    assert {("cgdis", "3.5"), ("untermain", "9"), ("untermain", "4.4.2")} <= ask("region", "section")
    assert ask("section", region="nordoberpfalz") == {"3"}


def test_steps_that_may_be_left_out(ask):
    assert {"1", "21"} <= ask("section", region="amberg")  # signing on and off, if staffed around the clock
    assert "3.4.4" in ask("section", region="cgdis")  # the first report of a unit that is alone


def test_when_the_radio_fails(ask):
    lost = ask("region", "section", "action", occasion="a radio or its card is lost")
    assert lost == {
        ("harburg", "I.2", "notify"),
        ("untermain", "16.2", "notify"),
        ("untermain", "16.2", "block a radio"),
    }
    assert "use a talkgroup" in ask("action", region="cgdis", section="2.3.1.5")


def test_limits_on_emergency_calls(ask):
    assert ask("region", "section") == {("harburg", "II.2.2"), ("untermain", "16.1.3"), ("cgdis", "6.2.1.1")}


def test_powers(ask):
    assert ask("role", region="harburg", power="approve a repeater") == {"incident commander"}  # II.2.6
    assert ask("role", region="untermain", power="block a radio") == {"dispatcher"}  # 16.2
    assert ask("role", power="order a warning signal") == {"COS, the incident commander"}  # CGDIS 4


def test_who_approves_a_gateway(ask):
    assert ask("region", "side") == {("harburg", "centre"), ("untermain", "commander")}  # II.2.6 and 16.1.2


def test_who_stands_units_down(ask):
    assert (
        ask("side", region="harburg") == ask("side", region="nordoberpfalz") == {"centre"}
    )  # II.4.3 and 4.8


def test_groups_for_fire_units(ask):
    harburg = ask("talkgroup", region="harburg")  # I.3.1 and I.3.2
    assert {
        "F_WL_1",
        "F_WL_2",
        "F_WL_3",
        "WL_zbV",
        "ZusArb_WL",
        *(f"{n}_F" for n in range(307, 327)),
    } <= harburg
    assert not harburg & {"R_WL_1", "K_WL_1", "P_WL_1", "603_R"}
    assert ask("assignedBy", talkgroup="F_WL_1") == {None} != ask("assignedBy", talkgroup="F_WL_2")
    assert ask("talkgroup", region="cgdis") & {"OPS", "LOKAL 1", "LOKAL 4"} == {"OPS", "LOKAL 1"}  # 3 and 3.5
    assert ask("talkgroup", region="untermain") & {"FW_AB#", "RD_MIL"} == {"FW_AB#"}  # 8.2.2.1


def test_calling_groups(ask):
    assert ask("talkgroup", region="harburg") == {"WL_Anruf", "P_LG_Luna"}  # I.3.1
    assert ask("talkgroup", region="amberg") == {"ILS_AM_AG"}  # 22


def test_status_after_4(ask):
    assert ask("region", key="7") == REGIONS - {"nordoberpfalz"}  # whose text is not for EMS
    assert ask("key", region="harburg") == {"7", "1"}  # II.4.5, or II.4.8 without a transport
    assert ask("key", region="untermain") == {"7", "1", "6"}  # 7.1.3


def test_statuses_for_area_cover(ask):
    assert ask("position", "key", region="untermain") == {("1", "3"), ("2", "4"), ("3", "1")}  # 4.8
    for region in ("amberg", "nordoberpfalz"):  # 17 and 4.9
        assert {("1", "3"), ("2", "1")} <= ask("position", "key", region=region)
        assert "4" not in ask("key", region=region)


def test_urgent_call_keys(ask):
    assert ask("region", "key", "radio") == {
        *((region, "0", None) for region in ("amberg", "harburg", "nordoberpfalz")),
        *(("untermain", "9", "analog"), ("untermain", "0", "digital")),
    }


def test_stand_down_letters(ask):
    assert ask("letter", "radio", region="untermain") == {
        ("E", None),
        ("H", None),
        ("L", "digital"),
    }  # 3.1, 3.2
    assert ask("letter", region="nordoberpfalz") == {"E", "H"}  # 2


def test_regulations_in_force(ask):
    assert ask("from", region="nordoberpfalz") == {"2016-07-01T13:00:00"}  # 5
    assert ask("from", region="amberg") == {None}
    assert ask("region", until=None, successor=None) == REGIONS
