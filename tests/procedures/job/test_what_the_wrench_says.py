"""Angles, verdicts and serials. The 14 screws of a ZJ2-100×145 get 41.7, 62.5 and 125 N·m, each within 4 %."""

from dataclasses import replace

import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import asks_what_turned, expects_tight_screws, measured_answer, serial_of
from lockfit.procedures.job.pulls import is_harmless_overshoot
from lockfit.procedures.job.wording.entries import entry_text
from lockfit.procedures.job.wording.measured_rounds import measured_rounds
from lockfit.procedures.job.wording.results import step_result
from lockfit.procedures.plans.check import held_untried, possible_answers
from tests.procedures.job.pure_job import NUT, ZJ19, PureJob, measured, plan_of, words


def result(torque=125, tool="TW-1", **said):
    return replace(measured(torque, tool), **said)


def pulled(job, *results, assigned=False):
    for found in results:
        progress = job.state.current
        job.on_step(kinds.Pull, len(progress.rounds), progress.next_screw, found, assigned=assigned)
    return job


def in_pass(step="check_pass", **more):
    return PureJob(**more).to(step, "screws")


def last_entry(job):
    return entry_text(job.state.plan, job.state.log[-1]).render("en")


def told(job, step):
    return words(step_result(job.state.progress[step]))


@pytest.mark.parametrize(
    ("step", "torque", "is_harmless"),
    [
        ("pass_third", 43.368, False),
        ("pass_third", 43.37, True),
        ("pass_third", 59.99, True),
        ("pass_third", 60, False),
        ("pass_half", 119.99, True),
        ("pass_half", 120, False),
        ("pass_full", 131, False),
    ],
)
def test_an_overshoot_is_harmless_until_it_reaches_the_next_stage(step, torque, is_harmless):
    plan = plan_of()
    assert is_harmless_overshoot(plan, plan.step(step), torque) is is_harmless


def test_no_overshoot_is_harmless_at_the_full_torque_or_in_the_last_stage():
    plan = plan_of()
    for full, torque in ((62.5, 70), (200, 140)):
        other = replace(plan, part=plan_of(values={"Ma_Nm": full}).part)
        assert not is_harmless_overshoot(other, plan.step("pass_half" if full < 125 else "pass_full"), torque)


def test_a_harmless_overshoot_is_recorded_and_the_job_moves_on():
    job = in_pass("pass_third").pull(44, 42)
    assert (job.state.findings, job.state.current.rounds[0].screws) == ([], [1, 8])
    assert told(job.on_step(kinds.WholePass), "pass_third")[1:] == [
        "On screw 1 the pull overshot to 44 N·m, short of the next stage"
    ]


def test_format_2_took_every_overshoot_for_a_finding():
    assert [finding.what for finding in in_pass("pass_third", format=2).pull(44).state.findings] == ["over_torque"]


def test_a_loosening_confirms_no_screw():
    job = in_pass("pass_full")
    assert job.refusal(kinds.Pull("pass_full", 1, 1, result(loosening=True))) == "job.out_of_turn"


def test_a_result_shows_only_one_problem():
    found = result(-80, loosening=True, serial="B")
    job = in_pass("pass_full").screws(2).report("loose", 1, measurement=found)
    assert last_entry(job) == "Found loose (screw 1); TW-1 [B] measured 80 N·m (a loosening)"
    job.accept()
    assert job.refusal(kinds.Problem("pass_full", "loose", "", (8,), measurement=found)) == "job.out_of_turn"


@pytest.mark.parametrize(
    ("others", "last", "again"),
    [
        ({"angle": 1}, {"angle": 0}, False),
        ({"angle": 1}, {"angle": 5}, False),
        ({"angle": 1}, {"angle": 6}, None),
        ({"angle": 1}, {"angle": 14}, None),
        ({"angle": 1}, {"angle": 15}, True),
        ({"angle": 1}, {}, None),
        ({"angle": 0}, {"angle": 0}, None),
        ({}, {"angle": 90}, True),
        ({"was_tight": True}, {"was_tight": True}, False),
        ({"was_tight": True}, {"was_tight": True, "angle": 9}, None),
    ],
)
def test_the_wrench_says_whether_a_screw_turned_only_where_it_leaves_no_doubt(others, last, again):
    job = pulled(in_pass(), *(result(**others) for _ in range(13)))
    assert measured_answer(job.state) is None
    assert measured_answer(pulled(job, result(**last)).state) is again


def test_it_cannot_speak_for_screws_that_it_did_not_measure():
    for results in ([], [result(angle=1)]):
        assert measured_answer(pulled(in_pass(), *results).on_step(kinds.WholePass).state) is None
    assert measured_answer(PureJob().to().state) is None


def test_nobody_can_say_that_nothing_turned_against_the_wrench():
    job = pulled(in_pass(), result(angle=90), result(angle=2)).on_step(kinds.WholePass)
    with pytest.raises(LockfitError, match=r"something turned in this round \(number 1\)"):
        job.on_step(kinds.RoundEnd, False)
    job.on_step(kinds.RoundEnd, True, by_link=True)
    assert last_entry(job) == "A screw turned: go round again (as the wrench reported)"
    job.on_step(kinds.WholePass).on_step(kinds.RoundEnd, True)
    assert measured_answer(pulled(job, *(result(angle=1) for _ in range(14))).state) is False
    assert last_entry(job.on_step(kinds.RoundEnd, False)) == "No screw turned"


