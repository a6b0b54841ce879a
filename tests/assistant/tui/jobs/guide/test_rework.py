"""Slackening, new screws and a wrong torque: the screen leads through the stages again, and the document says so."""

import json
import lzma
from pathlib import Path

import pytest

from lockfit.assistant.logbook.job_rows import refresh_job
from lockfit.assistant.tui.jobs.guide.big_digits import BigDigits
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.tools.register import Tool, save_tool
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.settings import Settings
from tests.assistant.tui.jobs.guide.bad_day import (
    DAMAGED,
    afresh,
    at_screw,
    at_the_summary,
    document,
    on_page_one,
    pick,
    report,
    row,
    screws_shown,
    signed,
)
from tests.pdf_tools import assert_says, body_text, squeezed
from tests.tui_tools import running
from tests.workshop import finished, run_to, start

SLACKEN = "Slacken and tighten again"
SUPERSEDED = "SUPERSEDED: an earlier attempt."
STAGES = {"Pass 1, at 1/3 Ma": "41.7 N·m", "Pass 2, at 1/2 Ma": "62.5 N·m", "Pass 3, at Ma": "125 N·m"}
"""B.2.3, for the 125 N·m of a ZJ2-100×145."""


async def through(user, *steps):
    """Each is a title, and the keys that confirm it."""
    for title, *keys in steps:
        assert user.sees(f"·  {title}"), f"{title}:\n{user.screen}"
        await user.press(*keys)


async def slacken_and_tighten(user, end=""):
    await through(user, ("Support", "space"), (f"{end}Loosen the screws", "p"), (f"{end}Free the cones", "space"))
    await through(user, ("Remove the cause", "space"), (end, "space"))
    for title, torque in STAGES.items():
        assert user.sees(f"The wrench is set to {torque}"), user.screen
        await through(user, (end + title, "w", "p"))
    await through(user, (f"{end}Check pass", "p", "1"))


def states(cli, job):
    return [(item["unit"], item["screw"], item["state"]) for item in cli("job", job.id, "--json").json["screws"]]


async def test_a_hub_that_moved_at_the_summary_gets_every_pass_and_check_again(workspace, cli):
    job = at_the_summary(start(workspace))
    async with running(workspace) as user:
        await user.press("enter")
        await report(user, "The hub moved", distance="2")
        await pick(user, SLACKEN)
    assert states(cli, job) == [(None, screw, "slack") for screw in range(1, 15)]
    async with running(workspace) as user:
        await user.press("enter", "1")
        await slacken_and_tighten(user)
        await through(user, ("Protect against rust", "space"))
        await pick(user, "Finish")
        pdf = await signed(user)
    on_page_one(pdf, "Conforming", "The hub moved: 2 mm", "Slackened, to be tightened again")
    standing, _, first = body_text(pdf).partition(squeezed(SUPERSEDED))
    for title in (*STAGES, "Check pass"):
        assert (standing.count(squeezed(title)), first.count(squeezed(title))) == (1, 1), title
    assert states(cli, job) == [(None, screw, "checked") for screw in range(1, 15)]


@pytest.mark.parametrize(("choice", "ends"), [("1", ["Drive end", "Non-drive end"]), ("2", ["Non-drive end"])])
async def test_a_pulleys_bad_run_out_is_cured_by_slackening_the_ends_that_are_chosen(workspace, key, choice, ends):
    job = run_to(start(workspace, settings=Settings(ends=("drive", "non_drive"), runout=True)), "runout@2")
    job.measure({"axial_runout": "0.3", "radius": "200", "radial_runout": "0.1"})
    async with running(workspace) as user:
        await user.press("enter", "1")
        await pick(user, SLACKEN)
        assert user.sees("1  Drive end, Non-drive end") and user.sees("2  Non-drive end"), user.screen
        await user.press(choice)
    pdf = document(job, key)
    on_page_one(pdf, "Conforming", "Slackened, to be tightened again")
    standing, _, first = body_text(pdf).partition(squeezed(SUPERSEDED))
    for end in ("Drive end", "Non-drive end"):
        for title in (*STAGES, "Check pass", "Loosen the screws"):
            found = [squeezed(f"{end}: {title}") in part for part in (standing, first)]
            assert found == ([end in ends, False] if "Loosen" in title else [True, end in ends]), (end, title)
    assert "OUTOFLIMITS" in first


async def test_screws_that_are_all_replaced_get_the_stages_crosswise(workspace, key):
    job = at_screw(start(workspace), "pass_full", 1)
    async with running(workspace) as user:
        await user.press("enter", "w")
        await report(user, "Tightened too far", screws="all")
        await pick(user, "Put it right", "Replaced with the maker's own")
        for title, torque in STAGES.items():
            assert user.sees(title) and user.sees(f"The wrench is set to {torque}"), user.screen
            await user.press("w")
            order = list(map(int, await screws_shown(user, 14)))
            assert sorted(order) == list(range(1, 15))
            assert {abs(one - other) for one, other in zip(order[::2], order[1::2], strict=True)} == {7}
    pdf = document(job, key)
    on_page_one(pdf, "Conforming", "Tightened too far (screws 1–14)", "replaced with the maker's own")
    assert_says(pdf, SUPERSEDED, "9.6 kN·m")


