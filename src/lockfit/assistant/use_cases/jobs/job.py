"""Working on a job. Each action is on the disk before it returns; one that fails changes nothing."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from lockfit.assistant.clock import NOTICEABLE_SECONDS
from lockfit.assistant.use_cases.inspection.batches import draw_if_due
from lockfit.assistant.use_cases.jobs.waits import record_clock_jump
from lockfit.assistant.use_cases.site.tools import get_tool
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.step_wording import field_label
from lockfit.procedures.job.steps import Step
from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import parse_decimal
from lockfit.procedures.typed_text import clean_line, clean_note

_SETTING_TRUSTED_FOR = timedelta(minutes=30)


class Job:
    def __init__(self, workspace: Workspace, job_id: str) -> None:
        self.workspace = workspace
        self.id = job_id
        self.reload()

    def reload(self) -> None:
        self.state, *self.other_branches = self.workspace.jobs.branches(self.id)
        self._committed = len(self.state.entries)

    @property
    def day_of_work(self) -> date:
        return self.state.paper_date or self.workspace.clock.now().date()

    @property
    def wrench_may_have_changed(self) -> bool:
        """Whether the job stands in mid-pass, and has lain long or while another was worked on."""
        progress, head = self.state.current, self.state.head
        if not (progress and progress.phase == "screws" and progress.step.torque):
            return False
        others = self.workspace.jobs.where("updated_at > ?", (head.at,), limit=1)
        return bool(others) or self.workspace.clock.now() - head.time > _SETTING_TRUSTED_FOR

    @property
    def taking_back_needs_reason(self) -> bool:
        """A tick can be a slip of the finger. A reading, a fault, a decision or the job's end cannot just vanish."""
        last = self.state.last_action
        if last is not None and "choice" in last.data:
            return self.state.progress[last.data["step"]].verdict != "ok"
        return last is not None and (
            "readings" in last.data or last.kind in ("deviation", "reject", "finish", "abandon")
        )

    def acknowledge(self) -> None:
        self._on_step("answer")

    def choose(self, option: str) -> None:
        self._on_step("answer", choice=option)

    def measure(self, typed: Mapping[str, str]) -> None:
        readings = {}
        for field in self._step.fields:
            reading = parse_decimal(typed.get(field.name, ""), field_label(field))
            if reading < 0:
                raise LockfitError("job.negative_reading", field=field_label(field))
            readings[field.name] = f"{reading.copy_abs():f}"
        self._on_step("answer", readings=readings)

    def confirm_wrench_setting(self) -> None:
        """A job can lie open for days, so the wrench is held against the register again at each pass."""
        if self.state.mode == "real" and (wrench := get_tool(self.workspace, self._step.wrench)):
            wrench.require_usable_on(self.day_of_work)
        self._on_step("wrench_set")

    def confirm_screw(self) -> None:
        self._on_step("screw", screw=self.state.current.next_screw if self.state.current else None)

    def confirm_whole_pass(self) -> None:
        self._on_step("whole_pass")

    def end_round(self, *, again: bool) -> None:
        self._on_step("round", again=again)

    def accept_deviation(self, reason: str, accepted_by: str) -> None:
        name = clean_line(accepted_by, Text("job.accepted_by"), required=True)
        deadline = self.state.deadline(self._step)
        left = (deadline - self.workspace.clock.now()).total_seconds() if deadline else None
        waited = {} if left is None else {"waited": max(0, int(self._step.seconds - left))}
        self._on_step("deviation", reason=_reason(reason), accepted_by=name, **waited)

    def reject(self, reason: str) -> None:
        """Records the step as not conforming. An answer that is already out of limits needs no further reason."""
        evident = self.state.current is not None and self.state.current.verdict == "out"
        self._on_step("reject", reason=clean_note(reason, Text("job.reason"), required=not evident))

    def note(self, text: str) -> None:
        step_id = self.state.current.step.id if self.state.current else ""
        self.record("note", step=step_id, text=clean_note(text, Text("job.note")))

    def take_back(self, reason: str | None = None) -> None:
        """Undoes the last action, by a new entry. A slip of the finger needs no reason."""
        why = {"slip": True} if reason is None else {"reason": _reason(reason)}
        self.record("correction", undoes=self.state.last_action.seq if self.state.last_action else None, **why)

    def finish(self) -> None:
        self.record("finish")

    def abandon(self, reason: str) -> None:
        self.record("abandon", reason=_reason(reason))

    def amend(self, joint: Mapping[str, str], reason: str, links: Mapping[str, str] | None = None) -> None:
        """Corrects the joint's details, also after the end."""
        cleaned = clean_joint({**self.state.joint, **joint}, located="machine" in self.state.joint)
        changes = {name: text for name, text in cleaned.items() if text != self.state.joint.get(name, "")}
        if not changes:
            raise LockfitError("job.nothing_changed")
        self.record(
            "amend", joint=changes, reason=_reason(reason), links=dict(self.state.links if links is None else links)
        )

    def resolve_conflict(self, keep_head: str, reason: str) -> None:
        """Lets the branch that ends in `keep_head` stand. The others stay in the logbook, set aside."""
        with self.workspace.logbook.transaction():
            branches = self.workspace.jobs.branches(self.id)
            kept = next((branch for branch in branches if branch.head.hash == keep_head), None)
            if kept is None or len(branches) == 1:
                raise LockfitError("job.changed_elsewhere")
            set_aside = [branch.head.hash for branch in branches if branch is not kept]
            self.workspace.append(kept, "resolve", {"set_aside": set_aside, "reason": _reason(reason)})
        self.reload()

    def record(self, kind: str, /, **data: Any) -> None:
        """Commits one entry, after any that must come first: a change of the clock, or of hands."""
        record_clock_jump(self.workspace, also=self.id)
        try:
            with self.workspace.logbook.transaction():
                self._catch_up()
                state = self.state
                behind = (state.head.time - self.workspace.clock.now()).total_seconds()
                if behind >= NOTICEABLE_SECONDS:
                    self.workspace.append(state, "clock", {"seconds": -round(behind)})
                if not state.ended and state.holder != self.workspace.author.person:
                    self.workspace.append(state, "handover", {})
                self.workspace.append(state, kind, data)
                if state.ended and state.plan.procedure == "inspection" and "batch" in state.links:
                    draw_if_due(self.workspace, state.links["batch"])  # with the failure, so it cannot be dodged
        except BaseException:
            # From memory: the disk that just refused a write may refuse a read as well.
            self.state = JobState(self.state.entries[: self._committed])
            raise
        self._committed = len(self.state.entries)

    @property
    def _step(self) -> Step:
        if self.state.current is None:
            raise LockfitError("job.closed" if self.state.ended else "job.out_of_turn")
        return self.state.current.step

    def _on_step(self, kind: str, /, **data: Any) -> None:
        self.record(kind, step=self._step.id, **data)

    def _catch_up(self) -> None:
        """A key press answers what the screen showed, so it must not land on a job that has since moved on."""
        summary, known = self.workspace.jobs.get(self.id), self.state.entries
        if summary is None or summary.head != self.state.head.hash or summary.outcome == "conflict":
            self.reload()
            unseen = [entry for entry in self.state.entries if entry not in known]
            if not self.other_branches and any(entry.kind != "clock" for entry in unseen):
                raise LockfitError("job.changed_elsewhere")
        if self.other_branches:
            raise LockfitError("job.in_conflict")


def clean_joint(typed: Mapping[str, str], *, located: bool = True) -> dict[str, str]:
    """A joint needs its machine. A unit under inspection is not `located` anywhere yet."""
    names = dict.fromkeys((*(("machine",) if located else ()), *typed))
    return {
        name: clean_line(typed.get(name, ""), Text(f"job.joint.{name}"), required=located and name == "machine")
        for name in names
    }


def _reason(typed: str) -> str:
    return clean_note(typed, Text("job.reason"))
