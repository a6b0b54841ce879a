"""Backups, bundles, handover packs and the audit."""

from collections.abc import Sequence
from pathlib import Path

from textual.app import ComposeResult

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage, Menu
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, grid, section
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.base.widgets import Words
from lockfit.assistant.tui.destinations import destination
from lockfit.assistant.use_cases.audit.findings import Report, finding_lines, summary_lines
from lockfit.assistant.use_cases.backups.taking import back_up, backups_in
from lockfit.assistant.use_cases.jobs.work_orders import WorkOrder, work_orders
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.procedures.text.typed import folded

_HELP = Text("backup.menu.help")
_NAMED_ON_SCREEN = 2


async def show_exchange(page: Page) -> None:
    choices = [
        (Text("backup.menu.back_up"), back_up_now),
        (Text("backup.menu.export"), lambda menu: destination("exchange.bundles:export_bundle")(menu)),
        (Text("backup.menu.import"), lambda menu: destination("exchange.bundles:import_bundle")(menu)),
        (Text("backup.menu.handover"), lambda menu: menu.open(WorkOrderList())),
        (Text("backup.menu.audit"), run_audit),
    ]
    await page.open(Menu(Text("ui.site.exchange"), choices, help=_HELP))


async def back_up_now(page: Page) -> None:
    async def submit(answers: Answers) -> SavedFile:
        directory = _folder(answers)
        made = await form.in_background(lambda workspace: back_up(workspace, directory))
        advice = Text("backup.holds_keys" if directory else "backup.same_disk")
        return SavedFile(Text("backup.form.done"), made.path, Text("backup.made", entries=made.entries), advice)

    good = (backup for backup in backups_in(page.workspace.folder.backups) if backup.sound)
    latest = (Text("backup.form.latest", time=moment(backup.time), entries=backup.entries) for backup in good)
    intro, heading = next(latest, Text("backup.form.none_yet")), Text("backup.menu.back_up")
    question = Question("folder", Text("backup.form.folder"), hint=Text("backup.form.folder_hint"))
    form = Form(heading, [question], submit, intro=[intro], button=heading, help=_HELP)
    if saved := await page.open(form):
        await page.open(saved)


async def run_audit(page: Page) -> None:
    def work(workspace: Workspace) -> Report:
        from lockfit.assistant.use_cases.audit.run import audit

        return audit(workspace, page.progress)

    await page.open(AuditResult(await page.in_background(work)))


class AuditResult(ReadingPage):
    heading = Text("audit.heading")
    help = Text("audit.help")

    def __init__(self, report: Report) -> None:
        super().__init__()
        self._report = report

    def content(self) -> ComposeResult:
        verdict, checked = summary_lines(self._report)
        yield Words(verdict, classes="intro strong")
        if findings := finding_lines(self._report):
            yield grid([("✗", line) for line in findings])
        yield section(Text("audit.remarks"))
        yield grid([("-", line) for line in (checked, *self._report.remarks)])


class WorkOrderList(ListPage[WorkOrder]):
    heading = Text("handover.heading")
    help = Text("handover.help")
    empty = Text("handover.empty")
    pick_label = Text("handover.make")
    columns = (
        Column(Text("job.joint.work_order")),
        Column(Text("handover.column.jobs"), 8),
        Column(Text("handover.column.open"), 8),
        Column(Text("handover.column.last"), 10),
    )

    def items(self) -> Sequence[WorkOrder]:
        return [order for order in work_orders(self.workspace) if folded(self.search) in folded(order.name)]

    def cells(self, order: WorkOrder) -> Cells:
        return order.name, str(order.jobs), str(order.unfinished), order.last_day

    async def pick(self, order: WorkOrder) -> None:
        def work(workspace: Workspace, answers: Answers) -> tuple[Path, list[Text]]:
            from lockfit.assistant.use_cases.documents.handover import attention_lines, write_handover_pack

            path, index = write_handover_pack(workspace, order.name, _folder(answers), progress=form.progress)
            named = attention_lines(index)
            more = [Text("handover.more")] if named[_NAMED_ON_SCREEN:] else []
            return path, [index.verdict, *named[:_NAMED_ON_SCREEN], *more]

        async def submit(answers: Answers) -> tuple[Path, list[Text]]:
            return await form.in_background(lambda workspace: work(workspace, answers))

        question = Question("folder", Text("handover.folder"), hint=Text("handover.folder_hint"))
        intro = [Text("job.named", name=Text("job.joint.work_order"), value=order.name)]
        form = Form(self.heading, [question], submit, intro=intro, button=self.pick_label, help=self.help)
        if made := await self.open(form):
            await self.open(SavedFile(self.heading, made[0], *made[1]))


def _folder(answers: Answers) -> Path | None:
    return typed_path(answers["folder"]) if answers["folder"].strip() else None
