"""Rows and cells as lists really have them, and the workbooks that openpyxl cannot read."""

import re
import time
import zipfile
from datetime import date

import pytest

from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.procedures.errors import LockfitError
from tests.workbook_tools import formatted, ods, with_part, workbook, xls

TOOL = ["id", "high", "calibrated", "expires"]


def cells(table):
    assert table.problems == []
    return [tuple(row.values.values()) for row in table.rows]


def problem(table):
    [only] = table.problems
    return only.cause.render()


@pytest.mark.parametrize(
    "footer",
    ["以下空白\n检验员：某甲", "—— 以下空白 ——", "Page 1 of 1", "共2件", "Storekeeper: A. N. Other", "仓管：某乙\n/"],
)
def test_a_footer_is_no_serial(reviewed, footer):
    table = reviewed("serials", f"产品编号\nA1\nA2\n{footer}")
    assert cells(table) == [("A1",), ("A2",)] and table.left_out()[0][2] == footer.splitlines()[0]


def test_an_unknown_footer_and_lost_zeros_are_warned_of(imported):
    warnings = imported("serials", "Serial\n007\n7\n8\nThat is all").warnings()
    assert [row for row, _ in warnings] == [3, 5] and "7 and 007 differ only" in warnings[0][1].render()


def test_second_headings_dittos_strokes_and_numbered_empty_rows(read):
    content = "No,Machine,Position,Part\n序号,设备,安装部位,型号\n"
    content += "1,风机,驱动端,/\n2,同上,自由端,N/A\n,设备,部位,\n3,Pump,〃,-\n4,,,"
    assert cells(read("joints", content)) == [("风机", "驱动端", ""), ("风机", "自由端", ""), ("Pump", "自由端", "")]
    assert "stands for the cell above" in problem(read("joints", "Machine\nditto"))


def test_a_chinese_date_format_is_a_date(read):
    def with_format(*rows):
        content = workbook(*rows, edit=formatted(B2="0.00"))
        return with_part(content, lambda xml: xml.replace(b'numFmtId="2"', b'numFmtId="58"'), "styles.xml")

    assert "made the date 2026-01-02" in problem(read("joints", with_format(["设备", "安装部位"], ["皮带机", 46024])))
    assert cells(read("joints", with_format(["设备", "安装日期"], ["皮带机", 46024]))) == [("皮带机", "2026-01-02")]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Machine,Position\nFan,1月2日", "made the date"),
        ("Machine,Position\nFan,2-Jan", "made the date"),
        (
            workbook(["Machine", "Installed"], ["Fan", 2019], edit=formatted(B2="yyyy-mm-dd")),
            "1905-07-11 cannot be meant",
        ),
    ],
    ids=["zh", "en", "year"],
)
def test_what_a_spreadsheet_made_a_date_of_is_refused(read, content, said):
    assert said in problem(read("joints", content))


def test_dates_that_a_spreadsheet_may_have_swapped_are_warned_of(read):
    def warnings(*days):
        rows = ([f"F{n}", day] for n, day in enumerate(days))
        return [
            text.render()
            for row in read("joints", workbook(["Machine", "Installed"], *rows)).rows
            for text in row.warnings
        ]

    [warning] = warnings("15/03/2025", date(2025, 11, 1), date(2025, 4, 4))
    assert "read as 2025-11-01, but may have been typed as 2025-01-11" in warning
    assert (
        warnings("15/03/2025", date(2025, 11, 1), date(2025, 4, 20)) == warnings("2025-03-15", date(2025, 11, 1)) == []
    )


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be changed")
@pytest.mark.parametrize(
    ("zone", "typed"),
    [("CST-8", "2026-01-14T16:00:00.000Z"), ("EST5", "2026-01-15T00:00:00Z"), ("EST5", "2026-01-16 02:00+00:00")],
)
def test_a_time_with_a_zone_gives_the_local_day(read, zone, typed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        table = read("joints", f"Machine,Installed\nFan,{typed}")
    time.tzset()
    assert cells(table) == [("Fan", "2026-01-15")]


@pytest.mark.parametrize(
    ("kind", "content", "option"),
    [
        ("tools", "id\thigh\tcalibrated\nA\t3.000\t15.01.2026", "decimal"),
        ("joints", "Machine\n분쇄기".encode("cp949"), "encoding"),
    ],
)
def test_thousands_between_tabs_and_korean_are_asked_about(read, kind, content, option):
    with pytest.raises(Ambiguous) as asked:
        read(kind, content)
    assert asked.value.option == option and {"3000", "분쇄기"} & set(asked.value.choices.values())


def test_a_screws_length_is_dropped_but_not_its_pitch(imported, workspace):
    parts = "Designation,Type,d,D,Screw size\nK 100,K,100,145,"
    assert "M12x1.5" in problem(imported("parts", parts + "M12x1.5"))
    assert imported("parts", parts + "M12×60").applied
    assert site_catalogue(workspace).find("K 100").value("screw").value == "M12"


def strict(*rows):
    namespaces = {
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main": b"http://purl.oclc.org/ooxml/spreadsheetml/main",
        b"http://schemas.openxmlformats.org/officeDocument/2006/rel": b"http://purl.oclc.org/ooxml/officeDocument/rel",
    }
    return with_part(
        workbook(*rows), lambda xml: re.sub(b"|".join(namespaces), lambda old: namespaces[old[0]], xml), ""
    )


def empty_fill(*rows):
    return with_part(workbook(*rows), lambda xml: re.sub(b"<fill>.*?</fill>", b"<fill/>", xml), "styles.xml")


def backslashes(*rows):
    return with_part(workbook(*rows), bytes, rename=lambda name: name.replace("/", "\\"))


@pytest.mark.parametrize("make", [xls, ods, strict, empty_fill, backslashes])
def test_other_workbooks_are_read_and_an_error_in_them_is_no_blank(read, make):
    table = read("tools", make(TOOL, ["扳手1", 62.5, date(2026, 1, 15)], [7, 200, date(2026, 1, 15), "#N/A"]))
    assert list(table.rows[0].values.values()) == ["扳手1", "62.5", "2026-01-15", ""]
    assert "expires: the cell shows the error" in problem(table)


def test_what_calamine_cannot_see_is_not_guessed(read):
    assert "may show something else" in problem(read("serials", xls(["Serial"], [123], number_format="00000")))
    assert cells(read("serials", xls(["Serial"], [123]))) == [("123",)]
    with pytest.raises(LockfitError, match="no saved result"):
        read("tools", empty_fill(TOOL, ["A", 1, date(2026, 1, 15), "=C2+180"]))
    with pytest.raises(LockfitError, match="far outside"):
        read("serials", with_part(empty_fill(["Serial"], [1]), lambda xml: xml.replace(b'"A2"', b'"XFD1048576"')))


def test_text_like_an_escape_goes_out_and_comes_back(cli, imported, read, tmp_path):
    imported("joints", "Machine\nP_x0041_x000D_")
    cli("table", "export", "joints", "-o", path := tmp_path / "joints.xlsx")
    with zipfile.ZipFile(path) as archive:
        assert any(b"P_x005F_x0041_x005F_x000D_" in archive.read(name) for name in archive.namelist())
    assert read("joints", path.read_bytes()).rows[0].values["machine"] == "P_x0041_x000D_"
