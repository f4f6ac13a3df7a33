"""The invented logs that the page offers: `REGION.csv` records everything, `REGION-*.csv` is an export."""

from pathlib import Path

from msgspec import Struct

from ...kb import KnowledgeBase

FOLDER = Path(__file__).parents[2] / "examples"


class Example(Struct):
    name: str
    region: str
    complete: bool


def example_files() -> dict[str, Path]:
    return {path.name: path for path in sorted(FOLDER.glob("*.csv"), key=lambda path: path.stem)}


def examples(kb: KnowledgeBase) -> list[Example]:
    return [
        Example(name, region, complete=path.stem == region)
        for name, path in example_files().items()
        for region in kb.regions
        if path.stem == region or path.stem.startswith(f"{region}-")
    ]
