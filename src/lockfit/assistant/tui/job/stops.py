"""The panels that hold the work up: an answer out of limits, the wrong part, and a danger."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from lockfit.assistant.tui.base.form import TextInput
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.assistant.tui.job.big_digits import BigDigits
from lockfit.assistant.tui.job.panel import StepPanel
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.progress import Progress
from lockfit.procedures.job.step_wording import (
    answer_text,
    step_body,
    step_requirements,
    step_title,
)
from lockfit.procedures.messages import Text
from lockfit.procedures.typed_text import folded

if TYPE_CHECKING:
    from lockfit.assistant.tui.job.screen import JobScreen


class DecidePanel(StepPanel):
    """An answer out of limits is never passed silently."""

    help = Text("help.panel.decide")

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
        choices: list[tuple[Text, Callable[[], object]]] = (
            [] if self.step.objection or self.step.final else [(again, page.try_again)]
        )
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
    help = Text("help.panel.mismatch")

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
    help = Text("guide.danger_wrong")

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
