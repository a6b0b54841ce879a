"""A plan, adapted to how the job is run."""

from dataclasses import replace

from lockfit.procedures.job.steps import Field, Plan, Step

PRACTICE_WAIT_SECONDS = 10


def with_short_waits(plan: Plan) -> Plan:
    """For practice and demo jobs only."""
    steps = (replace(step, seconds=PRACTICE_WAIT_SECONDS) if step.kind == "wait" else step for step in plan.steps)
    return replace(plan, steps=tuple(steps))


def for_paper(plan: Plan, *, load_may_still_be_held: bool) -> Plan:
    """For work entered afterwards. The laptop did not time its waits, so their length is copied from the sheet."""

    def copied(step: Step) -> Step:
        if step.kind != "wait" or step.holds_load:
            return step
        waited = Field("minutes_waited", "min", low=step.seconds / 60)
        return replace(step, kind="measure", fields=(waited,), seconds=0, since="")

    steps = (copied(step) for step in plan.steps if load_may_still_be_held or not step.holds_load)
    return replace(plan, steps=tuple(steps))
