"""One unit's inspections and reworks, and the two results that follow from them."""

from collections.abc import Iterable
from typing import NamedTuple

from lockfit.procedures.job.data import Answer, Reject
from lockfit.procedures.job.progress import verdict_of
from lockfit.procedures.job.state import JobState
from lockfit.procedures.sampling import Result

_WORST_FIRST: tuple[Result, ...] = ("rejected", "open", "passed")


class Attempt(NamedTuple):
    """One inspection job of a unit."""

    job: str
    serial: str
    result: Result
    rework: str = ""
    """The id of the rework that it follows, if it is a re-inspection."""
    incomplete: bool = False
    """It ended with something that could not be done, and so gave no result."""


class Rework(NamedTuple):
    """The decision that a rejected unit is inspected again."""

    id: str
    serial: str
    after: tuple[str, ...]
    """The jobs that had rejected the unit. It answers no other rejection."""
    reworked: bool
    """False if nothing was done to the unit, as when the gauge was at fault."""
    reason: str
    at: str
    by: str


class UnitHistory(NamedTuple):
    """Both oldest first."""

    attempts: tuple[Attempt, ...] = ()
    reworks: tuple[Rework, ...] = ()

    @property
    def first_result(self) -> Result:
        """What sampling goes by. No rework changes it."""
        return worst_result(attempt for attempt in self.attempts if not attempt.rework)

    @property
    def result(self) -> Result:
        """A rejected unit stays so until it passes a re-inspection that was decided knowing of every rejection."""
        if not self.rejections:
            return worst_result(self.attempts)
        passed = any(attempt.result == "passed" for attempt in self._since_rework)
        return "rejected" if not passed else "open" if self.open_job else "passed"

    @property
    def rejections(self) -> tuple[str, ...]:
        return tuple(attempt.job for attempt in self.attempts if attempt.result == "rejected")

    @property
    def open_job(self) -> str | None:
        return next((attempt.job for attempt in self.attempts if attempt.result == "open"), None)

    @property
    def awaited(self) -> Rework | None:
        """The rework whose re-inspection has given no result yet."""
        return self._answering[-1] if self._answering and self.result == "rejected" else None

    @property
    def is_incomplete(self) -> bool:
        undecided = self.result == "uninspected" or (self.awaited is not None and not self.open_job)
        return undecided and any(attempt.incomplete for attempt in self._counting)

    @property
    def deciding_jobs(self) -> list[str]:
        """Those that give the unit its result, the one to show first."""
        if self.result == "rejected":
            last = [attempt.job for attempt in self.attempts[::-1] if attempt.rework and attempt.result == "rejected"]
            return list(dict.fromkeys([*last, *self.rejections]))
        if self.result == "open":
            return [attempt.job for attempt in self.attempts if attempt.result == "open"]
        found = [attempt.job for attempt in self._counting if attempt.result == self.result]
        return found if self.result == "passed" else found[::-1]

    @property
    def _answering(self) -> list[Rework]:
        return [rework for rework in self.reworks if set(self.rejections) <= set(rework.after)]

    @property
    def _since_rework(self) -> list[Attempt]:
        answering = {rework.id for rework in self._answering}
        return [attempt for attempt in self.attempts if attempt.rework in answering]

    @property
    def _counting(self) -> Iterable[Attempt]:
        return self._since_rework if self.rejections else self.attempts


def worst_result(attempts: Iterable[Attempt]) -> Result:
    """So that inspecting a unit on two laptops can improve nothing."""
    found = {attempt.result for attempt in attempts}
    return next((result for result in _WORST_FIRST if result in found), "uninspected")


def job_result(standing: Iterable[JobState], set_aside: Iterable[JobState] = ()) -> Result:
    """A fault rejects the unit also on a branch that was abandoned, or set aside after a conflict."""
    branches = list(standing)
    closed = [*set_aside, *(branch for branch in branches if branch.ended)]
    if any(has_fault(branch) for branch in closed):
        return "rejected"
    if len(branches) > 1 or not branches[0].ended:
        return "open"
    return "passed" if branches[0].outcome == "conforming" else "uninspected"


def has_fault(state: JobState) -> bool:
    """Whether a step's last word is a fault. Taking a fault back does not clear it; only a good answer does."""
    faulty: dict[str, bool] = {}
    for data in (logged.data for logged in state.log):
        if isinstance(data, Reject):
            faulty[data.step] = True
        elif isinstance(data, Answer) and (step := state.plan.step(data.step)):
            faulty[step.id] = verdict_of(step, data) == "out"
    return any(faulty.values()) or any(item.what not in (None, "cannot") for item in state.step_tracker.open_findings)
