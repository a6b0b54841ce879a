"""First launch: one short form that makes the organisation's root and the first person's key."""

from lockfit.assistant.language import current_language
from lockfit.assistant.tui.base.form import Answers, Chooser, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text

SCREEN_LANGUAGES = {"en": "English", "zh": "中文"}


def new_passphrase_questions() -> list[Question]:
    return [
        Question(
            "passphrase", Text("identity.passphrase"), required=True, secret=True, hint=Text("ui.first.passphrase")
        ),
        Question("again", Text("identity.passphrase_again"), required=True, secret=True),
    ]


class FirstLaunch(Form):
    def __init__(self) -> None:
        questions = [
            Question(
                "language", "Language / 语言", current_language(), choices=SCREEN_LANGUAGES, hint=Text("ui.arrows")
            ),
            Question("name", Text("identity.name"), required=True, hint=Text("ui.first.name")),
            Question("organisation", Text("identity.organisation"), required=True),
            *new_passphrase_questions(),
        ]
        super().__init__(
            Text("ui.first.heading"),
            questions,
            lambda answers: self.in_background(lambda workspace: _set_up(workspace, answers)),
            intro=[Text("ui.first.intro")],
            button=Text("ui.first.button"),
            focus="name",
            help=Text("help.first_launch"),
        )

    def back(self) -> Action:
        return Action("ctrl+q", Text("ui.quit"), self.app.exit)

    def on_chooser_changed(self) -> None:
        self.perform(lambda: self.lockfit.speak(self.query_one(Chooser).value))

    async def redraw(self) -> None:
        self.query_one(Chooser).value = current_language()
        await super().redraw()


async def first_launch(page: Page) -> None:
    await page.open(FirstLaunch())
    await page.lockfit.apply_preferences()


def _set_up(workspace: Workspace, answers: Answers) -> None:
    from lockfit.assistant.use_cases.identity import check_new_passphrase, found_organisation

    check_new_passphrase(answers["passphrase"], answers["again"])
    workspace.preferences.language = answers["language"]
    found_organisation(workspace, answers["name"], answers["organisation"], answers["passphrase"])
