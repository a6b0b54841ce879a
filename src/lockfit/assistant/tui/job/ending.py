"""The end of a job: a last look before finishing, then its outcome and its document."""

from textual.app import ComposeResult

from lockfit.assistant.tui.base.reading import grid
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job.panel import Panel
from lockfit.procedures.job.job_wording import full_load_notice, outcome_label
from lockfit.procedures.job.state import ACCEPTED, JobState
from lockfit.procedures.job.step_wording import step_result, step_title
from lockfit.procedures.messages import Text


class ReviewPanel(Panel):
    help = Text("help.panel.end")

    def text(self) -> ComposeResult:
        state = self.job.state
        yield Words(
            Text("guide.review", outcome=outcome_label(state.outcome_if_finished, state.plan.procedure)),
            classes="intro strong",
        )
        yield from _findings(state)

    def answers(self) -> list[Action]:
        return [Action("1", Text("guide.finish"), self.page.finish, guarded=True)]


class EndedPanel(Panel):
    help = Text("help.panel.end")

    def text(self) -> ComposeResult:
        state = self.job.state
        yield Words(
            outcome_label(state.outcome, state.plan.procedure),
            classes="intro strong" if state.outcome in ACCEPTED else "intro alert",
        )
        if held := full_load_notice(state, self.job.workspace.clock.now()):
            yield Words(held, classes="intro alert")
        yield from _findings(state)

    def answers(self) -> list[Action]:
        return [
            Action("1", Text("guide.document"), self.page.document, guarded=True),
            Action("enter", Text("guide.leave"), self.page.close, guarded=True),
        ]


def _findings(state: JobState) -> ComposeResult:
    shown = [
        item
        for item in state.progress.values()
        if item.step.fields or item.decision or item.answers[1:] or item.step.id in ("condition", "reuse")
    ]
    yield grid([(step_title(item.step), line) for item in shown for line in step_result(item)])
