"""A finding: what happened at a step or a screw, and what was then done about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, assert_never

from lockfit.procedures.job.entry_kinds import (
    Answer,
    Decision,
    Deviation,
    Logged,
    NotDone,
    Problem,
    PutRight,
    Reject,
    Slacken,
    Trouble,
)
from lockfit.procedures.job.steps import Step, Tighten

Remedy = Literal["put_right", "accepted", "not_done", "failed"]
WRONG_TORQUE: tuple[Trouble, ...] = ("over_torque", "under_torque")
"""These belong to a pass. Any other fault of a screw belongs to the step at which it was noticed."""
LASTING: tuple[Trouble, ...] = ("sheared", "stripped", "no_torque", "seized", "missing")
"""Until it is put right, such a screw cannot be confirmed in a later pass either."""
SCREW_TROUBLES: tuple[Trouble, ...] = (*WRONG_TORQUE, *LASTING, "replaced", "loose")
NEEDS_NEW_SCREW: tuple[Trouble, ...] = ("sheared", "missing", "replaced")
SCREW_ANSWERS: dict[tuple[str, str], Trouble | None] = {
    ("check.screws", "loose"): "loose",
    ("check.screws", "sheared"): "sheared",
    ("check.screws", "stripped"): "stripped",
    ("check.torque", "turned"): None,
    ("check.torque", "broke"): "no_torque",
}
"""By step and answer, what a check finds of some screws and not of others, and any damage that this means."""


@dataclass
class Finding:
    step: Step | None
    """None for the job as a whole."""
    raised: Logged[Problem | Answer | Decision | Slacken]
    """A reported problem, an answer out of limits, or a decision that had neither before it."""
    named: Mapping[Tighten, tuple[int, ...]] = field(default_factory=dict)
    """The screws that it is about, under a pass that goes round them."""
    above_full_torque: bool = False
    """Its screws went above M_a, or nobody knows that they did not."""
    settled: Logged[PutRight | Slacken | Answer | Decision] | None = None
    not_enough: Logged[PutRight] | None = None
    """What an earlier release took to put it right."""

    @property
    def problem(self) -> Problem | None:
        return self.raised.data if isinstance(self.raised.data, Problem) else None

    @property
    def what(self) -> Trouble | None:
        return self.problem.what if self.problem else None

    @property
    def screws(self) -> tuple[int, ...]:
        """Of a reported problem, which is about one ring."""
        return self.problem.screws if self.problem else ()

    @property
    def has_new_screws(self) -> bool:
        """Of another make, by a deviation."""
        return self.settled is not None and isinstance(self.settled.data, Deviation) and self.settled.data.substitute

    @property
    def replaces_screws(self) -> bool:
        """With those of any make."""
        remedies = (logged.data for logged in (self.settled, self.not_enough) if logged)
        return self.has_new_screws or any(isinstance(data, PutRight) and data.replaced for data in remedies)

    @property
    def damage(self) -> Trouble | None:
        """What is wrong with its screws, as long as they are still there."""
        if isinstance(self.raised.data, Answer) and self.step:
            return SCREW_ANSWERS.get((self.step.text, self.raised.data.choice))
        return None if self.replaces_screws else self.what

    @property
    def needs_new_screws(self) -> bool:
        return self.damage in NEEDS_NEW_SCREW or (self.above_full_torque and not self.replaces_screws)

    @property
    def remedy(self) -> Remedy | None:
        """None while it is open."""
        match data := self.settled.data if self.settled else None:
            case None:
                return None
            case PutRight() | Slacken() | Answer():
                return "put_right"
            case Deviation():
                return "accepted"
            case NotDone():
                return "not_done"
            case Reject():
                return "failed"
        assert_never(data)
