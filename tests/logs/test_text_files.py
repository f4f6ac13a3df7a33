import csv
import gzip
import io

import pytest

from funkaudit.checker.logs import ReadOptions, read_logs
from support.logs import EVENT_LOG, STORY, WIDE, assert_standard, column, knowledge, read, refusal, story

HEADER, *ROWS = EVENT_LOG.splitlines()


def quoted_throughout(text):
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


SAVED = {
    "plain": EVENT_LOG,
    "semicolons": EVENT_LOG.replace(",", ";"),
    "tabs": EVENT_LOG.replace(",", "\t"),
    "bars": EVENT_LOG.replace(",", "|"),
    "windows lines": EVENT_LOG.replace("\n", "\r\n"),
    "old mac lines": EVENT_LOG.replace("\n", "\r"),
    "doubled returns": EVENT_LOG.replace("\n", "\r\r\n"),
    "no last line end": EVENT_LOG.rstrip(),
    "dos end of file": EVENT_LOG + "\x1a",
    "padding": EVENT_LOG.replace(",", " , "),
    "no-break spaces": EVENT_LOG.replace("Adler ", "Adler\xa0"),
    "quotes": quoted_throughout(EVENT_LOG),
    "padded quotes": quoted_throughout(EVENT_LOG).replace('","', '", "'),
    "separator line": "sep=;\r\n" + EVENT_LOG.replace(",", ";"),
    "empty columns": EVENT_LOG.replace("\n", ",,\n"),
    "separator after each row": "\n".join([HEADER, *(row + "," for row in ROWS)]),
    "formula text": EVENT_LOG.replace("017", '="017"').replace("018", '"=""018"""'),
    "apostrophes": EVENT_LOG.replace(",01", ",'01"),
    "nulls": EVENT_LOG.replace(",,", ",NULL,"),
    "titles": 'Statusliste "März, erfunden\n\nZeitraum:,13.03.2025\n' + EVENT_LOG,
    "blank rows": EVENT_LOG.replace("\n", "\n\n,,,,,\n"),
    "footer": EVENT_LOG + "\nSumme,6\nErstellt am 01.04.2025\n",
    "page break": "\n".join([HEADER, *ROWS[:2], "Seite 1 von 2", "\f" + HEADER, *ROWS[2:]]),
    "shuffled": "\n".join([HEADER, *ROWS[1::2], *ROWS[::2]]),
    "twice": EVENT_LOG + EVENT_LOG,
    "capitals": EVENT_LOG.replace(HEADER, HEADER.upper()).replace("status", "STATUS"),
    "german": EVENT_LOG.replace(HEADER, "Zeitstempel,Funkrufname,Ereignis,Wert,Einsatz-Nr.,Fahrzeugtyp"),
    "french": EVENT_LOG.replace(
        HEADER, "Horodatage,Indicatif,Événement,Valeur,N° d'intervention,Type d'engin"
    ),
    "gzip": gzip.compress(EVENT_LOG.encode()),
    "wide": WIDE,
    "wide with page break": WIDE.replace("018;", f"Seite 2\n{WIDE.splitlines()[0]}\n018;") + "Summe;2\n",
    "wide with a header on two lines": WIDE.replace("S3", '"Status\n3"'),
}


@pytest.mark.parametrize("name", SAVED)
def test_the_way_of_saving_changes_nothing(name):
    log = assert_standard(SAVED[name])
    assert column(log, "incident") == ["017"] * 3 + ["018"] * 3
    assert set(column(log, "doubt")) == {None}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_are_detected(encoding):
    assert column(read(WIDE.replace("Adler", "Möwe").encode(encoding)), "unit")[0] == "Möwe 1"


def test_two_encodings_in_one_file():
    first, second = WIDE.replace("Adler", "Möwe").split("018")
    assert set(column(read(first.encode() + b"018" + second.encode("cp1252")), "unit")) == {
        "Möwe 1",
        "Möwe 2",
    }


