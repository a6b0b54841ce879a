"""Changing what a job began with: its part, its wrenches, its details, or going over to paper. Each is a new entry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from lockfit.assistant.use_cases.inspection import traceability
from lockfit.assistant.use_cases.jobs import new_job
from lockfit.assistant.use_cases.jobs.job import Job, clean_joint
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, request_like
from lockfit.assistant.use_cases.site.tools import Tool, named_tools, with_tools
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.state import JobState
from lockfit.procedures.plans.variants import for_paper
from lockfit.procedures.typed_text import folded


def restart_after_mismatch(job: Job, request: JobRequest) -> None:
    """Freezes the steps afresh, for the right part or with the maker's values. The mismatch stays on record."""
    links = new_job.links_for(job.workspace, request)
    if request.part.designation != job.state.plan.part.designation:
        links.pop("installation", None)
    frozen = new_job.frozen(*new_job.plan_for(job.workspace, request))
    job.record("replan", **frozen, joint=clean_joint(request.joint, located="machine" in request.joint), links=links)


def change_wrenches(job: Job, ids: Sequence[str]) -> None:
    """For the passes still to come: the main wrench, then any for the low passes."""
    state, wrenches = job.state, named_tools(job.workspace, ids, "wrench")
    done = _done(state)
    to_come = replace(state.plan, steps=tuple(step for step in state.plan.steps if step.id not in done))
    revised = {step.id: step for step in with_tools(to_come, wrenches, job.day_of_work).steps}
    steps = tuple(revised.get(step.id, step) for step in state.plan.steps)
    tools = dict.fromkeys([*wrenches, *(Tool(**tool) for tool in state.tools)])
    job.record("tools", **new_job.frozen(replace(state.plan, steps=steps), list(tools)))


def continue_from_paper(job: Job, day: date, by: str) -> None:
    """For an open job whose sheet was taken to the machine: the rest of it is entered from that sheet."""
    state, paper = job.state, new_job.paper_details(job.workspace, day, by)
    if day < (last := state.last_worked.date()):
        raise LockfitError("job.paper_too_early", date=day, last=last)
    in_use = {step.wrench for step in state.plan.steps if step.id not in _done(state)}
    for tool in {tool["id"]: Tool(**tool) for tool in reversed(state.tools) if tool["id"] in in_use}.values():
        tool.require_usable_on(day)
    plan = for_paper(state.plan, job.workspace.clock.now().date() - day, _done(state))
    job.record("paper", **paper, plan=plan.to_json())


def correct_details(job: Job, joint: Mapping[str, str], reason: str) -> None:
    """Also after the end. What the old details linked the job to does not follow it to another unit or joint."""
    state = job.state
    changed = {name for name, text in joint.items() if folded(text) != folded(state.joint.get(name, ""))}
    request = replace(request_like(state), joint={**state.joint, **joint})
    links = dict(state.links)
    if "serial" in changed:
        # The steps that would have made someone answer for such a serial cannot be put into a job afterwards.
        if against := traceability.warnings(new_job.objections(job.workspace, request)):
            raise LockfitError("job.serial_objected", objection=against[0])
        links = new_job.links_for(job.workspace, request)
    if changed & {"machine", "position"}:
        links = {name: target for name, target in links.items() if name not in ("installation", "check")}
    job.amend(joint, reason, links)


def _done(state: JobState) -> list[str]:
    return [step_id for step_id, progress in state.progress.items() if progress.done]
