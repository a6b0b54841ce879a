"""Waits that run on while other work goes on, and a clock that changes under them."""

from datetime import datetime, timedelta

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.workspace import Workspace


def due_between(workspace: Workspace, after: datetime, until: datetime) -> list[JobSummary]:
    return workspace.jobs.with_wait_ending(after, until)


def record_clock_jump(workspace: Workspace, *, also: str = "") -> int:
    """If the clock was just set, logs that in this laptop's unfinished jobs, and in `also`. Returns the seconds."""
    jump = workspace.clock.unrecorded_jump()
    if jump and workspace.has_person:
        _log_jump(workspace, jump, also)
    workspace.clock.mark_recorded(jump)
    return jump


def _log_jump(workspace: Workspace, jump: int, also: str) -> None:
    from lockfit.procedures.job.entry_kinds import ClockChange

    with workspace.logbook.transaction():
        now = workspace.clock.now()
        for summary in workspace.jobs.unfinished(now - timedelta(seconds=jump)):
            if summary.outcome == "conflict":
                continue
            state = workspace.jobs.branches(summary.id)[0]
            # Another laptop's wait runs by that laptop's clock, and an entry from here would fork its job.
            here = state.head.device == workspace.logbook.device or summary.id == also
            # A second window on the same laptop sees the same jump.
            last, is_recent = state.log[-1].data, abs(now - state.head.time) < timedelta(minutes=1)
            is_logged = isinstance(last, ClockChange) and last.measured and abs(last.seconds - jump) <= 1 and is_recent
            if here and not is_logged:
                workspace.append(state, ClockChange(jump, measured=True))
