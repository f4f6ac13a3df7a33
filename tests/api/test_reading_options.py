"""Each reading option reaches every way in, from its one declaration."""

import msgspec
import pytest
import typer.main

from funkaudit.api.bodies import EventsRequest, UploadRequest
from funkaudit.api.web.wording import for_the_page
from funkaudit.checker import check_events
from funkaudit.checker.logs.options import OPTIONS, Takes, flag_of
from funkaudit.cli.app import app
from support.logs import EVENT_LOG, knowledge, read, refusal

FLAGS = {
    "region": "--region", "records": "--records", "until": "--until", "timezone": "--timezone",
    "columns": "--column", "unit_type": "--unit-type", "mission": "--mission", "fleet": "--fleet",
    "mapping": "--mapping", "phrases": "--phrases", "sheet": "--sheet", "encoding": "--encoding",
    "date_order": "--date-order", "precision": "--precision", "exclude": "--exclude", "ignore": "--ignore",
    "file_timezones": "--file-timezone", "ignore_columns": "--ignore-column",
}  # fmt: skip


def test_published_names_stay():
    assert {name: flag_of(name) for name in FLAGS} == FLAGS


@pytest.mark.parametrize("command", ["check", "inspect", "compare", "sparql"])
def test_a_command_explains_each(command):
    helps = {
        p.opts[0]: getattr(p, "help", None) for p in typer.main.get_command(app).commands[command].params
    }
    assert [helps[flag_of(name)] for name in OPTIONS] == [option.help for option in OPTIONS.values()]


@pytest.mark.parametrize("body", [EventsRequest, UploadRequest])
def test_a_request_explains_each(body):
    described = msgspec.json.schema(body)["$defs"][body.__name__]["properties"]
    for name, option in OPTIONS.items():
        if option.takes == Takes.FILE and body is EventsRequest:
            assert name not in described
        else:
            assert described[name]["description"].startswith(option.help)


def test_the_page_calls_each_by_its_label():
    for name, option in OPTIONS.items():
        assert for_the_page(f"Use {flag_of(name)}.", "en") == f"Use “{option.label.en}”."


def test_a_mapping_gives_only_those_that_serve_many_checks():
    assert read(EVENT_LOG, mapping='[options]\ntimezone = "UTC"').timezones == {"harburg": "UTC"}
    for name in ("until", "fleet"):
        assert name in str(refusal(EVENT_LOG, mapping=f'[options]\n{name} = "x"'))


def test_a_misspelt_keyword_is_not_passed_over():
    with pytest.raises(TypeError, match="time_zone"):
        check_events([], ontology=knowledge(), time_zone="UTC")
