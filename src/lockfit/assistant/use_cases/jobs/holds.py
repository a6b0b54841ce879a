"""Releasing a hold point."""

from lockfit.assistant.use_cases.jobs.approval import Approval, second_people
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.keys.people import Person
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Answer
from lockfit.procedures.messages import Text

RELEASED_BY = Text("method.hold.by")


def releasers(job: Job) -> list[Person]:
    """Who has a key on this laptop, and no part in the work."""
    return [person for person in second_people(job.workspace) if person.id not in job.state.workers]


def release(job: Job, approval: Approval) -> None:
    """Only in a practice or demo job is a name enough."""
    if approval.person in job.state.workers:
        raise LockfitError("method.hold.own_work", field=RELEASED_BY, name=approval.name)
    job.record(Answer(job.progress.step.id, released_by=approval.name, approver=approval.person))
