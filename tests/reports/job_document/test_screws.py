"""The marks on the ring. A ZJ2-100×145 has 14 screws, and its passes begin 1, 8, 4, 11."""

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.reports.job_document.ring import screws_by_ring
from tests.procedures.job.pure_job import PureJob

ALL = set(range(1, 15))


def marks(state):
    ((_, screws),) = screws_by_ring(state)
    return screws


def test_a_screw_is_done_only_once_every_pass_has_it_and_nothing_turns():
    job = PureJob().to("pass_third", "screws").screws(2)
    assert (marks(job.state).in_any_pass, marks(job.state).in_every_pass) == ({1, 8}, set())
    job.to("check_pass", "ask_again")
    assert (marks(job.state).in_any_pass, marks(job.state).in_every_pass) == (ALL, set())
    assert marks(job.finished()).in_every_pass == ALL


def test_a_pass_that_was_left_out_leaves_no_screw_done():
    job = PureJob().to("pass_half").on_step(kinds.Problem, "cannot", "no room").on_step(kinds.NotDone, "no room", "Bo")
    assert (marks(job.finished()).in_any_pass, marks(job.state).in_every_pass) == (ALL, set())


def test_a_fault_that_stands_outweighs_one_that_was_put_right():
    job = PureJob().to("pass_half", "screws").on_step(kinds.Problem, "sheared", "", (5, 6))
    job.on_step(kinds.PutRight, replaced=True).to("pass_full", "screws")
    screws = marks(job.on_step(kinds.Problem, "stripped", "", (6,)).on_step(kinds.Deviation, "spare", "Bo").finished())
    assert (screws.faulty, screws.put_right, screws.in_every_pass) == ({6}, {5}, ALL - {6})


def test_each_assembly_has_its_own_marks():
    job = PureJob(ends=("drive", "non_drive")).to("pass_full@1", "screws")
    job.on_step(kinds.Problem, "stripped", "", (3,))
    assert [(step.end, screws.faulty) for step, screws in screws_by_ring(job.state)] == [
        ("drive", {3}),
        ("non_drive", set()),
    ]
