"""Selection by Annex A: the form, the ranked candidates, and why the others were rejected."""

from collections.abc import Sequence
from functools import partial

from rich.cells import cell_len
from textual.app import ComposeResult

from lockfit.assistant.laptop.language import on_screen
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage, Menu
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, grid
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.jobs.new_job import new_job
from lockfit.assistant.tui.parts import design
from lockfit.assistant.tui.parts.calculation import (
    CalculationPage,
    ask,
    ask_filed_under,
    ask_whether,
    print_calculation,
)
from lockfit.assistant.use_cases.jobs.job_form import blank_form
from lockfit.assistant.use_cases.jobs.job_values import DESIGNED_TYPES, selected_part
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.printing.calculations import parse_inputs
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.calculation import (
    Calculation,
    Given,
    arguments,
    selection_calculation,
    strength_unchecked,
)
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.choice import ASSEMBLY_FORMS, Selection, select
from lockfit.procedures.selection.walls import HUB_FORMS
from lockfit.procedures.selection.wording import candidate_columns, legend, no_candidate, rejections


async def show_selection(page: Page) -> None:
    choices = [
        (Text("calculation.menu.selection"), _select),
        (Text("calculation.menu.zj1"), design.show_zj1),
        (Text("calculation.menu.hydraulic"), design.show_hydraulic),
    ]
    await page.open(Menu(Text("ui.home.select"), choices, help=Text("calculation.help.menu")))


async def _select(page: Page) -> None:
    async def submit(answers: Answers) -> bool:
        given = parse_inputs(answers)
        selection = select(**arguments(given), catalogue=site_catalogue(page.workspace))
        await form.open(Candidates(given, selection) if selection.candidates else Rejections(given, selection))
        return False  # the form stays as typed, for another try

    title, help = Text("calculation.title.selection"), Text("calculation.help.selection")
    form = Form(title, _questions(), submit, button=Text("calculation.find"), help=help)
    await page.open(form)


def _questions() -> list[Question]:
    hub_forms = {form: Text(f"calculation.hub_form.{form}") for form in HUB_FORMS}
    assembly_forms = {form: Text(f"calculation.assembly_form.{form or 'either'}") for form in ("", *ASSEMBLY_FORMS)}
    return [
        ask("shaft", required=True),
        *map(ask, ("torque", "power", "speed", "axial")),
        ask("service_factor", "1"),
        ask_whether("keyway"),
        *map(ask, ("hub_yield", "hub_od", "shaft_yield")),
        ask("hub_form", more=True, choices=hub_forms),
        *(ask(name, more=True) for name in ("radial", "bending", "temperature", "shaft_bore")),
        ask("assembly_form", more=True, choices=assembly_forms),
        ask("max_count", more=True, choices={count: count for count in "4321"}),
        ask("type", more=True),
        *ask_filed_under(),
    ]


class Candidates(ListPage[Candidate]):
    heading = Text("calculation.candidates")
    help = Text("calculation.help.candidates")
    searchable = False
    pick_label = Text("calculation.working")

    def __init__(self, given: Given, selection: Selection) -> None:
        super().__init__()
        self._given, self._selection = given, selection
        self._table = candidate_columns(selection.candidates, with_traits=False)  # no room on 80 columns
        part, *figures = self._table
        self.columns = [Column(part), *(Column(heading, self._width(heading)) for heading in figures)]

    def above(self) -> ComposeResult:
        selection = self._selection
        yield Words(Text("selection.show.required", force=selection.required_kN), classes="strong")
        if unchecked := strength_unchecked(selection.duty):
            yield Words(" ".join(map(on_screen, unchecked)))
        for line in legend(selection.candidates, with_traits=False):
            yield Words(line)

    def items(self) -> Sequence[Candidate]:
        return self._selection.candidates

    def cells(self, candidate: Candidate) -> Cells:
        row = self._selection.candidates.index(candidate)
        return [cells[row] for cells in self._table.values()]

    def actions(self) -> list[Action]:
        rejected = Action("3", Text("calculation.rejected"), self._show_rejected)
        return [
            *super().actions(),
            self.on_item("1", Text("ui.home.install"), lambda candidate: self._install(self, candidate)),
            self.on_item("2", Text("calculation.pdf"), lambda one: print_calculation(self, self._calculation(one))),
            *([rejected] if self._selection.rejected else []),
        ]

    async def pick(self, candidate: Candidate) -> None:
        calculation, label = self._calculation(candidate), Text("ui.home.install")
        await self.open(CalculationPage(calculation, label, lambda page: self._install(page, candidate)))

    async def _install(self, page: Page, candidate: Candidate) -> None:
        duty = self._selection.duty
        if candidate.part.type in DESIGNED_TYPES:
            await design.design_selected(page, candidate.part, duty, self._given)
        else:
            start = blank_form(page.workspace, "installation")
            await new_job(page, start.for_part(selected_part(candidate, duty), candidate.count))

    async def _show_rejected(self) -> None:
        await self.open(Rejections(self._given, self._selection))

    def _calculation(self, candidate: Candidate) -> Calculation:
        return selection_calculation(self._given, self._selection, [candidate])

    def _width(self, heading: Text) -> int:
        return max(map(cell_len, [heading.render("en"), heading.render("zh"), *map(on_screen, self._table[heading])]))


class Rejections(ReadingPage):
    heading = Text("calculation.rejected")
    help = Text("calculation.help.rejected")

    def __init__(self, given: Given, selection: Selection) -> None:
        super().__init__()
        self._given, self._selection = given, selection

    def actions(self) -> list[Action]:
        actions = [] if self._selection.candidates else [Action("2", Text("calculation.pdf"), self._print)]
        if part := self._selection.with_oil:
            go_on = partial(design.design_selected, self, part, self._selection.duty, self._given)
            actions.insert(0, Action("1", Text("calculation.design_with_oil"), go_on))
        return actions

    def content(self) -> ComposeResult:
        if not self._selection.candidates:
            said = no_candidate(self._selection) if self._selection.with_oil else Text("calculation.nothing_fits")
            yield Words(said, classes="intro strong")
        if self._selection.with_oil or not self._selection.candidates:
            yield grid([("-", note) for note in self._selection.working.notes])
        for names, reason in rejections(self._selection):
            yield Words(names, classes="strong")
            yield grid([(" ", reason)])

    async def _print(self) -> None:
        await print_calculation(self, selection_calculation(self._given, self._selection, []))
