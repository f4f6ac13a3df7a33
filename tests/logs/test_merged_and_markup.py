"""Merged cells in workbooks, and the HTML and XML that systems save as .xls."""

import io
import quopri
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from funkaudit.kb import LimitError
from support.logs import VERDICTS, WIDE, assert_standard, column, ods, read, refusal, story, verdicts

ROWS = [line.split(";") for line in WIDE.splitlines()]
ALARM, IN_TIME, LATE = (f"13.03.2025 08:0{clock}" for clock in ("0:05", "1:05", "1:06"))
# One incident with two units. None is a cell that the one above it covers.
SHARED = [
    ["Einsatznummer", "Funkrufname", "Typ", "Alarm", "S3"],
    ["017", "Adler 1", "RTW", ALARM, IN_TIME],
    [None, "Adler 2", None, None, LATE],
]


def merged_xlsx(*ranges):
    """Each range is a value with its first and last row and column."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.add_worksheet("Deckblatt").merge_range("A1:C9", "Bericht")
        sheet = book.add_worksheet("Log")
        for value, top, left, bottom, right in ranges:
            if (top, left) == (bottom, right):
                sheet.write(top, left, value)
            else:
                sheet.merge_range(top, left, bottom, right, value)
    return buffer.getvalue()


def shared_xlsx():
    cells = [(v, r, c) for r, row in enumerate(SHARED) for c, v in enumerate(row) if v]
    ranges = [(v, r + 2, c + 1, r + 2 + (r == 1 and SHARED[2][c] is None), c + 1) for v, r, c in cells]
    return merged_xlsx(("Einsätze im März", 0, 1, 0, 5), *ranges)


def shared_ods():
    with zipfile.ZipFile(io.BytesIO(ods(SHARED))) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    content = parts["content.xml"].replace("<table:table-cell/>", "<table:covered-table-cell/>")
    for value in ("017", "RTW", ALARM):
        content = content.replace(f"><text:p>{value}", f' table:number-rows-spanned="2"><text:p>{value}')
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name, text in (parts | {"content.xml": content}).items():
            copy.writestr(name, text)
    return buffer.getvalue()


def table(rows, cell="<td>{}</td>", end="</tr>"):
    return "<table>" + "".join(f"<tr>{''.join(map(cell.format, row))}{end}\n" for row in rows) + "</table>"


SHARED_HTML = f"""<TABLE><tr><th colspan=5>Einsätze<tr><th>{"<th>".join(SHARED[0])}
<tr><td rowspan=2>017<td>Adler&nbsp;1<td rowspan="2">RTW<td ROWSPAN=2>{ALARM}<td>{IN_TIME}
<tr><td>Adler 2<td>{LATE}</TABLE>"""


def xml(*rows):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    body = "".join(f"<Row{attribute}>{cells}</Row>" for attribute, cells in rows)
    return (
        f'<?xml version="1.0" encoding="windows-1252"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Worksheet ss:Name="März"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode("cp1252")


def xml_cell(value, attribute="", kind="String"):
    return f'<Cell{attribute}><Data ss:Type="{kind}">{value}</Data></Cell>'


DOWN = ' ss:MergeDown="1"'
SHARED_XML = xml(
    (' ss:Index="3"', "".join(map(xml_cell, SHARED[0]))),
    (
        "",
        xml_cell("017", DOWN)
        + xml_cell("Adler 1")
        + xml_cell("RTW", DOWN)
        + xml_cell("2025-03-13T08:00:05.000", DOWN, "DateTime")
        + xml_cell(IN_TIME),
    ),
    ("", xml_cell("Adler 2", ' ss:Index="2"') + xml_cell(LATE, ' ss:Index="5"')),
)


@pytest.mark.parametrize(
    ("kind", "content", "rows"),
    [
        ("xlsx", shared_xlsx(), {4, 5}),
        ("ods", shared_ods(), {2, 3}),
        ("xls", Path(__file__).with_name("data") / "merged.xls", {2, 3}),
        ("html", SHARED_HTML, {3, 4}),
        ("xml", SHARED_XML, {4, 5}),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 5 else "",
)
def test_a_merged_value_holds_for_all_its_cells(kind, content, rows):
    log = read(content)
    assert (log.sources[0].format, set(column(log, "row"))) == (kind, rows)
    assert set(column(log, "incident")) == {"017"}
    assert verdicts(content) == VERDICTS


def test_cells_merged_only_for_their_looks_add_no_rows_or_columns():
    ranges = [
        (v, 2 * r, 2 * c, 2 * r + 1, 2 * c + 1) for r, row in enumerate(ROWS) for c, v in enumerate(row)
    ]
    source = assert_standard(merged_xlsx(*ranges)).sources[0]
    assert (source.rows, source.duplicates) == (2, 0)


def test_a_page_number_makes_no_column_of_a_spacer():
    ranges = [(v, r, 2 * c, r, 2 * c + 1) for r, row in enumerate(ROWS) for c, v in enumerate(row)]
    assert_standard(merged_xlsx(*ranges, ("Seite 1", 5, 1, 5, 1)))


def test_a_time_merged_across_two_statuses_is_neither():
    cells = [(v, r, c, r, c) for r, row in enumerate(ROWS) for c, v in enumerate(row) if r < 2 or c < 4]
    book = merged_xlsx(*cells, (ROWS[2][5], 2, 4, 2, 5))
    assert ([row.row for row in read(book).set_aside], verdicts(book)) == ([3], {"Adler 1": "met"})


def test_a_heading_above_the_header_of_a_sheet_counts():
    page = "".join(f"<h2>Einsatz {row[0]}</h2>{table([ROWS[0][1:], row[1:]])}" for row in ROWS[1:])
    assert column(assert_standard(page), "incident") == ["017"] * 3 + ["018"] * 3


def test_an_html_table_that_stops_after_a_row_may_be_cut_off():
    cut = table(ROWS).removesuffix("</table>")
    assert [note.code for note in assert_standard(cut).warnings if note.partial] == ["table_not_closed"]
    assert not any(note.partial for note in assert_standard(f"{cut}</html>").warnings)


def test_html_in_a_cell_of_a_csv_file_is_text():
    assert_standard(WIDE.replace("\n", ";<table><tr><td>x</td></tr></table>\n"))


def test_a_header_merged_down_beside_a_group_of_headers():
    header = [(v, 0, c, 1, c) for c, v in enumerate(ROWS[0][:4])] + [("Zeiten", 0, 4, 0, 5)]
    rest = [(v, r + 1, c, r + 1, c) for r, row in enumerate(ROWS) for c, v in enumerate(row) if r or c > 3]
    assert_standard(merged_xlsx(*header, *rest))


PAGES = {
    "bare": table(ROWS),
    "no end tags": table(ROWS, "<td>{}", ""),
    "utf-16": f"<html><body>{table(ROWS)}".encode("utf-16"),
    "dressed": "<!-- x --><style>td {a:b}</style><script>a='<td>'</script><h1>Liste</h1>"
    + table(ROWS, '<td class="x">\n <font><b>{}</b></font></td>').replace("2025 ", "2025<br>"),
    "in a layout": table([["Logo", "Leitstelle"], ["Menü", table(ROWS)]]),
    "tables in cells": table(ROWS, "<td><table><tr><td>{}</td></tr></table></td>"),
    "a table for each row": table([["".join(table([row]) for row in ROWS)]]),
    "after a warning": f"\nNotice: no index, in export.php\n{table(ROWS)}",
    "hidden keys for sorting": table(ROWS, '<td><span style="display: none">7</span>{}</td>'),
    "spanned to the end": table(ROWS)
    .replace("<td>RTW", '<td rowspan="0">RTW', 1)
    .replace("<td>RTW</td>", ""),
    "header apart": table(ROWS[:1]) + table(ROWS[1:]),
    "a table on each page": table(ROWS[:2]) + "<p>Seite 1</p>" + table(ROWS[::2]),
    "single file": b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="b"\r\n\r\n--b\r\n'
    b"Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
    + quopri.encodestring(table(ROWS, '<td class="x">{}</td>').encode())
    + b"\r\n--b--\r\n",
}


@pytest.mark.parametrize("shape", PAGES)
def test_html(shape):
    assert_standard(PAGES[shape])


@pytest.mark.parametrize(
    ("declared", "used"), [("ibm850", "cp850"), ("utf-8", "cp1252"), ("latin1", "utf-8")]
)
def test_the_encoding_of_html(declared, used):
    page = f'<meta http-equiv="Content-Type" content="text/html; charset={declared}">{table(ROWS)}'
    assert story(read(page.replace("Adler", "Möwe").encode(used)))[0].endswith("Möwe 1 alarm")


def test_an_html_table_is_never_read_under_the_headers_of_another():
    page = table(ROWS[:2]) + table([[*row[:4], row[5], row[4]] for row in ROWS[::2]])
    assert "--sheet" in str(refusal(page))
    assert_standard(page, sheet="*")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<html><frameset><frame src="a/sheet001.htm"></frameset></html>', "folder beside it"),
        ("<!DOCTYPE html><p>Bitte anmelden", "no table"),
        (table(ROWS)[:-40], "ends in the middle"),
        (SHARED_XML[:-60], "damaged"),
        (SHARED_XML.replace(b"<Workbook", b'<!DOCTYPE a [<!ENTITY b "c">]><Workbook'), "damaged"),
        ("<einsaetze>\n<einsatz zeit='08:00'/></einsaetze>", "XML"),
    ],
    ids=range(6),
)
def test_markup_without_a_whole_table_is_refused_as_such(content, cause):
    assert cause in str(refusal(content))


@pytest.mark.parametrize(
    "content",
    [table([["a"]], "<td colspan=9999>{}"), xml((' ss:Index="999999999"', xml_cell("a")))],
    ids=["html", "xml"],
)
def test_spans_and_indices_stay_within_the_limits(content):
    assert isinstance(refusal(content), LimitError)