@pytest.mark.parametrize(("torque", "again"), [(60, True), (125, None)])
def test_a_pass_that_builds_up_goes_round_again_for_the_torque_and_not_for_the_angle(torque, again):
    plan = plan_of()
    steps = tuple(replace(step, builds_up=True) if step.id == "check_pass" else step for step in plan.steps)
    job = pulled(in_pass(plan=replace(plan, steps=steps)), result(torque, angle=90)).on_step(kinds.WholePass)
    assert measured_answer(job.state) is again
    assert job.refusal(kinds.RoundEnd("check_pass", False)) == ("measured.falls_short" if again else None)


def test_only_a_check_pass_asks_what_turned():
    assert asks_what_turned(in_pass().state)
    for job in (PureJob(), in_pass("pass_full"), PureJob().to(), in_pass("pump", plan=plan_of(ZJ19))):
        assert not asks_what_turned(job.state)


def test_already_tight_is_the_right_answer_in_a_check_but_not_while_tightening():
    fitting, check = PureJob().state, PureJob(procedure="check").state
    assert [expects_tight_screws(fitting, step) for step in fitting.plan.torque_passes] == [False, False, False, True]
    assert expects_tight_screws(check, check.plan.step("torque_pass"))
    assert not expects_tight_screws(check, check.plan.rework.stages(0)[0])


def test_a_wrench_is_known_by_the_first_serial_that_it_sent():
    job = pulled(in_pass("pass_full"), result(), result(serial="A"), result(serial="B"))
    assert (serial_of(job.state, "TW-1"), serial_of(job.state, "TW-2")) == ("A", "")


@pytest.mark.parametrize(("serial", "name"), [("", "TW-1"), ("TW-1", "TW-1"), ("A7", "TW-1 [A7]")])
def test_the_record_names_a_serial_that_is_not_the_wrenchs_id(serial, name):
    assert measured_rounds(pulled(in_pass("pass_full"), result(serial=serial)).state)[0].tools == [name]


@pytest.mark.parametrize(("angle", "shown"), [(720, "124.7 N·m, 720°"), (None, "124.7 N·m")])
def test_the_record_says_that_a_bad_verdict_was_overruled(angle, shown):
    job = pulled(in_pass("pass_full"), result(124.7, rejected=True, angle=angle), assigned=True)
    assert f"{shown} (not OK by the tool) by TW-1" in last_entry(job)
    assert told(job.on_step(kinds.WholePass), "pass_full")[1:] == [
        f"On screw 1 the fitter chose to count {shown} (not OK by the tool)"
    ]


def test_nothing_is_overruled_by_a_pull_that_was_good_did_not_count_or_only_overshot():
    job = pulled(in_pass("pass_third"), result(42), result(30, rejected=True), assigned=True)
    pulled(job, result(42, rejected=True))
    pulled(job, result(44, rejected=True), assigned=True).on_step(kinds.WholePass)
    assert told(job, "pass_third")[1:] == [
        "On screw 4 the pull overshot to 44 N·m (not OK by the tool), short of the next stage"
    ]


def test_a_round_with_an_overruled_verdict_is_told_apart_from_the_one_before():
    job = in_pass().pull(125).on_step(kinds.WholePass).on_step(kinds.RoundEnd, True)
    pulled(job, result(rejected=True), assigned=True).on_step(kinds.WholePass).on_step(kinds.RoundEnd, True)
    assert [line[:8] for line in told(job, "check_pass")[:3]] == ["Round 1:", "Round 2:", "On screw"]


@pytest.mark.parametrize(
    ("why", "ending"), [("", "set aside, as belonging to no screw"), ("elsewhere", "said to be from another joint")]
)
def test_a_result_that_is_set_aside_is_recorded_with_the_answer(why, ending):
    job = in_pass().add(kinds.Unassigned(result(190, serial="B"), why))
    assert last_entry(job) == f"A result of 190 N·m from TW-1 [B] was {ending}"


@pytest.mark.parametrize(("by_link", "ending"), [(False, ""), (True, " (as the wrench reported)")])
def test_the_record_says_whether_a_person_confirmed_the_setting(by_link, ending):
    job = PureJob().to("pass_third").on_step(kinds.WrenchSet, by_link=by_link)
    assert last_entry(job) == f"wrench setting confirmed{ending}"


def test_a_periodic_check_cannot_have_held_if_the_wrench_saw_a_screw_turn():
    for angle, answers in ((90, ["turned", "broke"]), (2, ["held", "turned", "broke"])):
        job = pulled(in_pass("torque_pass", procedure="check"), result(angle=angle)).on_step(kinds.WholePass)
        assert [option.key for option in possible_answers(job.state, job.state.current.step)] == answers


@pytest.mark.parametrize("settings", [{}, {"units": 2}])
def test_an_earlier_check_that_held_with_no_screw_tried_is_doubtful(settings):
    def left_out(choice):
        job = PureJob(procedure="check", format=2, **settings)
        job.to(job.state.plan.torque_passes[-1].id).report("cannot", text="no room").leave_out()
        return job.on_step(kinds.Answer, choice).state

    assert held_untried(left_out("held")) and not held_untried(left_out("not_tried"))
    assert not held_untried(PureJob(procedure="check", **settings).finished())


def test_the_stages_of_a_new_screw_in_a_check_count_as_stages():
    plan = plan_of(procedure="check")
    third = plan.rework.stages(0)[0]
    assert is_harmless_overshoot(plan, third, 59) and not is_harmless_overshoot(plan, third, 60)


def test_a_nut_that_overshot_is_not_called_a_screw():
    job = in_pass("pass_third", plan=plan_of(NUT))
    job.pull(round(job.state.current.step.newton_metres * 1.1))
    assert told(job, "pass_third")[1].startswith("On the round nut the pull overshot")
