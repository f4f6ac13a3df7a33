"""The tables of a scenario file."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from .script import BlockSource

Hour = Annotated[float, Meta(ge=0, le=24)]


class Fleet(Struct, frozen=True, forbid_unknown_fields=True):
    type: str
    name: Annotated[str, Meta(pattern=r"\{n\}")]
    count: Annotated[int, Meta(ge=1, le=100_000)] = 1
    radio: Literal["digital", "analog"] | None = None
    flags: tuple[str, ...] = ()


class ScenarioSource(Struct, frozen=True, forbid_unknown_fields=True):
    roles: Annotated[tuple[str, ...], Meta(min_length=1)]
    steps: str
    per_day: Annotated[float, Meta(ge=0, le=1000)] = 1
    hours: tuple[Hour, Hour] = (0, 24)
    mission: str | None = None
    flags: tuple[str, ...] = ()
    keywords: tuple[str, ...] = ()
    duty: Literal["on", "off"] | None = None
    holds: str | None = None


class Answer(Struct, frozen=True, forbid_unknown_fields=True):
    section: str
    responsible: Literal["crew", "centre", "commander"]
    rule: str = ""
    role: str | None = None


class SlipSource(Struct, frozen=True, forbid_unknown_fields=True):
    scenario: str
    answers: Annotated[tuple[Answer, ...], Meta(min_length=1)]
    drop: str | None = None
    delay: str | None = None
    insert: str | None = None
    replace: str | None = None
    by: str = "0s"
    steps: str = ""
    role: str | None = None
    needs: tuple[str, ...] | None = None
    wide: bool = False


class Source(Struct, forbid_unknown_fields=True):
    fleet: dict[str, Fleet] = {}
    block: dict[str, BlockSource] = {}
    scenario: dict[str, ScenarioSource] = {}
    slip: dict[str, SlipSource] = {}
