"""No list, and no way of writing an id, makes an unfit tool usable."""

from datetime import date

import pytest

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.joint_index import Listing
from lockfit.assistant.use_cases.joints.register import all_joints, find_joint, save_joint
from lockfit.assistant.use_cases.tools.named_tools import named_tools
from lockfit.assistant.use_cases.tools.register import Tool, all_tools, get_tool, retire_tool, save_tool
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.text.typed import folded

HEADINGS = "id,kind,range,calibrated,expires,status\n"
LOOKALIKES = [
    "TW-2\u200b",
    "T\u00adW-2",
    "\u202dTW-2\u202c",
    "TW\u20112",
    "TW–2",
    "TW−2",
    "ＴＷ－２",
    "TW - 2",
    "\u0422W-2",
    "TW一2",
]
EXPIRED = Tool("TW-2", "wrench", 40, 200, "2025-01-15", "2026-01-14")


def require_expired(workspace, typed):
    [tool] = named_tools(workspace, [typed], "wrench")
    with pytest.raises(LockfitError, match="2026-01-14"):
        tool.require_usable_on(date(2026, 3, 2))


@pytest.mark.parametrize("written", LOOKALIKES, ids=ascii)
def test_an_id_that_looks_the_same_is_the_same_tool(imported, workspace, written):
    assert imported("tools", f"{HEADINGS}{written},wrench,40-200,2025-01-15,2026-01-14,").applied
    require_expired(workspace, "TW-2")
    require_expired(workspace, written)


def test_tools_stored_under_lookalike_keys_are_found_and_kept_together(workspace):
    for name in ("TW-2\u200b", "TW–2"):
        workspace.put("tool", folded(name), EXPIRED.to_stored() | {"id": name})
    require_expired(workspace, "tw-2")
    retire_tool(workspace, "TW-2")
    assert [item.value["retired"] for item in workspace.registers.items("tool")] == [True, True]
    save_tool(workspace, renewed := Tool("TW-2", "wrench", 40, 200, "2026-03-01", "2027-03-01"))
    assert [(tool.expires, tool.retired) for tool in all_tools(workspace)] == [(renewed.expires, False)]


def test_a_joint_stored_with_an_invisible_character_keeps_its_id(imported, workspace):
    save_joint(workspace, Listing("Fan–1\u200b", "/"))
    assert imported("joints", "Machine,Position,Order\nFan-1,/,WO-7").counts["changed"] == 1
    [joint] = all_joints(workspace)
    assert (joint.id, joint.work_order) == (joint_id("Fan–1\u200b", "/"), "WO-7")
    assert find_joint(workspace, "Fan-1", "/") == joint


@pytest.mark.parametrize(("calibrated", "retired"), [("2025-01-15", True), ("2024-01-15", True), ("2026-01-15", False)])
def test_only_a_newer_calibration_brings_a_retired_tool_back(imported, workspace, calibrated, retired):
    save_tool(workspace, EXPIRED)
    retire_tool(workspace, "TW-2")
    report = imported("tools", f"{HEADINGS}\u202dTW-2\u202c,,,{calibrated},,Active")
    assert get_tool(workspace, "TW-2").retired == retired
    assert any("stays retired" in text.render() for _, text in report.warnings()) == retired


@pytest.mark.parametrize(
    ("heading", "cell", "expires"),
    [
        ("Next Due", "2026-07-15", "2026-07-15"),
        ("检定周期", "半年", "2026-07-15"),
        ("Interval (months)", "3", "2026-04-15"),
        ("Interval", "90 days", "2026-04-15"),
    ],
)
def test_an_expiry_is_the_lists_own(imported, workspace, heading, cell, expires):
    imported("tools", f"id,kind,range,calibrated,{heading}\nA,wrench,40-200,2026-01-15,{cell}")
    assert get_tool(workspace, "A").expires == expires


def test_an_interval_needs_its_unit(imported):
    [problem] = imported("tools", "id,kind,range,calibrated,Interval\nA,wrench,40-200,2026-01-15,6").problems
    assert "with its unit" in problem.cause.render()


def test_a_ledger_with_counting_words_and_a_failed_calibration(imported, workspace):
    headings = "计量编号,类别,测量范围,单位,检定(校准)日期,有效期至,检定结果,设备状态\n"
    imported("tools", headings + "JL-1,数显卡尺,0-150mm,把,2026-01-15,2027-01-14,不合格,在用")
    assert all_tools(workspace) == [Tool("JL-1", "gauge", 0, 150, "2026-01-15", "2027-01-14", retired=True)]
