"""The same steps for each assembly of a joint: several in one hub, or one at each end of a pulley."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.steps import Step


def for_each_assembly(part: Part, settings: Settings, *stages: list[Step]) -> list[Step]:
    """In one hub, each is finished before the next covers it. A pulley's ends both do a stage before either goes on."""
    if settings.ends:
        return [step for stage in stages for step in at_each_end(settings, stage)]
    steps = [step for stage in stages for step in stage]
    count = stacked(part, settings)
    return steps if count == 1 else [step for unit in range(1, count + 1) for step in _of_unit(steps, unit)]


def at_each_end(settings: Settings, steps: list[Step]) -> list[Step]:
    """For what a hub has once, however many assemblies it holds."""
    ends = enumerate(settings.ends, 1)
    return [replace(step, end=end) for unit, end in ends for step in _of_unit(steps, unit)] or steps


def stacked(part: Part, settings: Settings) -> int:
    """How many are tightened one behind the other. However many rings there are, one flange clamps them all."""
    return 1 if part.family == "flange" else settings.units


def _of_unit(steps: list[Step], unit: int) -> list[Step]:
    own = {step.id for step in steps}

    def copy(step: Step) -> Step:
        when = (f"{step.when[0]}@{unit}", *step.when[1:]) if step.when and step.when[0] in own else step.when
        return replace(step, id=f"{step.id}@{unit}", unit=unit, when=when)

    return list(map(copy, steps))
