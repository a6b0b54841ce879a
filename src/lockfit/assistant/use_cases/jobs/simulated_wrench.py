"""A wrench that does not exist, for practice and sample jobs. Each line that it sends says so."""

from random import Random

from lockfit.assistant.logbook.inbox import Received
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.workspace import new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import SIMULATED
from lockfit.procedures.job.pull_rules import pass_at
from lockfit.procedures.job.pulls import band_of
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.quantities.units import TORQUE
from lockfit.procedures.tools.reading import Reading

_SHORT_PULL = 3
"""Which pull of the first pass falls short, to show what happens then."""


def simulated_pull(job: Job) -> Received:
    """The same job always gets the same torques."""
    state = job.state
    if state.mode == "real":
        raise LockfitError("job.out_of_turn")
    step, pulls = pass_at(state, job.step_id), len(state.step_tracker.readings_used)
    low, high = map(float, band_of(state.plan, step))
    share = -0.3 if pulls + 1 == _SHORT_PULL and not step.builds_up else Random(pulls).triangular(0.1, 0.9)
    torque = rounded(low + share * (high - low), 2 if low < 100 else 1)
    wrench = job.progress.hand_for(state.screws_in_hand[0], state.hands).wrench if state.screws_in_hand else step.wrench
    reading = Reading(f"{SIMULATED} {torque} {TORQUE}", torque, TORQUE)
    return Received(new_id(), wrench, job.workspace.clock.now(), reading)
