from datetime import date

import pytest

from lockfit.assistant.use_cases.tools.register import get_tool, parse_tool, retire_tool, save_tool, tool_uses
from lockfit.procedures.errors import LockfitError
from tests.joint_tools import checked
from tests.workshop import finished, run_to, start


def register(workspace, id="TW-1", low="40", high="200", calibrated="2025-06-01", kind="wrench", **more):
    save_tool(
        workspace, parse_tool({"id": id, "kind": kind, "low": low, "high": high, "calibrated": calibrated, **more})
    )


def used(workspace, tool, since=None):
    return [(day, job.machine) for day, job in tool_uses(workspace, tool, since and date.fromisoformat(since))]


def test_a_tool_is_good_on_its_last_day_and_refused_after(workspace):
    register(workspace, calibrated="2025-03-02")
    days = (date(2026, 1, 1), date(2026, 3, 2), date(2026, 3, 3))
    assert [get_tool(workspace, "tw-1").status_on(day) for day in days] == ["valid", "expiring", "expired"]
    finished(workspace)
    workspace.clock.pass_time(days=1)
    for begin in (start, checked):
        with pytest.raises(LockfitError, match="ran out on 2026-03-02"):
            begin(workspace)


def test_a_second_wrench_takes_the_passes_below_the_first_ones_range(workspace):
    register(workspace, low="60")
    with pytest.raises(LockfitError, match=r"41\.7 N·m is outside"):
        start(workspace)
    register(workspace, "TW-2", "10", "50")
    steps = start(workspace, wrenches=("TW-1", "TW-2")).state.plan.steps
    assert [step.wrench for step in steps if getattr(step, "torque", None)] == ["TW-2", "TW-1", "TW-1", "TW-1"]


def test_a_retired_tool_is_refused_until_it_is_calibrated_again(workspace):
    register(workspace)
    retire_tool(workspace, "tw-1")
    with pytest.raises(LockfitError, match="taken out of use"):
        start(workspace)
    register(workspace, calibrated="2026-03-01")
    assert start(workspace).state.tools[0].expires == "2027-03-01"


def test_use_goes_by_the_day_of_each_wrenchs_passes(workspace):
    job = run_to(start(workspace, wrenches=("TW-1", "TW-2"), gauges=("M-7",)), "pass_third")
    assert used(workspace, "TW-1") == []
    workspace.clock.pass_time(days=3)
    run_to(job, "pass_full")
    workspace.clock.pass_time(days=3, hours=16)  # past midnight here, though not in UTC
    run_to(job, "protect")
    workspace.clock.pass_time(days=3)
    run_to(job)
    assert used(workspace, "M-7") == [("2026-03-02", "Conveyor 3")]
    assert used(workspace, "TW-2") == [("2026-03-05", "Conveyor 3")]
    assert used(workspace, "ｔｗ-1", "2026-03-09") == [("2026-03-09", "Conveyor 3")]
    assert used(workspace, "TW-1", "2026-03-10") == []


def test_paper_counts_by_its_date_and_practice_not_at_all(workspace):
    finished(workspace, joint={"machine": "Paper"}, paper_date=date(2026, 1, 5), paper_by="Li")
    finished(workspace, joint={"machine": "Bench"}, mode="practice")
    run_to(start(workspace, joint={"machine": "Given up"}), "pass_half").abandon("wrench slips")
    assert used(workspace, "TW-1") == [("2026-03-02", "Given up"), ("2026-01-05", "Paper")]
    assert used(workspace, "TW-1", "2026-01-06") == [("2026-03-02", "Given up")]


def test_a_mistyped_id_is_not_answered_with_no_joints(workspace):
    finished(workspace)
    with pytest.raises(LockfitError, match="no job names it"):
        used(workspace, "TV-1")
