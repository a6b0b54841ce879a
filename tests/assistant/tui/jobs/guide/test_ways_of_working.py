"""Real ways of working: a screw out of reach, two fitters, a check that names screws, and the wrong joint."""

import pytest

from lockfit.assistant.use_cases.tools.register import Tool, retire_tool, save_tool
from lockfit.procedures.tools.dial import Dial
from tests.assistant.tui.jobs.guide.bad_day import (
    at_screw,
    document,
    on_page_one,
    pick,
    report,
    row,
    screws_shown,
    signed,
)
from tests.joint_tools import pulley
from tests.pdf_tools import assert_says, squeezed
from tests.tui_tools import running
from tests.workshop import FITTER, finished, run_to, start

WRONG = "Wrong joint or part"


def register(workspace, *ids, **more):
    for tool_id in ids:
        save_tool(workspace, Tool(tool_id, "wrench", 20, 400, "2026-01-05", "2027-01-05", **more))


def jobs_of(cli, wrench):
    return [use["id"] for use in cli("tools", "used", wrench, "--json").json]


async def test_a_screw_that_is_put_off_keeps_the_count_and_the_record_gives_the_real_order(workspace, key):
    job = run_to(start(workspace, "ZJ2-750x860"), "pass_half")
    async with running(workspace) as user:
        await user.press("enter", "w")
        turned, later = await screws_shown(user, 6), user.page.query_one("#screw").digits
        await report(user, "Do this screw later")
        assert user.sees("6 of 62") and user.sees(f"Put off until last: screw {later}."), user.screen
        turned += await screws_shown(user, 2)
        await user.press("p")
        assert user.sees("61 of 62") and await screws_shown(user, 1) == [later], user.screen
        assert user.sees("Pass 3")
    pdf = document(job, key)
    on_page_one(pdf, "Conforming")
    told = row(pdf, "Pass 2, at 1/2 Ma")
    order = told.partition(squeezed("NOT in the order shown, but:"))[2]
    assert order.startswith(",".join(turned)) and order.split(",")[61].startswith(later), told
    assert "crosswise" not in told and "crosswise" in row(pdf, "Pass 3, at Ma")


async def test_a_second_fitter_who_joins_at_f10_is_credited_and_sees_their_own_dial(workspace, key, cli):
    register(workspace, "TW-1")
    register(workspace, "TW-2", dial=Dial("lbf·ft", 1))
    job = run_to(start(workspace), "pass_full")
    async with running(workspace) as user:
        await user.press("enter", "f10")
        await user.fill(second_fitter="Bo", second_wrench="TW-2")
        assert user.sees("SET WRENCH TW-1") and user.sees("125 N·m") and user.sees("TW-2: 92 lbf·ft")  # 125 / 1.3558
        await user.press("w")
        assert user.sees("TW-1: 7") and user.sees("TW-2: 14") and user.sees("92 lbf·ft")
        assert sorted(await screws_shown(user, 7)) == [f"{screw}+{screw + 7}" for screw in range(1, 8)]
        assert user.sees("Check pass")
    pdf = document(job, key)
    for credit in (f"{FITTER}, wrench TW-1: screws 1–7", "Bo, wrench TW-2: screws 8–14", "Two wrenches at once"):
        assert squeezed(credit) in row(pdf, "Pass 3, at Ma")
    assert "Bo" not in row(pdf, "Pass 2, at 1/2 Ma") and jobs_of(cli, "TW-1") == jobs_of(cli, "TW-2") == [job.id]


@pytest.mark.parametrize("at_the_start", [True, False], ids=["start form", "F10"])
async def test_a_second_wrench_is_checked_like_the_first(workspace, key, cli, at_the_start):
    register(workspace, "TW-1", "TW-2", "OLD-1")
    retire_tool(workspace, "OLD-1")
    if not at_the_start:
        run_to(start(workspace), "pass_third")
    async with running(workspace) as user:
        await user.press(*["1"] if at_the_start else ["enter", "f10"])
        form = user.page
        typed = {"machine": "Fan", "part": "ZJ2-100x145", "wrench": "TW-1"} if at_the_start else {}
        for wrench, refusal in (
            ("", "is required"),
            ("OLD-1", "has been taken out of use"),
            ("OLD1", "OLD-1"),
            ("TW2", "TW-2"),
            ("TW-2, TW-3", "names more than one wrench"),
            ("tw-1", "the first fitter is using TW-1"),
        ):
            await user.fill(**typed, second_fitter="Bo", second_wrench=wrench)
            assert user.page is form and user.sees("✗") and user.sees(refusal), user.screen
            assert form.focused.name == "second_wrench"
        await user.fill(second_wrench="LOAN-9")
        assert user.sees("LOAN-9 is not in the"), user.screen
        await pick(user, "Go back")
        await user.fill(second_wrench="TW-2")
        job = user.page.job
    assert_says(document(job, key), f"{FITTER}, wrench TW-1: screws 1–7", "Bo, wrench TW-2: screws 8–14")
    assert jobs_of(cli, "TW-1") == jobs_of(cli, "TW-2") == [job.id]


