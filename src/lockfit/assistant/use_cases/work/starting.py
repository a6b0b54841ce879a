"""The job that a task calls for, filled in."""

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.jobs.job_form import JobForm
from lockfit.assistant.use_cases.joints.joint_jobs import form_for
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.plans import procedure_named, usual
from lockfit.procedures.plans.procedure import Procedure


def procedure_for(joint: Joint, task: str) -> Procedure:
    """The next one. To replace is to remove what is there, and then to install."""
    if task == "replace":
        task = "remove" if joint.holds_a_part or joint.status == "listed" else "install"
    if task == "retorque":
        return procedure_named(task)
    return usual("fit" if task == "install" else "remove" if task == "remove" else "service")


def form_for_task(workspace: Workspace, joint: Joint, task: str, work_order: str) -> JobForm:
    """Raises if the joint is in no state for it."""
    form = form_for(workspace, joint, procedure_for(joint, task))
    return form.offering(work_order=work_order) if work_order else form
