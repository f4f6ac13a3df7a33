"""Each answer leads with what it amounts to."""

import json

import pytest

from funkaudit import checker, kb
from funkaudit.checker.logs import ReadOptions, read_logs
from funkaudit.checker.rulebook.log_under_each_region import side_by_side
from funkaudit.checker.say.pseudonyms import pseudonymise
from support.audits import audit_of, log_of, report, run

QUICK = run("2025-03-03T08:00", "RTW 1", "1", 30)
LATE = run("2025-03-04T08:00", "RTW 2", "2", 95)
OLD = run("2005-03-04T08:00", "RTW 3", "3", 95)


def limits(audit):
    return [note.code for note in audit.overview.input.notes if note.partial]


@pytest.mark.parametrize(
    ("runs", "result", "codes"),
    [
        ([QUICK], "no_breaches", []),
        ([QUICK, LATE], "breaches", []),
        ([OLD], "nothing_judged", ["before_regulation"]),
        ([OLD, QUICK], "no_breaches", ["before_regulation"]),
        ([QUICK[:1]], "nothing_judged", ["no_statuses"]),
        ([QUICK[-1:]], "nothing_judged", ["no_occasion"]),
    ],
)
def test_the_result_comes_with_its_reasons(runs, result, codes):
    audit = audit_of(*runs)
    assert (audit.overview.result, audit.overview.partial, limits(audit)) == (result, bool(codes), codes)


def test_hints_alone_judge_nothing():
    overview = audit_of(run("2005-03-04T08:00", "RTW 3", "3", 95, drive=1)).overview
    assert overview.hints > 0
    assert overview.result == "nothing_judged"


def test_duties_that_are_all_still_open_judge_nothing():
    audit = audit_of(QUICK[:1], records=["alarm", "status"])
    assert (audit.overview.result, limits(audit)) == ("nothing_judged", ["all_pending"])


def test_it_is_said_when_most_types_are_unknown():
    untyped = [run(f"2025-03-0{n}T08:00", f"Wagen {n}", str(n), 95, unit_type="") for n in (4, 5)]
    assert "most_types_unknown" in limits(audit_of(QUICK, *untyped))
    assert "most_types_unknown" not in limits(audit_of(QUICK, untyped[0]))


def test_json_leads_with_the_result_and_has_the_warnings_as_objects():
    content = log_of(QUICK) + b"gestern,RTW 9,alarm,,9,RTW,emergency,\r\n"
    answer = json.loads(report(checker.check(checker.Upload("a.csv", content), region="harburg"), "json"))
    assert list(answer.items())[:2] == [("result", "no_breaches"), ("partial", True)]
    notes = answer["input"]["notes"]
    assert [note["message"] for note in notes] == answer["input"]["warnings"]
    (aside,) = (note for note in notes if note["partial"])
    assert (aside["code"], aside["file"], aside["rows"]) == ("rows_set_aside", "a.csv", [9])


@pytest.mark.parametrize("report_format", ["text", "ttl"])
def test_the_first_lines_say_that_only_part_was_judged_and_why(report_format):
    first, second, *_ = report(audit_of(OLD, QUICK), report_format).decode().splitlines()
    assert "Only part of the log was judged. That part has no breach." in first
    assert "7 events are older than the regulation" in second


def test_a_comparison_has_a_result_for_each_region():
    book = kb.load()
    log = read_logs([checker.Upload("a.csv", log_of(OLD))], book, ReadOptions(region="harburg"))
    (own,) = side_by_side(log, book, ["harburg"]).regions.values()
    assert (own.result, own.partial, own.notes[-1].code) == ("nothing_judged", True, "before_regulation")


def test_a_pseudonymised_note_keeps_its_code_and_rows_but_no_file_or_header():
    content = (
        log_of(QUICK).replace(b"unit,", b"Nordwache,", 1)
        + b"2025-03-03 09:00:01,RTW 9,Meier,,9,RTW,emergency,\r\n"
    )
    upload = checker.Upload("geheim.csv", content)
    audit = checker.check(upload, region="harburg", columns={"unit": "Nordwache"})
    secrets = ("Nordwache", "Meier", "geheim")
    assert all(secret in str(audit.overview.input.notes) for secret in secrets)
    hidden = pseudonymise(audit)
    (aside,) = (note for note in hidden.overview.input.notes if note.partial)
    assert (aside.code, aside.file, aside.rows, hidden.overview.partial) == (
        "rows_set_aside",
        "File 1",
        (9,),
        True,
    )
    for report_format in ("json", "ttl", "text", "html", "csv"):
        assert [secret for secret in secrets if secret in report(hidden, report_format).decode()] == []
