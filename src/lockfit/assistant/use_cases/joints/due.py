"""Which joints are due for a periodic check or a re-torque."""

from datetime import date
from typing import NamedTuple

from lockfit.assistant.logbook.joint_index import Joint, JointIndex
from lockfit.assistant.logbook.joint_index import add_months as add_months
from lockfit.assistant.use_cases.site.settings import SiteSettings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text


class Due(NamedTuple):
    joints: list[Joint]
    """Those in trouble, then the longest overdue."""
    total: int


def check_months(environment: str, settings: SiteSettings) -> int:
    return int(getattr(settings, f"check_months_{environment}"))


def next_check(joint: Joint, settings: SiteSettings) -> date | None:
    if joint.status != "in_service":
        return None
    return add_months(date.fromisoformat(joint.since), check_months(joint.environment, settings))


def next_retorque(joint: Joint) -> date | None:
    return date.fromisoformat(joint.retorque_due[:10]) if joint.retorque_due and joint.status == "in_service" else None


def joint_standing(joint: Joint, settings: SiteSettings, today: date) -> Text:
    """Its status in a few words."""
    due = next_check(joint, settings)
    if joint.status == "listed" and joint.open_job:  # it may be the removal of a part that was fitted without Lockfit
        return Text("joint.status.first_job")
    if _retorque_is_next(joint, settings):
        this_year = joint.retorque_due.startswith(str(today.year))
        return Text("joint.retorque_standing", time=joint.retorque_due[5:] if this_year else joint.retorque_due[:10])
    if due is None:
        return Text(f"joint.status.{joint.status}")
    return Text("joint.due" if due <= today else "joint.next", date=due)


def due_joints(workspace: Workspace, by: date, search: str = "", *, limit: int = -1) -> Due:
    return Due(*JointIndex(workspace.logbook).due(by, search, limit=limit))


def _next_day(joint: Joint, settings: SiteSettings) -> date | None:
    return min(filter(None, (next_retorque(joint), next_check(joint, settings))), default=None)


def _retorque_is_next(joint: Joint, settings: SiteSettings) -> bool:
    return (day := next_retorque(joint)) is not None and day == _next_day(joint, settings)
