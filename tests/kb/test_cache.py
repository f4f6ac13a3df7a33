import pytest

from funkaudit.kb import cache, compiler, loading, sources, statements
from support.ontologies import turtle_file


@pytest.fixture
def builds(monkeypatch, tmp_path):
    """Counts the builds, in a cache of the test's own. One real build of the core serves them all."""
    monkeypatch.setattr(sources, "ONTOLOGY", sources.ONTOLOGY / "core")
    known = statements()
    result = (loading.load(), known.asserted, known.inferred)
    calls = []
    monkeypatch.setattr(compiler, "compile_ontology", lambda *arguments: calls.append(arguments) or result)
    monkeypatch.setenv("FUNKAUDIT_CACHE", str(tmp_path / "cache"))
    return calls


def test_the_same_content_is_built_once_and_other_content_anew(builds, tmp_path):
    statements()
    statements()
    assert len(builds) == 1
    statements([turtle_file(tmp_path, "")])
    assert len(builds) == 2


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-9], lambda b: b.replace(b"RTW", b"KTW"), lambda b: b"\xff" * 99]
)
def test_a_damaged_cache_costs_only_a_build(builds, tmp_path, damage):
    whole = statements()
    for path in (tmp_path / "cache").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert (statements(), statements(), len(builds)) == (whole, whole, 2)


def test_an_unwritable_cache_costs_only_builds(builds, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert (statements() == statements(), len(builds)) == (True, 2)


def test_the_cache_does_not_grow_without_bound(builds, tmp_path):
    for number in range(cache.MOST_FILES + 5):
        cache.write(str(number), b"content")
    assert len(list((tmp_path / "cache").iterdir())) == cache.MOST_FILES
