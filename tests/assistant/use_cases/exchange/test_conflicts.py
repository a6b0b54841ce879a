import pytest

from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.documents.issued import document_status
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.errors import LockfitError
from tests.assistant.use_cases.exchange.tools import carry, forked, records, signed, swap
from tests.workshop import issue, of_kind, run_to


def notes(laptop, job_id):
    """Of each live branch."""
    return [[note.data["text"] for note in of_kind(state, "note")] for state in laptop.jobs.branches(job_id)]


def test_both_branches_are_kept_and_nothing_goes_on_until_one_is_chosen(crew):
    one, other, _ = crew
    job_id, here, _ = forked(one, other)
    assert records(one) == records(other)
    assert notes(one, job_id) == [["seen from the far side"], ["seen from the drive side"]]
    job = Job(one, job_id)
    for blocked in (lambda: job.note("more"), lambda: issue(job, one.key)):
        with pytest.raises(LockfitError, match="two places"):
            blocked()
    job.resolve_conflict(here, "I did the work")
    document = issue(run_to(job), one.key)
    carry(one, other)
    assert records(one) == records(other)
    assert notes(other, job_id) == [["seen from the drive side"]]
    assert (other.jobs.get(job_id).outcome, document_status(other, document)) == ("conforming", "standing")
    assert any("far side" in entry.body for entry in other.logbook.entries(job_id))
    assert audit(other, lambda *_: None).valid


def test_settling_differently_is_a_conflict_again_until_someone_settles_that(crew):
    one, other, _ = crew
    job_id, here, there = forked(one, other)
    Job(one, job_id).resolve_conflict(here, "mine")
    Job(other, job_id).resolve_conflict(there, "no, mine")
    swap(one, other)
    assert records(one) == records(other)
    assert one.jobs.get(job_id).outcome == "conflict"
    theirs = next(state for state in one.jobs.branches(job_id) if state.head.prev == there)
    Job(one, job_id).resolve_conflict(theirs.head.hash, "agreed by phone")
    carry(one, other)
    assert records(one) == records(other)
    assert notes(other, job_id) == [["seen from the far side"]]


@pytest.mark.parametrize("goes_on", [None, 0, 1])
def test_settling_the_same_way_twice_is_no_new_conflict(crew, goes_on):
    one, other, _ = crew
    job_id, here, _ = forked(one, other)
    for laptop in (one, other):
        Job(laptop, job_id).resolve_conflict(here, "the drive side did the work")
        one.clock.pass_time(minutes=1)
    if goes_on is not None:
        run_to(Job(crew[goes_on], job_id))
    swap(one, other)
    assert records(one) == records(other)
    assert one.jobs.get(job_id).outcome == ("open" if goes_on is None else "conforming")
    assert notes(one, job_id) == [["seen from the drive side"]]


def test_a_branch_that_was_set_aside_and_then_continued_is_a_conflict_again(crew):
    one, other, third = crew
    job_id, here, there = forked(one, other)
    far_side = next(state for state in other.jobs.branches(job_id) if state.head.hash == there)
    import_bundles(third, [signed(other, far_side.entries)])
    job = Job(one, job_id)
    job.resolve_conflict(here, "I did the work")
    document = issue(run_to(job), one.key)
    Job(third, job_id).note("went on, knowing of no conflict")
    swap(one, third)
    assert records(one) == records(third)
    assert (one.jobs.get(job_id).outcome, document_status(one, document)) == ("conflict", "outdated")
    Job(third, job_id).resolve_conflict(job.state.head.hash, "the certified one stands")
    carry(third, one)
    assert (one.jobs.get(job_id).outcome, document_status(one, document)) == ("conforming", "standing")
