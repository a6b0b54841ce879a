"""Adding to a job's entries. Each is on the disk before the call returns; a call that fails changes nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date

from lockfit.assistant.laptop.clock import NOTICEABLE_SECONDS
from lockfit.assistant.use_cases.jobs.waits import record_clock_jump
from lockfit.assistant.use_cases.keys.revoked import require_not_revoked
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import ClockChange, Data, Handover, MadeSafe, Resolve
from lockfit.procedures.job.state import JobState
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named
from lockfit.procedures.plans.procedure import Procedure
from lockfit.procedures.text.typed import clean_note


class JobLog:
    def __init__(self, workspace: Workspace, job_id: str) -> None:
        self.workspace = workspace
        self.id = job_id
        self.on_end: Callable[[], object] = lambda: None
        """Runs in the transaction that ends the job."""
        self._is_recording = False
        self.reload()

    def reload(self) -> None:
        state, *self.other_branches = self.workspace.jobs.branches(self.id)
        self._go_on_from(state)

    def _go_on_from(self, state: JobState) -> None:
        """The screen has to show what the next entry will be held to."""
        self.state = state
        if not state.ended:
            state.take_up_present_rules()
        self._committed = len(self.state.entries)

    @property
    def procedure(self) -> Procedure:
        return procedure_named(self.state.plan.procedure)

    @property
    def day_of_work(self) -> date:
        return self.state.paper_date or self.workspace.clock.now().date()

    @property
    def is_in_other_hands(self) -> bool:
        return not self.state.ended and self.state.holder != self.workspace.author.person

    def record(self, *data: Data, files: Iterable[bytes] = ()) -> None:
        # Anyone may say that the oil pressure is off.
        if self.state.mode == "real" and not all(isinstance(item, MadeSafe) for item in data):
            require_not_revoked(self.workspace)
        with self.together():
            for item in data:
                self.workspace.append_unsummarised(self.state, item)
            for content in files:
                self.workspace.logbook.add_file(content)

    @contextmanager
    def together(self, *, taking_over: bool = True) -> Iterator[None]:
        """Commits what is recorded in it as one, after what must come first: a change of the clock, or of hands."""
        if self._is_recording:
            yield
            return
        record_clock_jump(self.workspace, also=self.id)
        try:
            with self.workspace.logbook.transaction():
                self._catch_up()
                state = self.state
                behind = (state.head.time - self.workspace.clock.now()).total_seconds()
                if behind >= NOTICEABLE_SECONDS:
                    self.workspace.append(state, ClockChange(-round(behind)))
                if taking_over and self.is_in_other_hands:
                    self.workspace.append(state, Handover())
                self._is_recording = True
                yield
                self._is_recording = False
                self.workspace.summarise(state)
                if state.ended:
                    self.on_end()
        except BaseException:
            self._is_recording = False
            # From memory: the disk that just refused a write may refuse a read as well.
            self._go_on_from(JobState(self.state.entries[: self._committed]))
            raise
        self._committed = len(self.state.entries)

    def resolve_conflict(self, keep_head: str, reason: str) -> None:
        """Lets the branch that ends in `keep_head` stand. The others stay in the logbook, set aside."""
        require_not_revoked(self.workspace)
        with self.workspace.logbook.transaction():
            branches = self.workspace.jobs.branches(self.id)
            kept = next((branch for branch in branches if branch.head.hash == keep_head), None)
            if kept is None or len(branches) == 1:
                raise LockfitError("job.changed_elsewhere")
            set_aside = tuple(branch.head.hash for branch in branches if branch is not kept)
            self.workspace.append(kept, Resolve(set_aside, clean_reason(reason)))
        self.reload()

    def _catch_up(self) -> None:
        """A key press answers what the screen showed, so it must not land on a job that has since moved on."""
        summary, known = self.workspace.jobs.get(self.id), self.state.entries
        if summary is None or summary.head != self.state.head.hash or summary.outcome == "conflict":
            self.reload()
            unseen = [entry for entry in self.state.entries if entry not in known]
            if not self.other_branches and any(entry.kind != ClockChange.kind for entry in unseen):
                raise LockfitError("job.changed_elsewhere")
        if self.other_branches:
            raise LockfitError("job.in_conflict")


def clean_reason(typed: str, *, required: bool = True) -> str:
    return clean_note(typed, Text("job.reason"), required=required)
