"""Work is due on its own day, and every place that tells of it says the same."""

from datetime import date, timedelta

import pytest

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.joints.due import due_joints, joint_standing, needs_attention, next_work
from lockfit.assistant.use_cases.site.settings import SiteSettings
from tests.joint_tools import listed, pulley
from tests.workshop import finished

SETTINGS, DAY = SiteSettings(), timedelta(days=1)


def is_due(workspace, day):
    """On the joint's own page, and in the list."""
    return needs_attention(pulley(workspace), SETTINGS, day), due_joints(workspace, day).total == 1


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


@pytest.mark.parametrize(
    ("retorque", "work"),
    [("", "service"), ("2027-03-02 09:00", "complete_fitting"), ("2027-03-03 09:00", "service")],
)
def test_the_earlier_of_a_check_and_a_retorque_comes_first(retorque, work):
    assert next_work(Joint("J", status="in_service", since="2026-03-02", retorque_due=retorque), SETTINGS) == work


@pytest.mark.parametrize(
    ("status", "installation", "expected"),
    [
        ("failed", "", True),
        ("stuck", "", True),
        ("rejected", "A job", True),
        ("rejected", "", False),
        ("removed", "", False),
        ("listed", "", False),
    ],
)
def test_out_of_service_a_joint_needs_attention_only_while_it_holds_a_part_in_trouble(status, installation, expected):
    joint = Joint("J", status=status, since="2020-01-01", installation=installation, retorque_due="2020-01-02 09:00")
    assert needs_attention(joint, SETTINGS, date(2026, 3, 2)) == expected
    assert not expected or next_work(joint, SETTINGS) == "remove"
