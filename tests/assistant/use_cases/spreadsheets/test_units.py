"""Wherever a file states a unit, its numbers are converted or the user is asked. 1 lbf·ft is 1.355818 N·m."""

import pytest

from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.assistant.spreadsheet_files.units import units_in
from tests.workbook_tools import formatted, merged, ods, workbook, xls

PARTS = "Designation,Ma\nZJ2-100x145,100\n"
TOOL = ["id", "high", "calibrated"], ["A", 100, "2026-01-15"]
IN_FT_LB = '<number:number-style><number:number number:min-integer-digits="1"/><number:text> ft-lb</number:text></number:number-style>'  # noqa: E501


def numbers(table, *keys):
    assert table.problems == []
    return [float(table.rows[-1].values[key]) for key in keys]


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("Table 4 - torque values ft-lb", ["ft-lb"]),
        ("Torques in lb-ft, sizes in inches", ["lb-ft", "inches"]),
        ("All in foot-pounds", ["foot-pounds"]),
        ("Wrenches, FT/LBS", ["FT/LBS"]),
        ("扭矩均为公斤米", ["公斤米"]),
        ("扳手台账（kgf·m）", ["kgf·m"]),
        ("Sizes (in)", ["in"]),
        ("Torque in N m", ["N m"]),
        ("Kept in the bar by Dan", []),
    ],
)
def test_the_units_that_a_text_mentions(text, units):
    assert list(units_in(text)) == units


@pytest.mark.parametrize(
    "content",
    [
        workbook(["Designation", "Torque, ft-lb"], [None, "Ma", "Mt"], ["K", 100, 1000], edit=merged("A1:A2", "B1:C1")),
        workbook([None, "Torque (ft-lb)"], ["Designation", "Ma", "Mt"], ["K", 100, 1000], edit=merged("B1:C1")),
        "Designation,Torque ft-lb,Torque ft-lb\n,Ma,Mt\nK,100,1000",
        ",ft-lb,ft-lb\nDesignation,Ma,Mt\nK,100,1000",
        workbook(["Designation", "Ma", "Mt"], ["K", 100, 1000], edit=formatted(B2=r"0\ \f\t\-\l\b", C2="0 [$ft-lb]")),
    ],
    ids=["merged both ways", "merged across", "repeated", "units above", "formats"],
)
def test_a_unit_that_plainly_belongs_to_a_column_is_converted(read, content):
    assert numbers(read("parts", content), "Ma_Nm", "Mt_kNm") == [135.582, 1.35582]


def test_a_groups_unit_reaches_only_as_far_as_the_group(read):
    rows = ["Designation", "Screws, ft-lb", None, "Rating"], [None, "n", "Ma", "Mt"], ["K", 14, 100, 9.6]
    content = workbook(*rows, edit=merged("B1:C1"))
    with pytest.raises(Ambiguous, match="“Rating Mt” states no unit"):
        read("parts", content)
    table = read("parts", content, "Mt=Mt (kN·m)")
    assert numbers(table, "screws", "Ma_Nm", "Mt_kNm") == [14, 135.582, 9.6]


def test_a_range_under_a_group_and_a_format_that_shows_thousands(read):
    rows = ["工具编号", "量程/kgf·m", None, "校准日期"], [None, "下限", "上限"], ["A", 4, 20, "2026-01-15"]
    assert numbers(read("tools", workbook(*rows, edit=merged("B1:C1"))), "low", "high") == [39.2266, 196.133]
    content = workbook(["Designation", "Ft"], ["K", 192_000], edit=formatted(B2='0,"kN"'))
    assert numbers(read("parts", content), "Ft_kN") == [192]


@pytest.mark.parametrize(
    ("kind", "key", "content"),
    [
        ("parts", "Ma_Nm", "Maker's table 4 - torque values ft-lb\n" + PARTS),
        ("parts", "Ma_Nm", PARTS + "Note: torques are in foot-pounds"),
        ("parts", "Ma_Nm", "Designation,Torque (ft-lb),\n,Mt,Ma\nK,1000,100"),
        ("parts", "Ma_Nm", "Designation,Ma,Remark\n,,all ft-lb\nK,100,"),
        ("tools", "high", workbook(*TOOL, edit=lambda sheet: setattr(sheet, "title", "Wrenches ft-lb"))),
        ("tools", "high", xls(*TOOL, number_format='0" ft-lb"')),
        ("tools", "high", ods(*TOOL, styles=IN_FT_LB)),
    ],
    ids=["title", "footnote", "unmerged group", "row left out", "sheet", "xls format", "ods format"],
)
def test_a_unit_that_may_belong_to_a_column_is_asked_about(read, kind, key, content):
    with pytest.raises(Ambiguous, match="mentions the unit f") as asked:
        read(kind, content)
    assert [numbers(read(kind, content, said), key) for said in asked.value.choices] == [[135.582], [100]]


@pytest.mark.parametrize(
    "content",
    [
        "Designation,Mt (ft-lb),Ma\nK,1000,100",
        "Imperial sizes\n" + PARTS,
        "Designation,Ma,Unit\nK,100,ft-lb",
    ],
)
def test_other_signs_of_a_foreign_unit(read, content):
    with pytest.raises(Ambiguous) as asked:
        read("parts", content)
    assert [numbers(read("parts", content, said), "Ma_Nm") for said in asked.value.choices] == [[135.582], [100]]


def test_a_unit_at_one_end_of_a_range_is_not_enough(read):
    [problem] = read("tools", "id,min,max,calibrated\nA,30,150 ft-lb,2026-01-15").problems
    assert "Only one end" in problem.cause.render()


def test_an_unread_column_of_units_is_seen_in_any_row(read):
    content = (
        "id,high,calibrated,X\n" + "".join(f"A{n},200,2026-01-15,Nm\n" for n in range(40)) + "B,100,2026-01-15,ft-lb"
    )
    with pytest.raises(Ambiguous, match="row 42 has “ft-lb”") as asked:
        read("tools", content)
    assert [numbers(read("tools", content, said), "high") for said in asked.value.choices] == [[135.582], [100]]


@pytest.mark.parametrize(
    "content",
    [
        "Bought in ft-lb days\nid,high (N·m),calibrated\nA,100,2026-01-15",
        "id,high,calibrated,Name\nA,100 Nm,2026-01-15,1/2 inch drive",
        "id,high,calibrated,单位,使用单位\nA,100,2026-01-15,把,一车间",
    ],
)
def test_no_question_where_the_unit_is_not_in_doubt(read, content):
    assert numbers(read("tools", content), "high") == [100]


@pytest.mark.parametrize(("format", "said"), [('0" furlongs"', "furlongs"), ('"<"0', "“<100” is not a number")])
def test_what_a_format_adds_to_a_number_is_not_dropped(read, format, said):
    [problem] = read("tools", workbook(*TOOL, edit=formatted(B2=format))).problems
    assert said in problem.cause.render()
