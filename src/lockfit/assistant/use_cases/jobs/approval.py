"""Decisions that need a second person: approvals and hold points."""

from typing import NamedTuple

from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.keys.people import Person, find_person, people_here
from lockfit.assistant.use_cases.site.settings import site_settings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Answer
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_line

# Who answers for a decision: a name as it was typed, or a second person who gave their passphrase.


class Approval(NamedTuple):
    name: str
    person: str = ""
    """Their id, if they gave their passphrase."""


def second_people(workspace: Workspace) -> list[Person]:
    """Who else has a key on this laptop."""
    return [person for person in people_here(workspace) if person.id != workspace.author.person]


def needs_second_person(workspace: Workspace, mode: str) -> bool:
    return mode == "real" and site_settings(workspace).deviations == "second_person"


def named_only(name: str) -> Approval:
    return Approval(clean_line(name, Text("job.accepted_by"), required=True))


def by_passphrase(workspace: Workspace, name: str, passphrase: str, *, or_self: bool = False) -> Approval:
    """Slow on purpose, as it unlocks their key. With `or_self` it may be whoever is at the laptop."""
    from lockfit.assistant.use_cases.keys.identity import signing_key

    person = find_person(workspace, name)
    if person.id == workspace.author.person and not or_self:
        raise LockfitError("job.not_a_second_person", field=Text("job.accepted_by"), name=person.name)
    signing_key(workspace, passphrase, person)
    return Approval(person.name, person.id)


# Releasing a hold point.

RELEASED_BY = Text("method.hold.by")


def releasers(job: Job) -> list[Person]:
    """Who has a key on this laptop, and no part in the work."""
    return [person for person in people_here(job.workspace) if not _has_a_part(job, person.id)]


def release(job: Job, approval: Approval) -> None:
    """Only in a practice or demo job is a name enough."""
    if _has_a_part(job, approval.person):
        raise LockfitError("method.hold.own_work", field=RELEASED_BY, name=approval.name)
    with job.together(taking_over=approval.person != job.workspace.author.person):
        job.record(Answer(job.progress.step.id, released_by=approval.name, approver=approval.person))


def _has_a_part(job: Job, person: str) -> bool:
    return person in job.state.workers or person == job.state.entries[0].person == job.workspace.author.person
