"""What the job screen shows for each kind of step, and which keys answer it. Tightening has a module of its own."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll

from lockfit.assistant.tui.base.form import TextInput
from lockfit.assistant.tui.base.reading import grid
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.assistant.tui.job.big_digits import BigDigits
from lockfit.assistant.tui.job.drawings import DRAWINGS
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.progress import Progress
from lockfit.procedures.job.wording import (
    answer_text,
    duration,
    field_label,
    field_limits,
    figure_value,
    moment,
    option_label,
    step_body,
    step_requirements,
    step_title,
    time_left,
)
from lockfit.procedures.messages import Text
from lockfit.procedures.typed_text import folded

if TYPE_CHECKING:
    from lockfit.assistant.tui.job.screen import JobScreen

CONFIRM_KEYS = "space enter pagedown"
"""What foot pedals send."""


class Panel(Vertical):
    """Its text, then a button for each of its answers."""

    takes_typing = False

    def __init__(self, page: "JobScreen") -> None:
        super().__init__(id="panel")
        self.page, self.job = page, page.job

    def answers(self) -> list[Action]:
        return []

    def extra_actions(self) -> list[Action]:
        """For the key bar."""
        return []

    def text(self) -> ComposeResult:
        yield from ()

    def update(self) -> None:
        """Follows the job, or the time, within one phase of one step."""

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="text", can_focus=False):
            yield from self.text()
        answers = self.answers()
        yield from (TouchButton(action, "primary" if len(answers) == 1 else "") for action in answers)

    def answer(self, keys: str, label: Text, act: Callable[[], object]) -> Action:
        return Action(keys, label, partial(self.page.advance, act), guarded=True)


class StepPanel(Panel):
    def __init__(self, page: "JobScreen", progress: Progress) -> None:
        super().__init__(page)
        self.progress, self.step = progress, progress.step
        self.second_unit = page.workspace.preferences.second_torque_unit

    def text(self) -> ComposeResult:
        yield Words(step_body(self.step), classes="intro")
        if self.step.figures and not self.step.fields:
            rows = [(Text(f.name), figure_value(f, self.second_unit), f.value.origin()) for f in self.step.figures]
            yield grid(rows).add_class("strong")
        yield from self.inputs()
        if self.step.drawing in DRAWINGS:
            yield Words("\n".join(DRAWINGS[self.step.drawing]), classes="drawing")
            yield Words(Text(f"guide.legend.{self.step.drawing}"))

    def inputs(self) -> ComposeResult:
        yield from ()


class AcknowledgePanel(StepPanel):
    def answers(self) -> list[Action]:
        return [self.answer(CONFIRM_KEYS, Text("guide.done"), self.job.acknowledge)]


class ChoosePanel(StepPanel):
    def answers(self) -> list[Action]:
        return [
            self.answer(str(number), option_label(self.step, option.key), partial(self.job.choose, option.key))
            for number, option in enumerate(self.step.options, 1)
        ]


class MeasurePanel(StepPanel):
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


class DecidePanel(StepPanel):
    """An answer out of limits is never passed silently."""

    def text(self) -> ComposeResult:
        if self.step.objection:
            yield Words(step_title(self.step), classes="alert intro")
            yield from super().text()
            return
        step, readings = self.step, self.progress.readings
        failed = replace(step, fields=tuple(field for field in step.fields if not field.accepts(readings)))
        yield Words(Text("guide.out", answer=answer_text(failed, self.progress.answers[-1])), classes="alert intro")
        for line in step_requirements(failed, self.progress, self.second_unit):
            yield Words(Text("job.named", name=Text("document.column.required"), value=line), classes="strong")

    def answers(self) -> list[Action]:
        page, again = self.page, Text("guide.measure_again" if self.step.fields else "guide.answer_again")
        choices: list[tuple[Text, Callable[[], object]]] = [] if self.step.objection else [(again, page.try_again)]
        if self.job.state.plan.inspects:
            choices.append((Text("guide.record_failed"), partial(page.advance, partial(self.job.reject, ""))))
        else:
            choices += [
                (Text("guide.deviation"), page.deviate),
                (Text("guide.end_not_conforming"), page.reject),
                (Text("guide.abandon"), page.abandon),
            ]
        return [Action(str(number), *choice, guarded=True) for number, choice in enumerate(choices, 1)]


class MismatchPanel(StepPanel):
    def text(self) -> ComposeResult:
        yield Words(Text("guide.mismatch"), classes="alert intro")

    def answers(self) -> list[Action]:
        return [
            Action("1", Text("guide.other_part"), self.page.change_part, guarded=True),
            Action("2", Text("guide.makers_values"), self.page.enter_values, guarded=True),
            Action("3", Text("guide.abandon"), self.page.abandon, guarded=True),
        ]


class DangerPanel(StepPanel):
    """Cleared only by typing a number that is new each time, so that it has to be looked at."""

    takes_typing = True

    def __init__(self, page: "JobScreen", progress: Progress) -> None:
        super().__init__(page, progress)
        self.code = str(secrets.randbelow(900) + 100)

    def compose(self) -> ComposeResult:
        with Vertical(classes="gate danger"):
            yield Words(Text("guide.danger", title=step_title(self.step)))
            yield Words(step_body(self.step))
            yield Words(Text("guide.danger_code"))
            yield BigDigits(self.code, centred=True)
        with Horizontal(classes="question"):
            yield Words(Text("guide.danger_label"), classes="label")
            yield TextInput()
        yield TouchButton(self.answers()[0], "primary")

    def answers(self) -> list[Action]:
        return [Action("enter", Text("guide.danger_clear"), partial(self.page.advance, self._clear))]

    def on_mount(self) -> None:
        self.app.bell()
        self.screen.set_focus(self.query_one(TextInput))

    def _clear(self) -> None:
        if folded(self.query_one(TextInput).value) != self.code:
            raise LockfitError("guide.danger_wrong")
        self.job.acknowledge()


class WaitPanel(StepPanel):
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
        for digits in self.query(BigDigits):
            digits.show(duration(left + 0.999).removeprefix("0:"))
