"""The form that starts an installation or a removal."""

from dataclasses import replace

from lockfit.assistant.logbook.joint_index import ENVIRONMENTS
from lockfit.assistant.parts import load_catalogue
from lockfit.assistant.tui.base.form import Answers, Form, Question, yes_no
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.job.screen import JobScreen
from lockfit.assistant.tui.screens.jobs.job_values import completed, part_question
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import JobForm, blank_form, request_from
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.messages import Text


async def new_installation(page: Page) -> None:
    await new_job(page, blank_form(page.workspace, "installation"))


async def new_removal(page: Page) -> None:
    await new_job(page, blank_form(page.workspace, "removal"))


async def new_practice(page: Page) -> None:
    await new_job(page, blank_form(page.workspace, "installation", "practice"))


async def new_job(page: Page, start: JobForm) -> None:
    """Asks for the job's details, starting from `start`, and then guides it."""
    catalogue = load_catalogue(page.workspace.folder)

    async def submit(answers: Answers) -> Job | bool:
        request = await completed(form, request_from(page.workspace, catalogue, replace(start, typed=answers)))
        return start_job(page.workspace, request) if request else False

    questions = [
        *_joint_questions(start),
        _part_question(catalogue, start),
        *_job_questions(start),
    ]
    questions = [replace(question, value=start.typed.get(question.name, question.value)) for question in questions]
    form = Form(
        Text(f"guide.new.{start.procedure if start.mode == 'real' else start.mode}"),
        questions,
        submit,
        intro=[] if start.mode == "real" else [Text("guide.new.practice_intro")],
        button=Text("guide.new.start"),
        help=Text("help.new_job"),
    )
    if job := await page.open(form):
        await page.open(JobScreen(job))


def _part_question(catalogue: Catalogue, start: JobForm) -> Question:
    blank = Text("guide.new.part_on_record" if start.procedure == "removal" else "guide.new.part_hint")
    return replace(part_question(catalogue, "", start.part, blank), required=start.procedure != "removal")


def _joint_questions(start: JobForm) -> list[Question]:
    serial_hint = Text("guide.new.serial_hint") if start.procedure == "installation" else ""
    return [
        Question("machine", Text("job.joint.machine"), required=True, hint=Text("guide.new.joint_hint")),
        Question("position", Text("job.joint.position"), hint=Text("guide.new.joint_hint")),
        Question("work_order", Text("job.joint.work_order")),
        Question("serial", Text("job.joint.serial"), hint=serial_hint),
    ]


def _job_questions(start: JobForm) -> list[Question]:
    environments = {name: Text(f"job.environment.{name}") for name in ENVIRONMENTS}
    installing = [
        Question("wrench", Text("tool.kinds.wrench"), required=True, hint=Text("guide.new.wrench_hint")),
        Question("low_wrench", Text("guide.new.low_wrench"), more=True),
        Question("gauges", Text("guide.new.gauges"), more=True, hint=Text("guide.new.gauges_hint")),
        Question("environment", Text("job.joint.environment"), choices=environments, more=True, hint=Text("ui.arrows")),
        yes_no("runout", Text("guide.new.runout"), more=True, hint=Text("guide.new.runout_hint")),
    ]
    removing = [Question("jacking_holes", Text("guide.new.jacking_holes"), hint=Text("guide.new.jacking_hint"))]
    purposes = {name: Text(f"job.procedure.{name}") for name in ("installation", "removal")}
    return [
        *(installing if start.procedure == "installation" else removing),
        Question("units", Text("document.units"), choices={n: n for n in "1234"}, more=True, hint=Text("ui.arrows")),
        *([Question("procedure", Text("guide.new.practise"), choices=purposes, more=True)] * (start.mode != "real")),
        Question("paper_date", Text("guide.new.paper_date"), more=True, hint=Text("guide.new.paper_hint")),
        Question("paper_by", Text("guide.new.paper_by"), more=True, hint=Text("guide.new.paper_hint")),
    ]
