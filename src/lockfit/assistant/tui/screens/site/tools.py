"""The register of wrenches and gauges, and where each was used."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from lockfit.assistant.laptop.language import say
from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage, choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.rows import Cells, Column, Rows
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.screens.records.job_list import JobList
from lockfit.assistant.tui.screens.site.links import show_link
from lockfit.assistant.use_cases.tools import register as tools
from lockfit.assistant.use_cases.tools.register import Tool
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import holds_words
from lockfit.procedures.text.typed import parse_date
from lockfit.procedures.tools.dial import PRESSURE_SCALES, SCALES
from lockfit.procedures.tools.typed_dial import FIELDS_OF

_WIDTHS = (0, 14, 15, 10, 11, 8)


async def show_tools(page: Page) -> None:
    await page.open(ToolList())


class ToolList(ListPage[Tool]):
    heading = Text("ui.site.tools")
    help = Text("tool.help.list")
    empty = Text("tool.none")
    pick_label = Text("tool.recalibrate")
    columns = tuple(Column(Text(key), width) for key, width in zip(tools.TOOL_HEADINGS, _WIDTHS, strict=True))

    def items(self) -> Sequence[Tool]:
        texts = {tool: " ".join(map(say, self.cells(tool))) for tool in tools.all_tools(self.workspace)}
        return [tool for tool, text in texts.items() if holds_words(text, self.search)]

    def cells(self, tool: Tool) -> Cells:
        return tools.tool_cells(tool, self.workspace.clock.now().date())

    async def pick(self, tool: Tool) -> None:
        typed = tools.typed_tool(tool)

        def submit(answers: Answers) -> None:
            tools.save_tool(self.workspace, tools.parse_tool({**typed, **answers}))

        questions = _calibration_questions(typed)
        await self.open(Form(Text("tool.recalibrate_heading", id=tool.id), questions, submit, focus="calibrated"))

    def actions(self) -> list[Action]:
        return [
            *super().actions(),
            Action("f4", Text("tool.add"), self._add),
            self.on_item("f5", Text("tool.retire"), self._retire),
            Action("f6", Text("tool.used"), self._ask_where_used),
            self.on_item("f7", Text("instrument.link"), partial(show_link, self)),
        ]

    async def _add(self) -> None:
        async def submit(answers: Answers) -> bool:
            register = tools.ToolRegister(self.workspace)
            if known := register.get(answers["id"]):
                raise LockfitError("tool.exists", id=known.id)
            tool, labels = tools.parse_tool(answers), [Text("guide.new.go_back"), Text("tool.add_anyway")]
            warnings = tools.new_id_warnings(register, tool.id)
            if warnings and await choose(form, Text("tool.add_heading"), labels, *warnings) != 1:
                return False
            tools.save_tool(self.workspace, tool)
            return True

        questions = [Question("id", Text("tool.id"), required=True), *_calibration_questions({})]
        form = Form(Text("tool.add_heading"), questions, submit)
        await self.open(form)

    async def _retire(self, tool: Tool) -> None:
        labels = [Text("tool.keep"), Text("tool.retire")]
        if await choose(self, Text("tool.retire"), labels, Text("tool.retire_intro", id=tool.id)) == 1:
            tools.retire_tool(self.workspace, tool.id)
            self.reload()

    async def _ask_where_used(self) -> None:
        async def submit(answers: Answers) -> bool:
            since = parse_date(answers["since"], Text("tool.since")) if answers["since"].strip() else None
            await form.open(UseList(answers["id"], since, tools.tool_uses(self.workspace, answers["id"], since)))
            return False  # back to the question, to try another date

        tool = self._items[self.query_one(Rows).highlighted] if self._items else Tool(self.search)
        questions = [
            Question("id", Text("tool.id"), tool.id, required=True),
            Question("since", Text("tool.since"), hint=Text("tool.since_hint")),
        ]
        form = Form(Text("tool.used"), questions, submit, focus="since" if tool.id else "id", help=UseList.help)
        await self.open(form)


class UseList(JobList):
    help = Text("tool.help.used")
    empty = Text("tool.not_used")
    searchable = False
    columns = (Column(Text("tool.used_on"), 10), Column(Text("ui.column.job"), 14), *JobList.columns[2:])

    def __init__(self, tool_id: str, since: date | None, uses: list[tuple[str, JobSummary]]) -> None:
        super().__init__()
        self.heading = tools.use_summary(tool_id, since, uses)
        self._days = {job: day for day, job in uses}

    def items(self) -> Sequence[JobSummary]:
        return list(self._days)

    def cells(self, job: JobSummary) -> Cells:
        return self._days[job], *super().cells(job)[1:]


def _calibration_questions(typed: Answers) -> list[Question]:
    def of_dial(name: str, *units: str, **more: Any) -> Question:
        sorts = [sort for sort, names in FIELDS_OF.items() if name in names]
        choices = {unit: unit or Text("tool.scale_unknown") for unit in units}
        hint = Text(f"tool.hint.{name}")
        return Question(name, Text(f"dial.field.{name}"), choices=choices, only_if=("kind", *sorts), hint=hint, **more)

    kinds = {kind: Text(f"tool.kinds.{kind}") for kind in tools.SORTS}
    with_range = ("kind", *(sort for sort in tools.SORTS if sort != "hydraulic"))
    questions = [
        Question("kind", Text("tool.kind"), choices=kinds, hint=Text("ui.arrows")),
        of_dial("scale", "", *SCALES),
        *(
            Question(end, Text(f"tool.{end}"), required=True, only_if=with_range, hint=Text("tool.range_hint"))
            for end in ("low", "high")
        ),
        of_dial("ratio", required=True),
        of_dial("pressure_scale", *PRESSURE_SCALES),
        of_dial("table", required=True, long=True),
        of_dial("graduation"),
        Question("calibrated", Text("tool.calibrated"), required=True, hint=Text("tool.date_hint")),
        Question("expires", Text("tool.expires"), hint=Text("tool.expires_hint")),
    ]
    return [replace(question, value=typed.get(question.name, "")) for question in questions]
