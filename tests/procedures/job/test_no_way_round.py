"""Ways by which a joint could be signed as sound although it is not."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.entry import FORMAT
from lockfit.procedures.job.remedies import cures
from lockfit.procedures.job.screws import rings, screw_states
from lockfit.procedures.job.steps import Field, Measure
from lockfit.procedures.job.wording.job import findings_and_notes
from lockfit.procedures.job.wording.results import step_result
from tests.procedures.job.pure_job import NUT, ZJ19, PureJob, plan_of, words


@pytest.mark.parametrize(
    ("part", "loosen"),
    [
        ("ZJ2-100x145", lambda job: job.screws(1)),
        ("ZJ2-100x145", lambda job: job.on_step(kinds.WholePass)),
        (NUT, lambda job: job.on_step(kinds.Answer)),
    ],
)
def test_taking_back_tightens_nothing_that_was_loosened(part, loosen):
    job = loosen(PureJob(part).to().slacken(text="askew").on_step(kinds.Answer)).take_back(2)
    assert job.refusal(kinds.Correction(job.state.last_action.entry.seq, "it was fine")) == "job.was_loosened"


def test_a_slackening_that_loosened_nothing_can_be_taken_back_and_is_still_told():
    job = PureJob().to().slacken(text="askew").to().slacken(text="by mistake").on_step(kinds.Answer).take_back(2)
    assert job.state.phase == "review"
    assert words(remark.label for remark in findings_and_notes(job.state))[1:] == ["Reported, then withdrawn"]


def test_a_unit_that_is_out_of_limits_is_not_mended_during_its_inspection():
    bore = Measure("bore", "step.bore", fields=(Field("bore", "mm", high=100),))
    job = PureJob(plan=replace(plan_of(), steps=(bore,), inspects=True))
    assert cures(job.on_step(kinds.Answer, readings={"bore": "101"}).state) == ["measure_again"]


@pytest.mark.parametrize(("format_of_reading", "step"), [(2, "release"), (FORMAT, "oil_pressure")])
def test_an_open_job_of_format_2_accepts_no_new_reading_above_the_design_pressure(format_of_reading, step):
    plan = plan_of(ZJ19)
    reading = plan.step("oil_pressure")
    as_frozen = replace(reading, fields=(replace(reading.fields[0], high=131.25),))  # 125 MPa and 5 %
    steps = tuple(as_frozen if item is reading else item for item in plan.steps)
    job = PureJob(plan=replace(plan, steps=steps), format=2).to("oil_pressure")
    job.format = format_of_reading
    job.on_step(kinds.Answer, readings={"oil_pressure": "130"}).state.take_up_present_rules()
    assert job.step == step


def test_a_pass_that_two_fitters_confirm_as_a_whole_went_pair_by_pair():
    job = PureJob().with_partner().to("check_pass", "ask_again")
    assert [turn.screw for turn in job.state.current.rounds[0].turns][:6] == [1, 8, 2, 9, 3, 10]


def test_an_order_that_holds_a_screw_done_twice_says_how_it_counts():
    job = PureJob().to("pass_third", "screws").on_step(kinds.PutOff, (1,)).to("pass_half", "screws")
    job.report("sheared", 8).replace_screws().to("pass_half")
    assert "By the last time for each screw: 4, 11, 6, 13, 2, 9, 5, 12, 3, 10, 7, 14, 1, 8" in " ".join(
        words(step_result(job.state.progress["pass_third"]))
    )


def test_a_check_cannot_begin_afresh_and_so_lose_its_failure():
    job = PureJob(procedure="check").to("corrosion").on_step(kinds.Answer, "severe").on_step(kinds.Reject, "")
    assert job.refusal(kinds.Replan(job.state.plan, tuple(job.state.tools), {}, {})) == "job.out_of_turn"


@pytest.mark.parametrize(("found_at", "is_slack"), [("", True), ("pass_full", False)])
def test_a_loose_screw_that_is_accepted_is_slack_until_it_is_turned_again(found_at, is_slack):
    job = PureJob().to(found_at)
    job.report("loose", 3, of_pass="" if found_at else "check_pass").accept().finished()
    (passes,) = rings(job.state.step_tracker).values()
    found = screw_states(job.state.step_tracker, passes)[3]
    assert (found.condition == "slack") == is_slack and found.faults
