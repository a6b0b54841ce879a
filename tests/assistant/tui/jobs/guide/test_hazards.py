"""No way out leaves oil under pressure, and no figure that a fault undercuts is shown with confidence."""

import pytest

from lockfit.assistant.use_cases.jobs import job_values
from lockfit.assistant.use_cases.jobs.job_form import JobForm, request_from
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.procedures.job.entry_kinds import MadeSafe, Note
from lockfit.procedures.selection.flange import design_zj1
from tests.assistant.tui.jobs.guide.bad_day import afresh, pick, report, signed
from tests.pdf_tools import assert_says, body_text, pdf_text, squeezed
from tests.tui_tools import running
from tests.workshop import CATALOGUE, deviate, issue, run_to, start

ZJ19 = "ZJ19-200x260"
UNDER_PRESSURE = [
    *(("installation", step) for step in ("pump", "oil_pressure", "release")),
    *(("removal", step) for step in ("pump_apart", "back_off_5", "stop_pump")),
]


async def resume(user):
    await user.press("enter")
    assert user.sees("DANGER") and user.sees("oil-injection side")
    await user.type(user.page.panel.code)
    await user.press("enter")


@pytest.mark.parametrize(("procedure", "step"), UNDER_PRESSURE)
async def test_abandoning_leads_through_releasing_the_pressure(workspace, procedure, step):
    job = run_to(start(workspace, ZJ19, procedure), step)
    async with running(workspace) as user:
        assert user.sees("OIL UNDER PRESSURE")
        await resume(user)
        await user.press("f8")
        await pick(user, "Abandon the job")
        assert user.sees("Release the oil pressure") and not user.sees("Leave it UNDER PRESSURE")
        await user.press("space", "enter", "2", "escape")
        assert afresh(job).state.hazard
        await user.press("f8")
        await pick(user, "Abandon the job", "The pressure is released")
        await user.fill(reason="hose leaks")
        assert_says(await signed(user), "Abandoned", "Made safe: the oil pressure was released")


async def test_a_rejected_pressure_ends_only_once_it_is_released_and_is_no_reference_for_removal(workspace):
    job = run_to(start(workspace, ZJ19), "oil_pressure")
    async with running(workspace) as user:
        await resume(user)
        await user.type("300")
        await user.press("enter")
        await pick(user, "End the job as not conforming", "The pressure is released")
        await user.fill()
        assert "kN·m" not in body_text(await signed(user))
    assert afresh(job).state.outcome == "not_conforming"
    typed = {"machine": "Conveyor 3", "position": "head pulley", "part": ""}
    run_to(start_job(workspace, request_from(workspace, CATALOGUE, JobForm("removal", typed=typed))), "pump_apart")
    async with running(workspace) as user:
        await resume(user)
        assert user.sees("Design oil pressure pm 100 MPa") and not user.sees("300")


@pytest.mark.parametrize("way_out", ["escape", "ctrl+q"])
@pytest.mark.parametrize("answer", ["The pressure is released", "Leave it UNDER PRESSURE"])
async def test_leaving_and_quitting_ask_first_and_home_says_how_it_was_left(workspace, way_out, answer):
    job = run_to(start(workspace, ZJ19, "removal"), "pump_apart")
    async with running(workspace) as user:
        await resume(user)
        await user.press(*["f4"] * (way_out == "ctrl+q"), way_out)
        assert user.app.is_running and user.sees("Release the oil pressure")
        await pick(user, answer)
    assert len(afresh(job).state.logged(MadeSafe)) == ("released" in answer)
    noted = [note.data.text for note in afresh(job).state.logged(Note)]
    left = "Left UNDER PRESSURE, guarded and tagged. / 保持带压状态离开，已设警戒并挂牌。"
    assert noted == [left] * ("released" not in answer)
    async with running(workspace) as user:
        assert user.sees("OIL UNDER PRESSURE") == ("released" not in answer)
        await resume(user)
        assert user.sees("Pump until S = 0") and afresh(job).state.hazard


async def test_a_logbook_that_takes_no_note_does_not_keep_anyone_at_a_unit_under_pressure(workspace):
    run_to(start(workspace, ZJ19), "pump")
    async with running(workspace) as user:
        await resume(user)
        workspace.logbook.query("PRAGMA query_only = ON")
        await user.press("escape", "2")
        assert user.sees("✗") and user.sees("Release the oil pressure")
        await user.press("2")
        assert user.sees("OIL UNDER PRESSURE") and user.sees("Catalogue")


async def test_going_over_to_paper_is_no_way_round_the_pressure(workspace):
    job = run_to(start(workspace, ZJ19), "pump")
    async with running(workspace) as user:
        await resume(user)
        await user.press("f9")
        await pick(user, "The pressure is released")
        await user.fill(date="2026-03-02", by="Night shift")
    assert afresh(job).state.paper and afresh(job).state.logged(MadeSafe)


