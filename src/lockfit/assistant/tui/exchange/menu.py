"""The menu for backups, bundles and handover packs, and the pages for a backup and the audit."""

from pathlib import Path

from textual.app import ComposeResult

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import Menu
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, grid, section
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.base.widgets import Words
from lockfit.assistant.tui.destinations import destination
from lockfit.assistant.use_cases.audit.findings import Report, finding_lines, summary_lines
from lockfit.assistant.use_cases.backups.taking import back_up, backups_in
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment

_HELP = Text("backup.menu.help")


async def show_exchange(page: Page) -> None:
    choices = [
        (Text("backup.menu.back_up"), back_up_now),
        (Text("backup.menu.export"), lambda menu: destination("exchange.bundles:export_bundle")(menu)),
        (Text("backup.menu.import"), lambda menu: destination("exchange.bundles:import_bundle")(menu)),
        (Text("backup.menu.handover"), lambda menu: destination("work.orders:show_handover")(menu)),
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


def _folder(answers: Answers) -> Path | None:
    return typed_path(answers["folder"]) if answers["folder"].strip() else None
