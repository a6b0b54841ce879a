"""Attaching a photo to a job, withdrawing one, and getting one out again."""

from pathlib import Path
from typing import NamedTuple

from lockfit.assistant.laptop.files import safe_file_name, write_copy
from lockfit.assistant.use_cases.jobs.job_log import JobLog, clean_reason
from lockfit.assistant.use_cases.photos.stored import read_photo
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256
from lockfit.procedures.job.entry_kinds import Photo, PhotoWithdrawn
from lockfit.procedures.job.photos import JobPhoto, photos_of
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.photos import finding_label
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_line

CAPTION = Text("photo.caption")


class Place(NamedTuple):
    """What a photo belongs to. With neither, that is the whole job."""

    step: str = ""
    finding: int | None = None


WHOLE_JOB = Place()


def places(state: JobState) -> dict[Place, Text]:
    """Likeliest first: a finding that is open, the step in hand, the whole job, then all that came before."""
    findings = [
        (Place(item.step.id if item.step else "", item.raised.entry.seq), finding_label(state, item), item.settled)
        for item in reversed(state.findings)
    ]
    steps = {Place(step_id): step_title(progress.step) for step_id, progress in reversed(state.progress.items())}
    likely = {place: label for place, label, settled in findings if not (settled or state.ended)}
    if state.current:
        likely[Place(state.current.step.id)] = step_title(state.current.step)
    return likely | {WHOLE_JOB: Text("finding.whole_job")} | {place: label for place, label, _ in findings} | steps


def attach(job: JobLog, jpeg: bytes, place: Place = WHOLE_JOB, caption: str = "") -> JobPhoto:
    """`jpeg` is as `picture.photo_from` made it. The file and its entry are stored together, or neither is."""
    data = Photo(place.step, sha256(jpeg), clean_line(caption, CAPTION), place.finding)
    for photo in same_photos(job.state, jpeg):
        if Place(photo.data.step, photo.data.finding) == place and not photo.before_restart:
            raise LockfitError("photo.attached_already", number=photo.number)
    job.record(data, files=[jpeg])
    return photos_of(job.state)[-1]


def same_photos(state: JobState, jpeg: bytes) -> list[JobPhoto]:
    digest = sha256(jpeg)
    return [photo for photo in photos_of(state) if photo.data.sha256 == digest]


def withdraw(job: JobLog, number: int, reason: str) -> None:
    """It is no longer shown or printed. The logbook keeps it, as it keeps everything."""
    job.record(PhotoWithdrawn(number, clean_reason(reason)))


def attached_text(photo: JobPhoto, outdated: list[str]) -> Text:
    return Text("photo.done_outdated" if outdated else "photo.done", number=photo.number, numbers=outdated)


def write_photo(job: JobLog, photo: JobPhoto, folder: Path | None = None) -> Path:
    """A copy, for a viewer or for someone else."""
    name = f"{safe_file_name(job.id)}-{photo.number:02}-{photo.data.sha256[:8]}.jpg"
    return write_copy((folder or _copies(job)) / name, read_photo(job.workspace.logbook, photo))


def write_preview(job: JobLog, jpeg: bytes) -> Path:
    """What would be kept of a photo that is not attached yet."""
    return write_copy(_copies(job) / f"preview-{sha256(jpeg)[:8]}.jpg", jpeg)


def _copies(job: JobLog) -> Path:
    return job.workspace.folder.documents / "photos"