async def test_taking_back_out_of_the_pumping_lets_no_oil_out(workspace):
    run_to(start(workspace, ZJ19), "pump")
    async with running(workspace) as user:
        await resume(user)
        await user.press("backspace", "space")
        assert user.sees("Release the oil pressure")
        await pick(user, "The pressure is released")
        assert user.sees("Connect the pump to the oil port")


async def test_pumping_stops_at_the_design_pressure_and_the_certificate_then_gives_no_rating(workspace, key):
    job = run_to(start(workspace, ZJ19), "pump")
    job.confirm_whole_pass()
    async with running(workspace) as user:
        await resume(user)
        assert user.sees("still below pm") and user.sees("100 MPa")
        await pick(user, "Not in contact, and the pressure is at pm")
        await user.fill()
        assert user.sees("Do NOT raise the pressure")
        await pick(user, "Go on with a recorded deviation")
        await user.fill(reason="0.2 mm short", by="Chief")
        assert user.sees("Record the oil pressure")
    pdf = workspace.logbook.file(issue(run_to(afresh(job)), key, lang="en").sha256)
    assert_says(pdf, "No contact at pm", "No rating is given")
    assert squeezed("has met the adjusting screws") not in body_text(pdf)


def test_a_joint_pumped_too_low_has_no_rating_on_any_later_record_either(workspace, key):
    def carried(job):
        return "thejointcarries" in body_text(workspace.logbook.file(issue(job, key, lang="en").sha256)).lower()

    assert carried(run_to(start(workspace, ZJ19, joint={"position": "tail pulley"})))
    job = run_to(start(workspace, ZJ19), "oil_pressure")
    job.measure({"oil_pressure": "60"})
    deviate(job, "weak pump", "Chief")
    typed = {"machine": "Conveyor 3", "position": "head pulley", "part": "", "wrench": "TW-1"}
    assert not carried(run_to(job))
    assert not carried(run_to(start_job(workspace, request_from(workspace, CATALOGUE, JobForm("check", typed=typed)))))


async def test_a_removal_in_which_nothing_moves_is_made_safe_before_anything_else(workspace):
    job = run_to(start(workspace, ZJ19, "removal"), "pump_apart")
    async with running(workspace) as user:
        await resume(user)
        await pick(user, "It does not move")
        await user.fill(text="nothing at 100 MPa")
        await pick(user, "Give up the remaining steps", "The pressure is released", "It is stuck")
    assert not {"back_off_5", "jack_inner_ring"} & set(afresh(job).state.progress)


async def test_a_shrink_discs_rings_must_have_released_before_it_comes_off(workspace):
    run_to(start(workspace, "Z7A-125x185/95", "removal"), "disc_released")
    async with running(workspace) as user:
        await user.press("enter")
        await pick(user, "A ring is still locked")
        assert user.sees("check again") and not user.sees("deviation")
        await report(user, "It does not move", text="rusted on")
        await pick(user, "Give up the remaining steps", "It is stuck")


async def test_a_travel_far_from_its_table_is_challenged(workspace):
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(machine="Mill", part=ZJ19, wrench="TW-1")
        await pick(user, "Enter the values from the drawing")
        await user.fill(screws="12", position_a="20", Se="39.5", oil_MPa="150", source="drawing")
        assert user.sees("39.5 mm was entered, where the table has")


def flange_job(workspace, **changes):
    given = {"torque": 7.8, "hub_od": 175, "hub_yield": 315, "bolt": "M12", "grade": "8.8"} | changes
    design = design_zj1(100, **given)
    request = JobRequest("installation", design.part, {"machine": "Mill"}, wrenches=("TW-1",))
    return start_job(workspace, job_values.with_design(request, job_values.designed(design, given))), design


async def test_a_gap_of_25_for_6_is_asked_about_before_it_is_recorded(workspace):
    job = run_to(flange_job(workspace)[0], "gap_x")
    async with running(workspace) as user:
        await user.press("enter")
        await user.type("25")
        await user.press("enter")
        assert user.sees("25 mm is far more than is usual")
        await pick(user, "Go back")
        assert afresh(job).step_id == "gap_x"
        await user.press("enter")
        await pick(user, "It is right")
    assert afresh(job).state.progress["gap_x"].readings == {"gap_x": "25"}


async def test_a_designs_warnings_reach_the_job_the_sheet_and_the_certificate(workspace, key, cli, tmp_path):
    job, design = flange_job(workspace)
    warnings = [warning.render("en") for warning in design.warnings]
    async with running(workspace, size=(100, 40)) as user:
        await user.press("enter")
        assert warnings and all(user.sees(warning.replace("_", "")) for warning in warnings)
    assert cli("sheet", job.id, "-o", tmp_path / "sheet.pdf", "--json").json["sheets"][0]["warnings"] == warnings
    certificate = workspace.logbook.file(issue(run_to(job), key, lang="en").sha256)
    for pdf in ((tmp_path / "sheet.pdf").read_bytes(), certificate):
        assert all(squeezed(warning.replace("_", "")) in squeezed(pdf_text(pdf)) for warning in warnings)
