from datetime import date, datetime

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.reading import read_table
from lockfit.assistant.spreadsheet_files.sheet import Ambiguous, Options
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from tests.workbook_tools import with_part, workbook

COLUMNS = (
    Column("id", Text("tool.id"), "name", required=True, also="tool_id"),
    Column("high", Text("tool.high"), "number", ("N·m",), also="high"),
    Column("calibrated", Text("tool.calibrated"), "date", also="calibrated"),
)
CLEAN = "Tool id,Range to,Calibrated on\n00123,62.5,2026-02-01\n力矩扳手甲,1250,2026-03-15\n"
CHINESE = CLEAN.replace("Tool id,Range to,Calibrated on", "工具编号,量程上限（N·m）,校准日期")
ROWS = [("00123", "62.5", "2026-02-01"), ("力矩扳手甲", "1250", "2026-03-15")]
HEADINGS = ["Tool id", "Range to", "Calibrated on"]


@pytest.fixture
def read(tmp_path):
    def call(content, **options):
        path = tmp_path / "list.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, COLUMNS, Options(**options))

    return call


def values(table):
    assert table.problems == []
    return [tuple(row.values.values()) for row in table.rows]


def problem(table):
    [only] = table.problems
    return only.text.render()


@pytest.mark.parametrize("text", [CLEAN, CHINESE], ids=["en", "zh"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "gb18030", "utf-16", "utf-16-le", "utf-16-be"])
def test_encodings(read, text, encoding):
    assert values(read(text.encode(encoding))) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace("62.5", "62,5"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        CLEAN.replace("62.5", '"62,5"').replace("1250", '"1.250"'),
        CLEAN.replace("1250", '"1,250"'),
        CLEAN.replace("1250", "1.25E+03").replace("62.5", "６２．５ Nm"),
        'Tool list; March, "draft",,\n\n,,\n' + CLEAN.replace("\n", "\n\n") + "Total,2,\n制表：王,,\n",
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        CLEAN.replace("Tool id,Range to", " TOOL_ID * ,量程上限 Range to / Nm").replace(",2026", " , 2026"),
        CLEAN.replace("00123", '="00123"'),
        CHINESE.replace("日期\n", "日期\n-,N·m,yyyy-mm-dd\n"),
        CLEAN.replace("2026-02-01", "01/02/2026").replace("2026-03-15", "15/03/2026"),
        CLEAN.replace("2026-02-01", "2/1/2026 0:00").replace("2026-03-15", "3/15/2026 0:00"),
        CLEAN.replace("2026-02-01", "2026年2月1日").replace("2026-03-15", "15-Mar-26"),
        CLEAN.replace("2026-02-01", '"February 1, 2026"').replace("2026-03-15", "46096"),
        CLEAN.replace("on\n", "on (DD/MM/YYYY)\n").replace("2026-02-01", "01/02/2026"),
        CLEAN.replace("\n力", "\nTool id,Range to,Calibrated on\n力"),
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_rows(read, text):
    assert values(read(text)) == ROWS


@pytest.mark.parametrize(
    ("content", "option", "choices"),
    [
        ("id,calibrated\nA,01/02/2024", "dates", {"dmy": "2024-02-01", "mdy": "2024-01-02"}),
        ("id,calibrated\nA,15/03/26", "dates", {"dmy": "2026-03-15", "ymd": "2015-03-26"}),
        ('id,high\nA,"1,250"\nB,300', "decimal", {"point": "1250", "comma": "1.25"}),
        ("id;high\nA;1.250", "decimal", {"point": "1.25", "comma": "1250"}),
        ("id\nGröße".encode("cp1252"), "encoding", {"cp1252": "Größe"}),
        ("id\n系统".encode("gbk"), "encoding", {"gb18030": "系统", "utf-8": "ϵͳ"}),
    ],
)
def test_what_reads_two_ways_is_asked_about(read, content, option, choices):
    with pytest.raises(Ambiguous, match="Row 2") as asked:
        read(content)
    assert asked.value.option == option and choices.items() <= asked.value.choices.items()
    for choice, reading in choices.items():
        assert float_or_text(values(read(content, **{option: choice}))[0][-1]) == float_or_text(reading)


def float_or_text(text):
    return float(text) if text.replace(".", "").isdigit() else text


def test_short_chinese_with_a_known_word_is_not_taken_for_korean(read):
    assert values(read("id\n报废".encode("gbk"))) == [("报废",)]


def test_a_column_that_mixes_date_orders_settles_nothing(read):
    with pytest.raises(Ambiguous, match="Row 4"):
        read("id,calibrated\nA,13/01/2024\nB,01/13/2024\nC,01/02/2024")


@pytest.mark.parametrize(
    ("text", "newton_metres"),
    [
        ("id,Range to (lbf·ft)\nA,100", 135.582),
        ("id,Range to [ft-lb]\nA,100", 135.582),
        ("id,量程上限/kgf.m\nA,10", 98.0665),
        ("id,high\n,kN·m\nA,1.25", 1250),
        ("id,high\nA,1200 lbf·in", 135.582),
    ],
)
def test_a_foreign_unit_is_converted_and_said_to_be(read, text, newton_metres):
    table = read(text)
    assert float(values(table)[0][1]) == newton_metres
    assert "converted" in table.notes[-1].render()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,Range to (furlongs)\nA,1", "Row 1: .*furlongs"),
        ("id,Range to (mm)\nA,1", "Row 1: .*“mm”"),
        ("扳手清单,单位：kgf·m\nid,high\nA,1", "Row 1 mentions the unit kgf·m"),
        ("id,high,Measured in\nA,1,lbf·ft", "may hold a unit: row 2 has “lbf·ft”"),
        ("id,high,max\nA,1,2", "“high” and “max” both mean"),
        ("high,calibrated\n1,2026-01-01", "lack Tool id"),
        ("Dear colleague,\nhere is the list.", "no row of headings"),
        ('id,high\n"A,1\nB,2\n', "Row 2: a quotation mark"),
        ('id,high\nA,1\n"B,2\n"C",3\n', "Row 3: a quotation mark"),
        ("id,high\n", "nothing under them"),
        ("", "is empty"),
        (CHINESE.encode() + b"Gr\xf6sse,1,", "Row 4 is not in the encoding utf-8"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "damaged"),
        (b"%PDF-1.7\n", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        ("<html><table><tr><td>id", "not a table"),
        ('{"format": 2, "columns": [], "rows": []}', "newer Lockfit"),
        (workbook(HEADINGS)[:900], "damaged"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "bytes",
)
def test_a_file_is_refused_with_its_cause(read, content, said):
    with pytest.raises(LockfitError, match=said):
        read(content)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("1.23E+11,1,", "digits may be lost"),
        ("B,62,5,2026-01-01", "more cells than headings"),
        ("B,about 5,", "“about 5” is not a number"),
        ("B,10²,", "“²”"),
        ("B,5 mm,", "no unit that can be converted"),
        ("B,#REF!,", "#REF!"),
        ("B,5,2026-02-30", "2026-02-30"),
        (",5,", "Tool id is blank"),
    ],
)
def test_a_bad_cell_is_named_by_its_row(read, row, said):
    text = problem(read(f"Title\n\n{','.join(HEADINGS)}\nA,1,\n{row}\n"))
    assert text.startswith("Row 5: ") and said in text


