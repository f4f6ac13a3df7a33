from funkaudit.checker import Upload, check
from support.audits import log_of, report, run


def test_a_long_path_has_a_line_of_its_own():
    path = "/exports" * 11 + "/log.csv"
    log = Upload(path, log_of(run("2025-03-03 08:00", "Nordwache 1", "17", 90)))
    lines = report(check([log], region="harburg", lang="de"), "text").decode().splitlines()
    assert lines[1].split() == ["Datei", path]
    assert lines[2].endswith(" Zeilen, davon 7 verwendet, 0 doppelt und 0 zurückgestellt")
