"""A joint's status in a few words, and as JSON, with what is owed on it."""

from typing import Any

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.joints.due import joint_standing
from lockfit.assistant.use_cases.joints.register import joint_json
from lockfit.assistant.use_cases.site.settings import SiteSettings
from lockfit.assistant.use_cases.work.owed import work_on
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text


def standing_with_work(workspace: Workspace, joint: Joint, settings: SiteSettings) -> Text:
    """The day of its next check says that all is well, so anything that is not takes its place."""
    if joint.status == "in_service":
        work = work_on(workspace, joint)
        if left := [task for task in work.owed if task.cause not in ("planned", "unplanned", "due")]:
            return Text("owed.not_fit" if left[0].is_dangerous else "owed.owing", cause=left[0].label("cause"))
        if not work.fit_to_run:
            return Text("owed.under_way")
    return joint_standing(joint, settings, workspace.clock.now().date())


def joint_json_with_work(workspace: Workspace, joint: Joint, settings: SiteSettings) -> dict[str, Any]:
    work = work_on(workspace, joint)
    return {**joint_json(joint, settings), "owed": work.causes, "fit_to_run": work.fit_to_run}
