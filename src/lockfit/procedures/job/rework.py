"""The steps that a job needs only when its screws are disturbed: loosening a joint, and the stages for a new screw.

They follow from the plan and are not stored, so a job of any format has them. Entries name them by their ids.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.screw_order import cross_order
from lockfit.procedures.job.hazards import PUMPING_APART, Hazard
from lockfit.procedures.job.settings import Settings, gap_around
from lockfit.procedures.job.steps import (
    Acknowledge,
    Choose,
    Figure,
    Measure,
    Option,
    Step,
    Tighten,
    is_torque_pass,
)
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.quantities.values import Value

_AnyStep = TypeVar("_AnyStep", bound=Step)
_PREFIX = "rework_"
_SUPPORT = _PREFIX + "support"
_BEGIN_TIGHTENING = ("step.pretighten", "step.insert_nut", "step.fit_flange", "step.disc_snug", "step.dimension_a")
"""In each family, the step from which a slackened assembly is done again."""
_FINISHING = ("step.runout", "step.protect")
_SAFETY_GAP_MM = 2.0
_PUMPING_APART = replace(PUMPING_APART, first=_PREFIX + PUMPING_APART.first, last=_PREFIX + PUMPING_APART.last)
ANNEX_B_STAGES = {"pass_third": Fraction(1, 3), "pass_half": Fraction(1, 2), "pass_full": Fraction(1)}
ANNEX_D_STAGES = {"pass_30": 0.3, "pass_60": 0.6, "pass_100": 1.0}


@dataclass(frozen=True)
class Rework:
    part: Part
    settings: Settings
    steps: tuple[Step, ...]
    """The plan's own."""
    wrenches: Mapping[str, str]

    @cached_property
    def beginnings(self) -> dict[int, Step]:
        """By assembly, the step that begins its tightening. Only a plan that fits the part has any."""
        return {step.unit: step for step in self.steps if step.text in _BEGIN_TIGHTENING}

    @cached_property
    def route(self) -> tuple[Step, ...]:
        """The plan's steps, with those of the rework where they would be done."""
        added: dict[str, list[Step]] = {}
        for first in list(self.beginnings.values())[:1]:
            by_hand = self.loosening(tuple(self.beginnings), with_oil=False)
            added[first.id] = [by_hand[0], *self._with_oil(), *by_hand[1:]]
        for step in self._first_passes.values():
            added[step.id] = [*self.stages(step.unit)]
        return tuple(item for step in self.steps for item in (*added.get(step.id, ()), step))

    def step(self, step_id: str) -> Step | None:
        return self._by_id.get(step_id) if is_rework(step_id) else None

    def hazard_at(self, step_id: str) -> Hazard | None:
        ids = [step.id for step in self._with_oil()]
        return _PUMPING_APART if step_id in ids and step_id in _PUMPING_APART.span(ids) else None

    def loosening(self, units: tuple[int, ...], *, with_oil: bool) -> list[Step]:
        """The assembly in front comes first. Once a hydraulic unit has been pumped up, only oil releases it."""
        by_hand = (step for unit in reversed(units) for step in self._by_hand(self.beginnings[unit]))
        return [
            Acknowledge(_SUPPORT, "step.support", practice=True),
            *(self._with_oil() if with_oil else by_hand),
            Acknowledge(_PREFIX + "reset", "rework.reset", practice=True),
        ]

    def stages(self, unit: int) -> list[Tighten]:
        """For a new screw in a job that has no stages of its own, such as a check."""
        if (whole := self._first_passes.get(unit)) is None:
            return []
        if self.part.family == "shrink_disc":
            return [self._stage(replace(whole, repeats=True, builds_up=True), "disc_tighten", 1)]
        if whole.pattern != "nut":
            whole = replace(whole, pattern="cross", order=tuple(cross_order(len(whole.order))))
        shares = ANNEX_D_STAGES if self.part.family == "hydraulic" else ANNEX_B_STAGES
        return [self._stage(replace(whole, repeats=False), name, float(share)) for name, share in shares.items()]

    def following(self, first: Step, unit: int) -> Iterator[Step]:
        """The steps from `first` on that speak of this assembly, or of the joint as it is left."""
        is_finishing = False
        for step in self.route[self.route.index(first) :]:
            is_finishing |= step.text in _FINISHING
            if is_finishing or step.unit == unit:
                yield step

    @cached_property
    def _by_id(self) -> dict[str, Step]:
        return {step.id: step for step in self.route}

    @cached_property
    def _first_passes(self) -> dict[int, Tighten]:
        return {} if self.beginnings else {step.unit: step for step in reversed(self.steps) if is_torque_pass(step)}

    def _stage(self, whole: Tighten, name: str, share: float) -> Tighten:
        assert whole.torque
        step = _beside(whole, replace(whole, id=name, text=f"step.{name}", words={}))
        return replace(step, torque=torque_at(whole.torque, share), wrench=self.wrenches.get(step.id, whole.wrench))

    def _by_hand(self, beginning: Step) -> list[Step]:
        count = next(len(step.order) for step in self.steps if is_torque_pass(step))
        clause, family = "B.3.1" * self.part.is_standard, self.part.family
        freeing = Acknowledge("free", "rework.free_nut" if family == "nut" else "rework.free", practice=True)
        steps: list[Step] = [Acknowledge("loosen", "step.loosen_nut", clause, practice=not clause), freeing]
        if family == "shrink_disc":
            steps = releasing_a_disc(count)
        elif family != "nut":
            orders = tuple(cross_order(count)), tuple(cross_order(count, slit=True))
            steps[0] = Tighten(
                "loosen", "step.loosen", clause, practice=not clause, order=orders[0], slit_order=orders[1]
            )
        return [_beside(beginning, step) for step in steps]

    def _with_oil(self) -> list[Step]:
        if self.part.family != "hydraulic":
            return []
        return [replace(step, id=_PREFIX + step.id) for step in releasing_with_oil(self.part, self.settings)]


