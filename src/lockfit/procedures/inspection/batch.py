"""The state of a batch and of each of its units."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.sampling import EVERY_UNIT, Result, SamplingResult, by_every_unit, by_sampling
from lockfit.procedures.job.entry_kinds import Answer, Reject
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.step_progress import verdict_of
from lockfit.procedures.job.stored import dump, load
from lockfit.procedures.text.lookalikes import likeness
from lockfit.procedures.text.typed import folded

# One unit's inspections and reworks, and the two results that follow from them.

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


# A batch, and its state: a pure function of the batch, its draws, and its units' jobs and reworks.

FORMAT = 2
REASONS = ("first", "change", "contract", "routine")
"""The three occasions of a type inspection (6.2), and the factory's inspection of every unit (6.1)."""
PAPERS = ("heat", "material_certificate", "packing")
"""Optional details, in the maker's own words."""


@dataclass(frozen=True)
class Batch:
    id: str
    part: Part
    """With the values that were confirmed or entered from the drawing."""
    serials: tuple[str, ...]
    maker: str
    date: str
    """The day it leaves the factory, which 7.1.2 and 7.3.2 go by."""
    reason: str
    drawing: str
    settings: Settings
    corrections: tuple[dict[str, Any], ...] = ()
    """Each has `at`, `by` and `reason`."""
    heat: str = ""
    material_certificate: str = ""
    packing: str = ""

    @property
    def is_routine(self) -> bool:
        return self.reason == "routine"

    @cached_property
    def _by_folded(self) -> dict[str, str]:
        return {folded(serial): serial for serial in self.serials}

    @cached_property
    def _by_likeness(self) -> dict[str, str]:
        return {likeness(serial): serial for serial in self.serials}

    def serial(self, typed: str) -> str | None:
        """As the batch spells it."""
        return self._by_folded.get(folded(typed)) or self._by_likeness.get(likeness(typed))

    @property
    def papers(self) -> dict[str, str]:
        return {name: text for name in PAPERS if (text := getattr(self, name))}

    @property
    def format(self) -> int:
        """The lowest that can hold it. Format 1 knew only the standard's parts."""
        return 2 if self.papers or self.settings.requirements or not self.part.is_standard else 1

    def to_json(self) -> dict[str, Any]:
        plain = {name: getattr(self, name) for name in ("serials", "maker", "date", "reason", "drawing", "corrections")}
        stored = {"part": self.part.to_json(), "settings": dump(self.settings)}
        return {"format": self.format, **plain, **self.papers, **stored}

    @classmethod
    def from_json(cls, batch_id: str, stored: Mapping[str, Any]) -> "Batch":
        require_known_format(stored)
        return cls(
            batch_id,
            Part.from_json(stored["part"]),
            tuple(stored["serials"]),
            **{name: stored[name] for name in ("maker", "date", "reason", "drawing")},
            **{name: stored.get(name, "") for name in PAPERS},
            settings=load(Settings, stored["settings"], stored["format"]),
            corrections=tuple(stored["corrections"]),
        )


class Draw(NamedTuple):
    round: int
    serials: tuple[str, ...]
    out_of: int
    at: str
    """ISO 8601, in the laptop's own time zone."""
    by: str


@dataclass(frozen=True)
class BatchState:
    batch: Batch
    draws: tuple[Draw, ...]
    attempts: tuple[Attempt, ...]
    """Oldest first."""
    reworks: tuple[Rework, ...] = ()

    @cached_property
    def histories(self) -> dict[str, UnitHistory]:
        found = dict.fromkeys(self.batch.serials, UnitHistory())
        for attempt in self.attempts:
            found[attempt.serial] = found[attempt.serial]._replace(attempts=(*found[attempt.serial].attempts, attempt))
        for rework in self.reworks:
            found[rework.serial] = found[rework.serial]._replace(reworks=(*found[rework.serial].reworks, rework))
        return found

    @cached_property
    def results(self) -> dict[str, Result]:
        """By serial, as each unit stands now."""
        return {serial: history.result for serial, history in self.histories.items()}

    @cached_property
    def standing(self) -> SamplingResult:
        """A sample is judged as it was first found. A factory inspection has no sample, and goes by its units."""
        if self.batch.is_routine:
            return by_every_unit(self.batch.serials, self.results)
        drawn = {n: {serial for draw in self.draws if draw.round == n for serial in draw.serials} for n in (1, 2)}
        first = {serial: history.first_result for serial, history in self.histories.items()}
        return by_sampling(self.batch.serials, drawn, first)

    @property
    def failed_as_a_type(self) -> bool:
        """Settled once both draws have failed, however the other units fare."""
        return not self.batch.is_routine and self.standing.round == EVERY_UNIT

    def units(self, result: Result) -> list[str]:
        return [serial for serial, found in self.results.items() if found == result]

    def round_of(self, serial: str) -> int | None:
        return min((draw.round for draw in self.draws if serial in draw.serials), default=None)

    def jobs_of(self, serial: str) -> list[str]:
        return [attempt.job for attempt in self.histories[serial].attempts]

    def deciding_job(self, serial: str) -> str | None:
        return next(iter(self.histories[serial].deciding_jobs), None)


def model_of(part: Part) -> str:
    """What, with its serial, names a unit. ZJ8's two forms are one part, fitted in two ways."""
    return part.designation.removesuffix(f"/{part.form}")


def require_known_format(stored: Mapping[str, Any]) -> None:
    if stored["format"] > FORMAT:
        raise LockfitError("job.entry_too_new", found=stored["format"], known=FORMAT)


def read_rework(rework_id: str, stored: Mapping[str, Any]) -> Rework:
    require_known_format(stored)
    rework = Rework(rework_id, *(stored[name] for name in Rework._fields[1:]))
    return rework._replace(after=tuple(rework.after))
