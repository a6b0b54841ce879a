"""An open job of format 2 stands as it was written, and obeys today's rules from its next entry on."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.entry import FORMAT
from lockfit.procedures.job.remedies import cures, remedies
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.results import finding_story
from tests.procedures.job.pure_job import ENDS, ORDER, ZJ19, PureJob, plan_of, words
from tests.refusals import refusal

PASSES = "pass_third pass_half pass_full check_pass protect"


def old(step="", screws=0, **more):
    return PureJob(format=2, **more).to(step, "screws" if screws else None).screws(screws)


def moved_back(job):
    return job.report("hub_moved").on_step(kinds.PutRight, "moved back")


def redone(job, what, *screws):
    return job.report(what, *screws).on_step(kinds.PutRight, "redone")


def taken_up(job):
    job.format = FORMAT
    return job.add(kinds.Note("", "next day"))


def reopened(job):
    return [(finding.what, *finding.screws) for finding in taken_up(job).state.step_tracker.open_findings]


def test_a_job_in_which_nothing_went_wrong_goes_on_where_it_was():
    job = taken_up(old("pass_half", 3))
    assert (job.state.phase, job.state.current.to_turn) == ("screws", ORDER[3:])
    assert job.finished().outcome == "conforming"


def test_a_slackened_joint_that_was_finished_stays_as_it_was_written():
    job = moved_back(old()).add(kinds.Finish())
    assert (reopened(job), job.state.outcome) == ([], "conforming")
    assert (job.take_back().state.phase, job.state.outcome_if_finished) == ("decide", "not_conforming")


@pytest.mark.parametrize("step", ["runout", "protect", ""])
def test_an_open_one_cannot_be_finished_until_its_passes_are_made_again(step):
    job = moved_back(old(step, runout=True)).to()
    job.format = FORMAT
    assert refusal(job.add, kinds.Finish()) == "job.out_of_turn"
    assert (cures(taken_up(job).state), remedies(job.state)) == (["slacken"], ["put_right", "failed"])
    assert words(finding_story(job.state.plan, job.state.findings[0]))[1:] == [
        "Not enough: Put right: moved back",
        "OPEN: nothing has been decided",
    ]
    assert job.slacken().rest().endswith("pretighten pass_third pass_half pass_full check_pass runout protect")
    assert words(finding_story(job.state.plan, job.state.findings[0]))[1] == "Not enough: Put right: moved back"
    assert job.finished().outcome == JobState(job.state.entries).outcome == "conforming"


def test_a_hub_moved_back_before_or_during_the_passes_needs_no_more():
    assert reopened(moved_back(old("position"))) == reopened(moved_back(old("pass_full", 3))) == []


def test_it_does_where_the_other_end_was_not_done_again():
    job = moved_back(old("pass_half@2", ends=ENDS))
    assert reopened(job) == [("hub_moved",)]
    assert job.slacken(1, 2).to("pass_third@1").finished().outcome == "conforming"


@pytest.mark.parametrize(("procedure", "expected"), [("check", 1), ("retorque", 1), ("removal", 0)])
def test_a_hub_moved_back_in_service_is_open_again(procedure, expected):
    assert len(reopened(moved_back(old("match", procedure=procedure)))) == expected


def test_screws_that_went_straight_to_full_torque_get_their_stages():
    job = old("pass_full", 3).report("sheared", 4, 8).replace_screws()
    assert job.state.current.to_turn[:3] == [4, 8, 11]
    assert reopened(job.to()) == [("sheared", 4, 8)]
    assert cures(job.state) == ["new_screws", "same_screws", "slacken"]  # they are new already
    assert job.on_step(kinds.PutRight, "slackened").rest() == (
        "pass_third(8,4) pass_half(8,4) pass_full(8,4) check_pass protect"
    )


def test_a_screw_renewed_in_the_first_pass_missed_no_stage_and_takes_its_place_in_the_order():
    job = old("pass_third", 1).report("sheared", 14).replace_screws()
    assert job.state.current.next_screw == 14
    assert (reopened(job), job.state.current.to_turn) == ([], ORDER[1:])


def test_a_screw_renewed_in_a_check_missed_every_stage_and_one_freed_in_a_removal_none():
    assert reopened(old("torque_pass", 1, procedure="check").report("sheared", 1).replace_screws()) == [("sheared", 1)]
    assert reopened(redone(old("loosen", 1, procedure="removal"), "seized", 8)) == []


def test_a_screw_that_was_kept_after_going_too_far_is_replaced_or_a_deviation():
    job = redone(old("pass_third", 2), "over_torque", 8).to()
    assert (reopened(job), cures(job.state)) == ([("over_torque", 8)], ["new_screws"])
    assert job.accept().finished().outcome == "deviations"
    assert reopened(old("pass_third", 2).report("over_torque", 8).replace_screws()) == []


def test_findings_are_opened_again_one_at_a_time():
    job = redone(redone(old("pass_full", 3), "stripped", 1), "stripped", 8)
    assert reopened(job) == [("stripped", 8)]
    assert reopened(job.replace_screws()) == [("stripped", 1)]
    assert job.replace_screws().rest().startswith("pass_third(1,8) pass_half(1,8) ")


def test_a_finding_that_was_still_open_is_decided_first_and_by_the_new_rules():
    job = redone(old("pass_full", 3), "stripped", 1).report("sheared", 8)
    assert reopened(job) == [("sheared", 8)]
    assert (reopened(job.replace_screws()), job.step) == ([("stripped", 1)], "pass_third")


def test_making_every_pass_again_settles_all_but_strained_screws():
    job = redone(redone(old("pass_full", 3), "over_torque", 1), "stripped", 8)
    assert reopened(moved_back(job)) == [("over_torque", 1)]
    job = moved_back(moved_back(redone(old("pass_full", 3), "stripped", 8).to()))
    assert taken_up(job).slacken().rest().endswith(PASSES) and job.finished().outcome == "conforming"


def test_making_the_passes_of_one_end_again_settles_nothing_at_the_other():
    job = redone(old("pass_full@1", 3, ends=ENDS), "stripped", 8).to().report("other", text="askew")
    assert reopened(taken_up(job).slacken(2)) == [("stripped", 8)]
    assert reopened(job.take_back().slacken(1)) == []


def test_a_pass_that_was_put_right_as_a_whole_was_wiped():
    job = redone(old("pass_half", 3), "stripped", 1).report("other", text="x")
    assert (job.on_step(kinds.PutRight, "set again").state.phase, job.state.current.begun) == ("set_wrench", False)


def test_taking_back_entries_of_the_old_format_does_not_bring_back_its_rules():
    job = taken_up(old("pass_full", 3)).take_back(2)
    assert job.report("sheared", 8).replace_screws().step == "pass_third"
    assert JobState(job.state.entries).current.step.id == "pass_third"


def test_a_check_that_reached_no_screw_was_conforming_and_is_now_incomplete():
    def check():
        return old("reach@1", procedure="check", units=2).on_step(kinds.Answer, "no").on_step(kinds.Answer, "no")

    assert (check().finished().outcome, taken_up(check()).finished().outcome) == ("conforming", "incomplete")


def test_the_first_entry_under_the_new_rules_stays_under_them_when_a_later_one_is_taken_back():
    job = old("pass_full", 3).report("sheared", 8)
    job.format = FORMAT
    assert (job.replace_screws().go_on().take_back().step, job.state.step_tracker.open_findings) == ("pass_third", [])


def test_a_job_obeys_the_rules_of_its_own_format_from_its_start():
    assert [PureJob(format=format).state.step_tracker.follows_screws for format in (2, 3)] == [False, True]


def test_each_attempt_is_put_down_to_its_own_finding_under_either_rules():
    job = moved_back(old("pass_half", 3)).to()
    state = taken_up(job).slacken(text="askew").to().slacken(text="still askew").state
    assert [attempt.cause for attempt in state.step_tracker.superseded] == state.findings and len(state.findings) == 3


def test_the_remedy_that_was_not_enough_keeps_its_entry():
    job = moved_back(old())
    remedy = job.state.head
    assert taken_up(job).state.findings[0].not_enough.entry == remedy


def test_screws_loosened_before_sticking_was_put_right_stood():
    job = old("loosen", 2, procedure="removal").report("stuck", text="rust").on_step(kinds.PutRight, "tapped")
    assert job.state.current.to_turn == ORDER[2:]


def test_a_reading_out_of_limits_could_only_be_taken_again():
    job = old("shaft").on_step(kinds.Answer, readings={"shaft": "101"})
    assert job.refusal(kinds.PutRight("shaft", "ground")) == "job.out_of_turn"


@pytest.mark.parametrize("step", ["match", "oil_pressure"])
def test_a_pressure_above_the_design_is_refused_from_then_on_but_an_earlier_reading_keeps_its_verdict(step):
    """That format allowed 5 % either way of the 125 MPa."""
    plan, too_high = plan_of(ZJ19), kinds.Answer("oil_pressure", readings={"oil_pressure": "130"})
    reading = plan.step("oil_pressure")
    wider = replace(reading, fields=(replace(reading.fields[0], high=131.25),))
    plan = replace(plan, steps=tuple(wider if item is reading else item for item in plan.steps))
    assert taken_up(old(step, plan=plan)).to("oil_pressure").add(too_high).state.phase == "decide"
    assert taken_up(old("oil_pressure", plan=plan).add(too_high)).finished().outcome == "conforming"
    job = old("oil_pressure", plan=plan)
    job.format = FORMAT
    assert job.add(too_high).state.phase == "decide"
    assert job.add(kinds.MadeSafe(), kinds.ToPaper(plan, "2026-03-02", "Bo")).state.phase == "decide"


def test_other_readings_keep_their_limits():
    job = taken_up(PureJob(ZJ19, format=2)).to("gap_se")
    assert job.on_step(kinds.Answer, readings={"gap_se": "3.5"}).state.findings == []
