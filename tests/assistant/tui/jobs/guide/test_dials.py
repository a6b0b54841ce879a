"""The number in big digits is the one to dial. A ZJ2-100×145 takes 125 N·m, in passes of 41.7, 62.5 and 125."""

import pytest

from lockfit.assistant.use_cases.tools.register import parse_tool, retire_tool, save_tool
from lockfit.procedures.errors import LockfitError
from tests.tui_tools import running
from tests.workshop import run_to, start

TOOLS = {
    "TW-2": {"kind": "wrench", "scale": "lbf·ft", "low": "5", "high": "100", "graduation": "0.5"},
    "MX-5": {"kind": "multiplier", "ratio": "4.8", "low": "30", "high": "600"},
    "HW-1": {"kind": "hydraulic", "pressure_scale": "bar", "table": "70=35; 700=350", "graduation": "5"},
    "COARSE": {"kind": "wrench", "low": "20", "high": "400", "graduation": "20"},
    "COARSER": {"kind": "wrench", "low": "20", "high": "400", "graduation": "22"},
}


@pytest.fixture(autouse=True)
def register(workspace):
    for tool, typed in TOOLS.items():
        save_tool(workspace, parse_tool({"id": tool, "calibrated": "2026-01-15", **typed}))


@pytest.mark.parametrize(
    ("wrench", "second_unit", "digits", "unit"),
    [
        ("TW-2", "none", "92", "lbf·ft"),  # 125 / 1.3558 = 92.2
        ("TW-2", "kgf·m", "92", "lbf·ft"),
        ("COARSE", "lbf·ft", "120", "N·m"),
        ("unlisted", "lbf·ft", "92.2", "lbf·ft"),
        ("mx-5+tw-2", "none", "19", "lbf·ft"),  # 92.2 / 4.8 = 19.2
        ("HW-1", "lbf·ft", "250", "bar"),
    ],
)
async def test_the_big_digits_are_on_the_tools_scale(workspace, wrench, second_unit, digits, unit):
    workspace.preferences.second_torque_unit = second_unit
    run_to(start(workspace, wrenches=(wrench,)), "pass_full")
    async with running(workspace) as user:
        await user.press("enter")
        assert user.page.query_one("BigDigits").digits == digits and user.sees(f"is set to {digits} {unit}")
        await user.press("w")
        assert user.page.query_one("#torque").digits == digits and user.sees(f"{digits} {unit}")


@pytest.mark.parametrize(
    ("wrench", "key"),
    [
        ("MX-5", "tool.multiplier_alone"),
        ("TW-2 + MX-9", "tool.not_a_pair"),
        ("TW-9 + MX-9", "tool.not_a_pair"),
        ("HW-1+MX-5", "tool.not_a_pair"),
        ("COARSE + MX-5", "tool.out_of_range"),
        ("COARSER", "tool.too_coarse"),  # 132 for 125
    ],
)
def test_no_job_starts_with_tools_that_would_show_a_wrong_number(workspace, wrench, key):
    with pytest.raises(LockfitError) as refused:
        start(workspace, wrenches=(wrench,))
    assert refused.value.key == key


@pytest.mark.parametrize("retired", ["TW-2", "MX-5"])
def test_each_of_a_pair_is_held_to_its_own_calibration(workspace, retired):
    job = run_to(start(workspace, wrenches=("TW-2 + MX-5",)), "pass_full")
    retire_tool(workspace, retired)
    for act in (job.confirm_wrench_setting, lambda: start(workspace, wrenches=("TW-2 + MX-5",))):
        with pytest.raises(LockfitError) as refused:
            act()
        assert (refused.value.key, refused.value.text.params["id"]) == ("tool.is_retired", retired)


async def test_the_next_screw_shows_at_once_but_is_counted_only_when_recorded(workspace):
    run_to(start(workspace), "pass_third")
    async with running(workspace) as user:
        await user.press("enter", "w")
        user.page.expect("space", likely=True)
        await user.settle()
        assert user.page.query_one("#screw").digits == "14" and user.sees("0 of 14")
        await user.stream(" 12.5\r")
        assert user.page.query_one("#screw").digits == "7" and user.sees("0 of 14")
        await user.press("space")
        assert user.page.query_one("#screw").digits == "14" and user.sees("1 of 14")
