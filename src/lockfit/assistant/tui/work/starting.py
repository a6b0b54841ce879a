"""Starting the job that a task calls for."""

from functools import partial

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.joints import joint_jobs
from lockfit.assistant.use_cases.joints.register import get_joint
from lockfit.assistant.use_cases.work.plan import get_task
from lockfit.assistant.use_cases.work.starting import form_under_order, procedures_for


async def start_task(page: Page, task_id: str) -> None:
    """A planned task, by its id."""
    task = get_task(page.workspace, task_id)
    await start_work(page, joint_id(task.machine, task.position), task.task, task.work_order)


async def start_work(page: Page, key: str, task: str, work_order: str) -> None:
    """Once the removal of a replacement has left the joint empty, the installation follows."""
    for number, procedure in enumerate(procedures_for(get_joint(page.workspace, key), task)):
        joint = get_joint(page.workspace, key)
        if number and joint.status != "removed":
            return
        await joint_jobs.start(page, joint, procedure, partial(form_under_order, work_order=work_order))
