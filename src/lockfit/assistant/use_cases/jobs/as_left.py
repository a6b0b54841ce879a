"""How earlier jobs left the screws that a later one puts a wrench on."""

from contextlib import suppress
from typing import NamedTuple

from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Trouble
from lockfit.procedures.job.screws import rings, screw_states
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Ring, Tighten

_LOOSE = ("slack", "staged")


class AsLeft(NamedTuple):
    has_slit: bool
    """Screw 1 is then the first after it."""
    lost: dict[Ring, dict[int, Trouble]]
    """By ring and number, the screws that were left without their torque."""


def as_left(workspace: Workspace, state: JobState) -> AsLeft:
    """From the joint's installation, and the work on it since. Nothing for a job that follows no installation."""
    if not (installation := workspace.jobs.get(state.links.get("installation", ""))):
        return AsLeft(False, {})
    since = (job.id for job in workspace.jobs.on_joint(installation.joint) if installation.id in job.follows.split())
    earlier = []
    for job_id in (installation.id, *since):
        with suppress(LockfitError):  # a damaged record is for the audit to report, and must not stop today's work
            earlier += workspace.jobs.branches(job_id)[:1] if job_id != state.id else []
    lost: dict[Ring, dict[int, Trouble]] = {}
    for job in earlier:
        for ring, passes in rings(job.step_tracker).items():
            states = screw_states(job.step_tracker, passes)
            untouched = {
                n: what for n, what in lost.get(ring, {}).items() if not (n in states and states[n].was_turned)
            }
            loose: dict[int, Trouble] = {n: "loose" for n, state in states.items() if state.condition in _LOOSE}
            lost[ring] = untouched | loose | job.step_tracker.lost_screws(passes[0]) if passes[0].torque else untouched
    return AsLeft(any(job.step_tracker.has_slit for job in earlier), lost)


def screws_seen_to(state: JobState, step: Tighten) -> set[int]:
    """Those of its ring that this job has turned, or has a finding on."""
    of_ring = (item for item in state.step_tracker.all_progress if item.step.unit == step.unit)
    named = (screws for item in state.findings for of_pass, screws in item.named.items() if of_pass.ring == step.ring)
    return set().union(*named, *(one_round.turned for item in of_ring for one_round in item.rounds))
