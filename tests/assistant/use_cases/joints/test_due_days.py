"""Work is due on its own day, and every place that tells of it says the same."""

from datetime import date, timedelta

import pytest

from lockfit.assistant.logbook.work_index import WorkIndex
from lockfit.assistant.use_cases.joints.due import due_joints, joint_standing
from lockfit.assistant.use_cases.site.settings import SiteSettings
from tests.joint_tools import listed, pulley
from tests.workshop import finished

SETTINGS, DAY = SiteSettings(), timedelta(days=1)


def is_due(workspace, day):
    """Among the joint's tasks, and in the list of joints."""
    return any(
        row.cause == "due" for row in WorkIndex(workspace.logbook).owed_on(pulley(workspace).id, day)
    ), due_joints(workspace, day).total == 1


@pytest.mark.parametrize(
    ("environment", "installed", "due"),
    [
        ("indoor", "2025-03-02", date(2026, 3, 2)),
        ("indoor", "2024-02-29", date(2025, 2, 28)),
        ("outdoor", "2025-08-31", date(2026, 2, 28)),
        ("outdoor", "2025-06-30", date(2025, 12, 30)),
        ("corrosive", "2025-10-01", date(2026, 1, 1)),
    ],
)
def test_a_check_is_due_from_its_day(workspace, environment, installed, due):
    listed(workspace, part="ZJ2-100x145", environment=environment, installed_on=installed)
    for day, expected in ((due - DAY, False), (due, True), (due + DAY, True)):
        standing = joint_standing(pulley(workspace), SETTINGS, day)
        assert (standing.key, standing.params) == ("joint.due" if expected else "joint.next", {"date": due})
        assert is_due(workspace, day) == (expected, expected)


def test_a_retorque_is_due_from_the_start_of_its_day(workspace):
    listed(workspace, retorque_hours="62")
    finished(workspace)  # just after nine on 2 March, so it falls late on the 4th
    assert [is_due(workspace, date(2026, 3, day)) for day in (3, 4, 5)] == [(False, False), (True, True), (True, True)]
