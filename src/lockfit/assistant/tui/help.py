"""Help on the page that F1 was pressed on."""

from textual.app import ComposeResult

from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import ReadingPage, grid, section
from lockfit.assistant.tui.base.widgets import Words
from lockfit.procedures.messages import Text


class HelpPage(ReadingPage):
    def __init__(self, about: Page) -> None:
        super().__init__()
        self._about = about
        self.heading = Text("job.named", name=Text("ui.help"), value=about.heading)

    def content(self) -> ComposeResult:
        yield Words(self._about.help, classes="intro")
        if actions := [*self._about.buttons(), *self._about.actions()]:
            yield section(Text("help.keys"))
            yield grid([(action.key_name, action.label) for action in actions])
        yield section(Text("help.everywhere"))
        yield Words(Text("help.everywhere_text", folder=self.workspace.folder.path))
