"""The state of each screw, as the passes and findings that stand have left it. The verdict is read from these."""

from typing import Literal, NamedTuple

from lockfit.procedures.job.findings import LASTING, NEEDS_NEW_SCREW, Finding
from lockfit.procedures.job.step_progress import Progress
from lockfit.procedures.job.step_tracker import StepTracker
from lockfit.procedures.job.steps import Ring, Tighten

Condition = Literal["as_found", "slack", "staged", "tight", "checked", "above", "damaged"]
"""`staged` is on its way to M_a and `tight` is there. `checked` has had every pass, the last of them in full."""


class ScrewState(NamedTuple):
    condition: Condition
    had_every_pass: bool
    was_turned: bool
    faults: list[Finding]
    """Those that have not been put right."""


def rings(step_tracker: StepTracker) -> dict[Ring, list[Tighten]]:
    """Each with the passes that it is to have. Where there are passes with a torque, loosening is not among them."""
    found: dict[Ring, list[Tighten]] = {}
    for step in step_tracker.steps:
        if isinstance(step, Tighten) and step.order and (step.torque or not step_tracker.plan.torque_passes):
            found.setdefault(step.ring, []).append(step)
    # A check that finds damaged screws puts no wrench on them.
    return found | {
        step.ring: [step] for item in step_tracker.findings for step in item.named if step.ring not in found
    }


def screw_states(step_tracker: StepTracker, passes: list[Tighten]) -> dict[int, ScrewState]:
    """Of the ring that has these passes, by number."""
    faults, states = step_tracker.faults(passes[0].ring), {}
    had = {step.id: _left_turned(step_tracker.progress.get(step.id)) for step in passes}
    reached = (step_tracker.progress[step.id] for step in passes if step.id in step_tracker.progress)
    turns = (turn for progress in reached for item in progress.rounds for turn in item.turns)
    turned = {turn.screw: turn.entry.seq for turn in turns}  # the last of each, since the passes are in order
    for screw in sorted(passes[0].order):
        own = [step for step in passes if screw in (step_tracker.reworking.get(step.id) or step.order)]
        condition = _condition(step_tracker, own, [screw in had[step.id] for step in own], screw in turned)
        found = faults.get(screw, [])
        if any(finding.damage in (*LASTING, *NEEDS_NEW_SCREW) for finding in found):
            condition = "damaged"
        elif any(finding.needs_new_screws for finding in found):
            condition = "above"
        elif any(item.damage == "loose" and item.raised.entry.seq > turned.get(screw, 0) for item in found):
            condition = "slack"
        states[screw] = ScrewState(condition, all(screw in had[step.id] for step in own), screw in turned, found)
    return states


def conditions(step_tracker: StepTracker) -> set[Condition]:
    """All that any screw of the job is in."""
    return {
        state.condition
        for passes in rings(step_tracker).values()
        for state in screw_states(step_tracker, passes).values()
    }


def are_all_checked(step_tracker: StepTracker) -> bool:
    """True of a job that has no use for a torque wrench, but not of one whose wrench reached no screw."""
    return not step_tracker.plan.torque_passes or conditions(step_tracker) == {"checked"}


def _condition(step_tracker: StepTracker, passes: list[Tighten], had: list[bool], was_turned: bool) -> Condition:
    """`had` says of each pass whether the screw has had it."""
    if not passes[0].torque:
        return "slack" if had[0] else "as_found"
    if (
        not step_tracker.plan.rework.beginnings and passes[0].id not in step_tracker.reworking
    ):  # it was tight when the job began
        return "checked" if all(had) else "as_found"
    if all(had):
        return "checked"
    full = step_tracker.plan.part.number("Ma_Nm") or 0
    in_turn = passes[: had.index(False)]
    return (
        "tight" if any((step.newton_metres or 0) >= full for step in in_turn) else "staged" if was_turned else "slack"
    )


def _left_turned(progress: Progress | None) -> set[int]:
    """A pass that goes round until nothing turns counts only once somebody has said that nothing did."""
    if progress is None:
        return set()
    last, repeats = progress.rounds[-1], isinstance(progress.step, Tighten) and progress.step.repeats
    return set() if repeats and last.again is not False else last.turned