def test_a_named_encoding_is_used_and_checked():
    content = WIDE.replace("Adler", "Möwe").encode("cp850")
    assert column(read(content, encoding="cp850"), "unit")[0] == "Möwe 1"
    assert "not valid utf-8" in str(refusal(content, encoding="utf-8"))
    assert "no encoding" in str(refusal(content, encoding="klingon"))


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    text = 'Titel\n\ntime,unit,event,text\n2025-03-13 08:00:05,A,alarm,"two\nlines"\n\n2025-03-13 08:00:09,A,S3,\n'
    assert column(read(text), "row") == [4, 6]
    assert column(read(text.replace("two\nlines", "one")), "row") == [4, 6]


def test_stray_quotes_swallow_no_rows():
    rows = [
        f"{row},{text}" for row, text in zip(ROWS, ['"open', "", 'close"', '5" hose', "", ""], strict=True)
    ]
    assert_standard("\n".join([HEADER + ",remark", *rows]))


def test_a_row_with_too_many_cells_is_set_aside():
    log = read(EVENT_LOG.replace("Adler 2,status,3", "Adler 2,status,3,x"))
    assert [(row.row, row.reason.en) for row in log.set_aside] == [(6, "it has more cells than the header")]


@pytest.mark.parametrize(
    "title", ["", 'Export, "März", 5" Leitung\n'], ids=["no title", "a stray quote above"]
)
@pytest.mark.parametrize("end", ["", "\n"], ids=["ends in a separator", "ends its line"])
def test_one_cell_too_many_is_found_among_quoted_separators(title, end):
    rows = [f'{ROWS[0]},"Brand, klein"', f"{ROWS[1]},noch,mehr", *(f"{row}," for row in ROWS[2:])]
    log = read("\n".join([f"{title}{HEADER},text", *rows]) + end)
    assert [row.row for row in log.set_aside] == [3 + bool(title)]
    assert story(log) == [STORY[0], *STORY[2:]]


def test_a_short_row_hides_no_wide_one_among_many_quoted_separators():
    rows = [f'{row},"Brand, klein"' for row in ROWS]
    rows[1], rows[4] = rows[1].replace(",017,", ",0,17,"), ROWS[4]
    assert [row.row for row in read("\n".join([f"{HEADER},text", *rows])).set_aside] == [3]


def test_a_header_that_begins_like_compressed_data_is_text():
    assert story(read("\n".join([f"x^2,{HEADER}", *(f"1,{row}" for row in ROWS)]))) == STORY


def test_a_wide_row_that_is_cut_off_is_set_aside():
    log = read(WIDE[: WIDE.index(";13.03.2025 09:01:06")])
    assert [row.row for row in log.set_aside] == [3]


def test_paths_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "März [1].CSV"
    path.write_text(WIDE)
    assert_standard(path)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(WIDE.encode()))))
    assert story(read_logs(["-"], knowledge(), ReadOptions(region="harburg"))) == STORY


def test_missing_files_and_folders_are_named(tmp_path):
    assert str(refusal(tmp_path / "x.csv")).startswith(f"{tmp_path / 'x.csv'}: There is no such file.")
    assert "folder" in str(refusal(tmp_path))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\n", "empty"),
        (HEADER, "no events"),
        (HEADER + "\n", "no events"),
        (WIDE.splitlines()[0] + "\n", "no events"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "HTML"),
        (bytes(range(256)) * 4, "neither text"),
        (gzip.compress(WIDE.encode())[:-12], "damaged"),
    ],
)
def test_what_is_no_log_is_refused(content, cause):
    assert cause in str(refusal(content))


@pytest.mark.parametrize("runs", [1, 300])
def test_nul_padding_is_no_part_of_a_name(runs):
    rows = [f"2025-03-13T08:00:05,Adler {n},alarm,{n}" for n in range(runs)]
    padded = "2025-03-13T08:00:35,Adler 0\0,alarm,0\0"
    log = read("\n".join(["time,unit,event,incident", padded, *rows]))
    assert log.events.select("unit", "incident").row(-1) == ("Adler 0", "0")


def test_options_are_an_object_with_an_attribute_for_each():
    options = ReadOptions(region="harburg")
    assert (options.region, options.sheet) == ("harburg", None)
