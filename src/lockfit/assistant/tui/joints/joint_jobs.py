"""Starting a job on a joint, and what follows one that failed."""

from collections.abc import Callable
from dataclasses import replace

from lockfit.assistant.logbook.joint_index import Joint
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.jobs.job_values import completed, part_question
from lockfit.assistant.tui.jobs.new_job import PAPER_QUESTIONS, detail_questions, new_job, own_questions
from lockfit.assistant.tui.jobs.record import open_job
from lockfit.assistant.tui.jobs.working import job_screen
from lockfit.assistant.use_cases.jobs.departures import value_in_words
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import JobForm
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.assistant.use_cases.jobs.specified import specified_values
from lockfit.assistant.use_cases.joints.joint_jobs import faults_of, form_for, service_request
from lockfit.assistant.use_cases.joints.register import get_joint, known_joint
from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.wording.job import job_heading, procedure_label
from lockfit.procedures.messages import Text, has_message
from lockfit.procedures.plans import usual
from lockfit.procedures.plans.procedure import Procedure
from lockfit.procedures.quantities.units import TORQUE, quantity


async def attend_to_failure(page: Page, joint_id: str) -> None:
    joint = get_joint(page.workspace, joint_id)
    await (_after_failure if joint.status == "failed" else _after_rejection)(page, joint)


async def resume(page: Page, job_id: str) -> None:
    await open_job(page, job_id)
    await _offer_removal(page, job_id)


async def start(
    page: Page, joint: Joint, procedure: Procedure, filled: Callable[[Workspace, Joint, Procedure], JobForm] = form_for
) -> None:
    if not await _is_free(page, joint):
        return
    if procedure.work == "fit" and joint.holds_a_part:
        labels = [Text("joint.remove_first"), Text("joint.install_anyway")]
        picked = await choose(page, joint.place, labels, Text("joint.occupied", designation=joint.designation or "?"))
        if picked is None:
            return
        procedure = procedure if picked else usual("remove")
    if procedure.work != "service":
        await new_job(page, filled(page.workspace, joint, procedure))
    elif job := await page.open(_service_form(page, joint, procedure, filled(page.workspace, joint, procedure))):
        await page.open(job_screen(job))
        await _offer_removal(page, job.id)


async def _offer_removal(page: Page, job_id: str) -> None:
    """If this job is the one that its joint now stands failed by."""
    job = page.workspace.jobs.get(job_id)
    joint = known_joint(page.workspace, job.joint) if job else None
    if joint and joint.status == "failed" and joint.last_check == job_id:
        await _after_failure(page, joint)


async def _after_failure(page: Page, joint: Joint) -> None:
    kind, found = Job(page.workspace, joint.last_check).procedure.name, faults_of(page.workspace, joint.last_check)
    intro = Text("joint.failed_intro", place=joint.place, date=joint.since, kind=procedure_label(kind), found=found)
    labels = [Text("joint.start_removal"), Text("joint.check_again"), Text("joint.not_now")]
    picked = await choose(page, Text("joint.status.failed"), labels, intro, Text("joint.failed_stays"))
    if picked in (0, 1):
        await start(page, joint, usual("service" if picked else "remove"))


async def _after_rejection(page: Page, joint: Joint) -> None:
    intro = [Text("joint.rejected_intro", place=joint.place), Text("job.unfit")]
    labels = [Text("joint.start_removal"), Text("joint.install_anyway"), Text("joint.open_record")]
    picked = await choose(page, Text("joint.status.rejected"), labels, *intro)
    if picked == 2:
        await open_job(page, joint.installation)
    elif picked is not None and await _is_free(page, joint):
        await new_job(page, form_for(page.workspace, joint, usual("fit" if picked else "remove")))


async def _is_free(page: Page, joint: Joint) -> bool:
    """Offers the joint's open job first, so that the same work is not begun twice."""
    if not joint.open_job:
        return True
    labels = [Text("joint.resume"), Text("joint.start_another")]
    picked = await choose(page, Text("joint.busy"), labels, job_heading(Job(page.workspace, joint.open_job).state))
    if picked == 0:
        await resume(page, joint.open_job)
    return picked == 1


def _service_form(page: Page, joint: Joint, procedure: Procedure, offered: JobForm) -> Form:
    catalogue = load_catalogue(page.workspace.folder)

    async def submit(answers: Answers) -> Job | bool:
        request = await completed(form, service_request(page.workspace, catalogue, joint, offered, answers))
        return start_job(page.workspace, request) if request else False

    questions = [
        *detail_questions(procedure),
        *own_questions(page, procedure),
        *PAPER_QUESTIONS,
    ]
    if joint.installation and (part := offered.part):
        torque = quantity(part.number("Ma_Nm") or 0, TORQUE)
        facts = {"designation": part.designation, "fastening": part.fastening(), "torque": torque}
        intro = Text("joint.as_installed", **facts, date=joint.installed_on)
    else:
        intro, specified = Text("joint.not_installed_here"), specified_values(page.workspace, joint.id)
        if "torque" in specified and specified.get("part") == joint.designation:
            intro = Text("plan.check_torque", torque=value_in_words(page.workspace, "torque", specified["torque"]))
        units = Question("units", Text("document.units"), choices={n: n for n in "1234"}, hint=Text("ui.arrows"))
        questions = [part_question(catalogue, ""), units, *questions]
    form = Form(
        Text("joint.check_heading", kind=procedure_label(procedure.name), place=joint.place),
        [replace(question, value=offered.typed.get(question.name, "")) for question in questions],
        submit,
        intro=[intro],
        button=Text("guide.new.start"),
        focus="wrench" if joint.designation else "part",
        help=Text(own) if has_message(own := f"joint.help.{procedure.name}") else Text("help.form"),
    )
    return form
