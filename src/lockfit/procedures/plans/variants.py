"""A plan, adapted to how the job is run."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from lockfit.procedures.job.steps import Field, Plan, Step

_SHORT_WAIT_SECONDS = {"practice": 10, "demo": 1}


def with_waits_for(plan: Plan, mode: str) -> Plan:
    """Only practice and demo jobs shorten waits. A demo keeps its hold on full load, which nobody has to sit out."""

    def shortened(step: Step) -> Step:
        keep = step.kind != "wait" or mode not in _SHORT_WAIT_SECONDS or (mode == "demo" and step.holds_load)
        return step if keep else replace(step, seconds=_SHORT_WAIT_SECONDS[mode])

    return replace(plan, steps=tuple(map(shortened, plan.steps)))


def for_paper(plan: Plan, age: timedelta, done: Collection[str] = ()) -> Plan:
    """For work entered `age` days afterwards, but for the steps already `done` on screen.

    A wait that began on screen runs on. The length of any other is copied from the sheet. A hold on full load is
    kept, and counted from the entry, only if it could still be running.
    """

    def copied(step: Step) -> Step:
        if step.kind != "wait" or step.holds_load or step.since in done:
            return step
        waited = Field("minutes_waited", "min", low=step.seconds / 60)
        return replace(step, kind="measure", fields=(waited,), seconds=0, since="")

    recent = age <= timedelta(days=1)
    steps = (copied(step) for step in plan.steps if recent or not step.holds_load or step.since in done)
    return replace(plan, steps=tuple(steps))
