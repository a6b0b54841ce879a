"""The review of an import: what it quotes, what it asks, what it selects and what it remembers."""

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from lockfit.assistant.use_cases.joints.register import all_joints
from lockfit.assistant.use_cases.tools.register import all_tools
from lockfit.procedures.errors import LockfitError
from tests.workbook_tools import workbook

HEAD = "id,kind,range,calibrated,expires"
REST = "wrench,10-50,2026-01-15,2027-01-14"


def ledger(headings, *cells):
    return f"{HEAD},{headings}\n" + "".join(f"W-{n},{REST},{cell}\n" for n, cell in enumerate(cells, 2))


def retired(workspace):
    return [tool.id for tool in all_tools(workspace) if tool.retired]


def test_each_unknown_word_is_asked_about_once_and_all_at_once(imported, workspace):
    content = ledger("Status", "Lent", "lent", "外借", "Scrapped")
    report = imported("tools", content)
    assert [doubt.selected for doubt in report.review.open_doubts] == ["Lent=retired", "外借=retired"]
    assert not report.applied and all_tools(workspace) == []
    assert imported("tools", content, words=("LENT=in use", "外借=skip")).counts["new"] == 3
    assert retired(workspace) == ["W-5"]


def test_a_second_column_of_statuses_displaces_nothing(imported, workspace):
    imported("tools", ledger("Status,Memo", "Active,", "Active,damaged", "Withdrawn,"), "Memo=status")
    assert retired(workspace) == ["W-3", "W-4"]


def test_every_remark_is_shown_and_each_alarming_one_is_asked_about(imported, workspace):
    content = ledger("Memo", "box damaged", "fell off the roof", "报废")
    report = imported("tools", content)
    assert [row["remarks"] for row in report.to_json()["rows"]][1] == ["Memo: fell off the roof"]
    assert [doubt.selected for doubt in report.review.open_doubts] == ["2=retired", "4=retired"]
    imported("tools", content, rows=("2=keep", "3=retired"), accepts=True)
    assert retired(workspace) == ["W-3", "W-4"]


def test_an_ignored_column_still_warns(imported):
    report = imported("tools", ledger("Memo", "box damaged", "", "lost"), "Memo=ignore")
    assert report.applied and [row for row, _ in report.warnings()] == [2, 4]


@pytest.mark.parametrize(
    ("lines", "quoted", "out_of_use"),
    [
        (["W-1", "Withdrawn from service", "W-2", "W-3"], "Withdrawn from service", ["W-2", "W-3"]),
        (["W-1", "Written off", "W-2", HEAD, "W-3"], "Written off", ["W-2", "W-3"]),
        (["待处理", "W-1"], "待处理", ["W-1"]),
        (["W-1", "W-12", "注：W-1摔过"], "注：W-1摔过", ["W-1"]),
    ],
)
def test_a_subheading_or_a_footnote_is_quoted_in_a_question(imported, workspace, lines, quoted, out_of_use):
    content = "\n".join([HEAD, *(f"{line},{REST}" if line.startswith("W-") else line for line in lines)])
    report = imported("tools", content)
    [doubt] = report.review.open_doubts
    assert quoted in doubt.question.render() and quoted in report.left_out()[0].render()
    imported("tools", content, accepts=True)
    assert retired(workspace) == out_of_use


def test_a_subheading_reaches_to_the_next_one(reviewed):
    review = reviewed("tools", f"Ledger\n{HEAD}\nWritten off\nW-1,{REST}\nBay two\nW-2,{REST}", rows=("6=keep",))
    assert [doubt.selected for doubt in review.doubts] == ["4=retired"]


@pytest.mark.parametrize(
    ("kind", "headings", "row"),
    [
        ("joints", "Machine,Position", "Fan,DE"),
        ("plan", "Machine,Work order,Task", "Fan,WO-1,remove"),
        ("plan", "Work order,Machine,Task", "WO-1,Fan,remove"),
    ],
)
def test_a_lone_cell_among_fuller_rows_is_left_out(imported, workspace, kind, headings, row):
    content = f"{headings}\nNorth hall\n{row}"
    [doubt] = imported(kind, content).review.open_doubts
    assert doubt.selected == "2=skip" and "North hall" in doubt.question.render()
    assert imported(kind, content, accepts=True).applied
    assert [joint.machine for joint in all_joints(workspace)] == ["Fan"]


