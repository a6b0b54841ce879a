"""Home: what is waiting to be done, and the way to everything else."""

from functools import partial
from typing import NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.containers import Grid

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.rows import Cells, Column, Rows
from lockfit.assistant.tui.base.widgets import Action, TouchButton, Words
from lockfit.assistant.tui.destinations import destination
from lockfit.assistant.use_cases.clock import clock_behind, long_gap
from lockfit.assistant.use_cases.documents.issued import count_uncountersigned
from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts
from lockfit.assistant.use_cases.joints.due import due_joints, joint_standing, next_work
from lockfit.assistant.use_cases.keys.people import expiry_warning
from lockfit.assistant.use_cases.site.settings import site_settings
from lockfit.procedures.job.wording.labels import outcome_label, procedure_label
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import time_left

_MENU = (
    ("install", "jobs.new_job:new_installation"),
    ("remove", "jobs.new_job:new_removal"),
    ("practice", "jobs.new_job:new_practice"),
    ("records", "jobs.job_list:show_records"),
    ("joints", "joints.register:show_joints"),
    ("select", "parts.selection:show_selection"),
    ("catalogue", "parts.catalogue:show_catalogue"),
    ("sheets", "printing.sheets:show_sheets"),
    ("inspection", "inspection.batches:show_batches"),
    ("site", "site:show_site"),
)
_COLUMNS = (
    Column(Text("ui.column.job"), 14),
    Column(Text("ui.column.joint")),
    Column(Text("ui.column.part"), 15),
    Column(Text("ui.column.status"), 22),
)
_DUE_SHOWN, _UNSIGNED_SHOWN, _CONFLICTS_SHOWN, _LATEST_JOBS = 6, 3, 3, 50
_CHECK_CLOCK = "clock:check_clock"


class _Row(NamedTuple):
    cells: Cells
    target: tuple[str, ...]
    """A destination, and its arguments."""


class Home(Page):
    help = Text("help.home")

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[_Row] = []
        self._due: list[_Row] = []
        self._due_as_of: object = None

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
        return [Action("enter", Text("ui.open"), self._resume)]

    def back(self) -> Action:
        return Action("ctrl+q", Text("ui.quit"), self.lockfit.request_quit)

    def on_mount(self) -> None:
        if not self.workspace.has_person:
            self.perform(partial(self._go, "keys.first_launch:first_launch"))
        elif clock_behind(self.workspace):
            self.perform(partial(self._go, _CHECK_CLOCK))
        elif warning := expiry_warning(self.workspace) or long_gap(self.workspace):
            self.lockfit.announce(warning)

    def drawn(self) -> None:
        self.tick()

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        if not self.stack_updates:  # at launch, when every widget has only just been given its styles
            event.refresh_styles = False
        if self.has_widgets:
            self.tick()

    def tick(self) -> None:
        jobs = self.workspace.jobs.unfinished(self.workspace.clock.now())
        self._rows = [*self._clock_rows(), *map(self._job_row, jobs), *self._due_rows()]
        self.query_one(Rows).show([row.cells for row in self._rows])
        self.query_one("#empty").display = not self._rows

    def on_key(self, event: events.Key) -> None:
        self.query_one(Rows).move(event.key)

    def device_line(self, line: str) -> bool:
        from lockfit.assistant.tui.scanned import take_tag

        return take_tag(self, line)

    def on_rows_touched(self) -> None:
        self.perform(self._resume)

    def _go(self, target: str, *arguments: str) -> object:
        return destination(target)(self, *arguments)

    def _resume(self) -> object:
        return self._go(*self._rows[self.query_one(Rows).highlighted].target) if self._rows else None

    def _clock_rows(self) -> list[_Row]:
        cells = (Text("clock.kind"), Text("clock.row"), "", Text("clock.heading"))
        return [_Row(cells, (_CHECK_CLOCK,))] if clock_behind(self.workspace) else []

    def _conflict_rows(self) -> list[_Row]:
        if not (found := item_conflicts(self.workspace)):
            return []
        from lockfit.assistant.use_cases.exchange.conflicts import item_name, kind_label

        status = outcome_label("conflict")
        rows = [
            _Row(
                (kind_label(conflict), item_name(conflict), "", status),
                ("exchange.conflicts:show_conflict", conflict.id),
            )
            for conflict in found[:_CONFLICTS_SHOWN]
        ]
        if more := len(found) - len(rows):
            rows.append(
                _Row(("", Text("conflict.more", count=more), "", status), ("exchange.conflicts:show_conflicts",))
            )
        return rows

    def _due_rows(self) -> list[_Row]:
        """Read again only on a new day or after a new entry, so that an idle screen costs nothing."""
        workspace, today = self.workspace, self.workspace.clock.now().date()
        as_of = (today, workspace.logbook.last_position())
        if as_of != self._due_as_of:
            due, settings = (
                due_joints(workspace, today, limit=_DUE_SHOWN, unattended_only=True),
                site_settings(workspace),
            )
            self._due, self._due_as_of = self._conflict_rows(), as_of
            for joint in due.joints:
                kind = Text(f"joint.awaits.{next_work(joint, settings)}")
                cells = (kind, joint.place, joint.designation, joint_standing(joint, settings, today))
                self._due.append(_Row(cells, ("joints.joint_jobs:attend_to", joint.id)))
            if more := due.total - len(due.joints):
                self._due.append(_Row(("", Text("joint.more_due", count=more), "", ""), ("joints.register:show_due",)))
            for job in workspace.jobs.unsigned(_LATEST_JOBS)[:_UNSIGNED_SHOWN]:
                cells = (procedure_label(job.procedure), job.place, job.designation, Text("ui.home.unsigned"))
                self._due.append(_Row(cells, ("jobs.working:work_on", job.id)))
            if settings.countersign != "never" and (awaiting := count_uncountersigned(workspace)):
                waiting = (Text("record.countersign"), Text("ui.home.awaiting", count=awaiting), "", "")
                self._due.append(_Row(waiting, ("documents.issued:show_awaiting",)))
        return self._due

    def _job_row(self, job: JobSummary) -> _Row:
        kind = procedure_label(job.procedure) if job.mode == "real" else Text(f"job.mode.{job.mode}")
        return _Row((kind, job.place, job.designation, self._status(job)), ("joints.joint_jobs:resume", job.id))

    def _status(self, job: JobSummary) -> Text:
        if job.hazard:
            return Text(f"hazard.{job.hazard}.standing")
        if job.outcome == "conflict":
            return outcome_label(job.outcome)
        left = (job.deadline - self.workspace.clock.now()).total_seconds() if job.deadline else None
        if left is None:
            return Text("ui.home.at_step", step=job.step, steps=job.steps)
        if left <= 0:
            return Text("ui.home.wait_over")
        return Text("ui.home.waiting" if job.outcome == "open" else "ui.home.load_held", left=time_left(left))
