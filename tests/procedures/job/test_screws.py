"""The state of each screw, the verdict that is read from it, and the screws that a check finds fault with."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.remedies import cures
from lockfit.procedures.job.screws import rings, screw_states
from lockfit.procedures.job.wording.entries import number_runs
from lockfit.procedures.job.wording.results import finding_story
from tests.procedures.job.pure_job import DISC, ENDS, NUT, ZJ19, PureJob, plan_of, words


def states(job, unit=0, jacking=False):
    return screw_states(job.state.step_tracker, rings(job.state.step_tracker)[unit, jacking])


def ring(job, *which):
    """Such as `staged 1,8; slack 2–7,9–14`."""
    screws = {}
    for screw, state in states(job, *which).items():
        screws.setdefault(state.condition, []).append(screw)
    return "; ".join(f"{condition} {','.join(number_runs(found))}" for condition, found in screws.items())


def in_pass(name, screws=2, *arguments, **more):
    return PureJob(*arguments, **more).to(name, "screws").screws(screws)


def checking(step, **more):
    return PureJob(procedure="check", **more).to(step)


def found(job, choice, **screws):
    return job.on_step(
        kinds.Answer, choice, screws={name.replace("_at_", "@"): named for name, named in screws.items()}
    )


def story(job):
    return words(finding_story(job.state.plan, job.state.findings[-1]))


RINGS = {
    "not begun": (PureJob, "slack 1–14"),
    "the first pass": (lambda: in_pass("pass_third"), "staged 1,8; slack 2–7,9–14"),
    "the second pass": (lambda: in_pass("pass_half"), "staged 1–14"),
    "the third pass": (lambda: in_pass("pass_full"), "tight 1,8; staged 2–7,9–14"),
    "a check pass that may have turned one": (lambda: in_pass("check_pass", 14), "tight 1–14"),
    "a check pass that turned one": (lambda: in_pass("check_pass", 14).on_step(kinds.RoundEnd, True), "tight 1–14"),
    "the summary": (lambda: PureJob().to(), "checked 1–14"),
    "slackened": (lambda: PureJob().to().slacken(text="askew"), "slack 1–14"),
    "a new screw": (
        lambda: PureJob().to().report("sheared", 14, of_pass="check_pass").replace_screws(),
        "tight 1–13; slack 14",
    ),
    "a new screw of another make": (
        lambda: in_pass("pass_full").report("sheared", 14).accept(substitute=True).to(),
        "checked 1–14",
    ),
    "a sheared screw": (lambda: in_pass("pass_full").report("sheared", 14).accept().to(), "checked 1–13; damaged 14"),
    "one to be replaced": (lambda: in_pass("pass_half").report("replaced", 14), "staged 1–13; damaged 14"),
    "a stripped one": (lambda: in_pass("pass_half").report("stripped", 14), "staged 1–13; damaged 14"),
    "one kept above M_a": (lambda: in_pass("pass_half").pull(140).accept().to(), "checked 1–3,5–14; above 4"),
    "one found loose": (lambda: in_pass("pass_half").report("loose", 14), "staged 1–13; slack 14"),
    "a stage left out": (
        lambda: PureJob().to("pass_half").report("cannot", text="x").leave_out().to(),
        "staged 1–14",
    ),
    "a disc on its way": (lambda: in_pass("disc_tighten", 8, DISC).on_step(kinds.RoundEnd, True), "staged 1–8"),
    "a disc at the torque": (lambda: PureJob(DISC).to("check_pass"), "tight 1–8"),
    "a nut": (lambda: PureJob(NUT).to(), "checked 1"),
    "before pumping": (lambda: PureJob(ZJ19).to("connect_pump"), "tight 1–12"),
    "after pumping": (lambda: PureJob(ZJ19).to("release"), "checked 1–12"),
    "a check": (lambda: in_pass("torque_pass", procedure="check"), "checked 1,2; as_found 3–14"),
    "a new screw in a check": (
        lambda: in_pass("torque_pass", procedure="check").report("sheared", 14).replace_screws(),
        "as_found 1–13; slack 14",
    ),
    "that screw at the torque": (
        lambda: in_pass("torque_pass", procedure="check").report("sheared", 14).replace_screws().to("torque_pass"),
        "as_found 1–13; tight 14",
    ),
    "a removal": (lambda: in_pass("loosen", procedure="removal"), "slack 1,8; as_found 2–7,9–14"),
}


@pytest.mark.parametrize("situation", RINGS)
def test_the_state_of_each_screw(situation):
    make, expected = RINGS[situation]
    assert ring(make()) == expected


def test_each_end_and_the_jacking_holes_are_rings_of_their_own():
    job = in_pass("pass_third@2", ends=ENDS)
    assert (ring(job, 1), ring(job, 2)) == ("checked 1–14", "staged 1,8; slack 2–7,9–14")
    assert list(states(PureJob(procedure="removal", jacking_holes=4).to("jack"), 0, True)) == [1, 2, 3, 4]


def test_a_screw_tells_whether_it_was_turned_and_had_every_pass_and_what_is_wrong_with_it():
    job = in_pass("pass_third", 0).report("missing", 1).accept().to("pass_half").report("stripped", 2).accept().to()
    missing, stripped = job.state.findings
    assert [tuple(states(job)[screw]) for screw in (1, 2, 3)] == [
        ("damaged", False, False, [missing]),
        ("damaged", False, True, [stripped]),
        ("checked", True, True, []),
    ]


@pytest.mark.parametrize("procedure", ["check", "retorque"])
def test_a_job_whose_wrench_reached_no_screw_is_incomplete_although_every_step_was_answered(procedure):
    job = PureJob(procedure=procedure, units=2).to("reach@1").on_step(kinds.Answer, "no").on_step(kinds.Answer, "no")
    assert (job.finished().outcome, job.state.findings) == ("incomplete", [])


def test_an_assembly_that_another_covers_is_no_ring_of_a_check():
    state = checking("reach@1", units=2).on_step(kinds.Answer, "no").finished()
    assert (list(rings(state.step_tracker)), state.outcome) == ([(2, False)], "conforming")


def test_a_job_with_no_use_for_a_wrench_is_not_judged_by_its_screws():
    assert PureJob(procedure="removal").finished().outcome == "conforming"
    assert PureJob(plan=replace(plan_of(), steps=(plan_of().step("clean"),))).finished().outcome == "conforming"


@pytest.mark.parametrize(("choice", "condition"), [("loose", "slack"), ("sheared", "damaged"), ("stripped", "damaged")])
def test_a_check_names_the_screws_that_are_loose_or_damaged(choice, condition):
    job = found(checking("screws"), choice, torque_pass=(14, 13)).on_step(kinds.Reject, "")
    assert story(job)[0].endswith(" (screws 13, 14)")
    assert (ring(job.to()), job.finished().outcome) == (f"as_found 1–12; {condition} 13,14", "not_conforming")


def test_it_names_them_by_their_end():
    job = found(checking("screws", ends=ENDS), "loose", torque_pass_at_1=(3,), torque_pass_at_2=(5, 6))
    assert story(job)[0] == "Loose or missing (Non-drive end: screw 3, Drive end: screws 5, 6)"


def test_a_screw_that_turned_is_named_and_the_pass_is_made_again():
    job = found(checking("torque"), "turned", torque_pass=(3,))
    assert (cures(job.state), ring(job)) == (["pass_again"], "checked 1–14")
    assert (
        job.refusal(kinds.Answer("torque", "held")) == job.refusal(kinds.PutRight("torque", "x")) == "job.out_of_turn"
    )
    job.on_step(kinds.PutRight, again=True)
    assert story(job) == ["A screw or the nut turned (screw 3)", "Put right: the pass is made again"]
    assert job.rest() == "torque_pass torque" and job.finished().outcome == "conforming"


def test_a_screw_that_gave_way_is_damaged():
    assert ring(found(checking("torque"), "broke", torque_pass=(14,))) == "checked 1–13; damaged 14"


def test_a_check_says_what_was_done_about_a_fault_before_it_looks_again():
    job = checking("protection").on_step(kinds.Answer, "bad")
    assert job.refusal(kinds.Answer("protection", "good")) == job.refusal(kinds.PutRight("protection")) is not None
    assert story(job.on_step(kinds.PutRight, "greased"))[1] == "Put right: greased"
    assert job.step == "protection" and job.finished().outcome == "conforming"


@pytest.mark.parametrize(
    ("step", "choice", "screws"),
    [
        ("screws", "sound", {"torque_pass@1": (1,)}),
        ("screws", "loose", {"torque_pass@1": (15,)}),
        ("screws", "loose", {"torque_pass@1": ()}),
        ("corrosion", "severe", {"torque_pass@1": (1,)}),
        ("torque@1", "turned", {"torque_pass@2": (1,)}),
    ],
)
def test_screws_are_named_only_for_a_fault_of_theirs_and_only_those_in_question(step, choice, screws):
    assert checking(step, ends=ENDS).refusal(kinds.Answer(step, choice, screws=screws))
