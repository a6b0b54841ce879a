"""A periodic check entered in one go, from its answers."""

from collections.abc import Mapping, Sequence

from lockfit.assistant.language import t
from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.maintenance.joint_jobs import form_for, service_request
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.step_wording import step_title
from lockfit.procedures.job.steps import Choose, Measure, Step, Tighten
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.check import OUT_OF_REACH, PROCEDURE, RETIGHTENED

_TORQUE_STEPS = ("check.reach", "check.torque_pass", "check.torque")


def check_request(workspace: Workspace, catalogue: Catalogue, joint: Joint, typed: Mapping[str, str]) -> JobRequest:
    return service_request(workspace, catalogue, joint, form_for(workspace, joint, PROCEDURE), typed)


def record_check(
    workspace: Workspace,
    request: JobRequest,
    answers: Mapping[str, str],
    torques: Sequence[str],
    note: str = "",
    names: Mapping[str, Text | str] = {},
) -> Job:
    """All or nothing, and no step is assumed.

    `answers` is by step, and `torques` has one result for each assembly. `names` is what a refusal calls each answer.
    """
    torque = names.get("torque", Text("check.torque.title"))
    with workspace.logbook.transaction():
        job = start_job(workspace, request)
        if note.strip():
            job.note(note)
        units = len(job.state.plan.torque_passes)
        while progress := job.state.current:
            step = progress.step
            if progress.phase == "decide":
                problems.fail(job)
            elif step.text in _TORQUE_STEPS:
                if len(torques) != units:
                    raise LockfitError("joint.torque_count", name=torque, count=units)
                _enter_torque(job, step, torques[max(step.unit, 1) - 1], torque)
            else:
                _enter(job, step, answers, names)
        if torques and not any(step.text in _TORQUE_STEPS for step in job.state.steps):
            raise LockfitError("joint.torque_not_checked", name=torque)
        if answers.get("distance") and not any(isinstance(step, Measure) for step in job.state.steps):
            raise LockfitError("joint.hub_did_not_move", name=names.get("distance", Text("field.hub_moved")))
        job.finish()
    return job


def _enter(job: Job, step: Step, answers: Mapping[str, str], names: Mapping[str, Text | str]) -> None:
    name = step.text.rpartition(".")[2]
    answer = answers.get(name)
    if isinstance(step, Measure) and answer:
        job.measure({step.fields[0].name: answer})
    elif isinstance(step, Measure):
        problems.report(job, "cannot", t("joint.no_distance"))
        problems.leave_out(job, t("joint.no_distance"))
    elif not answer:
        raise LockfitError("joint.needs_answer", option=names.get(name, name), step=step_title(step))
    else:
        job.choose(answer) if isinstance(step, Choose) else job.acknowledge()


def _enter_torque(job: Job, step: Step, result: str, name: Text | str) -> None:
    if step.text == "check.reach":
        job.choose("no" if result == OUT_OF_REACH else "yes")
    elif isinstance(step, Tighten):
        job.confirm_wrench_setting()
        job.confirm_whole_pass()
    elif result == OUT_OF_REACH:
        raise LockfitError("cli.bad_choice", name=name, choices=[option.key for option in job.options])
    else:
        for answer in ("turned", "held") if result == RETIGHTENED else (result,):
            job.choose(answer)
