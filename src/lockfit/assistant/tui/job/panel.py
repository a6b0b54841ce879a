"""What every panel of the job screen has: its text, and the keys that answer it."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from textual.app import ComposeResult

from lockfit.assistant.tui.base.boxes import Down
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.assistant.tui.job.figures import figure_lines, origins
from lockfit.assistant.tui.job.illustrated import Illustrated
from lockfit.assistant.tui.job.page import JobPage
from lockfit.assistant.tui.job.picture import picture_of
from lockfit.procedures.job.steps import Measure, Step
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.wording import differences

CONFIRM_KEYS = "space enter pagedown"
"""What foot pedals send."""
Shown = TypeVar("Shown", bound=Step)


class Panel(Down):
    """Its text, then a button for each of its answers."""

    takes_typing = False
    needs_room = False
    """Its digits or its warning come before the list of steps."""
    stays_behind = False
    """It is hidden while the next panel shows, and not removed, so that the end of a pass is drawn quickly."""
    help = Text("help.panel.confirm")

    def __init__(self, page: JobPage) -> None:
        super().__init__()
        self.page, self.job = page, page.job
        self.second_unit = page.workspace.preferences.second_torque_unit

    def answers(self) -> list[Action]:
        return []

    def extra_actions(self) -> list[Action]:
        """For the key bar."""
        return []

    def text(self) -> ComposeResult:
        yield from ()

    def update(self) -> None:
        """Follows the job, or the time, within one phase of one step."""

    def becomes(self, following: "Panel") -> bool:
        """Shows in its own widgets what the next panel would, if it can. That is quicker than building new ones."""
        return False

    def on_mount(self) -> None:
        self.update()

    def compose(self) -> ComposeResult:
        with Illustrated(has_fields=self.takes_typing):
            yield from self.text()
        answers = self.answers()
        yield from (TouchButton(action, "primary" if len(answers) == 1 else "") for action in answers)

    def answer(self, keys: str, label: Text, act: Callable[[], object]) -> Action:
        return Action(keys, label, partial(self.page.advance, act), guarded=True)

    def instruction(self, step: Step) -> ComposeResult:
        yield Words(step.say("body"), classes="intro")
        if step.figures and not isinstance(step, Measure):
            yield from figure_lines(step.figures, self.second_unit)


class StepPanel(Panel, Generic[Shown]):
    def __init__(self, page: JobPage, step: Shown) -> None:
        super().__init__(page)
        self.step, self.part = step, self.job.state.plan.part
        if step.figures:
            self.help = Text(
                "step_screen.help", help=self.help, source=self.part.source(), origins=origins(step.figures)
            )

    def text(self) -> ComposeResult:
        yield from self.instruction(self.step)
        if self.step.id in ("match", "screws"):
            yield from (Words(caution, classes="alert") for caution in self.job.state.plan.cautions)
        if self.step.id == "method" and (method := self.job.state.plan.settings.method):
            yield from (Words(Text("method.item", item=item), classes="strong") for item in differences(method))
        yield from self.inputs()
        yield from picture_of(self.step, self.part)

    def inputs(self) -> ComposeResult:
        yield from ()