def test_a_lone_machine_can_be_kept_and_a_list_of_them_raises_no_question(imported):
    assert imported("joints", "Machine,Position\nMill\nFan,DE", rows=("2=keep",)).counts["new"] == 2
    assert imported("joints", "Machine,Position\nKiln\nPump\nBelt,DE").counts["new"] == 3


def test_each_status_of_an_order_is_asked_about_once_and_remembered(imported, reviewed, workspace):
    rows = ("1,Fan,remove,Cancelled", "2,Mill,remove,REL", "3,Kiln,remove,cancelled", "4,Pump,remove,")
    content = "\n".join(("Work order,Machine,Task,Status", *rows))
    assert [doubt.selected for doubt in reviewed("plan", content).open_doubts] == ["Cancelled=skip", "REL=skip"]
    assert imported("plan", content, words=("REL=open",), accepts=True).applied
    assert sorted(joint.machine for joint in all_joints(workspace)) == ["Mill", "Pump"]
    assert [doubt.selected for doubt in reviewed("plan", content).open_doubts] == ["Cancelled=skip"]


@pytest.mark.parametrize(
    ("kind", "content", "choices"),
    [
        ("tools", "Nr,kind,calibrated\nW-1,wrench,2026-01-15", ["Nr=id", "Nr=ignore"]),
        ("joints", "Machine,Whereabouts\nMill,inlet\nMill,outlet", ["2=position", "2=ignore"]),
    ],
)
def test_the_only_spare_column_need_not_be_the_missing_one(reviewed, kind, content, choices):
    assert [list(doubt.choices) for doubt in reviewed(kind, content).open_doubts] == [choices]


def test_an_unreadable_designation_is_named(imported):
    [problem] = imported("parts", "Designation,d,D\nZJ2 big,100,145").problems
    assert "read from the designation “ZJ2 big”" in problem.cause.render()


def test_a_tiny_range_is_written_out(imported):
    report = imported("tools", "id,kind,low,high,calibrated\nG-1,gauge,0.00005,1,2026-01-15")
    assert any(text.endswith(" 0.00005") for text in report.to_json()["rows"][0]["details"])


@pytest.mark.parametrize(("title", "asked"), [("Scrapped wrenches", 1), ("报废工具清单", 1), ("Wrenches", 0)])
def test_a_title_is_quoted_and_may_be_asked_about(reviewed, title, asked):
    review = reviewed("tools", f"{title}\n{HEAD}\nW-1,{REST}")
    assert len(review.doubts) == asked and review.left_out()[0][2] == title


def test_a_comment_on_a_cell_is_a_remark_and_a_warning(imported):
    def edit(sheet):
        sheet["C2"].comment = Comment("Reads high", "")

    report = imported("tools", workbook(HEAD.split(","), ["W-1", *REST.split(",")], edit=edit))
    assert "Reads high" in report.remarks(2)[0].render() and "Reads high" in report.warnings()[0][1].render()


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Click torque wrench 1/2in", "wrench"),
        ("Gear multiplier (1:25)", "multiplier"),
        ("驱动式液压扭矩扳手", "hydraulic"),
        ("Torque wrench tester", None),
        ("Torque wrench, hydraulic", None),
        ("", None),
    ],
)
def test_a_kind_is_read_from_the_name_or_asked(reviewed, name, kind):
    review = reviewed("tools", f'id,Description,range,calibrated\nT,"{name}",10-50 N·m,2026-01-15')
    assert [row.values["kind"] for row in review.rows] == [kind] * bool(kind)
    assert [doubt.selected for doubt in review.doubts] == ["2=skip"] * (not kind)


