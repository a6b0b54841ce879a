"""Carrying records between laptops on a USB stick."""

from typing import TYPE_CHECKING

from textual.app import ComposeResult

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, grid
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.documents.signing import with_key
from lockfit.assistant.tui.exchange.conflicts import Conflicts
from lockfit.assistant.use_cases.exchange.conflicts import count_conflicts
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import parse_date

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.exchange.exporting import Exported
    from lockfit.assistant.use_cases.exchange.importing import Imported
    from lockfit.reports.signing.keys import Key


async def export_bundle(page: Page) -> None:
    def write(workspace: Workspace, key: "Key", answers: Answers) -> "Exported":
        from lockfit.assistant.use_cases.exchange.exporting import with_suffix, write_bundle

        since = parse_date(answers["since"], Text("exchange.since")) if answers["since"].strip() else None
        return write_bundle(
            workspace, key, with_suffix(typed_path(answers["to"])), since, page.lockfit.pages[-1].progress
        )

    questions = [
        Question("to", Text("exchange.to"), required=True, hint=Text("exchange.to_hint")),
        Question("since", Text("exchange.since"), hint=Text("exchange.since_hint")),
    ]
    if done := await with_key(page, Text("exchange.export"), write, questions, [Text("exchange.export_intro")]):
        await page.open(SavedFile(Text("exchange.export"), done.path, done.text(), Text("exchange.export_next")))


async def import_bundle(page: Page) -> None:
    def merge(workspace: Workspace, answers: Answers) -> "Imported":
        from lockfit.assistant.use_cases.exchange.importing import import_bundles

        return import_bundles(workspace, [typed_path(answers["file"])], form.progress)

    form: Form = Form(
        Text("exchange.import"),
        [Question("file", Text("exchange.from"), required=True, hint=Text("exchange.from_hint"))],
        lambda answers: form.in_background(lambda workspace: merge(workspace, answers)),
        intro=[Text("exchange.import_intro")],
        button=Text("exchange.import"),
        help=Text("exchange.help"),
    )
    if done := await page.open(form):
        await page.open(ImportReport(done))


class ImportReport(ReadingPage):
    heading = Text("exchange.imported")
    help = Text("exchange.help")

    def __init__(self, done: "Imported") -> None:
        super().__init__()
        self._done = done

    def content(self) -> ComposeResult:
        sources, news = self._done.sources, self._done.news
        yield from (Words(text, classes="intro alert") for text in (*self._done.refusals(), *self._done.warnings))
        if count := count_conflicts(self.workspace):
            yield Words(Text("exchange.conflicts_here", count=count), classes="intro alert")
        yield from (Words(source.text(), classes="intro") for source in sources)
        yield grid(news.lines()) if news.entries else Words(Text("exchange.nothing_new"), classes="intro strong")

    def actions(self) -> list[Action]:
        done = Action("enter", Text("ui.done"), self.close, guarded=True)
        if count_conflicts(self.workspace):
            return [Action("1", Text("exchange.conflict_list"), self._settle), done]
        return [done]

    async def _settle(self) -> None:
        await self.open(Conflicts())
        await self.redraw()
