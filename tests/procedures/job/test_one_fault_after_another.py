"""A second fault on top of a first, which random work against the model of the joint meets only rarely."""

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.methods.reading import built_in_methods
from lockfit.reports.job_document.ring import screws_by_ring
from tests.procedures.job.pure_job import DISC, ZJ2, PureJob


def with_4_sheared(procedure):
    job = PureJob(ZJ2, procedure)
    return job.to(job.state.plan.torque_passes[0].id, "screws").report("sheared", 4)


def faulty(job):
    ((_, marks),) = screws_by_ring(job.state)
    return marks.faulty


def test_a_fault_that_fails_a_check_does_not_skip_a_stage_of_a_new_screw():
    job = with_4_sheared("check").replace_screws().report("hub_moved").on_step(kinds.Reject, "")
    assert (job.step, job.state.current.to_turn) == ("rework_pass_third", [4])


def test_a_new_screw_that_is_lost_gets_no_further_stage():
    job = with_4_sheared("retorque").replace_screws().report("stripped", 4).accept()
    assert job.step == "retorque" and 4 not in job.state.current.to_turn


def test_backing_off_a_whole_pass_does_not_mend_a_stripped_thread():
    job = PureJob().to("pass_full").report("stripped", 4).accept()
    job.report("over_torque", 1, 4, of_pass="pass_third", torque="55").on_step(kinds.PutRight, "backed off")
    assert (job.step, job.state.current.to_turn, faulty(job)) == ("pass_third", [1], {4})


def test_a_stripped_thread_that_is_mended_later_is_no_longer_a_fault():
    job = PureJob().to("pass_full").report("stripped", 4).accept()
    job.report("stripped", 4).on_step(kinds.PutRight, "tapped again")
    assert (job.step, job.state.current.to_turn, faulty(job)) == ("pass_third", [4], set())


def test_a_screw_of_another_make_stays_marked_when_it_is_tightened_again():
    job = with_4_sheared("retorque").accept(substitute=True).to("retorque").report("loose", 4)
    assert faulty(job.on_step(kinds.PutRight, "tightened")) == {4}


def test_a_screw_that_was_kept_loose_is_not_cleared_by_pulling_it_up():
    job = PureJob(ZJ2, "retorque").to("retorque", "screws").report("loose", 4).accept().report("under_torque", 4)
    assert faulty(job.on_step(kinds.PutRight, "pulled up")) == {4}


def test_a_second_new_screw_keeps_the_order_only_if_it_comes_after_the_first():
    for second, in_order in ((8, False), (11, True)):  # the order begins 1, 8, 4, 11
        job = with_4_sheared("retorque").replace_screws().to("rework_pass_half").report("sheared", second)
        assert job.replace_screws().finished().progress["rework_pass_third"].rounds[0].in_order is in_order


def test_a_disc_screw_that_missed_a_stage_is_backed_off_once_it_has_had_the_next():
    job = PureJob(DISC, method=built_in_methods()["quarter-half-full"]).to("stage_3")
    for of_pass, only_fell_short in (("stage_2", True), ("stage_1", False)):
        job.report("under_torque", 2, of_pass=of_pass)
        assert job.state.step_tracker.only_fell_short(job.state.findings[-1]) is only_fell_short
        job.take_back()


def test_a_screw_that_fell_short_in_two_stages_is_backed_off():
    for first_short, only_fell_short in ((4, False), (5, True)):
        job = PureJob().to("pass_full", "screws").report("under_torque", first_short).on_step(kinds.PutRight, "again")
        job.report("under_torque", 4, of_pass="pass_half")
        assert job.state.step_tracker.only_fell_short(job.state.findings[-1]) is only_fell_short
