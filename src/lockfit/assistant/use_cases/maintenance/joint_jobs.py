"""A joint's next job, filled in from its history; and a periodic check entered in one go."""

from collections.abc import Mapping, Sequence

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import JobForm, blank_form, request_from, typed_details
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.site.site_parts import site_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.step_wording import option_label, step_title
from lockfit.procedures.job.steps import Step
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.check import OUT_OF_REACH

_FLAGS = {"isolate": "--isolated", "match": "--matches", "confirm_values": "--values-confirmed"}


def installation_form(workspace: Workspace, joint: Joint) -> JobForm:
    """A like-for-like refit keeps the joint's design. The part's own values are today's; its serial is new."""
    condition = "joint = ? AND procedure = 'installation' AND mode != 'practice' AND designation = ?"
    fitted = f"{condition} AND outcome IN ('conforming', 'deviations')"
    earlier = workspace.jobs.where(fitted, (joint.id, joint.designation), order="worked_at DESC", limit=1)
    form = blank_form(workspace, "installation").offering(units="1", runout="no")
    form = _filled_in(workspace, form, joint, _state(workspace, earlier[0].id if earlier else ""))
    if form.part and (today := site_catalogue(workspace).get(form.part.designation)):
        form = form.for_part(form.part.with_values(today.values), form.units)
    return form.offering(serial="", environment=joint.environment)


def removal_form(workspace: Workspace, joint: Joint) -> JobForm:
    if joint.status == "removed":
        raise LockfitError("joint.nothing_to_remove", name=joint.place, date=joint.since)
    links = {"check": joint.last_check} if joint.status == "failed" else {}
    return _filled_in(
        workspace, JobForm("removal", links=links), joint, _state(workspace, joint.installation or joint.last_check)
    )


def check_form(workspace: Workspace, joint: Joint) -> JobForm:
    """With the values that the joint was installed with, or else those that its last check used."""
    if joint.status not in ("listed", "in_service", "failed"):
        raise LockfitError("joint.nothing_to_check", name=joint.place, status=Text(f"joint.status.{joint.status}"))
    source = _state(workspace, joint.installation or joint.last_check)
    wrench = blank_form(workspace, "check").typed.get("wrench") or (source and typed_details(source).get("wrench"))
    links = {"installation": joint.installation} if joint.installation else {}
    return _filled_in(workspace, JobForm("check", typed={"wrench": wrench or ""}, links=links), joint, source)


def check_request(workspace: Workspace, catalogue: Catalogue, joint: Joint, typed: Mapping[str, str]) -> JobRequest:
    form = check_form(workspace, joint)
    filled = form.offering(**typed)
    if not filled.typed["part"].strip():
        raise LockfitError("error.required", field=Text("document.part"))
    named = catalogue.get(filled.typed["part"])
    if form.part and named and named.designation == form.part.designation:
        filled = filled.offering(part=form.part.designation)  # however it was spelt, the values on record hold
    request = request_from(workspace, catalogue, filled)
    if joint.installation and request.part is not form.part:
        raise LockfitError("joint.other_part", name=joint.place, designation=joint.designation, units=form.units)
    if request.paper_date and request.paper_date.isoformat() < joint.installed_on:
        field = Text("guide.new.paper_date")
        raise LockfitError("joint.check_too_early", field=field, date=request.paper_date, installed=joint.installed_on)
    return request


def failed_items(workspace: Workspace, check_id: str) -> list[Text]:
    progress = workspace.jobs.branches(check_id)[0].progress.values()
    failed = [item for item in progress if item.rejected]
    return [option_label(item.step, item.choice) if item.verdict == "out" else step_title(item.step) for item in failed]


def record_check(
    workspace: Workspace, request: JobRequest, answers: Mapping[str, str], torques: Sequence[str], note: str = ""
) -> Job:
    """All or nothing. `answers` is by step, `torques` has one result for each assembly, and no step is assumed."""
    with workspace.logbook.transaction():
        job = start_job(workspace, request)
        if note.strip():
            job.note(note)
        units = sum(step.torque is not None for step in job.state.plan.steps)
        while progress := job.state.current:
            step = progress.step
            if progress.phase == "decide":
                job.reject("")
            elif step.text in ("check.reach", "check.torque_pass", "check.torque"):
                if len(torques) != units:
                    raise LockfitError("joint.torque_count", count=units)
                _enter_torque(job, step, torques[max(step.unit, 1) - 1])
            else:
                _enter(job, step, answers)
        if torques and not any(step.text in ("check.reach", "check.torque") for step in job.state.steps):
            raise LockfitError("joint.torque_not_checked")
        job.finish()
    return job


def _enter(job: Job, step: Step, answers: Mapping[str, str]) -> None:
    name = step.text.rpartition(".")[2]
    if not answers.get(name):
        raise LockfitError("joint.needs_answer", option=_FLAGS.get(name, f"--{name}"), step=step_title(step))
    job.choose(answers[name]) if step.options else job.acknowledge()


def _enter_torque(job: Job, step: Step, result: str) -> None:
    if step.text == "check.reach":
        job.choose("no" if result == OUT_OF_REACH else "yes")
    elif step.kind == "tighten":
        job.confirm_wrench_setting()
        job.confirm_whole_pass()
    elif result == OUT_OF_REACH:
        raise LockfitError("cli.bad_choice", name="--torque", choices=[option.key for option in step.options])
    else:
        job.choose(result)


def _filled_in(workspace: Workspace, form: JobForm, joint: Joint, source: JobState | None) -> JobForm:
    form = form.offering(
        machine=joint.machine,
        position=joint.position,
        serial=joint.serial,
        part=joint.designation,
        work_order="" if _order_is_closed(workspace, joint) else joint.work_order,
    )
    return form.for_part(source.plan.part, source.plan.settings.units) if source else form


def _order_is_closed(workspace: Workspace, joint: Joint) -> bool:
    """A work order ends with the job that leaves its joint in service."""
    last = workspace.jobs.get(joint.last_check or joint.installation)
    return joint.status == "in_service" and last is not None and last.work_order == joint.work_order


def _state(workspace: Workspace, job_id: str) -> JobState | None:
    return workspace.jobs.branches(job_id)[0] if job_id else None
