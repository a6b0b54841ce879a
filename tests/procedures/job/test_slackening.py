"""“Slacken and tighten again”: safe loosening, every pass on every ring that was slackened, and every later check."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.photos import photos_at, photos_of
from lockfit.procedures.job.remedies import cures, remedies, slackenings, troubles
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.wording.measured_rounds import measured_rounds
from lockfit.procedures.job.wording.results import attempt_heading, finding_story
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.plans import make_plan
from tests.method_tools import method, site_step
from tests.procedures.job.pure_job import DISC, ENDS, NUT, ORDER, RINGS, ZJ2, ZJ19, PureJob, plan_of, words
from tests.procedures.plans.rows import HYDRAULIC
from tests.workshop import CATALOGUE

LOOSENING = "rework_support rework_loosen rework_free rework_reset"
STAGES = "pass_third pass_half pass_full"
BOTH = "rework_support rework_loosen@2 rework_free@2 rework_loosen@1 rework_free@1 rework_reset"
WITH_OIL = "rework_gap_s rework_reconnect_pump rework_danger_zone rework_pump_apart rework_back_off_5 rework_stop_pump"
HYDRAULIC_FITTING = (
    "dimension_a close_clearance gap_se pass_30 pass_60 pass_100 connect_pump pump oil_pressure release drain plug "
    "full_load protect"
)
BAD_RUNOUT = {"axial_runout": "0.3", "radius": "200", "radial_runout": "0.1"}


def passes(unit):
    return " ".join(f"{name}@{unit}" for name in (*STAGES.split(), "check_pass"))


def superseded(job):
    return [" ".join(item.step.id for item in attempt.steps) for attempt in job.state.step_tracker.superseded]


def story(job):
    return words(finding_story(job.state.plan, job.state.findings[-1]))


@pytest.mark.parametrize("step", ["pass_third", "pass_full", "check_pass", "runout", "protect", ""])
def test_a_hub_that_moved_is_put_right_only_by_slackening_and_doing_everything_again(step):
    job = PureJob(runout=True).to(step).report("hub_moved")
    assert (cures(job.state), job.refusal(kinds.PutRight(step, "moved back"))) == (["slacken"], "job.out_of_turn")
    assert job.slacken().refusal(kinds.Finish()) == "job.out_of_turn"
    assert job.rest() == f"{LOOSENING} pretighten {STAGES} check_pass runout protect"
    assert job.finished().outcome == "conforming"


def test_the_first_attempt_is_kept_as_superseded_and_no_pass_of_it_stands():
    job = PureJob().report("other", text="dent").on_step(kinds.PutRight, "filed").to().report("hub_moved").slacken()
    slackened = job.state.head.seq
    (attempt,) = job.finished().step_tracker.superseded
    assert superseded(job) == [f"pretighten {STAGES} check_pass protect"]
    assert all(job.state.progress[item.step.id].done.seq > slackened > item.done.seq for item in attempt.steps)
    assert attempt_heading(job.state.findings, attempt).render() == ("SUPERSEDED: an earlier attempt. See finding 2")
    assert story(job) == ["The hub moved: 2 mm", "Slackened, to be tightened again from the first pass"]


def test_a_step_that_was_only_shown_is_no_part_of_the_superseded_attempt():
    def slackened(job):
        return superseded(job.report("under_torque", 1, of_pass="pass_third").slacken())

    assert slackened(PureJob().to("pass_half", "screws")) == ["pretighten pass_third"]
    for job in (PureJob().to("pass_half", "screws").screws(1), PureJob().to("pass_half", "screws").pull(10)):
        assert slackened(job) == ["pretighten pass_third pass_half"]
    assert superseded(PureJob().to("pass_half").report("hub_moved").slacken()) == ["pretighten pass_third pass_half"]


@pytest.mark.parametrize(
    ("designation", "step", "answer", "again"),
    [
        (ZJ2, "runout", {"readings": BAD_RUNOUT}, f"{LOOSENING} pretighten {STAGES} check_pass runout protect"),
        (NUT, "runout", {"readings": BAD_RUNOUT}, f"{LOOSENING} insert_nut {STAGES} check_nut runout protect"),
        (
            RINGS,
            "flange_clear",
            {"choice": "bad"},
            f"{LOOSENING} fit_flange gap_x {STAGES} check_pass flange_clear runout protect",
        ),
        (
            DISC,
            "disc_gap",
            {"choice": "bad"},
            "rework_support rework_disc_loosen rework_disc_released rework_reset "
            "disc_snug disc_tighten check_pass disc_gap runout protect",
        ),
    ],
)
def test_what_the_tightening_has_set_is_cured_by_slackening_and_by_no_repair(designation, step, answer, again):
    job = PureJob(designation, runout=True).to(step).on_step(kinds.Answer, **answer)
    assert cures(job.state) == ["measure_again"] * (step == "runout") + ["slacken"]
    assert job.slacken().rest() == again
    assert (job.finished().outcome, job.state.findings[0].remedy) == ("conforming", "put_right")


def test_a_hub_that_moved_has_both_ends_of_a_pulley_done_again():
    job = PureJob(ends=ENDS, runout=True).to("pass_half@2").report("hub_moved")
    assert (slackenings(job.state), job.refusal(kinds.Slacken(job.step, (2,)))) == ([(1, 2)], "job.out_of_turn")
    again = f"{BOTH} pretighten@1 pretighten@2 {passes(1)} {passes(2)} runout@1 runout@2 protect"
    assert job.slacken(1, 2).rest() == again
    assert story(job)[1] == "Slackened, to be tightened again from the first pass (Non-drive end, Drive end)"


def test_one_end_can_be_slackened_alone_but_the_run_out_of_both_is_measured_again():
    job = PureJob(ends=ENDS, runout=True).to()
    assert slackenings(job.state) == [(1, 2), (1,), (2,)]
    assert job.slacken(1, text="askew").rest() == (
        f"rework_support rework_loosen@1 rework_free@1 rework_reset pretighten@1 {passes(1)} runout@1 runout@2 protect"
    )
    assert words([step_title(job.state.plan.step("rework_free@1"))]) == ["Non-drive end: Free the cones"]
    assert story(job) == ["Slackened, to be tightened again from the first pass (Non-drive end): askew"]


def test_the_end_at_fault_is_among_those_that_are_slackened():
    job = PureJob(ends=ENDS, runout=True).to("runout@2").on_step(kinds.Answer, readings=BAD_RUNOUT)
    assert slackenings(job.state) == [(1, 2), (2,)]
    job = PureJob(ends=ENDS).to().report("loose", 3, of_pass="check_pass@1")
    assert slackenings(job.state) == [(1, 2), (1,)]
    assert slackenings(PureJob(ends=ENDS).to("protect").report("other", text="x").state) == [(1, 2), (1,), (2,)]


def test_an_end_that_has_had_no_pass_is_not_slackened_alone():
    assert slackenings(PureJob(ends=ENDS).to("pass_half@1").state) == [(1, 2), (1,)]


def test_in_one_hub_the_assembly_in_front_comes_out_before_the_one_behind_is_reached():
    job = PureJob(units=2).to()
    assert slackenings(job.state) == [(1, 2), (2,)]
    assert job.slacken(1, 2, text="askew").rest() == (
        f"{BOTH} pretighten@1 {passes(1)} insert@2 pretighten@2 {passes(2)} protect"
    )
    assert job.slacken(2, text="askew").rest() == (
        f"rework_support rework_loosen@2 rework_free@2 rework_reset pretighten@2 {passes(2)} protect"
    )
    assert story(job) == ["Slackened, to be tightened again from the first pass (Unit 2): askew"]


def test_an_assembly_that_is_not_yet_in_is_not_loosened():
    job = PureJob(units=3).to("insert@2")
    assert slackenings(job.state) == [(1,)]
    assert job.slacken(1, text="askew").rest().startswith("rework_support rework_loosen@1 rework_free@1 rework_reset ")


def test_a_hydraulic_unit_that_was_never_pumped_up_is_loosened_by_hand():
    job = PureJob(ZJ19).to("connect_pump").report("hub_moved").slacken()
    assert job.rest() == f"{LOOSENING} {HYDRAULIC_FITTING}"


@pytest.mark.parametrize("step", ["drain", "protect", ""])
def test_once_it_has_been_pumped_up_only_oil_releases_it_and_the_waits_begin_again(step):
    job = PureJob(ZJ19).to(step).report("hub_moved").slacken()
    assert job.state.waiting_until is None
    assert job.rest() == f"rework_support {WITH_OIL} rework_reset {HYDRAULIC_FITTING}"
    assert job.finished().outcome == "conforming"


def test_a_unit_that_oil_has_released_is_loosened_by_hand_until_it_is_pumped_up_again():
    job = PureJob(ZJ19).to().slacken(text="askew").to("pass_60").slacken(text="askew again")
    assert job.rest() == f"{LOOSENING} {HYDRAULIC_FITTING}"


def test_nothing_is_slackened_under_pressure_and_pumping_apart_is_a_hazard():
    job = PureJob(ZJ19).to("pump")
    assert job.refusal(kinds.Slacken("pump", (0,), "askew")) == "job.not_safe"
    job.add(kinds.MadeSafe()).slacken(text="askew")
    steps = ("rework_support", *WITH_OIL.split(), "rework_reset")
    assert [step for step in steps if job.to(step).state.hazard] == WITH_OIL.split()[3:]


def test_slackening_with_no_finding_needs_a_reason_and_is_a_finding_of_its_own():
    job = PureJob().to("protect")
    assert job.refusal(kinds.Slacken("protect", (0,), " ")) == "job.out_of_turn"
    assert story(job.slacken(text="askew")) == ["Slackened, to be tightened again from the first pass: askew"]
    assert [(item.step.id, item.remedy) for item in job.state.findings] == [("protect", "put_right")]


def test_a_second_slackening_asks_for_the_loosening_again():
    job = PureJob().to().slacken(text="askew").to("pass_half").slacken(text="still askew")
    assert job.rest() == f"{LOOSENING} pretighten {STAGES} check_pass protect"
    assert superseded(job)[1] == f"{LOOSENING} pretighten pass_third pass_half"


@pytest.mark.parametrize(
    "make",
    [
        lambda: PureJob().to("pretighten"),
        lambda: PureJob().to().slacken(text="askew").to("rework_reset"),
        lambda: PureJob().to().add(kinds.Finish()),
        lambda: PureJob().to("pass_half").report("wrong_part"),
        lambda: PureJob().to("pass_half").report("stripped", 1),
        lambda: PureJob().to("pass_half", "screws").report("over_torque", 1),
        lambda: PureJob(procedure="check").to("torque"),
        lambda: PureJob(procedure="retorque").to(),
        lambda: PureJob(procedure="removal").to("jack"),
    ],
    ids=["no pass", "loosening", "ended", "wrong part", "stripped", "strained", "check", "re-torque", "removal"],
)
def test_where_slackening_is_no_remedy(make):
    assert slackenings(make().state) == []


def test_before_the_first_pass_a_hub_is_simply_moved_back():
    job = PureJob().to("pretighten").report("hub_moved")
    assert cures(job.state) == ["repair"]
    assert job.on_step(kinds.PutRight, "moved back").rest() == f"pretighten {STAGES} check_pass protect"


@pytest.mark.parametrize(("procedure", "allowed"), [("check", ["failed"]), ("retorque", ["accepted", "failed"])])
def test_a_hub_that_moved_in_service_cannot_be_put_right(procedure, allowed):
    assert remedies(PureJob(procedure=procedure).to("slip").report("hub_moved").state) == allowed


def test_a_hub_that_is_left_where_it_moved_to_is_a_deviation_and_passes_no_step():
    job = PureJob().to("protect").report("hub_moved")
    assert remedies(job.state) == ["put_right", "accepted", "failed"]
    assert (job.accept().step, job.finished().outcome) == ("protect", "deviations")


def test_taking_the_slackening_back_restores_the_first_attempt():
    job = PureJob().to().report("hub_moved").slacken().take_back(2)
    assert (job.state.phase, superseded(job), job.finished().outcome) == ("review", [], "conforming")


def test_screws_are_loosened_crosswise_and_beside_a_slit_one_after_the_other():
    assert PureJob().to().slacken(text="x").to("rework_loosen").state.current.to_turn == ORDER
    slit = PureJob().to("slit").on_step(kinds.Answer, "yes").to().slacken(text="x").to("rework_loosen")
    assert slit.state.current.to_turn[:4] == [7, 14, 1, 8]


def test_a_sites_own_checks_after_the_tightening_are_made_again_and_those_before_it_are_not():
    steps = site_step("acknowledge", "position") + site_step("acknowledge", "check_pass")
    job = PureJob(method=method(steps)).to().slacken(text="askew")
    assert job.rest() == f"{LOOSENING} pretighten {STAGES} check_pass site_2 protect"


def test_a_photo_of_the_first_attempt_does_not_stand_for_the_second():
    job = PureJob().to("protect").add(kinds.Photo("clean", "1" * 64), kinds.Photo("protect", "2" * 64)).to()
    job.slacken(text="askew").to("protect")
    assert photos_at(job.state, "protect") == []
    job.add(kinds.Photo("protect", "3" * 64))
    assert [photo.before_restart for photo in photos_of(job.state)] == [False, True, False]


def test_torques_of_the_first_attempt_are_shown_as_superseded():
    job = PureJob().to("check_pass", "screws").pull(124).slacken(text="askew").to("check_pass", "screws").pull(126)
    found = [(item.title.render(), item.stands, item.final[0].measurement.value) for item in measured_rounds(job.state)]
    title = "Check pass, at M_a, round 1"
    assert found == [(f"{title} (superseded)", False, 124), (title, True, 126)]


def loosening(plan, **more):
    steps = plan.rework.loosening((0,), with_oil=False, **more)
    return [(step.text, step.clause, step.practice) for step in steps]


@pytest.mark.parametrize(
    ("designation", "loosen", "free"),
    [(ZJ2, "step.loosen", "rework.free"), (NUT, "step.loosen_nut", "rework.free_nut")],
)
def test_only_the_loosening_of_a_standard_part_is_claimed_for_the_standard(designation, loosen, free):
    plan = plan_of(designation)
    assert loosening(plan) == [
        ("step.support", "", True),
        (loosen, "B.3.1", False),
        (free, "", True),
        ("rework.reset", "", True),
    ]
    assert loosening(replace(plan, part=replace(plan.part, maker="site")))[1] == (loosen, "", True)


def test_releasing_with_oil_shows_the_design_pressure_and_takes_the_sites_tolerance():
    plan = plan_of(ZJ19, gap_tolerance_mm=0.25)
    (gap,), (pressure,) = plan.step("rework_gap_s").fields, plan.step("rework_pump_apart").figures
    assert (gap.low, gap.high, pressure.value.value) == (1.75, 2.25, HYDRAULIC["oil_MPa"])


def test_a_part_with_no_oil_has_no_such_steps_and_no_such_hazard():
    plan = plan_of()
    assert (plan.step("rework_pump_apart"), plan.hazard_at("rework_pump_apart")) == (None, None)


def test_whatever_finishes_a_pulley_is_done_again_for_either_end():
    job = PureJob(ends=ENDS, method=method(site_step("acknowledge", "protect"))).to().slacken(1, text="askew")
    assert job.rest().endswith(f"{passes(1)} protect site_1")


def test_the_steps_of_the_rework_are_counted_once():
    job = PureJob(ends=ENDS).to()
    usual = job.state.step_tracker.step_count
    assert job.slacken(1, 2, text="askew").state.step_tracker.step_count == usual + len(BOTH.split())


def test_a_plan_for_a_sheet_may_lack_the_number_of_screws():
    assert make_plan("installation", CATALOGUE.find(RINGS), Settings()).step("nowhere") is None


def test_the_steps_number_is_its_place_among_those_that_apply():
    job = PureJob()
    numbers = [job.to(step).state.step_tracker.step_number for step in ("match", "clean", "protect", "")]
    assert numbers == [1, 6, 16, 16]
    assert job.slacken(text="askew").state.step_tracker.step_number == 11
    assert PureJob().to("pass_full").report("sheared", 8).replace_screws().state.step_tracker.step_number == 12


def test_new_screws_do_not_undo_the_pumping():
    job = PureJob(ZJ19).to().report("replaced", *range(1, 13), of_pass="pump").replace_screws()
    assert job.slacken(text="askew").rest().startswith(f"rework_support {WITH_OIL} ")


def test_while_one_end_is_being_loosened_no_second_slackening_is_offered_and_the_hub_is_meant_to_move():
    state = PureJob(ends=ENDS).to().slacken(2, text="askew").state
    assert (slackenings(state), "hub_moved" in troubles(state)) == ([], False)


def test_a_photo_of_what_led_to_the_slackening_belongs_to_the_first_attempt():
    job = PureJob().to("protect").report("hub_moved").add(kinds.Photo("protect", "1" * 64)).slacken()
    assert photos_at(job.state, "protect") == []
