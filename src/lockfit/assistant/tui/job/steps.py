"""A panel for each kind of step. Tightening has a module of its own."""

from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Horizontal

from lockfit.assistant.tui.base.form import TextInput
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.assistant.tui.job.big_digits import BigDigits
from lockfit.assistant.tui.job.panel import CONFIRM_KEYS, StepPanel
from lockfit.procedures.job.step_wording import field_label, field_limits, option_label
from lockfit.procedures.messages import Text
from lockfit.procedures.times import duration, moment, time_left

if TYPE_CHECKING:
    pass


class AcknowledgePanel(StepPanel):
    def answers(self) -> list[Action]:
        return [self.answer(CONFIRM_KEYS, Text("guide.done"), self.job.acknowledge)]


class ChoosePanel(StepPanel):
    help = Text("help.panel.choose")

    def answers(self) -> list[Action]:
        return [
            self.answer(str(number), option_label(self.step, option.key), partial(self.job.choose, option.key))
            for number, option in enumerate(self.step.options, 1)
        ]


class MeasurePanel(StepPanel):
    help = Text("help.panel.measure")

    takes_typing = True

    def inputs(self) -> ComposeResult:
        for field in self.step.fields:
            with Horizontal(classes="question"):
                yield Words(field_label(field), classes="label")
                yield TextInput(self.page.typed.get(field.name, ""), name=field.name)
                yield Words(field.unit, classes="unit")
                yield Words(field_limits(field), classes="limits strong")

    def answers(self) -> list[Action]:
        return [Action("enter", Text("guide.record_reading"), self._enter)]

    def on_mount(self) -> None:
        self.screen.set_focus(self.query(TextInput).first())

    def on_input_changed(self, event: TextInput.Changed) -> None:
        self.page.typed[str(event.input.name)] = event.value

    def _enter(self) -> object:
        boxes = list(self.query(TextInput))
        blank = next((box for box in boxes if not box.value.strip()), None)
        if blank and not blank.has_focus:
            self.screen.set_focus(blank)
            return None
        return self.page.advance(partial(self.job.measure, {str(box.name): box.value for box in boxes}))


class WaitPanel(StepPanel):
    help = Text("help.panel.wait")

    def inputs(self) -> ComposeResult:
        yield Words(id="until", classes="strong")
        yield Words()
        if not self.step.holds_load:
            yield BigDigits(centred=True)

    def answers(self) -> list[Action]:
        label = Text("guide.done" if self.step.holds_load else "guide.go_on")
        early = Text("guide.loaded_early" if self.step.holds_load else "guide.go_on_early")
        return [self.answer(CONFIRM_KEYS, label, self.job.acknowledge), Action("f7", early, self.page.deviate)]

    def update(self) -> None:
        now = self.job.workspace.clock.now()
        deadline = self.job.state.deadline(self.step) or now
        left, until = (deadline - now).total_seconds(), moment(deadline.astimezone(now.tzinfo), round_up=True)
        waiting = Text("guide.wait_until", time=until, left=time_left(left))
        self.query_one("#until", Words).show(waiting if left > 0 else Text("guide.wait_over"))
        early = self.query(TouchButton).last()
        if left <= 0 and early.display:
            early.display = False
            self.page.tell("")
        for digits in self.query(BigDigits):
            digits.show(duration(left + 0.999).removeprefix("0:"))
