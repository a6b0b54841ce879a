"""A job's photos: which there are, what each belongs to, and when one may be attached or withdrawn."""

import re
from dataclasses import dataclass, replace

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.entry_kinds import Photo, PhotoWithdrawn, Replan
from lockfit.procedures.job.findings import Finding
from lockfit.procedures.job.state_fold import StateFold
from lockfit.procedures.job.steps import Acknowledge, Step

MOST_PHOTOS = 50
"""Withdrawn ones count. With the limit on each, a job still fits one parcel, and its PDF can still be verified."""
_DIGEST = re.compile(r"[0-9a-f]{64}")


@dataclass(frozen=True)
class JobPhoto:
    number: int
    """From 1. A withdrawn photo keeps its number."""
    entry: Entry
    data: Photo
    step: Step | None
    """As the plan then had it."""
    before_restart: bool = False
    """The steps have since begun afresh, so it says nothing of the present ones."""


def photos_of(state: StateFold) -> list[JobPhoto]:
    """Those that are not withdrawn, oldest first."""
    standing: dict[int, JobPhoto] = {}
    plan, count = state.plan, 0
    for logged in state.log:
        plan = getattr(logged.data, "plan", plan)
        match data := logged.data:
            case Photo():
                count += 1
                standing[count] = JobPhoto(count, logged.entry, data, plan.step(data.step))
            case PhotoWithdrawn():
                del standing[data.number]
            case Replan():
                standing = {number: replace(photo, before_restart=True) for number, photo in standing.items()}
    stale = {item.step.id: attempt.until for attempt in state.step_tracker.superseded for item in attempt.steps}
    return [
        replace(photo, before_restart=True) if photo.entry.seq < stale.get(photo.data.step, 0) else photo
        for photo in standing.values()
    ]


def photos_at(state: StateFold, step_id: str) -> list[JobPhoto]:
    """Those of the step's findings too."""
    return [photo for photo in photos_of(state) if photo.data.step == step_id and not photo.before_restart]


def photos_of_finding(state: StateFold, finding: Finding) -> list[JobPhoto]:
    return [photo for photo in photos_of(state) if photo.data.finding == finding.raised.entry.seq]


def asks_for_photo(step: Step) -> bool:
    return isinstance(step, Acknowledge) and step.photo


def lacks_photo(state: StateFold, step: Step) -> bool:
    return asks_for_photo(step) and not photos_at(state, step.id)


def check_photo(state: StateFold, photo: Photo) -> None:
    places = {(step_id, None) for step_id in ("", *state.progress)}
    of_findings = {(item.step.id if item.step else "", item.raised.entry.seq) for item in state.findings}
    if not _DIGEST.fullmatch(photo.sha256) or (photo.step, photo.finding) not in places | of_findings:
        raise LockfitError("job.out_of_turn")
    if len(state.logged(Photo)) >= MOST_PHOTOS:
        raise LockfitError("photo.too_many", limit=MOST_PHOTOS)


def check_withdrawal(state: StateFold, withdrawal: PhotoWithdrawn) -> None:
    photo = next((photo for photo in photos_of(state) if photo.number == withdrawal.number), None)
    if photo is None or not withdrawal.reason.strip():
        raise LockfitError("job.out_of_turn")
    progress = state.progress.get(photo.data.step)
    was_confirmed = progress and progress.answers and asks_for_photo(progress.step)
    if was_confirmed and photos_at(state, photo.data.step) == [photo]:
        raise LockfitError("photo.is_needed")
