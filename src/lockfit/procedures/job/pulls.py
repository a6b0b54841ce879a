"""Judging what a digital wrench measured. Only the number counts, whatever the tool thought of it."""

from decimal import Decimal
from typing import Literal, NamedTuple

from lockfit.procedures.job.entry_kinds import Problem, Pull
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.quantities.numbers import exact, show_number
from lockfit.procedures.quantities.units import TORQUE, quantity

Judgement = Literal["low", "ok", "high"]


class Band(NamedTuple):
    """The torques that a pass accepts, in N·m. Both ends are inside it."""

    low: Decimal
    high: Decimal

    def judge(self, torque: float) -> Judgement:
        return "low" if exact(torque) < self.low else "high" if exact(torque) > self.high else "ok"

    def __str__(self) -> str:
        return f"{show_number(float(self.low))}–{show_number(float(self.high))} {TORQUE}"


class Spot(NamedTuple):
    """One screw in one round of one pass. Rounds count from 1."""

    step: str
    round: int
    screw: int


def spot_of(pull: Pull) -> Spot:
    return Spot(pull.step, pull.round, pull.screw)


def band_of(plan: Plan, step: Tighten) -> Band:
    target = exact(step.newton_metres or 0)
    margin = target * exact(plan.settings.torque_tolerance_percent) / 100
    return Band(target - margin, target + margin)


def is_too_high(plan: Plan, pull: Pull) -> bool:
    step = plan.step(pull.step)
    return isinstance(step, Tighten) and band_of(plan, step).judge(pull.measurement.value) == "high"


def is_above_full_torque(plan: Plan, torque: float) -> bool:
    """Above what any pass of the job accepts."""
    return all(band_of(plan, step).judge(torque) == "high" for step in plan.torque_passes)


def problem_of(pull: Pull, band: Band) -> Problem:
    """The finding that a pull outside the limits stands for."""
    torque = pull.measurement.value
    what: Literal["over_torque", "under_torque"] = "over_torque" if band.judge(torque) == "high" else "under_torque"
    return Problem(pull.step, what, f"{quantity(torque, TORQUE)} ({band})", (pull.screw,))
