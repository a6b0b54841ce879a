"""Which screws a measured torque may be put down to."""

from lockfit.procedures.job.entry_kinds import Pull
from lockfit.procedures.job.pulls import Spot, band_of, spot_of
from lockfit.procedures.job.state_fold import StateFold
from lockfit.procedures.job.steps import Tighten


def spot_in_hand(state: StateFold, wrench: str | None = None) -> Spot | None:
    """The screw that the job is asking for, if it is in a pass with a torque; of two, the one for `wrench`."""
    if not (state.current and (spots := _still_to_turn(state))):
        return None
    progress, hands = state.current, state.hands
    own = (screw for screw in state.screws_in_hand if wrench in (None, progress.hand_for(screw, hands).wrench))
    return next((spots[0]._replace(screw=screw) for screw in own), None)


def assignable_spots(state: StateFold) -> list[Spot]:
    """What a person may choose from: every screw confirmed so far, then those that the round in hand still lacks."""
    if state.ended or state.step_tracker.open_findings:
        return []
    confirmed = [
        Spot(progress.step.id, number, turn.screw)
        for progress in state.progress.values()
        if isinstance(progress.step, Tighten) and progress.step.torque
        for number, one_round in enumerate(progress.rounds, 1)
        for turn in one_round.turns
    ]
    return confirmed + _still_to_turn(state)


def pass_at(state: StateFold, step_id: str) -> Tighten:
    step = state.progress[step_id].step
    assert isinstance(step, Tighten)
    return step


def allows_pull(state: StateFold, pull: Pull) -> bool:
    spot, measurement = spot_of(pull), pull.measurement
    if measurement.value <= 0 or measurement.reading in state.step_tracker.readings_used:
        return False
    if pull.assigned:
        is_named = any(tool.id == measurement.tool and tool.kind == "wrench" for tool in state.tools)
        return is_named and spot in assignable_spots(state)
    is_second_hit = (
        spot == spot_overdone(state, measurement.value) and measurement.tool == pass_at(state, pull.step).wrench
    )
    return is_second_hit or spot == spot_in_hand(state, measurement.tool)


def spot_overdone(state: StateFold, torque: float) -> Spot | None:
    """The screw that was measured last, if a second hit on it with this torque has taken it too far."""
    last = state.last_action.data if state.last_action else None
    if not isinstance(last, Pull) or last.assigned or state.step_tracker.open_findings:
        return None
    return spot_of(last) if band_of(state.plan, pass_at(state, last.step)).judge(torque) == "high" else None


def falls_short(state: StateFold) -> bool:
    """Whether a pass that builds up round by round has measured a screw of this round below its torque."""
    assert state.current
    band = band_of(state.plan, pass_at(state, state.current.step.id))
    measured = (turn.measurement for turn in state.current.rounds[-1].turns if turn.measurement)
    return any(band.judge(measurement.value) == "low" for measurement in measured)


def _still_to_turn(state: StateFold) -> list[Spot]:
    progress = state.current
    if not (progress and state.phase == "screws" and isinstance(progress.step, Tighten) and progress.step.torque):
        return []
    return [Spot(progress.step.id, len(progress.rounds), screw) for screw in progress.to_turn]
