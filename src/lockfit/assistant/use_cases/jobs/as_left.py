"""How earlier jobs left the screws that a later one puts a wrench on."""

from contextlib import suppress
from typing import NamedTuple

from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.data import Trouble
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Tighten


class AsLeft(NamedTuple):
    has_slit: bool
    """Screw 1 is then the first after it."""
    lost: dict[tuple[int, bool], dict[int, Trouble]]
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
    lost: dict[tuple[int, bool], dict[int, Trouble]] = {}
    for job in earlier:
        for step in job.plan.torque_passes:
            turned = turned_screws(job, step)
            untouched = {screw: what for screw, what in lost.get(step.ring, {}).items() if screw not in turned}
            lost[step.ring] = untouched | job.course.lost_screws(step)
    return AsLeft(any(job.course.has_slit for job in earlier), lost)


def turned_screws(state: JobState, step: Tighten) -> set[int]:
    rounds = state.progress[step.id].rounds if step.id in state.progress else ()
    return {turn.screw for one_round in rounds for turn in one_round.turns}
