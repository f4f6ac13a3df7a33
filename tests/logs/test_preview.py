import pytest

from funkaudit import kb
from funkaudit.checker.logs import ColumnError, ReadOptions, Upload, read_logs
from funkaudit.checker.logs.preview import ROWS, Preview

KB = kb.load()
HEADER = "Funkrufname;Alarm;Status 3;Stichwort;Patient\n"
ROW = "RTW {0};13.03.2025 08:0{0}:07;13.03.2025 08:0{0}:41;Sturz;Frau Meier\n"
EXPORT = (HEADER + "".join(map(ROW.format, range(9)))).encode()


def uses(table):
    return [(column.header, column.use, *column.fields) for column in table.columns]


def test_it_shows_the_first_rows_and_what_each_column_was_read_as():
    preview, options = Preview(), ReadOptions(region="harburg", ignore_columns=["stichwort"])
    log = read_logs([Upload("a.csv", EXPORT), Upload("b.csv", EXPORT + b"\n")], KB, options, preview)
    (table,) = preview.tables(finished=True)
    assert table.files == ["a.csv", "b.csv"]
    assert uses(table) == [
        *(("Funkrufname", "read", "unit"), ("Alarm", "read", "alarm"), ("Status 3", "read", "status3")),
        *(("Stichwort", "unwanted"), ("Patient", "unused")),
    ]
    assert table.columns[0].values == tuple(f"RTW {n}" for n in range(ROWS))
    assert table.columns[-1].values[0] == "Frau Meier"
    assert "Meier" not in f"{log}{log.events.write_csv()}"


def test_the_file_at_which_the_reading_stopped_comes_first():
    preview = Preview()
    files = [Upload("a.csv", EXPORT), Upload("b.csv", EXPORT.replace(b"Funkrufname", b"Wer"))]
    with pytest.raises(ColumnError):
        read_logs(files, KB, ReadOptions(region="harburg", columns={"status3": "Status 3"}), preview)
    stopped, read = preview.tables(finished=False)
    assert (stopped.files, stopped.layout, read.layout) == (["b.csv"], None, "wide_table")
    assert {("Wer", "open"), ("Status 3", "open", "status3"), ("Stichwort", "open", "keyword")} < {
        *uses(stopped)
    }