def test_a_workbook_is_read_as_it_is_shown(read):
    def edit(sheet):
        sheet.merge_cells("A1:C1")
        sheet.merge_cells("C3:C4")
        sheet["A3"].number_format, sheet["A4"].number_format = "00000", '"SN-"0000'

    rows = (
        [123, 0.1 + 0.2, datetime.fromisoformat("2026-02-01T08:00")],
        [7, "62,5"],
        [123456789012, 5, date(2026, 3, 15)],
    )
    assert values(read(workbook(["Tool list"], HEADINGS, *rows, edit=edit))) == [
        ("00123", "0.3", "2026-02-01"),
        ("SN-0007", "62.5", "2026-02-01"),
        ("123456789012", "5", "2026-03-15"),
    ]


@pytest.mark.parametrize(
    ("row", "said"),
    [(["A", "=2*3"], "no saved result"), ([1.2345678901234568e17], "digits may be lost"), ([date(2026, 1, 2)], "date")],
)
def test_what_a_workbook_has_lost_is_refused(read, row, said):
    assert said in problem(read(workbook(HEADINGS, row)))


def test_a_formula_gives_its_saved_result(read):
    saved = with_part(workbook(HEADINGS, ["A", "=2*3"]), lambda xml: xml.replace(b"</f><v></v>", b"</f><v>6</v>"))
    assert values(read(saved)) == [("A", "6", "")]


def test_of_several_sheets_the_one_with_the_table_is_read_or_asked_for(read):
    def add(*names):
        def edit(sheet):
            for name in names:
                other = sheet.parent.create_sheet(name)
                other.append(["id"])
                other.append([f"in {name}"])

        return workbook(["Read me"], edit=edit)

    assert values(read(add("2025"))) == [("in 2025",)]
    with pytest.raises(Ambiguous) as asked:
        read(add("2025", "2026"))
    assert list(asked.value.choices) == ["2025", "2026"]
    assert values(read(add("2025", "2026"), sheet="2026")) == [("in 2026",)]


def test_the_limits_of_size(read):
    small = workbook(["id"], ["A"])
    many = b"<row><c><v>1</v></c></row>" * 60_000 + b"</sheetData>"
    for content, said in [
        (b"id\n" + b"A" * 10_000_000, "10 MB"),
        ("id\n" + "A\n" * 50_001, "50000 rows"),
        (with_part(small, lambda xml: xml.replace(b"</sheetData>", many)), "50000 rows"),
        (with_part(small, lambda xml: xml + b" " * 60_000_000), "unpacks to more than the limit of 60 MB"),
    ]:
        with pytest.raises(LockfitError, match=said):
            read(content)


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.binary(max_size=40) | st.text("0123456789,;./-+eE \"'\n\r年月 Nmar²", max_size=30).map(str.encode))
def test_anything_under_the_headings_is_read_or_refused_cleanly(read, body):
    for start in (b"", b"id,high,calibrated\nA,", b"id;calibrated\nA;"):
        try:
            table = read(start + body)
        except LockfitError as error:
            assert error.text.render("zh")
        else:
            assert table.rows or table.problems