async def test_a_check_asks_which_screws_are_at_fault(workspace, key, cli):
    finished(workspace)
    job = run_to(start(workspace, procedure="check"), "screws")
    async with running(workspace) as user:
        await user.press("enter")
        await pick(user, "Sheared or cracked")
        for typed, refusal in (("", "Which screws is required"), ("3, 15", "give numbers from 1 to 14")):
            await user.fill(torque_pass=typed)
            assert user.sees(refusal)
        await user.fill(torque_pass="3, 5-6")
        await pick(user, "Record this item as failed")
    on_page_one(document(job, key), "Not conforming", "Sheared or cracked (screws 3, 5, 6)")
    assert [item["screw"] for item in cli("job", job.id, "--json").json["screws"] if item["state"] == "damaged"] == [
        3,
        5,
        6,
    ]


async def test_a_repaired_seat_is_on_the_certificate(workspace, key):
    job = run_to(start(workspace), "shaft")
    job.measure({"shaft": "99.9"})
    async with running(workspace) as user:
        await user.press("enter", "1")
        await pick(user, "The seat has been repaired")
        await user.fill(how="sprayed and ground")
        await user.type("99.98")
        await user.press("enter")
        assert user.sees("Measure the hub bore")
    on_page_one(document(job, key), "Conforming", "99.9 mm", "Seat repaired: sprayed and ground", "99.98 mm")


@pytest.mark.parametrize("was_removed", [False, True], ids=["new joint", "known joint"])
@pytest.mark.parametrize("at_a_mismatch", [False, True], ids=["F8", "mismatch"])
async def test_a_withdrawn_job_leaves_the_register_as_it_was(workspace, cli, was_removed, at_a_mismatch):
    for procedure in ("installation", "removal") * was_removed:
        finished(workspace, procedure=procedure)
    async with running(workspace) as user:
        home = user.screen
    before, job = cli("joints", "--json").json, start(workspace, "ZJ2-80x120")
    assert len(before) == was_removed
    job.choose("no") if at_a_mismatch else run_to(job, "clean")
    async with running(workspace) as user:
        await user.press("enter")
        if at_a_mismatch:
            await pick(user, "Nothing is fitted or loosened")
        else:
            await user.press("f8")
            await pick(user, WRONG, "Nothing is fitted or loosened")
        await user.fill(reason="next conveyor")
    async with running(workspace) as user:
        assert user.screen == home
    assert cli("joints", "--json").json == before and cli("audit").status == 0
    assert "Withdrawn, as it named the wrong joint or part" in cli("job", job.id).out


async def test_a_job_that_names_the_wrong_joint_moves_to_the_right_one(workspace, key, cli):
    job = at_screw(start(workspace), "pass_half", 8)
    async with running(workspace) as user:
        await user.press("enter", "w", "f8")
        await pick(user, WRONG)
        assert not user.sees("Nothing is fitted")
        await pick(user, "The job names the wrong joint")
        await user.fill(position="tail pulley", reason="misread")
        assert user.sees("Conveyor 3 / tail pulley") and user.page.query_one("#screw").digits == "8", user.screen
    on_page_one(document(job, key), "Conforming", "tail pulley")
    assert [(joint["position"], joint["status"]) for joint in cli("joints", "--json").json] == [
        ("tail pulley", "in_service")
    ]


async def test_the_right_part_begins_the_job_again_while_nothing_is_fitted(workspace, key):
    job = run_to(start(workspace), "clean")
    async with running(workspace) as user:
        await user.press("enter")
        await report(user, WRONG, "Nothing is fitted yet", part="ZJ2-80x120")
        assert user.sees("ZJ2-80×120") and user.sees("1/16"), user.screen
    on_page_one(document(job, key), "Conforming", "ZJ2-80×120")
    assert pulley(workspace).designation == "ZJ2-80×120"


async def test_a_wrong_part_that_has_been_tightened_cannot_be_accepted(workspace):
    at_screw(start(workspace), "pass_half", 8)
    async with running(workspace) as user:
        await user.press("enter", "w")
        await report(user, WRONG, "The part in the joint is not the one shown", text="it is a ZJ3")
        assert user.sees("belong to another part") and not user.sees("deviation") and not user.sees("Put it right")
        await pick(user, "End the job as not conforming")
        await user.fill()
        on_page_one(await signed(user), "Not conforming", "it is a ZJ3", "must not be run")
