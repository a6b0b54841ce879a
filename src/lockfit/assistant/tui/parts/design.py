"""The designs of a ZJ1 joint (Annex C) and of a ZJ19 joint (Annex D): on their own, after a selection, or for a job."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.jobs.new_job import new_job
from lockfit.assistant.tui.parts.calculation import CalculationPage, ask, ask_filed_under, ask_whether
from lockfit.assistant.use_cases.jobs.job_form import blank_form
from lockfit.assistant.use_cases.jobs.job_values import Designed, designed, with_design
from lockfit.assistant.use_cases.jobs.new_job import JobRequest
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.printing.calculations import design_answers, parse_inputs
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.calculation import Given, arguments, flange_calculation, hydraulic_calculation
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.flange import BOLTS, CLAMPS, GRADES, design_zj1
from lockfit.procedures.selection.hydraulic import design_hydraulic

_GoOn = Callable[[Page, Designed], Awaitable[None] | None]


async def show_zj1(page: Page) -> None:
    await _design(page, "ZJ1", None, Text("ui.home.install"), _install)


async def show_hydraulic(page: Page) -> None:
    await _design(page, "ZJ19", None, Text("ui.home.install"), _install)


async def design_selected(page: Page, part: Part, duty: Duty, given: Given) -> None:
    await _design(page, part.type, part, Text("ui.home.install"), _install, design_answers(duty, given))


async def design_for_job(page: Page, request: JobRequest) -> JobRequest | None:
    """The request with its design's values, once the result has been seen. None if the technician turns back."""
    result = await _design(page, request.part.type, request.part, Text("calculation.design.use"), Page.close)
    return with_design(request, result) if result else None


async def _install(page: Page, result: Designed) -> None:
    await new_job(page, blank_form(page.workspace, "installation").for_part(result.part, result.units))


async def _design(
    page: Page,
    type: str,
    part: Part | None,
    label: Text,
    go_on: _GoOn,
    offered: Mapping[str, str] = {},
) -> Designed | None:
    """Without a part, its size is asked for too. The form stays as typed unless `go_on` closes the result's page."""
    catalogue = site_catalogue(page.workspace)

    async def submit(answers: Answers) -> Any:
        given = parse_inputs(answers)
        if type == "ZJ1":
            given |= {"shaft": part.d} if part else {}
            flange = design_zj1(**arguments(given), part=part, catalogue=catalogue)
            calculation, result = flange_calculation(given, flange), partial(designed, flange, given)
        else:
            hydraulic = design_hydraulic(part or catalogue.find(given.pop("part")), **arguments(given))
            calculation, result = hydraulic_calculation(given, hydraulic), partial(designed, hydraulic, given)
        shown = CalculationPage(calculation, label, lambda shown: go_on(shown, result()))
        return await form.open(shown) or False

    name = "zj1" if type == "ZJ1" else "hydraulic"
    questions = _zj1_questions(part) if type == "ZJ1" else _hydraulic_questions(part, catalogue)
    questions += ask_filed_under()
    form = Form(
        Text(f"calculation.title.{name}"),
        [replace(question, value=offered.get(question.name, question.value)) for question in questions],
        submit,
        intro=[part.designation] if part else [],
        button=Text("calculation.design.calculate"),
        help=Text(f"calculation.help.{name}"),
    )
    accepted: Designed | None = await form.open_as_last_left(page, repr((part and part.designation, offered)))
    return accepted


def _zj1_questions(part: Part | None) -> list[Question]:
    return [
        *([] if part else [replace(ask("shaft", required=True), hint="")]),
        *_load_questions(required=True),
        replace(ask("hub_yield", required=True), hint=""),
        replace(ask("hub_od", required=True), hint=Text("calculation.design.hub_of_zj1")),
        ask("shaft_yield"),
        ask("bolt", "M12", choices={size: size for size in BOLTS}),
        ask("grade", choices={grade: grade for grade in GRADES}),
        ask("clamp", choices={clamp: Text(f"calculation.clamp.{clamp}") for clamp in CLAMPS}),
        ask_whether("to_load"),
        *(ask(name, more=True) for name in ("flange_yield", "radial", "shaft_bore")),
    ]


def _hydraulic_questions(part: Part | None, catalogue: Catalogue) -> list[Question]:
    def sizes(typed: str) -> Text:
        found = [match.designation for match in catalogue.search(typed) if match.type == "ZJ19"]
        return Text("guide.new.part_could_be", parts=found[:5]) if found else Text("calculation.design.zj19_hint")

    return [
        *([] if part else [Question("part", Text("document.part"), required=True, hint=sizes)]),
        *_load_questions(required=False),
        ask("oil"),
        replace(ask("hub_yield", required=True), hint=""),
        replace(ask("hub_od", required=part is not None), hint=Text("calculation.design.real_hub")),
        ask("shaft_yield"),
        *(ask(name, more=True) for name in ("radial", "bending", "shaft_bore")),
        ask_whether("keyway", more=True),
    ]


def _load_questions(*, required: bool) -> list[Question]:
    hint = Text("calculation.design.factored")
    return [replace(ask("torque", required=required), hint=hint), replace(ask("axial"), hint=hint)]
