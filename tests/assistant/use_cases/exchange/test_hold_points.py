"""Releasing a hold point on another laptop than the fitter's."""

from lockfit.assistant.use_cases.jobs import approval
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.job.entry_kinds import Answer
from lockfit.procedures.job.steps import is_hold
from tests.assistant.use_cases.exchange.tools import carry
from tests.assistant.use_cases.methods.test_jobs_by_a_method import asked, start_job
from tests.method_tools import saved, site_step
from tests.refusals import refusal
from tests.workshop import PASSPHRASE, run_to


def as_oneself(laptop):
    return approval.by_passphrase(laptop, laptop.author.name, PASSPHRASE, or_self=True)


def test_an_inspector_releases_each_hold_on_their_own_laptop_and_the_fitter_none(crew, cli):
    fitter, inspector, _ = crew
    saved(fitter, site_step("hold") + site_step("hold", "check_pass", "QA sees it"))
    job = start_job(fitter, asked(fitter, method="ours"))
    own, theirs = as_oneself(fitter), as_oneself(inspector)
    first, second = filter(is_hold, job.state.plan.steps)
    for hold in (first, second):
        run_to(job, hold.id)
        assert refusal(approval.release, job, own) == "method.hold.own_work"
        assert refusal(job.record, Answer(hold.id, released_by=own.name, approver=own.person)) == "job.out_of_turn"
        carry(fitter, inspector)
        there = Job(inspector, job.id)
        assert [person.name for person in approval.releasers(there)] == ["Li Na"]
        approval.release(there, theirs)
        carry(inspector, fitter)
        job.reload()
    state = run_to(job).state
    assert (state.outcome, state.workers, list(state.people)) == ("conforming", {own.person}, [own.name])
    assert "handover" not in {entry.kind for entry in state.entries}
    assert cli("audit").status == 0
