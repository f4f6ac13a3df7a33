"""What a wheel would leave out."""

import tomllib
from fnmatch import fnmatch

from funkaudit.api.web.routes import GUIDE
from support.ontologies import ROOT

SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
SOURCES = [
    path.relative_to(ROOT)
    for folder in ("api", "checker", "cli", "examples", "kb", "locales", "ontology")
    for path in (ROOT / folder).rglob("*")
    if path.is_file() and "__pycache__" not in path.parts
] + [GUIDE.relative_to(ROOT)]


def package_of(folder):
    return ".".join(("funkaudit", *folder.parts))


def test_every_folder_of_code_is_a_listed_package():
    assert {package_of(path.parent) for path in SOURCES if path.suffix == ".py"} <= set(
        SETUPTOOLS["packages"]
    )


def test_every_other_file_is_package_data():
    def shipped(path):
        return any(
            fnmatch(path.relative_to(folder).as_posix(), pattern.replace("**/", ""))
            for folder in path.parents
            for pattern in SETUPTOOLS["package-data"].get(package_of(folder), ())
            if package_of(folder) in SETUPTOOLS["packages"]
        )

    assert [str(path) for path in SOURCES if path.suffix != ".py" and not shipped(path)] == []