def test_a_foreign_instrument_and_a_faulty_row_can_be_left_out(imported):
    content = f"{HEAD}\nW-1,{REST}\nV-1,voltmeter,0-600 V,2026-01-15,\nW-2,wrench,10-50,,"
    report = imported("tools", content, rows=("3-4=skip",))
    assert report.applied and [line["row"] for line in report.to_json()["left_out"]] == [3, 4]


@pytest.mark.parametrize(("said", "refusal"), [("9=skip", "no row “9”"), ("2=green", "Choose from: skip, keep")])
def test_a_mistaken_word_on_a_row_is_refused(reviewed, said, refusal):
    with pytest.raises(LockfitError, match=refusal):
        reviewed("tools", ledger("Memo", ""), rows=(said,))


def test_the_latest_calibration_counts_and_a_known_tool_is_retired_without_dates(imported, workspace):
    imported("tools", f"{HEAD}\nW-1,{REST}\nW-1,wrench,10-50,2025-01-15,2026-01-14")
    imported("tools", f"{HEAD},status\nW-1,,,,,lost")
    assert [(tool.expires, tool.retired) for tool in all_tools(workspace)] == [("2027-01-14", True)]


@pytest.mark.parametrize(
    ("typed", "expires"),
    [("半年", "2026-07-15"), ("2026-01-15-2026-10-14", "2026-10-14"), ("2062-01-14", "2062-01-14")],
)
def test_a_validity_may_be_a_period_or_a_span_and_a_long_one_is_warned_of(imported, workspace, typed, expires):
    report = imported("tools", f"{HEAD}\nW-1,wrench,10-50,2026-01-15,{typed}")
    assert all_tools(workspace)[0].expires == expires and bool(report.warnings()) == (expires > "2030")


def test_doubts_of_every_sort_are_found_at_once_and_none_is_guessed(imported):
    content = "In ft-lb\nid,kind,range,calibrated,status\nW-1,wrench,10-50,01/02/2026,Lent"
    report = imported("tools", content, accepts=True)
    assert [doubt.option for doubt in report.review.doubts] == ["column", "dates", "word"]
    assert len(report.review.open_doubts) == 2 and not report.applied


def test_choices_are_remembered_for_the_same_headings_under_the_same_units(imported, reviewed):
    content = "Nr,kind,range,calibrated,status\nW-1,wrench,10-100,2026-01-15,Lent"
    assert imported("tools", "In ft-lb\n" + content, "Nr=id", "range=range (ft-lb)", words=("Lent=in_use",)).applied
    again = reviewed("tools", "Shop list, in ft-lb\n" + content.replace("W-1", "W-2"))
    assert not again.open_doubts
    assert [again.rows[0].values[key] for key in ("id", "high", "status")] == ["W-2", "135.582", "in_use"]
    assert reviewed("tools", "In N·m\n" + content).open_doubts


def test_a_column_that_was_ignored_is_not_asked_about_again_but_its_remarks_are(imported, reviewed):
    content = "id,kind,range,calibrated,Lent on,Memo\nW-1,wrench,10-50,2026-01-15,2026-02-20,"
    assert imported("tools", content + "spare", "Lent on=ignore", "Memo=ignore").applied
    assert [doubt.selected for doubt in reviewed("tools", content + "lost").open_doubts] == ["2=retired"]


def test_a_damaged_memory_only_means_asking_again(reviewed, workspace):
    workspace.folder.table_choices.write_text('{"format": 1, "tables": [7]}')
    assert reviewed("tools", ledger("Status", "Lent")).open_doubts


def test_machines_and_joints_that_would_merge_are_asked_about(imported, reviewed, workspace):
    imported("joints", "Equipment no,Machine name,Position\nF-1,Fan,DE\nF-2,Fan,NDE", accepts=True)
    assert sorted(joint.machine for joint in all_joints(workspace)) == ["F-1", "F-2"]
    [doubt] = reviewed("joints", "Machine,Location,Place\nMill,Hall,inlet\nMill,Hall,outlet").open_doubts
    assert list(doubt.choices) == ["3=position", "2=position"]


