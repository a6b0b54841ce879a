"""A later job on a joint does not let the pedal confirm a screw that an earlier one left holding nothing."""

import pytest

from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.assistant.use_cases.joints.joint_jobs import form_for, service_request
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.plans import procedure_named
from tests.assistant.tui.jobs.guide.bad_day import afresh, pick
from tests.joint_tools import pulley
from tests.pdf_tools import assert_says, body_text
from tests.refusals import refusal
from tests.tui_tools import running
from tests.workshop import CATALOGUE, FITTER, deviate, issue, run_to, start


def installed_with(workspace, faults):
    job = start(workspace)
    run_to(job, "slit").choose("yes")
    run_to(job, "pass_full").confirm_wrench_setting()
    for what, screws in faults.items():
        problems.report(job, what, screws=screws)
        deviate(job, "spare on order", FITTER)
    return run_to(job)


def at_the_wrench(workspace, procedure="retorque", step="retorque"):
    workspace.clock.pass_time(hours=1)
    joint = pulley(workspace)
    form = form_for(workspace, joint, procedure_named(procedure))
    return run_to(start_job(workspace, service_request(workspace, CATALOGUE, joint, form, {"wrench": "TW-1"})), step)


def resumed(job):
    job = Job(job.workspace, job.id)
    job.resume()
    job.read_briefing()
    return job


async def test_each_kind_of_damage_is_asked_about_and_what_is_still_so_is_left_out(workspace, key):
    installed_with(workspace, {"stripped": "5, 9", "sheared": "2"})
    job = at_the_wrench(workspace)
    async with running(workspace) as user:
        await user.press("enter", "space", "w", "p")
        assert user.sees("screw 2: Sheared") and afresh(job).state.head == job.state.head
        await pick(user, "It has been put right and tightened")
        assert user.sees("screws 5, 9: Thread or head stripped")
        await pick(user, "It is still so", "Go on with a recorded deviation")
        await user.fill(reason="still on order", by=FITTER)
        await user.press("w")
        assert user.sees("Leave out screws 5, 9.") and user.sees("| slit"), user.screen
        await user.press(*["space"] * 12, "1")
        assert user.sees("Confirmed at 125 N·m") and user.sees("NOT screws 5, 9"), user.screen
    job = run_to(afresh(job), screw_by_screw=True)
    turned = {turn.screw for turn in job.state.progress["retorque"].rounds[0].turns}
    assert job.state.outcome == "deviations" and turned == set(range(1, 15)) - {5, 9}
    assert_says(workspace.logbook.file(issue(job, key, lang="en").sha256), "still on order")
    assert resumed(at_the_wrench(workspace)).lost_earlier == ("stripped", [5, 9])


@pytest.mark.parametrize(("procedure", "step"), [("retorque", "retorque"), ("check", "torque_pass")])
def test_a_screw_that_has_since_taken_its_torque_is_not_asked_about_again(workspace, procedure, step):
    installed_with(workspace, {"missing": "3"})
    job = resumed(at_the_wrench(workspace, procedure, step))
    assert job.phase == "lost_screws"
    job.take_as_mended([3])
    run_to(job)
    assert resumed(at_the_wrench(workspace, procedure, step)).phase == "set_wrench"


def test_only_the_pulley_end_that_lost_the_screw_is_asked_about(workspace):
    ends = Settings(ends=("drive", "non_drive"))
    job = start(workspace, settings=ends)
    run_to(job, "pass_full@2").confirm_wrench_setting()
    problems.report(job, "stripped", screws="4")
    deviate(job, "spare on order", FITTER)
    run_to(job)
    job = resumed(at_the_wrench(workspace, step="retorque@1"))
    assert job.phase == "set_wrench" and run_to(job, "retorque@2").lost_earlier == ("stripped", [4])


async def test_a_check_shows_the_installations_lasting_fault_and_has_an_answer_for_it(workspace, key):
    installed_with(workspace, {"stripped": "6"}).note("painted blue")
    job = at_the_wrench(workspace, "check", "screws")
    async with running(workspace) as user:
        await user.press("enter")
        assert user.sees("stripped (screw 6)") and not user.sees("painted blue")
        await pick(user, "Stripped")
        await user.fill(torque_pass="6")
        await pick(user, "Record this item as failed")
    job = run_to(afresh(job))
    assert job.state.outcome == "not_conforming" and "torque" not in job.state.progress
    assert_says(workspace.logbook.file(issue(job, key, lang="en").sha256), "At the installation", "spare on order")


@pytest.mark.parametrize(
    ("what", "screws", "decide", "outcome"),
    [("stripped", "6", "fail", "not_conforming"), ("cannot", "", "leave_out", "incomplete")],
)
async def test_a_torque_check_that_was_not_made_has_no_result(workspace, key, what, screws, decide, outcome):
    installed_with(workspace, {})
    job = at_the_wrench(workspace, "check", "torque_pass")
    problems.report(job, what, "no way", screws=screws)
    getattr(problems, decide)(job, "given up")
    assert refusal(job.choose, "held") == "job.out_of_turn"
    async with running(workspace) as user:
        await user.press("enter", "1")
        assert len(user.page.buttons()) == 1
        await pick(user, "The torque was not tried")
    job = run_to(afresh(job))
    text = body_text(workspace.logbook.file(issue(job, key, lang="en").sha256))
    assert "Thetorquewasnottried" in text and "Nothingturned" not in text
    assert (job.state.outcome, len(job.state.findings)) == (outcome, 1)


def test_a_torque_check_that_stopped_half_way_still_asks_what_turned(workspace):
    installed_with(workspace, {})
    job = at_the_wrench(workspace, "check", "torque_pass")
    job.confirm_wrench_setting()
    job.confirm_screw()
    problems.report(job, "sheared", screws="2")
    problems.fail(job)
    assert refusal(job.choose, "not_tried") == "job.out_of_turn"
    job.choose("broke")
    assert job.state.progress["torque"].choice == "broke"
