"""A periodic check entered in one go, from its answers."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from lockfit.assistant.laptop.language import t
from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.maintenance.joint_jobs import form_for, service_request
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.findings import SCREW_ANSWERS
from lockfit.procedures.job.remedies import rings_asked_about
from lockfit.procedures.job.steps import Choose, Measure, Step, Tighten
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.check import OUT_OF_REACH, PROCEDURE, RETIGHTENED

_Chooser = Callable[[str], None]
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
    screws: Sequence[str] = (),
) -> Job:
    """All or nothing, and no step is assumed.

    `answers` is by step, and `names` is what a refusal calls each answer. `torques` has one result for each
    assembly, and so may `screws`, with the numbers of those at fault.
    """
    torque, which = names.get("torque", Text("check.torque.title")), names.get("named", problems.SCREWS)
    with workspace.logbook.transaction():
        job = start_job(workspace, request)
        if note.strip():
            job.note(note)
        units = len(job.state.plan.torque_passes)
        if screws and len(screws) != units:
            raise LockfitError("joint.torque_count", name=which, count=units)
        typed = zip(job.state.plan.torque_passes, screws, strict=False)
        choose = partial(
            _choose, job, {step.id: problems.screw_numbers(text, step, which) for step, text in typed if text.strip()}
        )
        while progress := job.state.current:
            step = progress.step
            if progress.phase == "decide":
                problems.fail(job)
            elif step.text in _TORQUE_STEPS:
                if len(torques) != units:
                    raise LockfitError("joint.torque_count", name=torque, count=units)
                _enter_torque(job, step, torques[max(step.unit, 1) - 1], torque, choose)
            else:
                _enter(job, step, answers, names, choose)
        if torques and not any(step.text in _TORQUE_STEPS for step in job.state.steps):
            raise LockfitError("joint.torque_not_checked", name=torque)
        if answers.get("distance") and not any(isinstance(step, Measure) for step in job.state.steps):
            raise LockfitError("joint.hub_did_not_move", name=names.get("distance", Text("field.hub_moved")))
        if any(map(str.strip, screws)) and not any(finding.named for finding in job.state.findings):
            raise LockfitError("joint.no_screw_at_fault", name=which)
        job.finish()
    return job


def _choose(job: Job, at_fault: Mapping[str, tuple[int, ...]], answer: str) -> None:
    step = job.progress.step
    rings = rings_asked_about(job.state.plan, step) if (step.text, answer) in SCREW_ANSWERS else []
    job.choose(answer, {ring.id: at_fault[ring.id] for ring in rings if ring.id in at_fault})


def _enter(job: Job, step: Step, answers: Mapping[str, str], names: Mapping[str, Text | str], choose: _Chooser) -> None:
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
        choose(answer) if isinstance(step, Choose) else job.acknowledge()


def _enter_torque(job: Job, step: Step, result: str, name: Text | str, choose: _Chooser) -> None:
    if step.text == "check.reach":
        job.choose("no" if result == OUT_OF_REACH else "yes")
    elif isinstance(step, Tighten):
        job.confirm_wrench_setting()
        job.confirm_whole_pass()
    elif result == OUT_OF_REACH:
        raise LockfitError("cli.bad_choice", name=name, choices=[option.key for option in job.options])
    elif result == RETIGHTENED and not job.progress.answers:
        choose("turned")
        problems.put_right(job, again=True)
    else:
        choose("held" if result == RETIGHTENED else result)