def test_an_ordinary_export_raises_no_question(imported):
    report = imported("joints", "Machine,Installed,Description\nShredder,00.00.0000,Repair broken screws")
    assert report.applied and "Repair broken screws" in report.remarks(2)[0].render()


def test_a_web_archive_is_no_table(reviewed):
    with pytest.raises(LockfitError, match="save it as"):
        reviewed("joints", "MIME-Version: 1.0\nContent-Type: text/html\n\n<html></html>")


@pytest.mark.parametrize(
    ("rows", "is_retired"),
    [
        (["2026-01-15,In use", ",Scrapped"], True),
        (["2026-01-15,Scrapped", "2026-01-15,In use"], True),
        (["2026-01-15,", "2025-01-15,Withdrawn"], True),
        (["2025-01-15,Withdrawn", "2026-01-15,In use"], False),
    ],
)
def test_any_row_of_a_tool_retires_it_unless_a_later_one_says_in_use(imported, workspace, rows, is_retired):
    report = imported("tools", "id,kind,range,calibrated,status\n" + "\n".join(f"W,wrench,10-50,{r}" for r in rows))
    assert [(tool.calibrated, tool.retired) for tool in all_tools(workspace)] == [("2026-01-15", is_retired)]
    assert len(report.left_out()) == 1


@pytest.mark.parametrize(
    "lines",
    [
        f"W-1 (lost),{REST}",
        "W-1,Scrapped torque wrench,10-50,2026-01-15,",
        f"W-1†,{REST}\nW-2,{REST}\n† fell into the sump",
    ],
)
def test_a_word_in_the_id_or_kind_and_a_footnote_by_its_sign_are_asked_about(reviewed, lines):
    assert [doubt.selected for doubt in reviewed("tools", f"{HEAD}\n{lines}").open_doubts] == ["2=retired"]


@pytest.mark.parametrize("cells", ["Hydraulic low-profile torque wrench,", "wrench,Torque wrench tester"])
def test_what_is_filed_as_a_wrench_but_named_as_another_tool_is_asked_about(reviewed, cells):
    content = f"id,kind,Description,range,calibrated\nT,{cells},10-50 N·m,2026-01-15"
    assert [doubt.selected for doubt in reviewed("tools", content).open_doubts] == ["2=skip"]
    told = reviewed("tools", content, rows=("2=wrench",))
    assert not told.doubts and told.rows[0].values["kind"] == "wrench"


@pytest.mark.parametrize(("kind", "selected"), [("tools", "2=retired"), ("joints", "2=skip")])
def test_a_row_that_is_struck_through_is_asked_about(reviewed, kind, selected):
    def edit(sheet):
        sheet["A2"].font = Font(strike=True)

    rows = [HEAD.split(","), ["W-1", *REST.split(",")]] if kind == "tools" else [["Machine"], ["Fan"], ["Mill"]]
    assert [doubt.selected for doubt in reviewed(kind, workbook(*rows, edit=edit)).open_doubts] == [selected]


def test_what_cannot_be_registered_is_quoted_and_stops_nothing(imported):
    content = f"{HEAD},status\nW-1,{REST},lost\nV-1,voltmeter,0-600 V,2026-01-15,,\nW-2,wrench,10-50,,,Scrapped"
    report = imported("tools", content).to_json()
    assert report["applied"] and [line["row"] for line in report["left_out"]] == [3, 4]
    assert report["rows"][0]["details"][0] == "Status: Retired"
    assert imported("tools", f"{HEAD}\nW-3,wrench,0-600 V,2026-01-15,").problems


@pytest.mark.parametrize("cells", ["10-50,2026-01-15,报废,", "ten,2026-01-15,,Scrapped"])
def test_a_registered_tool_is_retired_by_a_row_that_is_otherwise_unreadable(imported, workspace, cells):
    imported("tools", f"{HEAD}\nW-1,{REST}")
    assert imported("tools", f"{HEAD},status\nW-1,wrench,{cells}").warnings()
    assert retired(workspace) == ["W-1"]
