"""The job that a task calls for, filled in."""

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.jobs.job_form import JobForm
from lockfit.assistant.use_cases.joints.joint_jobs import form_for
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.plans import names_for, procedure_named, usual
from lockfit.procedures.plans.procedure import Procedure


def procedures_for(joint: Joint, task: str) -> list[Procedure]:
    """In order. To replace is to remove what is there, and then to install."""
    if task == "replace":
        return [usual("remove"), usual("fit")] if joint.holds_a_part or joint.status == "listed" else [usual("fit")]
    if task == "retorque":
        return [procedure_named(task)]
    return [usual("fit" if task == "install" else "remove" if task == "remove" else "service")]


def form_for_task(workspace: Workspace, joint: Joint, task: str, work_order: str) -> JobForm:
    """For its next job. Raises if the joint is in no state for it."""
    return form_under_order(workspace, joint, procedures_for(joint, task)[0], work_order)


def form_under_order(workspace: Workspace, joint: Joint, procedure: Procedure, work_order: str) -> JobForm:
    form = form_for(workspace, joint, procedure)
    form = form.offering(work_order=work_order) if work_order else form
    if "wrench" in procedure.asks and (wrench := _last_wrench(workspace)):
        form = form.offering(wrench=wrench)
    return form


def _last_wrench(workspace: Workspace) -> str:
    jobs = [job for name in names_for("fit", "service") if (job := workspace.jobs.last_real(name))]
    last = max(jobs, key=lambda job: job.updated_at, default=None)
    wrenches = workspace.jobs.branches(last.id)[0].wrenches if last else ()
    return wrenches[0].id if wrenches else ""