def is_rework(step_id: str) -> bool:
    return step_id.startswith(_PREFIX)


def loosens(step_id: str) -> bool:
    """Of the steps of slackening, all but the first do."""
    return is_rework(step_id) and step_id != _SUPPORT


def torque_at(full: Value, share: float) -> Value:
    """A stage's setting, to the places that a wrench can be set to."""
    if full.number is None or share == 1:
        return full
    setting = full.number * share
    return full._replace(value=rounded(setting, 2 if setting < 10 else 1))


def releasing_a_disc(count: int) -> list[Step]:
    circle, answers = tuple(range(1, count + 1)), (Option("yes"), Option("no", "out"))
    return [
        Tighten("disc_loosen", "step.disc_loosen", practice=True, pattern="circle", order=circle, repeats=True),
        Choose("disc_released", "step.disc_released", practice=True, options=answers, vital=True),
    ]


def releasing_with_oil(part: Part, settings: Settings) -> list[Step]:
    # The standard gives no pressure for this. What the joint was designed for is the only guide.
    designed = (Figure("field.design_oil", part.value("oil_MPa"), "MPa"),)
    return [
        Measure("gap_s", "step.gap_s", "D.2.2.1", fields=(gap_around("gap_s", _SAFETY_GAP_MM, settings),)),
        Acknowledge("reconnect_pump", "step.reconnect_pump", "D.2.2.2"),
        Acknowledge("danger_zone", "step.danger_zone", "D.2.2.2", danger=True),
        Acknowledge("pump_apart", "step.pump_apart", "D.2.2.2", practice=True, figures=designed),
        Acknowledge("back_off_5", "step.back_off_5", "D.2.2.3", practice=True),
        Acknowledge("stop_pump", "step.stop_pump", practice=True),
    ]


def _beside(own: Step, step: _AnyStep) -> _AnyStep:
    """As a step of the same assembly."""
    return replace(step, id=_PREFIX + step.id + f"@{own.unit}" * bool(own.unit), unit=own.unit, end=own.end)
