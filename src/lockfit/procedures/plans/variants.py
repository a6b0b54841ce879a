"""A plan, adapted to how the job is run."""

from dataclasses import replace

from lockfit.procedures.job.steps import Field, Plan, Step

_SHORT_WAIT_SECONDS = {"practice": 10, "demo": 1}


def with_waits_for(plan: Plan, mode: str) -> Plan:
    """Only practice and demo jobs shorten waits. A demo keeps its hold on full load, which nobody has to sit out."""

    def shortened(step: Step) -> Step:
        keep = step.kind != "wait" or mode not in _SHORT_WAIT_SECONDS or (mode == "demo" and step.holds_load)
        return step if keep else replace(step, seconds=_SHORT_WAIT_SECONDS[mode])

    return replace(plan, steps=tuple(map(shortened, plan.steps)))


def for_paper(plan: Plan, *, load_may_still_be_held: bool) -> Plan:
    """For work entered afterwards. The laptop did not time its waits, so their length is copied from the sheet."""

    def copied(step: Step) -> Step:
        if step.kind != "wait" or step.holds_load:
            return step
        waited = Field("minutes_waited", "min", low=step.seconds / 60)
        return replace(step, kind="measure", fields=(waited,), seconds=0, since="")

    steps = (copied(step) for step in plan.steps if load_may_still_be_held or not step.holds_load)
    return replace(plan, steps=tuple(steps))
