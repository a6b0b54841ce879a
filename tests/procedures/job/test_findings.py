"""Where a job goes after a problem and its decision. A ZJ2-100×145 has 14 screws, taken as 1, 8, 4, 11 and so on."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.remedies import remedies
from lockfit.procedures.plans.check import possible_answers
from tests.procedures.job.pure_job import ORDER, ZJ19, PureJob, measured


def in_pass(name="pass_half", screws=3, **settings):
    return PureJob(**settings).to(name, "screws").screws(screws)


def removal(*arguments, **settings):
    return PureJob(*arguments, procedure="removal", **settings)


def test_a_screw_that_is_put_right_gets_its_stages_before_the_pass_goes_on():
    job = in_pass().report("stripped", 14, 8)
    assert (job.state.phase, job.state.current.rounds[0].screws) == ("decide", [1, 4])
    job.on_step(kinds.PutRight, "thread cleaned")
    assert (job.step, job.state.current.to_turn) == ("pass_third", [8, 14])
    assert job.to("pass_half", "screws").state.current.to_turn == [8, *ORDER[3:]]
    job.report("sheared", 7).replace_screws()
    assert (job.step, job.state.current.to_turn) == ("pass_third", [7])
    assert (job.finished().outcome, [item.remedy for item in job.state.findings]) == ("conforming", ["put_right"] * 2)


@pytest.mark.parametrize("what", ["sheared", "missing", "replaced"])
def test_a_screw_that_is_gone_is_put_right_only_by_a_new_one(what):
    job = in_pass().report(what, 8)
    assert job.refusal(kinds.PutRight(job.step, "glued")) == "job.out_of_turn"
    assert job.refusal(kinds.PutRight(job.step, replaced=True)) is None


@pytest.mark.parametrize("what", ["sheared", "stripped", "no_torque", "missing"])
@pytest.mark.parametrize("decide", [PureJob.accept, PureJob.leave_out])
def test_a_lost_screw_is_asked_for_in_no_later_pass_or_round(what, decide):
    job = decide(in_pass().report(what, 8))
    assert (job.step, job.state.current.to_turn) == ("pass_half", ORDER[3:])
    assert job.to("pass_full").state.current.rounds[0].left_out == {8}
    job.to("check_pass", "ask_again").on_step(kinds.RoundEnd, True)
    assert job.state.current.to_turn == [*range(1, 8), *range(9, 15)]
    assert job.finished().outcome == "deviations"


def test_a_screw_that_was_only_tightened_too_far_is_back_in_the_next_pass():
    job = in_pass().report("over_torque", 8).accept().report("over_torque", 11).accept()
    assert job.state.current.rounds[0].left_out == {8, 11}
    assert job.to("pass_full").state.current.to_turn == ORDER


@pytest.mark.parametrize(
    "renew", [lambda job: job.on_step(kinds.PutRight, replaced=True), lambda job: job.accept(substitute=True)]
)
def test_a_lost_screw_that_is_replaced_later_is_tightened_from_then_on(renew):
    job = in_pass().report("sheared", 8).accept().report("sheared", 14).accept().to("pass_full", "screws")
    assert job.state.current.rounds[0].left_out == {8, 14}
    renew(job.report("replaced", 8))
    assert [job.to(step).state.current.to_turn for step in ("pass_third", "pass_half")] == [[8], [8]]
    assert job.to("pass_full").state.current.to_turn == ORDER[:-1]
    assert job.state.current.rounds[0].left_out == {14}
    assert job.to("check_pass").state.current.to_turn == list(range(1, 14))


def test_a_screw_lost_in_one_assembly_is_not_lost_in_the_next():
    job = in_pass("pass_half@1", units=2).report("sheared", 8).accept()
    assert job.to("pass_third@2").state.current.to_turn == ORDER


def test_a_screw_that_will_not_loosen_is_no_jacking_hole():
    job = removal(jacking_holes=4).to("loosen").report("seized", 1).accept()
    assert sorted(job.to("jack").state.current.to_turn) == [1, 2, 3, 4]
    job.report("seized", 2).accept().to("jack", "ask_again").on_step(kinds.RoundEnd, True)
    assert sorted(job.state.current.to_turn) == [1, 3, 4]


def test_a_pass_whose_last_screw_is_lost_is_over_but_a_check_pass_still_asks():
    job = in_pass(screws=13).report("sheared", 14).accept()
    assert (job.step, job.state.progress["pass_half"].done) == ("pass_full", job.state.head)
    assert job.to("check_pass", "screws").screws(12).report("sheared", 13).accept().state.phase == "ask_again"


def test_a_ring_with_every_screw_lost_cannot_be_accepted_as_it_is():
    job = in_pass(screws=0).report("sheared", *ORDER[1:]).accept().report("stripped", 1)
    assert job.refusal(kinds.Deviation(job.step, "it will do", "Chief")) == "job.out_of_turn"
    assert job.refusal(kinds.NotDone(job.step, "it will do", "Chief")) == "job.out_of_turn"
    assert remedies(job.state) == ["put_right", "failed"]
    assert job.accept(substitute=True).state.current.to_turn == [1]
    loosening = removal().to("loosen").report("sheared", *ORDER).leave_out()
    assert loosening.step == "move_screws"


def test_format_2_showed_the_next_pass_with_every_screw_lost():
    job = in_pass(screws=0, format=2).report("sheared", *ORDER).accept()
    assert (job.step, job.state.current.to_turn) == ("pass_full", ORDER)


def test_a_pass_that_went_wrong_as_a_whole_is_made_again_from_the_wrench_setting():
    job = in_pass().report("other", text="wrong setting").on_step(kinds.PutRight, "set again", again=True)
    assert (job.step, job.state.phase, job.state.current.to_turn) == ("pass_half", "set_wrench", ORDER)
    assert not job.state.current.begun


def test_an_accepted_problem_leaves_the_rest_of_a_pass_to_do_and_not_done_ends_it():
    job = in_pass().report("other", text="rain").accept()
    assert (job.step, job.state.current.to_turn) == ("pass_half", ORDER[3:])
    assert job.report("cannot", text="no room").leave_out().step == "pass_full"
    ended = job.state.progress["pass_half"]
    assert (ended.deviated, ended.rejected, ended.phase) == (True, False, "done")


def test_a_problem_that_did_the_pass_no_harm_does_not_wipe_it():
    job = in_pass().report("other", text="lamp failed").on_step(kinds.PutRight, "new lamp")
    assert (job.step, job.state.phase, job.state.current.to_turn) == ("pass_half", "screws", ORDER[3:])


def test_in_format_2_a_hub_that_is_moved_back_has_every_pass_of_its_own_assembly_made_again():
    job = in_pass("pass_full@2", units=2, format=2).report("hub_moved").on_step(kinds.PutRight, "moved back")
    assert (job.step, job.state.phase, job.state.current.to_turn) == ("pass_third@2", "set_wrench", ORDER)
    assert job.state.progress["check_pass@1"].done and "pass_half@2" not in job.state.progress


@pytest.mark.parametrize(("procedure", "step"), [("check", "torque_pass"), ("removal", "loosen")])
def test_in_a_check_or_a_removal_of_format_2_only_the_pass_in_hand_is_made_again(procedure, step):
    job = in_pass(step, procedure=procedure, format=2).report("hub_moved").on_step(kinds.PutRight, "moved back")
    assert (job.step, len(job.state.current.to_turn), len(job.state.current.findings)) == (step, 14, 1)


def test_screws_turned_before_no_contact_or_sticking_was_put_right_stand():
    pumping = PureJob(ZJ19).to("pump").screws(2).report("no_contact")
    loosening = removal().to("loosen").screws(2).report("stuck", text="rust")
    for job in (pumping, loosening):
        assert len(job.on_step(kinds.PutRight, "tapped").state.current.rounds[0].screws) == 2
    assert pumping.report("no_contact").accept().step == "oil_pressure"


@pytest.mark.parametrize(("step", "then"), [("clean", "oil"), ("shaft", "shaft"), ("back_off", "back_off")])
def test_accepting_a_problem_passes_a_step_only_if_it_has_nothing_to_record(step, then):
    assert PureJob().to(step).report("other", text="grit").accept().step == then
    assert PureJob().to(step).report("other", text="grit").on_step(kinds.PutRight, "wiped").step == step


def test_a_reading_out_of_limits_is_put_right_by_a_good_one_and_passed_by_a_deviation():
    job = PureJob().to("shaft").on_step(kinds.Answer, readings={"shaft": "99.9"})
    (finding,) = job.state.findings
    assert (finding.step.id, finding.what, finding.screws, finding.remedy) == ("shaft", None, (), None)
    assert job.state.outcome_if_finished == "not_conforming"
    assert job.add(job.good_answer()).state.findings[0].remedy == "put_right"
    assert job.take_back().accept().step == "bore" and job.state.findings[0].remedy == "accepted"


def test_a_problem_found_at_the_review_has_to_be_decided_before_the_end():
    job = PureJob().to().report("other", text="a screw on the floor")
    assert (job.state.phase, job.state.findings[0].step) == ("decide", None)
    assert job.refusal(kinds.Finish()) == "job.out_of_turn"
    assert job.on_step(kinds.PutRight, "a spare").finished().outcome == "conforming"
    assert job.take_back(2).accept().finished().outcome == "deviations"
    assert job.take_back(2).on_step(kinds.Reject, "ours").state.outcome == "not_conforming"


def test_a_finding_on_an_earlier_pass_leaves_the_other_screws_of_this_one_alone():
    job = in_pass().add(kinds.Pull("pass_third", 1, 14, measured(60), assigned=True))
    for decision in (kinds.PutRight(job.step, "slackened"), kinds.Deviation(job.step, "x", "Bo", substitute=True)):
        assert (job.add(decision).step, job.state.current.to_turn) == ("pass_third", [14])
        assert job.to("pass_half").state.current.to_turn == ORDER[3:]
        job.take_back(3)


def test_failing_ends_an_installation_where_it_stands_and_a_check_goes_on():
    state = in_pass().report("sheared", 8).on_step(kinds.Reject, "scrap").state
    assert (state.ended, state.current, state.outcome) == (state.head, None, "not_conforming")
    assert state.progress["pass_half"].rejected and "pass_full" not in state.progress
    job = PureJob(procedure="check").to("corrosion").on_step(kinds.Answer, "severe").on_step(kinds.Reject, "")
    assert (job.step, job.state.outcome, job.finished().outcome) == ("screws", "open", "not_conforming")


def test_a_check_with_a_step_not_done_is_incomplete():
    job = PureJob(procedure="check").to("corrosion").report("cannot", text="guard").leave_out()
    assert job.finished().outcome == "incomplete"


def test_abandoning_hides_no_failure():
    assert in_pass().report("sheared", 8).add(kinds.Abandon("late")).state.outcome == "abandoned"
    failed = PureJob(procedure="check").to("corrosion").on_step(kinds.Reject, "pitted")
    assert failed.add(kinds.Abandon("late")).state.outcome == "not_conforming"


@pytest.mark.parametrize(("end", "outcome"), [("left", "stuck"), ("cut_out", "cut_out"), ("freed", "deviations")])
def test_a_stuck_assembly_is_spared_the_steps_that_were_not_done(end, outcome):
    job = removal().to("loosen").report("stuck", text="all sheared").leave_out()
    assert job.step == "released"
    assert [step.id for step in job.state.step_tracker.expected_steps][4:6] == ["loosen", "released"]
    job.on_step(kinds.Answer, "stuck").on_step(kinds.Answer, "screws").on_step(kinds.Answer, end)
    assert job.finished().outcome == outcome


def test_nothing_else_skips_the_releasing():
    assert removal().to("loosen").report("cannot", text="no key").leave_out().step == "move_screws"
    assert removal().to("loosen").report("stuck", text="rust").on_step(kinds.PutRight, "oil").to("jack").step == "jack"


def test_the_steps_to_come_follow_the_answers_given_and_else_the_first():
    def expected(job):
        assert job.state.step_tracker.step_count == len(job.state.step_tracker.expected_steps)
        return [step.id for step in job.state.step_tracker.expected_steps][-4:]

    job = removal().to("released")
    assert expected(job) == ["jack", "released", "condition", "reuse"] and job.state.ended is None
    assert job.on_step(kinds.Answer, "yes").step == "condition" and job.take_back().state.current.choice == ""
    assert expected(job.on_step(kinds.Answer, "stuck")) == ["released", "stuck_why", "stuck_end", "secure"]
    checking = PureJob(procedure="check").to("screws").on_step(kinds.Answer, "loose")
    assert expected(checking) == ["screws", "slip", "torque_pass", "torque"]
    assert expected(checking.on_step(kinds.Reject, "")) == ["protection", "corrosion", "screws", "slip_after_damage"]


def test_a_slit_changes_the_order_of_the_crosswise_passes_only():
    job = PureJob().to("slit").on_step(kinds.Answer, "yes").to("pass_third")
    assert job.state.current.to_turn == list(job.state.current.step.slit_order) != ORDER
    assert job.to("check_pass").state.current.to_turn == list(range(1, 15))


def test_a_finding_keeps_the_entries_that_raised_and_settled_it():
    job = in_pass().pull(121).on_step(kinds.PutRight, "slackened")
    (finding,) = job.state.findings
    assert [finding.raised.entry, finding.settled.entry] == job.state.entries[-2:]
    assert finding.problem.step == "pass_half"


def test_an_answer_that_is_no_fault_is_ok():
    progress = PureJob().to("oil").state.progress
    assert [progress[step].verdict for step in ("match", "shaft", "clean", "oil")] == ["ok", "ok", "ok", None]


def test_a_lost_screw_is_known_with_its_reason():
    job = in_pass().report("stripped", 11).accept().report("missing", 6, 13).accept()
    assert job.state.step_tracker.lost_screws(job.state.current.step) == {11: "stripped", 6: "missing", 13: "missing"}


@pytest.mark.parametrize(("tried", "possible"), [(0, ["not_tried"]), (1, ["held", "turned", "broke"])])
def test_a_torque_check_has_a_result_only_if_a_screw_was_tried(tried, possible):
    def answers():
        return [option.key for option in possible_answers(job.state, job.state.current.step)]

    job = PureJob(procedure="check").to("protection")
    assert answers() == ["good", "bad"]
    job.to("torque_pass", "screws").screws(tried).report("sheared", 9).on_step(kinds.Reject, "")
    assert answers() == possible


@pytest.mark.parametrize(
    ("phase", "possible"), [("screws", ["turned", "broke", "not_tried"]), ("set_wrench", ["not_tried"])]
)
def test_a_first_screw_can_give_way_under_the_wrench_once_that_is_set(phase, possible):
    job = PureJob(procedure="check").to("torque_pass", phase).report("sheared", 1).on_step(kinds.Reject, "")
    assert [option.key for option in possible_answers(job.state, job.state.current.step)] == possible
