"""A batch, and its state: a pure function of the batch, its draws, and its units' jobs and reworks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.units import Attempt, Rework, UnitHistory
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.stored import dump, load
from lockfit.procedures.lookalikes import likeness
from lockfit.procedures.sampling import EVERY_UNIT, Result, SamplingResult, by_every_unit, by_sampling
from lockfit.procedures.typed_text import folded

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
