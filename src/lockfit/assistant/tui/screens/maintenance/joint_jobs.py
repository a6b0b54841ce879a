"""Starting a joint's installation, check or removal, and what follows a failed check."""

from dataclasses import replace

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.parts import load_catalogue
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.job.screen import JobScreen
from lockfit.assistant.tui.screens.jobs.job_values import completed, part_question
from lockfit.assistant.tui.screens.jobs.new_job import new_job
from lockfit.assistant.tui.screens.records.record import open_job
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.assistant.use_cases.maintenance.joint_jobs import (
    check_form,
    check_request,
    failed_items,
    installation_form,
    removal_form,
)
from lockfit.assistant.use_cases.maintenance.joints import get_joint
from lockfit.procedures.job.job_wording import job_heading
from lockfit.procedures.messages import Text
from lockfit.procedures.units import TORQUE, quantity


async def attend_to(page: Page, joint_id: str) -> None:
    """What Enter does on a joint that home lists."""
    joint = get_joint(page.workspace, joint_id)
    await {"failed": _after_failure, "stuck": start_removal}.get(joint.status, start_check)(page, joint)


async def resume(page: Page, job_id: str) -> None:
    await open_job(page, job_id)
    await _offer_removal(page, job_id)


async def start_installation(page: Page, joint: Joint) -> None:
    if not await _is_free(page, joint):
        return
    if joint.status in ("in_service", "failed", "stuck"):
        labels = [Text("joint.remove_first"), Text("joint.install_anyway")]
        picked = await choose(page, joint.place, labels, Text("joint.occupied", designation=joint.designation or "?"))
        if picked == 0:
            await new_job(page, removal_form(page.workspace, joint))
        if picked != 1:
            return
    await new_job(page, installation_form(page.workspace, joint))


async def start_removal(page: Page, joint: Joint) -> None:
    if await _is_free(page, joint):
        await new_job(page, removal_form(page.workspace, joint))


async def start_check(page: Page, joint: Joint) -> None:
    if await _is_free(page, joint) and (job := await page.open(_check_form(page, joint))):
        await page.open(JobScreen(job))
        await _offer_removal(page, job.id)


async def _offer_removal(page: Page, job_id: str) -> None:
    """If this job is the check that its joint now stands failed by."""
    job = page.workspace.jobs.get(job_id)
    if job and job.procedure == "check" and job.mode != "practice":
        joint = get_joint(page.workspace, job.joint)
        if joint.status == "failed" and joint.last_check == job_id:
            await _after_failure(page, joint)


async def _after_failure(page: Page, joint: Joint) -> None:
    found = failed_items(page.workspace, joint.last_check)
    intro = [Text("joint.failed_intro", place=joint.place, date=joint.since, found=found), Text("joint.failed_stays")]
    labels = [Text("joint.start_removal"), Text("joint.check_again"), Text("joint.not_now")]
    picked = await choose(page, Text("joint.status.failed"), labels, *intro)
    if picked in (0, 1):
        await (start_check if picked else start_removal)(page, joint)


async def _is_free(page: Page, joint: Joint) -> bool:
    """Offers the joint's open job first, so that the same work is not begun twice."""
    if not joint.open_job:
        return True
    labels = [Text("joint.resume"), Text("joint.start_another")]
    picked = await choose(page, Text("joint.busy"), labels, job_heading(Job(page.workspace, joint.open_job).state))
    if picked == 0:
        await resume(page, joint.open_job)
    return picked == 1


def _check_form(page: Page, joint: Joint) -> Form:
    start, catalogue = check_form(page.workspace, joint), load_catalogue(page.workspace.folder)

    async def submit(answers: Answers) -> Job | bool:
        request = await completed(form, check_request(page.workspace, catalogue, joint, answers))
        return start_job(page.workspace, request) if request else False

    questions = [
        Question("work_order", Text("job.joint.work_order")),
        Question("wrench", Text("tool.kinds.wrench"), required=True, hint=Text("guide.new.wrench_hint")),
        Question("paper_date", Text("guide.new.paper_date"), more=True, hint=Text("guide.new.paper_hint")),
        Question("paper_by", Text("guide.new.paper_by"), more=True, hint=Text("guide.new.paper_hint")),
    ]
    if joint.installation and (part := start.part):
        torque = quantity(part.number("Ma_Nm") or 0, TORQUE)
        facts = {"designation": part.designation, "fastening": part.fastening(), "torque": torque}
        intro = Text("joint.as_installed", **facts, date=joint.installed_on)
    else:
        intro = Text("joint.not_installed_here")
        units = Question("units", Text("document.units"), choices={n: n for n in "1234"}, hint=Text("ui.arrows"))
        questions = [part_question(catalogue, ""), units, *questions]
    form = Form(
        Text("joint.check_heading", place=joint.place),
        [replace(question, value=start.typed.get(question.name, "")) for question in questions],
        submit,
        intro=[intro],
        button=Text("guide.new.start"),
        focus="wrench" if joint.designation else "part",
        help=Text("joint.help.check"),
    )
    return form
