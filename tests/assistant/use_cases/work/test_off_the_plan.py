"""Planned work that was undone, or done in part, is told as it happened."""

from datetime import datetime

import pytest

from lockfit.assistant.use_cases.work.orders import tasks_of_orders
from lockfit.assistant.use_cases.work.report import work_status
from tests.workshop import finished, issue


@pytest.fixture
def work(workspace, key, cli, tmp_path):
    def plan_and_do(task, *procedures):
        plan = tmp_path / "plan.csv"
        plan.write_text(f"Work order,Machine,Position,Task\nWO-9,Mill,tail,{task}\n", encoding="utf-8")
        assert cli("table", "import", "plan", str(plan), "--apply").status == 0
        workspace.clock.time = datetime.now().astimezone()  # the command ran on the real clock
        joint = {"machine": "Mill", "position": "tail", "work_order": "WO-9"}
        for procedure in procedures:
            issue(finished(workspace, procedure=procedure, joint=joint), key)

    return plan_and_do


def test_an_installation_that_was_undone_is_neither_done_nor_unplanned(workspace, work):
    work("install", "installation", "removal")
    tasks = {(task.task, task.cause, task.is_open) for task in tasks_of_orders(workspace, ["WO-9"])}
    assert tasks == {("install", "planned", True), ("remove", "unplanned", False)}


@pytest.mark.parametrize(
    ("task", "procedures", "words"),
    [("install", ("installation", "removal"), "removed again"), ("replace", ("installation",), "no removal")],
)
def test_work_that_left_the_plan_is_an_exception_in_the_report(workspace, work, task, procedures, words):
    work(task, *procedures)
    assert words in repr(work_status(workspace, ["WO-9"])).replace("_", " ")
