import csv
import json
from datetime import date

import openpyxl
import pytest

from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.reading import read_table
from lockfit.assistant.spreadsheet_files.sheet import Options
from lockfit.assistant.spreadsheet_files.writing import Contents, write_table
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

COLUMNS = (
    Column("id", Text("tool.id"), "name"),
    Column("high", Text("tool.high"), "number", ("N·m",)),
    Column("calibrated", Text("tool.calibrated"), "date"),
)
FRAGILE = ["=1+1", "+86 10", "-A", "@SUM(A1)", "00123", "123456789012345678", "1-2", "12E3", "'7", '="7"']
TEXTS = [*FRAGILE, "王喆", 'a,"b";c', "42"]


def write(path, records=None):
    records = records or ({"id": text, "high": 62.125, "calibrated": date(2026, 2, 1)} for text in TEXTS)
    return write_table(path, Contents("tools", Text("table.kind.tools"), COLUMNS, records))


def test_text_stays_text_in_xlsx(tmp_path):
    assert write(tmp_path / "t.xlsx") == len(TEXTS)
    headings, *rows = openpyxl.load_workbook(tmp_path / "t.xlsx").active.rows
    assert [cell.value for cell in headings] == ["Tool id", "Range to (N·m)", "Calibrated on"]
    assert [(row[0].value, row[0].data_type) for row in rows] == [(text, "s") for text in TEXTS]
    assert (rows[0][1].value, rows[0][2].value.date()) == (62.125, date(2026, 2, 1))


def test_text_stays_text_in_csv_and_excel_is_told_the_encoding(tmp_path):
    write(tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))[1:]
    assert [row[0] for row in rows] == [*(f"'{text}" for text in FRAGILE), "王喆", 'a,"b";c', "42"]


def test_json_has_keys_and_a_format(tmp_path):
    write(tmp_path / "t.json")
    stored = json.loads((tmp_path / "t.json").read_bytes())
    assert (stored["format"], stored["register"]) == (1, "tools")
    assert stored["rows"][0] == {"id": "=1+1", "high": 62.125, "calibrated": "2026-02-01"}


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
def test_what_is_written_reads_back(tmp_path, ending):
    write(tmp_path / f"t.{ending}")
    table = read_table(tmp_path / f"t.{ending}", COLUMNS, Options())
    assert [tuple(row.values.values()) for row in table.rows] == [(text, "62.125", "2026-02-01") for text in TEXTS]


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
def test_a_failure_half_way_leaves_the_earlier_file(tmp_path, ending):
    def failing():
        yield from [{"id": "A"}] * 300
        raise LockfitError("job.entry_damaged")

    (path := tmp_path / f"t.{ending}").write_bytes(b"earlier")
    with pytest.raises(LockfitError, match="damaged"):
        write(path, failing())
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"earlier"
