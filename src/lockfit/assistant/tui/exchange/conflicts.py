"""The list of conflicts, and settling one over a register's item."""

from collections.abc import Sequence
from functools import partial

from textual.app import ComposeResult

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.tui.base.form import Answers, Question
from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, section
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.destinations import destination
from lockfit.assistant.tui.documents.signing import with_key
from lockfit.assistant.use_cases.exchange.conflicts import (
    ItemConflict,
    conflicts,
    find_conflict,
    item_conflicts,
    item_name,
    kind_label,
    require_right_to_choose,
    settle,
    side_lines,
    side_title,
    side_words,
)
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.wording.job import procedure_label
from lockfit.procedures.messages import Text

_SIDES_WITH_A_KEY = 9


async def show_conflicts(page: Page) -> None:
    await page.open(Conflicts())


async def show_conflict(page: Page, conflict_id: str) -> None:
    await page.open(ConflictPage(find_conflict(page.workspace, conflict_id)))


class Conflicts(ListPage[JobSummary | ItemConflict]):
    heading = Text("exchange.conflict_list")
    help = Text("exchange.conflict_help")
    empty = Text("exchange.no_conflicts")
    searchable = False
    columns = (Column(Text("record.kind"), 14), Column(Text("conflict.field.name")), Column(Text("ui.column.part"), 15))

    def items(self) -> Sequence[JobSummary | ItemConflict]:
        return [*conflicts(self.workspace), *item_conflicts(self.workspace)]

    def cells(self, item: JobSummary | ItemConflict) -> Cells:
        if isinstance(item, ItemConflict):
            return kind_label(item), item_name(item), ""
        return procedure_label(item.procedure), item.place, item.designation

    def pick(self, item: JobSummary | ItemConflict) -> object:
        if isinstance(item, ItemConflict):
            return show_conflict(self, item.id)
        return destination("jobs.record:open_job")(self, item.id)


class ConflictPage(ReadingPage):
    help = Text("conflict.help")

    def __init__(self, conflict: ItemConflict) -> None:
        super().__init__()
        self._conflict = conflict
        self.heading = Text("conflict.heading", kind=kind_label(conflict), name=item_name(conflict))

    def content(self) -> ComposeResult:
        yield Words(Text("conflict.intro"), classes="intro")
        for number, side in enumerate(self._conflict.sides, 1):
            yield section(side_title(self.workspace, number, side))
            yield from map(Words, side_lines(self.workspace, self._conflict, side))

    def actions(self) -> list[Action]:
        numbers = range(1, min(len(self._conflict.sides), _SIDES_WITH_A_KEY) + 1)
        return [Action(str(n), Text("conflict.keep", number=n), partial(self._keep, n - 1)) for n in numbers]

    async def _keep(self, side: int) -> None:
        def work(workspace: Workspace, _: object, answers: Answers) -> bool:
            settle(workspace, conflict.id, side, answers["reason"])
            return True

        conflict = self._conflict
        require_right_to_choose(self.workspace, conflict, side)
        intro = [Text("conflict.keeping", side=side_words(self.workspace, conflict, conflict.sides[side]))]
        reason = Question("reason", Text("job.reason"), required=True)
        if await with_key(self, Text("record.settle"), work, [reason], intro, help=self.help):
            self.close()
