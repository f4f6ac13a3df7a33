import gzip
import io
import json
import zipfile

import pytest

from funkaudit.checker.logs import limits
from funkaudit.kb import LimitError
from support.logs import WIDE, assert_standard, refusal, xlsx

HEADER, FIRST, SECOND = WIDE.splitlines()
MARCH, APRIL = f"{HEADER}\n{FIRST}\n", f"{HEADER}\n{SECOND}\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_members_of_any_container_are_files_of_their_own():
    book = xlsx({"Log": [line.split(";") for line in APRIL.splitlines()]})
    members = {"b/April.xlsx": book, "a/März.csv.gz": gzip.compress(MARCH.encode("utf-16"))}
    log = assert_standard(zipped(members | {"a/": "", "__MACOSX/._x": "\0\5", "Thumbs.db": "\0"}))
    assert [source.name for source in log.sources] == ["log1 [a/März.csv.gz]", "log1 [b/April.xlsx]"]
    assert not any(note.partial for note in log.warnings)


def test_each_member_that_is_not_read_is_named_with_its_cause():
    others = {
        "Anleitung.pdf": ("%PDF-1.7", "PDF"),
        "Juni.csv": ("Wer;Wann\nAdler 1;kurz nach 8 Uhr\n", "No columns"),
        "content.xml": ("<a><b/></a>", "XML"),
        "export.json": (json.dumps({"created": "2025-04-01T03:00:00"}), "No columns"),
        "alt.zip": (zipped({"x.csv": MARCH}), "archive itself"),
        "Mai.xlsx": (xlsx({"Log": [["a"]]})[:-99], "damaged"),
    }
    log = assert_standard(zipped({"log.csv": WIDE} | {name: data for name, (data, _) in others.items()}))
    said = [note.en for note in log.warnings if note.code == "member_not_read" and note.partial]
    assert all(any(name in text and why in text for text in said) for name, (_, why) in others.items())


def test_a_member_without_times_leaves_no_part_unjudged():
    others = {
        "Flotte.csv": "Funkrufname;Typ\nAdler 1;RTW\n",
        "Mai.csv": HEADER,
        "Info.txt": "Export\nfür Sie",
    }
    log = assert_standard(zipped({"log.csv": WIDE} | others))
    assert [note.partial for note in log.warnings if note.code == "member_not_read"] == [False] * 3


def with_password(archive):
    flags = archive.index(b"PK\1\2") + 8
    return archive[:flags] + b"\1" + archive[flags + 1 :]


@pytest.mark.parametrize(
    ("archive", "cause"),
    [
        (zipped({}), "empty"),
        (zipped({"a.pdf": "%PDF", "b.pdf": "%PDF"}), "PDF"),
        (zipped({"log.csv": WIDE})[:-30], "damaged"),
        (with_password(zipped({"log.csv": WIDE})), "password"),
        (zipped({"log.csv": WIDE}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"a.txt": "Hallo", "log.csv": WIDE.replace("Funkrufname", "Wer")}), "[log.csv]: No column"),
    ],
    ids=range(6),
)
def test_an_archive_without_a_readable_log_is_refused(archive, cause):
    assert cause in str(refusal(archive))


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzip"])
def test_all_members_share_the_limit_on_unpacking(monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    member = pack(WIDE.encode() + b"\n" * 20_000)
    assert_standard(zipped({"1": member, "2": member}))
    assert isinstance(refusal(zipped({"1": member, "2": member, "3": member})), LimitError)
