"""Home: what is waiting to be done, and the way to everything else."""

from collections.abc import Awaitable, Callable
from functools import partial
from importlib import import_module

from textual import events
from textual.app import ComposeResult
from textual.containers import Grid

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.rows import Cells, Column, Rows
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.procedures.job.wording import outcome_label, procedure_label, time_left
from lockfit.procedures.messages import Text

# A destination is `module:function` under `screens`, loaded on first use to keep the launch quick.
_MENU = (
    ("install", "new_job:new_installation"),
    ("remove", "new_job:new_removal"),
    ("practice", "new_job:new_practice"),
    ("records", "records:show_records"),
    ("joints", "joints:show_joints"),
    ("select", "selection:show_selection"),
    ("catalogue", "catalogue:show_catalogue"),
    ("sheets", "sheets:show_sheets"),
    ("inspection", "batches:show_batches"),
    ("site", "site:show_site"),
)
_COLUMNS = (
    Column(Text("ui.column.job"), 14),
    Column(Text("ui.column.joint")),
    Column(Text("ui.column.part"), 15),
    Column(Text("ui.column.status"), 22),
)


def destination(name: str) -> Callable[..., Awaitable[None]]:
    """A coroutine function whose first argument is the page it is called from."""
    module, function = name.split(":")
    found: Callable[..., Awaitable[None]] = getattr(import_module(f"lockfit.assistant.tui.screens.{module}"), function)
    return found


class Home(Page):
    help = Text("help.home")

    def __init__(self) -> None:
        super().__init__()
        self._jobs: list[JobSummary] = []

    def compose(self) -> ComposeResult:
        self.heading = " · ".join(filter(None, ["Lockfit", self.workspace.organisation]))
        return super().compose()

    def body(self) -> ComposeResult:
        yield Rows(_COLUMNS)
        yield Words(Text("ui.home.empty"), id="empty")
        with Grid(id="home-menu"):
            yield from (TouchButton(action, stacked=True) for action in self.buttons())

    def buttons(self) -> list[Action]:
        return [
            Action(str(number % 10), Text(f"ui.home.{name}"), partial(self._go, target))
            for number, (name, target) in enumerate(_MENU, 1)
        ]

    def actions(self) -> list[Action]:
        return [Action("enter", Text("ui.home.resume"), self._resume)]

    def back(self) -> Action:
        return Action("ctrl+q", Text("ui.quit"), self.app.exit)

    def on_mount(self) -> None:
        if not self.workspace.has_person:
            self.perform(partial(self._go, "first_launch:first_launch"))

    def drawn(self) -> None:
        self.tick()

    def on_screen_resume(self) -> None:
        self.tick()

    def tick(self) -> None:
        self._jobs = self.workspace.jobs.unfinished(self.workspace.clock.now())
        self.query_one(Rows).show([self._cells(job) for job in self._jobs])
        self.query_one("#empty").display = not self._jobs

    def on_key(self, event: events.Key) -> None:
        self.query_one(Rows).move(event.key)

    def on_rows_touched(self) -> None:
        self.perform(self._resume)

    def _go(self, target: str, *arguments: str) -> object:
        return destination(target)(self, *arguments)

    def _resume(self) -> object:
        return self._go("record:open_job", self._jobs[self.query_one(Rows).highlighted].id) if self._jobs else None

    def _cells(self, job: JobSummary) -> Cells:
        kind = procedure_label(job.procedure) if job.mode == "real" else Text(f"job.mode.{job.mode}")
        return kind, job.place, job.designation, self._status(job)

    def _status(self, job: JobSummary) -> Text:
        if job.outcome == "conflict":
            return outcome_label(job.outcome)
        left = (job.deadline - self.workspace.clock.now()).total_seconds() if job.deadline else None
        if left is None:
            return Text("ui.home.at_step", step=job.step, steps=job.steps)
        if left <= 0:
            return Text("ui.home.wait_over")
        return Text("ui.home.waiting" if job.outcome == "open" else "ui.home.load_held", left=time_left(left))
