"""Changes to a job under way, and what its certificate may then still claim."""

from dataclasses import replace
from datetime import date

import pytest

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.use_cases.documents.issued import document_status
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_values import with_entered
from lockfit.assistant.use_cases.jobs.new_job import request_like, review_job, start_job
from lockfit.assistant.use_cases.jobs.revising import (
    change_wrenches,
    continue_from_paper,
    correct_details,
    renaming_warnings,
    restart_after_mismatch,
)
from lockfit.assistant.use_cases.joints.joint_jobs import form_for
from lockfit.assistant.use_cases.joints.register import get_joint
from lockfit.assistant.use_cases.parts.site_parts import save_part
from lockfit.assistant.use_cases.tools.register import Tool, save_tool
from lockfit.procedures.catalogue.site import corrected_part
from lockfit.procedures.job.wording.job import remarks
from lockfit.procedures.job.wording.results import step_result
from lockfit.procedures.plans import usual
from tests.pdf_tools import body_text, source_of, squeezed
from tests.refusals import refusal
from tests.workshop import CATALOGUE, FITTER, deviate, finished, issue, request, run_to, start


def certificate(job, key):
    return squeezed(body_text(job.workspace.logbook.file(issue(job, key).sha256)))


def test_a_hydraulic_certificate_gives_table_d1s_rating_and_not_table_24s(workspace, key):
    text = certificate(finished(workspace, "ZJ19-200x260"), key)
    assert source_of(text, "as designed 114 kN·m") == "TableD.1" and squeezed("81 kN·m") not in text
    assert source_of(text, "100 MPa (1000 bar)") == "TableD.1"


def test_the_tables_ratings_are_not_claimed_for_other_screws(workspace, key):
    job = start_job(workspace, with_entered(request(), {"screws": "8"}, FITTER, "label"))
    assert "Ratedtorque" not in certificate(run_to(job), key)
    assert squeezed("9.6 kN·m") in certificate(finished(workspace), key)


def test_bar_entered_as_mpa_is_challenged(workspace):
    typed = with_entered(request("ZJ19-200x260"), {"oil_MPa": "1500"}, FITTER, "drawing")
    assert [warning.key for warning in review_job(workspace, typed)] == ["job.odd_oil"]
    assert "joint_Mt_kNm" not in typed.part.values


def test_a_refit_takes_todays_torque_and_not_the_old_units(workspace):
    run_to(start_job(workspace, with_entered(request(), {"screws": "8"}, FITTER, "the old label")))
    save_part(workspace, corrected_part(CATALOGUE.find("ZJ2-100x145"), {"Ma_Nm": "145"}, FITTER, "maker's sheet"))
    part = form_for(workspace, get_joint(workspace, joint_id("Conveyor 3", "head pulley")), usual("fit")).part
    assert (part.number("Ma_Nm"), part.number("screws")) == (145, 14)


def test_going_over_to_paper_does_not_cut_a_running_wait(workspace):
    job = run_to(start(workspace, "ZJ19-200x260"), "drain")
    assert refusal(continue_from_paper, job, date(2026, 2, 27), "Night shift") == "job.paper_too_early"
    continue_from_paper(job, date(2026, 3, 2), "Night shift")
    assert refusal(job.acknowledge) == "job.wait_not_over"
    assert run_to(job).state.full_load_at is not None


def test_an_objection_and_its_deviation_outlive_a_fresh_start(workspace):
    finished(workspace, joint={"position": "tail pulley", "serial": "S1"})
    job = start(workspace, joint={"serial": "S1"})
    job.choose("same")
    deviate(job, "taken out without a record", "Chief")
    job.choose("no")
    restart_after_mismatch(job, with_entered(request_like(job.state), {"Ma_Nm": "145"}, FITTER, "label"))
    assert job.state.current.step.text.startswith("trace.in_use")
    assert any("taken out without a record" in remark.label.render("en") for remark in remarks(job.state))


def test_corrected_details_drop_the_links_that_rested_on_them(workspace):
    fitted = finished(workspace, joint={"serial": "S1"})
    other = finished(workspace, joint={"position": "tail pulley", "serial": "S2"})
    assert refusal(correct_details, other, {"serial": "S1"}, "misread") == "job.serial_objected"
    removal = finished(workspace, procedure="removal", links={"installation": fitted.id})
    correct_details(removal, {"work_order": "WO-9"}, "was missing")
    assert removal.state.links == {"installation": fitted.id}
    correct_details(removal, {"position": "tail pulley"}, "wrong end")
    assert Job(workspace, removal.id).state.links == {}


def test_a_wrench_that_expires_in_mid_job_is_caught_and_can_be_changed(workspace):
    save_tool(workspace, Tool("TW-1", "wrench", 20, 200, "2025-03-05", "2026-03-05"))
    job = run_to(start(workspace), "pass_half")
    workspace.clock.pass_time(days=9)
    assert refusal(job.confirm_wrench_setting) == "tool.out_of_date"
    change_wrenches(job, ["TW-2"])
    state = Job(workspace, run_to(job).id).state
    assert [state.progress[step.id].rounds[0].turns[0].hand.wrench for step in state.plan.torque_passes] == [
        "TW-1",
        "TW-2",
        "TW-2",
        "TW-2",
    ]
    assert {tool.id for tool in state.tools} == {"TW-1", "TW-2"}


def test_the_low_pass_wrench_never_gets_the_full_torque(workspace):
    save_tool(workspace, Tool("TW-1", "wrench", 20, 100, "2026-01-05", "2027-01-05"))
    assert refusal(start, workspace, wrenches=("TW-1", "small")) == "tool.out_of_range"


def test_a_shrink_discs_torque_is_claimed_only_once_it_is_reached(workspace):
    job = run_to(start(workspace, "Z7A-125x185/95"), "disc_tighten")
    job.confirm_wrench_setting()
    for again in (True, False):
        job.confirm_whole_pass()
        job.end_round(again=again)
    assert ["58 N·m" in line.render("en") for line in step_result(job.state.progress["disc_tighten"])] == [False, True]


def test_a_note_after_the_end_leaves_the_certificate_standing(workspace, key):
    job = finished(workspace)
    document = issue(job, key)
    job.note("guard refitted")
    assert (document_status(workspace, document), issue(job, key)) == ("standing", document)


@pytest.mark.parametrize("maker", ["", "site"])
def test_a_hydraulic_joint_has_one_unit(workspace, maker):
    one = request("ZJ19-200x260")
    two = replace(one, part=replace(one.part, maker=maker), settings=replace(one.settings, units=2))
    assert refusal(start_job, workspace, two) == "job.too_many_units"


def test_a_round_already_confirmed_cannot_be_credited_to_another_wrench(workspace):
    job = run_to(start(workspace), "check_pass")
    job.confirm_whole_pass()
    job.end_round(again=True)
    change_wrenches(job, ["TW-2"])
    rounds = run_to(job).state.progress["check_pass"].rounds
    assert [{turn.hand.wrench for turn in item.turns} for item in rounds] == [{"TW-1"}, {"TW-2"}]


def test_renaming_a_job_to_a_joint_that_holds_a_part_is_warned_of(workspace):
    run_to(start(workspace, joint={"machine": "Mill", "position": "gearbox"}))
    job = run_to(start(workspace, "ZJ17A-15x25"), "pass_half")
    (warning,) = renaming_warnings(job, {"machine": "mill", "position": "Gearbox"})
    assert "has ZJ2-100×145 in place at Mill / gearbox" in warning.render()
    assert renaming_warnings(job, {"work_order": "7"}) == renaming_warnings(job, {"machine": "Fan"}) == []
