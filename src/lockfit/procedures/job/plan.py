"""A job's plan: its part, its steps and its hazards, as its first entry freezes them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.hazards import Hazard, hazards_of_format_1
from lockfit.procedures.job.rework import Rework
from lockfit.procedures.job.settings import Settings as Settings
from lockfit.procedures.job.steps import Step, Tighten
from lockfit.procedures.job.stored import since
from lockfit.procedures.messages import Frozen, Text


@dataclass(frozen=True)
class Plan:
    holds_texts: ClassVar[bool] = True
    procedure: str
    part: Part
    settings: Settings
    steps: tuple[Step, ...]
    uses: tuple[str, ...] = ()
    """The part's values that the steps rest on."""
    inspects: bool = False
    """A failed step is recorded and the job goes on; it cannot be waived, and a finished job cannot be reopened."""
    hazards: tuple[Hazard, ...] = since(2, ())
    cautions: tuple[Text, ...] = since(2, ())
    """What the joint's design warned of or, for a re-torque, what its installation found."""
    rework_wrenches: Mapping[str, str] = since(3, {})
    """By step, for those passes of the rework that have been given a wrench of their own."""

    @property
    def unknown_values(self) -> list[str]:
        return [key for key in self.uses if self.part.value(key).value is None]

    @property
    def designed_part(self) -> Part:
        """For the next job that starts from this one."""
        return replace(self.part, cautions=self.cautions)

    @property
    def torque_passes(self) -> list[Tighten]:
        return [step for step in self.steps if isinstance(step, Tighten) and step.torque]

    @cached_property
    def rework(self) -> Rework:
        return Rework(self.part, self.settings, self.steps, self.rework_wrenches)

    def step(self, step_id: str) -> Step | None:
        """Of the plan itself, or of its rework."""
        return self._steps_by_id.get(step_id) or self.rework.step(step_id)

    def hazard_at(self, step_id: str) -> Hazard | None:
        return self._hazards_by_step.get(step_id) if step_id in self._steps_by_id else self.rework.hazard_at(step_id)

    def with_wrenches(self, by_step: Mapping[str, str]) -> "Plan":
        def named(step: Step) -> Step:
            return replace(step, wrench=by_step[step.id]) if isinstance(step, Tighten) and step.id in by_step else step

        others = {step_id: wrench for step_id, wrench in by_step.items() if step_id not in self._steps_by_id}
        return replace(self, steps=tuple(map(named, self.steps)), rework_wrenches=others)

    def with_frozen_words(self) -> "Plan":
        return replace(
            self,
            steps=tuple(step.with_frozen_words() for step in self.steps),
            hazards=tuple(hazard.with_frozen_words() for hazard in self.hazards),
            cautions=tuple(map(Frozen.of, self.cautions)),
        )

    @cached_property
    def _steps_by_id(self) -> dict[str, Step]:
        return {step.id: step for step in self.steps}

    @cached_property
    def _hazards_by_step(self) -> dict[str, Hazard]:
        ids = [step.id for step in self.steps]
        hazards = self.hazards or hazards_of_format_1(ids)
        return {step_id: hazard for hazard in hazards for step_id in hazard.span(ids)}
