"""Reads a region's fleet, scenarios and slips, and refuses what cannot be played."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ...kb import InputError, KnowledgeBase
from ...kb.model import tr
from ..logs.settings.toml import read_toml
from .script import Do, Parser, Range, Step, Switch, parse_wait, undefined, unreadable
from .shapes import Fleet, ScenarioSource, SlipSource, Source

FOLDER = Path(__file__).parent / "regions"
_ACTIONS = ("drop", "delay", "insert", "replace")
_SEE_DOCS = tr("docs/simulator.md describes the file.")


class Scenario(NamedTuple):
    name: str
    source: ScenarioSource
    fleets: dict[str, str]  # by role; the first role leads
    steps: tuple[Step, ...]


class Slip(NamedTuple):
    name: str
    source: SlipSource
    action: str
    label: str
    by: Range
    steps: tuple[Step, ...]


class Book(NamedTuple):
    fleets: dict[str, Fleet]
    scenarios: dict[str, Scenario]
    slips: dict[str, Slip]


def read_book(region: str, kb: KnowledgeBase, own: Path | None = None) -> Book:
    """The region's book, or the user's own: a TOML file or a folder of them."""
    path = own or FOLDER / region
    source = Source()
    for file in sorted(path.glob("*.toml")) if path.is_dir() or not own else [path]:
        _, part = read_toml(file, Source, "scenarios", _SEE_DOCS)
        for table in Source.__struct_fields__:
            for name in getattr(part, table).keys() & getattr(source, table).keys():
                cause = tr("{table}.{name} is defined twice.", table=table, name=name)
                raise InputError(cause, _SEE_DOCS, file=str(file))
            getattr(source, table).update(getattr(part, table))
    if not source.scenario:
        cause = tr("There are no scenarios for {region}.", region=region)
        raise InputError(cause, tr("Give a file of them with --scenarios."))
    book, parser = Book(source.fleet, {}, {}), Parser(source.block, kb)
    flags = {kind.notation for kind in kb.flags}
    for name, fleet in source.fleet.items():
        with _inside(f"{path} [fleet.{name}]"):
            _require([fleet.type], {kind.notation for kind in kb.unit_types})
            _require(fleet.flags, flags)
            if sum(other.name == fleet.name for other in source.fleet.values()) > 1:
                raise InputError(tr("Another fleet has this name."))
    for name, scenario in source.scenario.items():
        with _inside(f"{path} [scenario.{name}]"):
            _require(scenario.flags, flags)
            book.scenarios[name] = _scenario(name, scenario, book, parser)
    for name, slip in source.slip.items():
        with _inside(f"{path} [slip.{name}]"):
            _require(slip.needs or (), {channel.id for channel in kb.channels})
            book.slips[name] = _slip(name, slip, book, parser)
    return book


@contextmanager
def _inside(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, _SEE_DOCS, file=place, field="scenarios") from None


def _require(names: Iterable[str | None], defined: Collection[str | None]) -> None:
    for name in names:
        if name is not None and name not in defined:
            raise undefined(name)


def _scenario(name: str, source: ScenarioSource, book: Book, parser: Parser) -> Scenario:
    fleets = {role.split("=")[0]: role.split("=")[-1] for role in source.roles}
    _require(fleets.values(), book.fleets)
    if source.mission:
        parser.mission(source.mission)
    if source.hours[0] > source.hours[1]:
        raise unreadable(f"hours = {list(source.hours)}")
    if len(fleets) < len(source.roles) or (source.duty and len(fleets) > 1):
        raise unreadable(f"roles = {list(source.roles)}")
    steps = parser.steps(source.steps)
    _check_names(steps, fleets)
    return Scenario(name, source, fleets, steps)


def _slip(name: str, source: SlipSource, book: Book, parser: Parser) -> Slip:
    _require([source.scenario], book.scenarios)
    scenario = book.scenarios[source.scenario]
    actions = [action for action in _ACTIONS if getattr(source, action)]
    if len(actions) != 1:
        raise InputError(tr("Give exactly one of {known}.", known=", ".join(_ACTIONS)))
    label, steps = getattr(source, actions[0]), parser.steps(source.steps)
    _require([label], {step.label for step in _every(scenario.steps)})
    _require([source.role, *(answer.role for answer in source.answers)], scenario.fleets)
    _check_names(scenario.steps + steps, scenario.fleets)
    return Slip(name, source, actions[0], label, parse_wait(source.by), steps)


def _check_names(steps: tuple[Step, ...], roles: Collection[str]) -> None:
    every = _every(steps)
    _require((step.action.role for step in every if isinstance(step.action, Switch)), roles)
    _require((step.after for step in every), {step.label for step in every})


def _every(steps: tuple[Step, ...]) -> list[Step]:
    found, seen = list(steps), set()
    for step in found:  # grows while it is read
        if isinstance(step.action, Do) and id(step.action.ways) not in seen:
            seen.add(id(step.action.ways))
            found.extend(inner for way in step.action.ways for inner in way)
    return found
