"""Putting a screw off, and two fitters at one ring. The record gives the order that was really taken."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import spot_in_hand
from lockfit.procedures.job.wording.job import job_facts, needs_credits, tools_used
from lockfit.procedures.job.wording.results import step_result
from lockfit.procedures.job.wording.steps import step_requirements
from lockfit.procedures.tools.dial import Dial
from tests.procedures.job.pure_job import ANN, BO, NUT, ORDER, PureJob, measured, words, wrench

IN_PAIRS = "Two wrenches at once, on opposite screws"


def in_pass(name="pass_full", screws=0, **more):
    return PureJob(**more).to(name, "screws").screws(screws)


def pair(name="pass_full", **more):
    return PureJob(**more).with_partner().to(name, "screws")


def put_off(job, *screws):
    return job.on_step(kinds.PutOff, screws)


def row(job, step="pass_full", **more):
    return words(step_result(job.state.progress[step], **more))


def test_a_screw_that_is_put_off_comes_last_and_the_pass_keeps_what_was_done():
    job = put_off(in_pass(screws=6), 2)
    assert (job.state.current.rounds[0].screws, job.state.findings) == (ORDER[:6], [])
    assert job.pointer() == "9 5 12 3 10 7 14 2"
    assert row(job)[1:] == ["NOT in the order shown, but: 1, 8, 4, 11, 6, 13, 9, 5, 12, 3, 10, 7, 14, 2"]
    assert job.finished().outcome == "conforming"


def test_only_a_pass_that_kept_its_order_is_called_crosswise():
    step = in_pass().state.current.step
    assert words(step_requirements(step)) == ["125 N·m, crosswise"]
    assert words(step_requirements(step, in_order=False)) == ["125 N·m"]
    assert step_requirements(PureJob(procedure="removal").state.plan.step("loosen"), in_order=False) == []


def test_screws_put_off_together_stay_crosswise_and_one_put_off_again_goes_to_the_end():
    job = put_off(in_pass(screws=9), 3, 10, 12)
    assert job.state.current.to_turn == [7, 14, 12, 3, 10]
    assert put_off(job.screws(2), 12).pointer() == "3 10 12"


def test_putting_off_the_last_screw_changes_nothing_in_the_record():
    job = put_off(in_pass(), 14)
    assert job.pointer().split() == [*map(str, ORDER)] and len(row(job)) == 1


def test_confirming_the_rest_of_a_pass_does_not_confirm_what_was_put_off():
    job = put_off(in_pass(), 8, 4).on_step(kinds.WholePass)
    assert (job.step, job.state.current.to_turn) == ("pass_full", [8, 4])
    assert job.on_step(kinds.WholePass).step == "check_pass"


def test_a_screw_is_put_off_for_one_round_only_and_such_a_round_is_told_apart():
    job = put_off(in_pass("check_pass"), 1).screws(14).on_step(kinds.RoundEnd, True)
    assert job.state.current.next_screw == 1
    put_off(job, 2).screws(14).on_step(kinds.RoundEnd, True).screws(14).on_step(kinds.RoundEnd, True)
    assert [line[:8] for line in row(job, "check_pass")[:5]] == [
        "Round 1:",
        "NOT in t",
        "Round 2:",
        "NOT in t",
        "Round 3:",
    ]


@pytest.mark.parametrize("screws", [(), (1,), (15,), (7, 7), (7, 14)], ids=["none", "done", "unknown", "twice", "all"])
def test_what_cannot_be_put_off(screws):
    assert in_pass(screws=12).refusal(kinds.PutOff("pass_full", screws)) == "job.out_of_turn"


def test_a_nut_has_no_other_to_come_before_it():
    assert PureJob(NUT).to("pass_full", "screws").refusal(kinds.PutOff("pass_full", (1,))) == "job.out_of_turn"


def test_a_new_screw_is_no_longer_put_off():
    job = put_off(in_pass("pass_third"), 1, 8).report("replaced", 1).replace_screws()
    assert job.state.current.to_turn == [1, *ORDER[2:], 8]


def test_two_fitters_take_opposite_screws_and_each_is_credited():
    job = pair()
    assert [(hand.by, hand.wrench) for hand in job.state.hands] == [("Ann Lee", "TW-1"), ("Bo", "TW-2")]
    assert job.pointer() == "1+8 4+11 6+13 2+9 5+12 3+10 7+14"
    assert row(job, credited=True) == [
        "Confirmed at 125 N·m, screw by screw (14 of 14)",
        IN_PAIRS,
        "Ann Lee, wrench TW-1: screws 1–7",
        "Bo, wrench TW-2: screws 8–14",
    ]
    state = job.finished()
    assert (state.outcome, state.people, needs_credits(state)) == ("conforming", ["Ann Lee", "Bo"], True)
    assert sorted(tool.id for tool in tools_used(state)) == ["TW-1", "TW-2"]
    assert [words(fact) for fact in job_facts(state)[2:4]] == [["Recorded by", "Ann Lee"], ["Second fitter", "Bo"]]


def test_in_the_check_pass_each_goes_round_their_own_half():
    job = pair("check_pass")
    assert job.pointer() == "1+8 2+9 3+10 4+11 5+12 6+13 7+14" and row(job, "check_pass")[1:-1] == [IN_PAIRS]


def test_of_an_odd_number_one_screw_is_left_to_the_first_fitter():
    job = pair(values={"screws": 5})
    assert job.pointer() == "1+4 3 2+5"  # the star is 1-3-5-2-4
    assert row(job, credited=True)[1:] == [IN_PAIRS, "Ann Lee, wrench TW-1: screws 1–3", "Bo, wrench TW-2: screws 4, 5"]


def test_the_two_screws_beside_a_slit_still_come_one_after_the_other():
    job = PureJob().with_partner().to("slit").on_step(kinds.Answer, "yes").to("pass_third")
    assert job.pointer().startswith("7+14 1+8 ") and row(job, "pass_third")[1:] == [IN_PAIRS]


def test_a_second_fitter_who_joins_in_a_pass_confirms_the_setting_and_first_catches_up():
    job = in_pass(screws=3).with_partner()
    assert job.state.phase == "set_wrench"
    assert job.pointer() == "11 6+13 2+9 5+12 3+10 7+14"
    assert row(job, credited=True)[2:] == ["Ann Lee, wrench TW-1: screws 1–8", "Bo, wrench TW-2: screws 9–14"]


def test_a_screw_whose_opposite_is_lost_or_put_off_is_turned_alone():
    assert pair().report("sheared", 11).accept().pointer().startswith("1+8 4 6+13 ")
    assert put_off(pair(), 1).pointer() == "8 4+11 6+13 2+9 5+12 3+10 7+14 1"


def test_both_screws_of_a_pair_are_confirmed_together_and_only_by_a_pair():
    assert pair().refusal(kinds.Screw("pass_full", 1)) == "job.out_of_turn"
    assert in_pass().refusal(kinds.Screw("pass_full", 1, 8)) == "job.out_of_turn"


@pytest.mark.parametrize("leave", [lambda job: job.add(kinds.Partner()), PureJob.hand_over])
def test_the_second_fitter_can_leave_and_does_at_a_handover(leave):
    assert leave(pair().screws(5)).pointer() == "3 10 7 14"


def test_a_second_wrench_takes_part_only_in_passes_that_it_reaches():
    job = PureJob().with_partner(low=50)
    assert [job.to(step, "screws").state.screws_in_hand for step in ("pass_third", "pass_half")] == [[1], [1, 8]]
    assert PureJob(procedure="removal").with_partner(low=0).to("loosen").state.screws_in_hand == [1]


def test_one_wrench_is_not_in_two_hands():
    assert pair().change_wrench("TW-2").to("pass_full", "screws").state.screws_in_hand == [1]


def test_a_second_fitter_who_turned_nothing_is_not_credited():
    job = PureJob().with_partner()
    assert (job.state.people, sorted(tool.id for tool in tools_used(job.state))) == (["Ann Lee"], ["TW-1", "TW-2"])
    assert [tool.id for tool in tools_used(job.add(kinds.Partner()).finished())] == ["TW-1"]


def test_each_wrench_is_recorded_as_it_was_dialled():
    job = PureJob().with_partner(dial=Dial("lbf·ft", 1)).to("check_pass")
    assert row(job)[0] == "Confirmed at 125 N·m, 92 lbf·ft (124.7 N·m), the pass as a whole"


def test_a_digital_wrench_confirms_the_screw_of_whoever_holds_it():
    job = pair()
    assert [spot_in_hand(job.state, *tool).screw for tool in ((), ("TW-1",), ("TW-2",))] == [1, 1, 8]
    assert job.refusal(kinds.Pull("pass_full", 1, 1, measured(125, "TW-2"))) == "job.out_of_turn"
    job.add(kinds.Pull("pass_full", 1, 8, measured(125, "TW-2")))
    assert (job.state.screws_in_hand, spot_in_hand(job.state, "TW-2")) == ([1], None)
    assert row(job.pull(124), credited=True)[1:-1] == ["Bo, wrench TW-2: screw 8", "Ann Lee, wrench TW-1: screw 1"]


def test_a_second_fitter_on_record_is_one_of_the_workers():
    job = PureJob().add(kinds.Partner("Bo", wrench("TW-2"), BO.person)).to("pass_half")
    assert (job.state.workers, pair().state.workers) == ({ANN.person, BO.person}, {ANN.person})


@pytest.mark.parametrize(
    "partner",
    [
        kinds.Partner("Bo"),
        kinds.Partner(" ", wrench("TW-2")),
        kinds.Partner("Bo", wrench("G-1", kind="gauge")),
        kinds.Partner("Ann", wrench("TW-2"), ANN.person),
    ],
)
def test_a_second_fitter_is_another_person_with_a_name_and_a_wrench(partner):
    assert PureJob().refusal(partner) == "job.out_of_turn"


def test_a_screw_stays_put_off_when_another_is():
    assert put_off(put_off(in_pass(screws=10), 3), 10).pointer() == "7 14 3 10"


@pytest.mark.parametrize("turn", [lambda job: job.screws(2), lambda job: job.pull(125, 125)])
def test_one_fitter_who_takes_two_opposite_screws_the_other_way_round_has_left_the_order(turn):
    assert row(turn(put_off(in_pass(screws=12), 7)))[1].endswith("3, 10, 14, 7")


def test_a_pass_that_left_the_order_is_still_said_to_when_a_screw_of_it_is_done_again():
    job = put_off(in_pass("pass_third"), 1).to("pass_half").report("sheared", 4).replace_screws().to("pass_half")
    assert row(job, "pass_third")[1].endswith("8, 11, 6, 13, 2, 9, 5, 12, 3, 10, 7, 14, 1, 4")


def test_a_second_fitter_who_joins_in_the_check_pass_begins_opposite_the_first_and_misses_no_screw():
    assert in_pass("check_pass", 3).with_partner().pointer() == "10 4+11 5+12 6+13 7+14 8 9"


def test_two_fitters_who_confirm_a_pass_as_a_whole_went_pair_by_pair():
    job = pair("check_pass").on_step(kinds.WholePass)
    turns = job.state.current.rounds[0].turns
    assert [turn.screw for turn in turns] == [1, 8, 2, 9, 3, 10, 4, 11, 5, 12, 6, 13, 7, 14]
    assert all(turn.entry == job.state.head for turn in turns)
