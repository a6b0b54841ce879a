"""The job's steps and the place in them: one row on a small screen, and a list beside the step on a large one."""

from typing import Self

from textual.content import Content
from textual.geometry import Size
from textual.widget import Widget

from lockfit.assistant.laptop.language import on_screen
from lockfit.assistant.tui.job.panel import Panel
from lockfit.assistant.tui.job.ring import DONE, TO_DO
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Step
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text

_TALL, _WIDE, _WIDE_BESIDE_DIGITS = 30, 120, 156
_NOW, _WITH_A_FINDING = "◉", "!"
_STYLES = {DONE: "$success", _NOW: "bold reverse $primary", _WITH_A_FINDING: "bold $error", TO_DO: ""}


class StepList(Widget):
    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def make_way(self, screen: Size, panel: Panel) -> Self:
        """Large digits and warnings keep their room."""
        is_tall = screen.height >= _TALL
        self.set_class(is_tall and screen.width >= (_WIDE_BESIDE_DIGITS if panel.needs_room else _WIDE), "listed")
        self.display = is_tall or not panel.needs_room
        return self

    def render(self) -> Content:
        state = self._job.state
        marked = [(_mark(state, step), step) for step in state.step_tracker.expected_steps]
        now = next((index for index, (mark, _) in enumerate(marked) if mark == _NOW), len(marked))
        if not self.has_class("listed"):
            track = [(mark, _STYLES[mark]) for mark, _ in marked]
            to_do = [step for mark, step in marked[now + 1 :] if mark == TO_DO]
            coming = [Text("step_screen.next", title=step_title(step)) for step in to_do[:1]]
            return Content.assemble(*track, "  ", *map(on_screen, coming))
        rows = self.size.height
        first = max(0, min(now - rows // 2, len(marked) - rows))
        lines = (
            Content.styled(f"{mark} {on_screen(step_title(step))}", _STYLES[mark]) for mark, step in marked[first:]
        )
        return Content("\n").join(lines)


def _mark(state: JobState, step: Step) -> str:
    """A step that had a finding, or was left out, never gets the tick of one that went well."""
    progress = state.progress.get(step.id)
    if progress and progress is state.current:
        return _NOW
    if progress and (progress.findings or progress.decision or progress.verdict not in (None, "ok")):
        return _WITH_A_FINDING
    return DONE if progress and progress.done else TO_DO
