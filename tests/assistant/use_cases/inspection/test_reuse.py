"""A set that a removal took off, and the installation that fits it again."""

from datetime import date

import pytest

from lockfit.assistant.tui.jobs.new_job import new_job
from lockfit.assistant.use_cases.jobs.job_form import blank_form, request_from
from lockfit.assistant.use_cases.jobs.new_job import request_like, review_job, start_job
from lockfit.assistant.use_cases.jobs.revising import correct_details
from lockfit.assistant.use_cases.joints.joint_jobs import form_for
from lockfit.procedures.job.wording.job import job_facts
from lockfit.procedures.plans import usual
from tests.inspection_tools import new_batch, record
from tests.joint_tools import listed, pulley
from tests.pdf_tools import body_text, squeezed
from tests.tui_tools import running
from tests.workshop import CATALOGUE, deviate, finished, issue, request, run_to, start

FAN = {"machine": "Fan", "position": ""}
ORIGIN = "S-1  ·  Conveyor 3 / head pulley  ·  2026-03-02"


def removed(workspace, serial="S-1", condition="worn", reuse="yes"):
    finished(workspace, joint={"serial": serial})
    job = run_to(start(workspace, procedure="removal", joint={"serial": serial}), "condition")
    job.choose(condition)
    job.choose(reuse)
    job.finish()
    workspace.clock.pass_time(days=1)
    return job.id


def offered(workspace):
    return form_for(workspace, pulley(workspace), usual("fit")).typed["serial"]


async def open_form(user, form):
    page = user.page
    page.perform(lambda: new_job(page, form))
    await user.settle()


def test_the_certificate_says_where_a_reused_set_came_from_and_how_it_was_found(workspace, key):
    removal = removed(workspace)
    job = finished(workspace, joint={**FAN, "serial": "s-1"})
    assert job.state.outcome == "conforming"
    text = body_text(workspace.logbook.file(issue(job, key).sha256))
    assert all(squeezed(words) in text for words in ("Reused set", removal, "Worn, scored", "head pulley · 2026-03-02"))
    # From the job's own entries, which is all that a bundle need hold.
    assert ("拆下时有磨损、拉伤或微动痕迹", ORIGIN.replace("S", "s")) in [
        (label.render("zh"), fact) for label, fact in job_facts(job.state)
    ]


def test_a_new_set_another_part_practice_and_earlier_paper_are_not_reuse(workspace):
    removed(workspace)
    for job in (
        start(workspace, joint={"serial": "S-2"}),
        start(workspace, "ZJ2-110x155", joint={**FAN, "serial": "S-1"}),
        start(workspace, joint={**FAN, "serial": "S-1"}, mode="practice"),
        start(workspace, joint={**FAN, "serial": "S-1"}, paper_date=date(2026, 2, 1), paper_by="Li"),
    ):
        assert "reused" not in job.state.links


def test_a_lot_number_is_reuse_only_at_the_fitters_word(workspace):
    finished(workspace, joint={**FAN, "serial": "Lot 7"})
    second = start(workspace, joint={"serial": "Lot 7"})
    second.choose("lot")
    run_to(second)
    finished(workspace, procedure="removal", joint={"serial": "Lot 7"})
    form = form_for(workspace, pulley(workspace), usual("fit"))
    assert start(workspace, joint={"serial": "Lot 7"}).state.links == {}
    job = start_job(workspace, request_from(workspace, CATALOGUE, form))
    assert job.state.links["reused_sound"].startswith("Lot 7")


def test_a_scrapped_unit_that_is_fitted_all_the_same_is_said_to_be_reused(workspace):
    record(workspace, new_batch(workspace, "S-1", reason="routine"), "S-1")
    removed(workspace, condition="damaged", reuse="no")
    job = start(workspace, joint={"serial": "S-1"})
    deviate(job, "no other in stock", "Chief engineer")
    assert run_to(job).state.links["reused_damaged"] == ORIGIN


def test_reuse_follows_a_corrected_serial_but_never_names_a_later_removal(workspace):
    removal = removed(workspace)
    job = finished(workspace, joint={"serial": "S-7"})
    correct_details(job, {"serial": "S-1"}, "misread")
    assert job.state.links == {"reused": removal, "reused_worn": ORIGIN}
    finished(workspace, procedure="removal", joint={"serial": "S-9"})
    correct_details(job, {"serial": "S-9"}, "misread again")
    assert job.state.links == {}


@pytest.mark.parametrize(("reuse", "serial"), [("yes", "S-1, S-2"), ("no", ""), ("undecided", "")])
def test_only_a_set_that_is_to_be_reused_is_offered(workspace, reuse, serial):
    removed(workspace, "S-1, S-2", reuse=reuse)
    assert offered(workspace) == serial


def test_a_set_is_offered_until_it_is_fitted(workspace):
    removed(workspace, "S-1, S-2")
    start(workspace, joint={**FAN, "serial": "S-1"}).abandon("wrong joint")
    assert offered(workspace) == "S-1, S-2"
    finished(workspace, joint={**FAN, "serial": "S-1"})
    assert offered(workspace) == "S-2"
    finished(workspace, joint={"serial": "S-3"})
    assert offered(workspace) == ""


@pytest.mark.parametrize(("typed", "is_reused"), [({}, True), ({"serial": ""}, False), ({"serial": "S-2"}, False)])
async def test_the_joints_own_form_offers_the_serial_and_asks_nothing(workspace, typed, is_reused):
    removed(workspace)
    async with running(workspace) as user:
        await open_form(user, form_for(workspace, pulley(workspace), usual("fit")))
        assert user.sees("the set removed on 2026-03-02 for reuse")
        await user.fill(**typed)
        assert ("reused" in user.page.job.state.links) == is_reused


@pytest.mark.parametrize(
    ("serial", "typed"),
    [("S-1", {}), ("", {}), ("", {"serial": "S-1"}), ("S-1", {**FAN, "serial": "S-1"})],
    ids=["left blank", "never numbered", "numbered now", "elsewhere"],
)
@pytest.mark.parametrize("answer", "12")
async def test_the_fitter_is_asked_where_the_serial_does_not_settle_it(workspace, serial, typed, answer):
    removal = removed(workspace, serial)
    async with running(workspace) as user:
        await open_form(user, blank_form(workspace, "installation"))
        await user.press("tab", "tab", "tab")
        assert user.sees("kept for reuse: S-1") == bool(serial)
        await user.fill(**{"position": "head pulley", **typed})
        assert user.sees("Are you fitting this used set?") and user.sees("Worn, scored or fretted when removed")
        await user.press(answer)
        state = user.page.job.state
    assert state.links.get("reused") == (removal if answer == "1" else None)
    assert state.joint["serial"] == typed.get("serial", serial if answer == "1" else "")
    assert start_job(workspace, request_like(state)).state.links == state.links


async def test_practice_on_a_registered_joint_asks_first(workspace):
    listed(workspace)
    assert review_job(workspace, request(joint={"machine": "Bench"}, mode="practice")) == []
    async with running(workspace) as user:
        await user.press("3")
        await user.fill(machine="conveyor 3", position="Head Pulley")
        assert user.sees("Conveyor 3 / head pulley is a real joint")
        assert not workspace.jobs.where("mode = 'practice'")
        await user.press("2")
        assert user.page.job.state.mode == "practice"
