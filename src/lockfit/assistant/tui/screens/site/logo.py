"""Setting or removing the site's logo."""

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Question
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.screens.records.signing import with_key
from lockfit.assistant.use_cases.site.logo import logo_status, read_logo, remove_logo, set_logo, site_logo
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text

_HEADING, _HELP = Text("ui.site.logo"), Text("logo.help")


async def change_logo(page: Page) -> None:
    """Comes back to the choice after each change, where the first line says what now holds."""
    while True:
        labels = [Text("logo.choose"), *[Text("logo.remove")] * bool(site_logo(page.workspace))]
        picked = await choose(page, _HEADING, labels, logo_status(page.workspace), help=_HELP)
        if picked is None:
            return
        if picked:
            await with_key(page, Text("logo.remove"), lambda workspace, *_: remove_logo(workspace), help=_HELP)
        else:
            file = Question("file", Text("logo.file"), required=True, hint=Text("logo.file_hint"))
            await with_key(page, _HEADING, _set_from_file, [file], help=_HELP)


def _set_from_file(workspace: Workspace, _key: object, answers: Answers) -> None:
    set_logo(workspace, read_logo(typed_path(answers["file"])))