async def test_screws_kept_after_a_pass_above_ma_are_a_deviation_on_that_pass_and_have_no_rating(workspace, key, cli):
    job = at_screw(start(workspace), "pass_full", 1)
    async with running(workspace) as user:
        await user.press("enter", "w")
        await report(user, "Tightened too far", screws="all", of_pass="pass_half", torque="162.5")
        assert user.sees("Pass 2") and user.sees("162.5 N·m") and user.sees("may have yielded")
        await pick(user, "Keep in use")
        await user.fill(reason="no spares", by="Chief")
    pdf = document(job, key)
    on_page_one(pdf, "Accepted with deviations", "162.5 N·m", "Kept in place after going above", "No rating")
    marked = [title for title in STAGES if squeezed("DEVIATION: see finding 1") in row(pdf, title)]
    assert marked == ["Pass 2, at 1/2 Ma"] and "kN·m" not in body_text(pdf)
    assert states(cli, job) == [(None, screw, "above") for screw in range(1, 15)]


async def test_a_new_screw_in_a_retorque_needs_a_wrench_that_goes_low_enough(workspace, key):
    finished(workspace)
    save_tool(workspace, Tool("BIG-1", "wrench", 100, 500, "2026-01-05", "2027-01-05"))
    save_tool(workspace, Tool("SMALL-1", "wrench", 20, 80, "2026-01-05", "2027-01-05"))
    job = at_screw(start(workspace, procedure="retorque", wrenches=("BIG-1",)), "retorque", 3)
    async with running(workspace) as user:
        await user.press("enter", "w")
        await report(user, DAMAGED, "Sheared")
        await pick(user, "Put it right", "Replaced with the maker's own")
        await user.press("w")
        assert user.sees("✗") and user.sees("100–500") and afresh(job).state.step_phase == "set_wrench"
        await user.press("f10")
        await user.fill(low_wrench="SMALL-1")
        for (title, torque), wrench in zip(STAGES.items(), ("SMALL-1", "SMALL-1", "BIG-1"), strict=True):
            assert user.sees(title) and user.sees(f"SET WRENCH {wrench}") and user.sees(torque), user.screen
            await user.press("w")
            assert await screws_shown(user, 1) == ["3"]
        assert user.sees("Re-torque, at Ma")
    pdf = document(job, key)
    on_page_one(pdf, "Conforming", "Sheared (screw 3)")
    assert squeezed("wrench SMALL-1: screw 3") in row(pdf, "Pass 1, at 1/3 Ma")


async def test_a_zj19_that_has_been_pumped_is_made_safe_and_then_released_with_oil(workspace, key):
    job = run_to(start(workspace, "ZJ19-200x260"), "oil_pressure")
    async with running(workspace) as user:
        await user.press("enter", "f8")
        await pick(user, SLACKEN)
        assert user.sees("OIL UNDER PRESSURE") and afresh(job).state.hazard and not afresh(job).state.findings
        await pick(user, "The pressure is released")
        await user.fill(reason="hub sits askew")
        assert not afresh(job).state.hazard
        await through(user, ("Support the load", "space"), ("Back off the preload screws to S = 2 mm  ·  D.2.2.1",))
        await user.type("2")
        await user.press("enter")
        await through(user, ("Connect the pump  ·  D.2.2.2", "space"))
        assert user.sees("DANGER: clear the oil-injection side")
        await user.type(user.page.query_one(BigDigits).digits)
        await user.press("enter")
        assert afresh(job).state.hazard
        await through(user, ("Pump until S = 0  ·  D.2.2.2", "space"), ("Back off about 5 mm", "space"))
        await through(user, ("Stop pumping", "space"), ("Remove the cause", "space"))
        assert not afresh(job).state.hazard
    pdf = document(job, key)
    on_page_one(pdf, "Conforming", "hub sits askew")
    standing, _, first = body_text(pdf).partition(squeezed(SUPERSEDED))
    assert squeezed("Pump until S = 0") in standing and squeezed("Loosen the screws") not in standing
    assert all(f"Pass{number}," in part for number in (1, 2, 3) for part in (standing, first))


CORPUS = json.loads(lzma.decompress((Path(__file__).parents[4] / "samples/format-2-jobs/jobs.json.xz").read_bytes()))


def from_the_corpus(workspace, name):
    (bodies,) = [job["bodies"] for job in CORPUS["jobs"] if job["name"] == f"{name}: open before Finish"]
    entries = list(map(Entry.parse, bodies))
    with workspace.logbook.transaction():
        for entry in entries:
            workspace.logbook.add(entry)
        refresh_job(workspace.jobs, entries[0].stream)
    workspace.clock.pass_time(days=1)
    return Job(workspace, entries[0].stream)


async def test_an_open_job_of_format_2_gets_the_passes_that_its_release_did_not_ask_for(workspace):
    job = from_the_corpus(workspace, "hub moved, put right at the summary")
    async with running(workspace) as user:
        await user.press("enter")
        await user.press("1")
        assert user.sees("An earlier release of Lockfit took this as put right") and not user.sees("Finish")
        await pick(user, SLACKEN)
        await slacken_and_tighten(user)
        await through(user, ("Protect against rust", "space"))
        await pick(user, "Finish")
        pdf = await signed(user)
    on_page_one(pdf, "Conforming", "The hub moved", "Not enough: Put right")
    assert_says(pdf, SUPERSEDED)
    entries, kept = afresh(job).state.entries, len(job.state.entries)
    assert entries[:kept] == job.state.entries and {entry.format for entry in entries[kept:]} == {3}
