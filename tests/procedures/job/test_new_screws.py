"""New or slack screws get the stages, crosswise. A ZJ2-100×145 has passes at 41.7, 62.5 and 125 N·m, each ± 4 %."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.remedies import cures, passes_for, remedies
from lockfit.procedures.job.wording.results import finding_place, finding_references, finding_story, step_result
from lockfit.procedures.job.wording.steps import step_title
from tests.method_tools import method
from tests.procedures.job.pure_job import DISC, ENDS, NUT, ORDER, RINGS, ZJ2, ZJ19, PureJob, plan_of, words, wrench
from tests.refusals import error_of

ALL = range(1, 15)
CROSSWISE = " ".join(map(str, ORDER))
KEPT = "Kept in place after going above M_a, or possibly so."


def in_pass(name="pass_full", screws=3, *arguments, **more):
    return PureJob(*arguments, **more).to(name, "screws").screws(screws)


def story(job):
    return words(finding_story(job.state.plan, job.state.findings[-1]))


def row(job, step):
    progress = job.state.progress[step]
    return words([*step_result(progress), *finding_references(job.state.findings, progress)])


def stages(screws, prefix=""):
    return " ".join(f"{prefix}{name}({screws})" for name in ("pass_third", "pass_half", "pass_full"))


def test_a_whole_new_set_goes_crosswise_through_every_stage():
    job = in_pass().report("over_torque", *ALL).replace_screws()
    for torque in (41.7, 62.5, 125):
        assert (job.state.phase, job.state.current.step.newton_metres) == ("set_wrench", torque)
        assert job.pointer() == CROSSWISE
    assert job.rest() == "check_pass protect" and job.finished().outcome == "conforming"
    (attempt,) = job.state.step_tracker.superseded
    assert [item.step.id for item in attempt.steps] == ["pass_third", "pass_half", "pass_full"]


def test_some_new_screws_catch_up_crosswise_however_their_numbers_were_typed():
    job = in_pass().report("replaced", 2, 4, 13).replace_screws()
    assert (job.step, job.state.phase) == ("pass_third", "set_wrench")
    assert job.rest() == (
        "pass_third(4,13,2) pass_half(4,13,2) pass_full(4,11,6,13,2,9,5,12,3,10,7,14) check_pass protect"
    )
    assert row(job, "pass_third")[1:] == ["Done a second time: screws 2, 4, 13"]


@pytest.mark.parametrize("step", ["check_pass", "runout", "protect", ""])
def test_a_screw_that_is_renewed_after_the_passes_makes_the_checks_stale(step):
    job = PureJob(runout=True).to(step).report("sheared", 8, of_pass="check_pass").replace_screws()
    assert job.rest() == f"{stages(8)} check_pass runout protect"
    assert job.finished().outcome == "conforming"


def test_a_screw_found_loose_gets_the_stages_too_and_need_not_be_new():
    job = PureJob().to("protect").report("loose", 8, of_pass="check_pass")
    assert cures(job.state) == ["new_screws", "same_screws", "slacken"]
    assert remedies(job.state) == ["put_right", "accepted", "failed"]
    assert words([finding_place(job.state.findings[0])]) == words([step_title(job.state.current.step)])
    assert job.on_step(kinds.PutRight, "tightened").rest() == f"{stages(8)} check_pass protect"


def test_a_new_screw_at_one_end_leaves_the_passes_of_the_other_alone():
    job = PureJob(ends=ENDS, runout=True).to().report("sheared", 8, of_pass="check_pass@1").replace_screws()
    assert job.rest() == "pass_third@1(8) pass_half@1(8) pass_full@1(8) check_pass@1 runout@1 runout@2 protect"
    assert story(job)[0] == "Sheared (Non-drive end: screw 8)"


@pytest.mark.parametrize(
    ("designation", "last", "again"),
    [
        (NUT, "check_nut", "pass_third pass_half pass_full check_nut protect"),
        (RINGS, "check_pass", f"{stages(1)} check_pass flange_clear protect"),
        (DISC, "check_pass", "disc_tighten check_pass disc_gap runout protect"),
        (
            ZJ19,
            "pump",
            "pass_30(1) pass_60(1) pass_100(1) connect_pump pump oil_pressure release drain plug full_load protect",
        ),
    ],
)
def test_each_family_has_its_own_stages(designation, last, again):
    assert PureJob(designation).to().report("replaced", 1, of_pass=last).replace_screws().rest() == again


def test_a_methods_stages_take_the_place_of_the_standards():
    job = PureJob(method=method("stages = [0.25, 0.5, 0.75, 1]")).to().report("sheared", 8, of_pass="check_pass")
    assert job.replace_screws().rest() == "stage_1(8) stage_2(8) stage_3(8) stage_4(8) check_pass protect"


def test_no_screw_is_taken_out_under_oil_pressure():
    job = PureJob(ZJ19).to("pump").report("sheared", 1)
    for decision in (kinds.PutRight("pump", replaced=True), kinds.Deviation("pump", "x", "Bo", substitute=True)):
        assert job.refusal(decision) == "job.not_safe"
    assert job.refusal(kinds.Deviation("pump", "x", "Bo")) is None
    assert job.add(kinds.MadeSafe()).replace_screws().step == "pass_30"


@pytest.mark.parametrize(
    ("procedure", "step", "then"),
    [("check", "torque_pass", "torque_pass torque"), ("retorque", "retorque", "retorque")],
)
def test_in_service_a_new_screw_gets_stages_that_the_job_did_not_have(procedure, step, then):
    job = in_pass(step, 5, procedure=procedure).report("sheared", 2, 4, 8).replace_screws()
    assert job.rest() == f"{stages('8,4,2', 'rework_')} {then}"
    assert job.finished().outcome == "conforming"


@pytest.mark.parametrize(
    ("designation", "expected"),
    [
        (ZJ2, [("pass_third", 41.7, "cross"), ("pass_half", 62.5, "cross"), ("pass_full", 125, "cross")]),
        (NUT, [("pass_third", 31.7, "nut"), ("pass_half", 47.5, "nut"), ("pass_full", 95, "nut")]),
        (ZJ19, [("pass_30", 69, "cross"), ("pass_60", 138, "cross"), ("pass_100", 230, "cross")]),
        (DISC, [("disc_tighten", 58, "circle")]),
    ],
)
@pytest.mark.parametrize("procedure", ["check", "retorque"])
def test_those_stages_are_the_ones_of_an_installation(designation, procedure, expected):
    added, own = plan_of(designation, procedure).rework.stages(0), plan_of(designation).torque_passes
    assert [(step.id.removeprefix("rework_"), step.newton_metres, step.pattern) for step in added] == expected
    for step, usual in zip(added, own, strict=False):
        assert (step.order, step.repeats, step.builds_up) == (usual.order, usual.repeats, usual.builds_up)
        assert (step.sets_wrench, step.wrench, step_title(step).render()) == (True, "TW-1", step_title(usual).render())


def test_a_shrink_disc_in_service_goes_round_all_its_screws_for_one_new_one():
    job = in_pass("retorque", 2, DISC, "retorque").report("sheared", 1).replace_screws()
    assert job.rest() == "rework_disc_tighten retorque"


def test_only_the_assembly_with_the_new_screw_gets_stages_and_a_second_new_screw_gets_them_too():
    job = in_pass("retorque@2", procedure="retorque", ends=ENDS).report("sheared", 8).replace_screws()
    assert job.to("retorque@2", "screws").report("sheared", 4).replace_screws().rest() == (
        "rework_pass_third@2(4) rework_pass_half@2(4) rework_pass_full@2(4) retorque@2"
    )


def test_those_stages_can_have_a_smaller_wrench():
    job = in_pass("retorque", procedure="retorque").report("sheared", 8).replace_screws()
    job.add(kinds.WrenchChange((wrench("TW-1"), wrench("LOW")), {"retorque": "TW-1", "rework_pass_third": "LOW"}))
    assert job.state.plan.rework_wrenches == {"rework_pass_third": "LOW"}
    assert [job.to(step).state.current.step.wrench for step in ("rework_pass_third", "rework_pass_half")] == [
        "LOW",
        "TW-1",
    ]


def test_a_screw_put_right_while_loosening_is_only_loosened():
    job = in_pass("loosen", procedure="removal").report("seized", 8).on_step(kinds.PutRight, "oiled")
    assert (job.step, job.state.current.to_turn) == ("loosen", [8, *ORDER[3:]])


def test_a_fault_of_an_earlier_pass_is_marked_on_that_pass_and_kept_screws_are_a_deviation():
    """“The wrench was at 162.5 for all of pass 2.”"""
    job = in_pass().report("over_torque", *ALL, of_pass="pass_half", torque="162.5")
    assert (cures(job.state), remedies(job.state)) == (["new_screws"], ["put_right", "accepted", "failed"])
    assert job.refusal(kinds.PutRight(job.step, "slackened and tightened again")) == "job.out_of_turn"
    assert job.accept().finished().outcome == "deviations"
    assert row(job, "pass_half") == ["Confirmed, but it does NOT stand: screws 1–14", "DEVIATION: see finding 1"]
    assert len(row(job, "pass_full")) == 1
    assert story(job)[:2] == ["Tightened too far: 162.5 N·m (screws 1–14)", KEPT]


@pytest.mark.parametrize(("torque", "is_above"), [("65.1", False), ("130", False), ("130.1", True), ("", True)])
def test_a_screw_has_to_be_replaced_if_it_went_above_the_full_torque_or_nobody_knows(torque, is_above):
    job = in_pass("pass_half").report("over_torque", 8, torque=torque)
    assert cures(job.state) == (["new_screws"] if is_above else ["new_screws", "same_screws", "slacken"])
    assert (KEPT in story(job.accept())) == is_above
    assert KEPT not in story(job.take_back().replace_screws()) + story(job.take_back().accept(substitute=True))


def test_a_measured_torque_is_judged_alike():
    assert [len(cures(in_pass("pass_half").pull(torque).state)) for torque in (130, 130.1)] == [3, 1]


def test_a_later_fault_of_a_strained_screw_cannot_be_put_right_with_that_screw():
    job = in_pass("pass_half").report("over_torque", 8).accept().to("pass_full").report("loose", 8)
    assert cures(job.state) == ["new_screws"]
    assert cures(job.take_back().report("loose", 4).state) == ["new_screws", "same_screws", "slacken"]


def test_a_sheared_screw_that_stays_is_not_said_to_have_gone_too_far():
    assert KEPT not in story(in_pass().report("sheared", 8).accept())


@pytest.mark.parametrize(
    ("what", "torque", "refusal"),
    [
        ("over_torque", "65", "65 N·m is not above this pass's limits, 60–65 N·m."),
        ("under_torque", "60", "60 N·m is not below this pass's limits, 60–65 N·m."),
        ("under_torque", "70", "70 N·m is not below"),
        ("over_torque", "1e3", "does not fit"),
        ("sheared", "10", "does not fit"),
    ],
)
def test_a_torque_that_does_not_bear_the_fault_out_is_refused(what, torque, refusal):
    assert refusal in str(error_of(in_pass().add, kinds.Problem("pass_full", what, "", (8,), "", "pass_half", torque)))


def test_a_screw_that_only_fell_short_is_brought_up_without_being_slackened():
    job = in_pass().report("under_torque", 8, torque="100").on_step(kinds.PutRight, "pulled up")
    assert (job.step, job.state.current.to_turn) == ("pass_full", [8, *ORDER[3:]])
    job = PureJob().to().report("under_torque", 8, of_pass="pass_full").on_step(kinds.PutRight, "pulled up")
    assert job.rest() == "pass_full(8) check_pass protect"


def test_a_screw_that_missed_a_stage_and_has_had_a_later_one_starts_again():
    def put_right(screw):
        return in_pass().report("under_torque", screw, of_pass="pass_half").on_step(kinds.PutRight, "redone")

    assert (put_right(8).step, put_right(14).step) == ("pass_third", "pass_half")
    assert in_pass().report("under_torque", 14, of_pass="pass_half").replace_screws().step == "pass_third"


def test_a_wrong_torque_can_belong_to_any_pass_that_had_a_wrench_and_damage_to_any_ring():
    def offered(job, what):
        return " ".join(step.id for step in passes_for(job.state, what))

    job = PureJob(ends=ENDS).to("pass_half@2")
    earlier = "pass_third@2 check_pass@1 pass_full@1 pass_half@1 pass_third@1"
    assert (offered(job, "over_torque"), offered(job, "sheared")) == (earlier, "pass_half@2 check_pass@1")
    assert job.refusal(kinds.Problem(job.step, "over_torque", screws=(1,), of_pass="pass_full@2")) == "job.out_of_turn"
    assert job.refusal(kinds.Problem(job.step, "other", "x", of_pass="pass_third@2")) == "job.out_of_turn"
    assert offered(job.go_on(), "under_torque") == f"pass_half@2 {earlier}"


def test_a_screw_that_was_sheared_shows_that_a_wrench_was_on_the_pass():
    job = PureJob().to("pass_third").report("sheared", 1).accept()
    assert [step.id for step in passes_for(job.state, "over_torque")] == ["pass_third"]


def test_a_screw_lost_at_one_end_is_still_asked_for_at_the_other():
    job = in_pass("pass_half@2", 0, ends=ENDS).report("sheared", 8, of_pass="check_pass@1").accept()
    assert job.state.current.to_turn == ORDER


def test_a_new_screw_that_is_lost_on_its_way_up_holds_up_no_pass():
    job = in_pass(screws=13).report("sheared", 14).replace_screws().report("stripped", 14).accept()
    assert job.step == "check_pass"
    assert [job.state.progress[step].done for step in ("pass_half", "pass_full")] == [job.state.head] * 2


def test_a_pass_that_was_given_up_is_opened_again_for_the_new_screw_alone():
    job = in_pass("pass_half").report("cannot", text="no room").leave_out().report("sheared", 8).replace_screws()
    assert job.rest().startswith("pass_third(8) pass_half(8) pass_full ")
    assert (job.state.progress["pass_half"].deviated, job.finished().outcome) == (False, "deviations")


@pytest.mark.parametrize("screws", [(8,), ALL])
def test_what_a_new_screw_supersedes_is_put_down_to_its_finding(screws):
    state = in_pass("check_pass").report("sheared", *screws).replace_screws().state
    assert [attempt.cause for attempt in state.step_tracker.superseded] == state.findings


def test_any_pass_can_be_made_again_and_its_first_attempt_is_kept():
    job = in_pass("loosen", procedure="removal").report("other", text="lost count").on_step(kinds.PutRight, again=True)
    (attempt,) = job.state.step_tracker.superseded
    assert (job.state.current.to_turn, attempt.steps[0].rounds[0].screws) == (ORDER, ORDER[:3])
    assert [attempt.cause] == job.state.findings
