"""From the job's form to its documents, and on to the joint's later work."""

import subprocess
from datetime import date

import pytest

from lockfit.assistant.logbook.work_index import WorkIndex
from lockfit.assistant.use_cases.demo import with_made_up_values
from lockfit.assistant.use_cases.documents.issued import write_document
from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.jobs.attaching import Place
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import JobForm, blank_form, request_from
from lockfit.assistant.use_cases.jobs.job_values import with_other_part
from lockfit.assistant.use_cases.jobs.new_job import review_job, start_job
from lockfit.assistant.use_cases.joints.due import due_joints
from lockfit.assistant.use_cases.joints.joint_jobs import form_for, service_request
from lockfit.assistant.use_cases.methods.register import set_default
from lockfit.assistant.use_cases.site.settings import change_site_settings
from lockfit.procedures.job.as_fitted import ratings
from lockfit.procedures.plans import procedure_named
from tests.joint_tools import checked, listed, pulley
from tests.method_tools import method_text, saved, site_step
from tests.pdf_tools import assert_says, pdf_text
from tests.photo_tools import attached
from tests.refusals import refusal
from tests.workshop import CATALOGUE, issue, run_to, start

TYPED = {"machine": "Conveyor 3", "position": "head pulley", "part": "ZJ2-100x145", "wrench": "TW-1"}
REDUCED = {"torque": "80 %", "drawing": "Drawing 77 rev A"}


def asked(workspace, **typed):
    return request_from(workspace, CATALOGUE, JobForm("installation", typed=TYPED | typed))


def installed(workspace, **typed):
    return run_to(start_job(workspace, asked(workspace, **typed)))


def service(workspace, procedure):
    workspace.clock.pass_time(seconds=1)
    joint = pulley(workspace)
    form = form_for(workspace, joint, procedure_named(procedure))
    return service_request(workspace, CATALOGUE, joint, form, {"wrench": "TW-1"})


def signed(job, key):
    return write_document(job.workspace, issue(job, key)).read_bytes()


def due_on(workspace, day):
    owed, *_ = WorkIndex(workspace.logbook).owed(date(2026, 3, day), "", "", -1)
    return [row.task for row in owed if row.cause == "due"]


def test_the_certificate_has_the_drawings_values_and_only_the_reduced_rating(workspace, key):
    job = installed(workspace, **REDUCED, shaft_fit="k6", bore_fit="+0.04/0", lubricant="VG <b>32")
    pdf = signed(job, key)
    assert_says(pdf, "100 N·m", "Ma as listed, not used 125 N·m", "7.68 kN·m", "153 kN")
    assert_says(pdf, "100.003 – 100.025 mm (k6)", "145.000 – 145.040 mm", "Drawing 77 rev A", "Lubricant: VG <b>32")
    assert "9.6" not in pdf_text(pdf) and "A.2.1" not in pdf_text(pdf)


def test_a_hydraulic_unit_with_a_reduced_torque_gets_no_rating(workspace):
    request = with_made_up_values(asked(workspace, **REDUCED, part="ZJ19-200x260"), "Ann", "test figures")
    plan = start_job(workspace, request).state.plan
    assert (plan.step("pass_100").newton_metres, ratings(plan)["joint_Mt_kNm"].carried) == (184, None)


def test_a_job_keeps_the_revision_and_the_words_that_it_began_with(workspace, key):
    saved(workspace, 'lubrication = "dry"\n' + site_step("acknowledge", title="Mark A_1 {x} <i>"))
    job = start_job(workspace, asked(workspace, method="ours"))
    saved(workspace, 'order = "circle"')
    pdf = signed(run_to(Job(workspace, job.id)), key)
    assert_says(pdf, "Ours, revision 1 (", "). Source: Drawing 12-345 rev C", "Mark A_1 {x} <i>", "7.2 kN·m")
    assert "B.1.2" in pdf_text(pdf) and "Oil thinly" not in pdf_text(pdf)


def test_a_choice_comes_before_the_joints_default_and_that_before_the_parts(workspace):
    def name(**typed):
        used = asked(workspace, **typed).settings.method
        return used and used.name.render()

    saved(workspace)
    set_default(workspace, CATALOGUE.find("ZJ2-100x145"), "dry")
    assert (name(), name(part="ZJ2-110x155"), name(method="standard")) == ("Fitted dry", None, None)
    assert with_other_part(workspace, asked(workspace), CATALOGUE.find("ZJ2-110x155")).settings.method is None
    set_default(workspace, listed(workspace), "ours")
    assert (name(), name(position="tail pulley"), name(method="dry")) == ("Ours", "Fitted dry", "Fitted dry")


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ({"torque": "100"}, "error.required"),
        ({**REDUCED, "part": "ZJ1-50x57"}, "method.start.flange_torque"),
        ({"bore_fit": "h7"}, "fit.of_a_shaft"),
        ({"other_serial": "B2"}, "method.start.no_other_end"),
        ({"ends": "drive", "other_serial": "B2"}, "method.start.two_serials"),
    ],
)
def test_the_form_refuses_what_would_make_a_wrong_record(workspace, typed, key):
    assert refusal(asked, workspace, **typed) == key


def test_a_hold_that_nobody_here_can_release_is_announced(workspace):
    saved(workspace, site_step("hold"))
    assert [warning.key for warning in review_job(workspace, asked(workspace, method="ours"))] == ["method.hold.nobody"]


def test_later_work_takes_the_torque_as_fitted_and_a_refit_offers_it_again(workspace):
    installed(workspace, **REDUCED, method="quarter-turns", shaft_fit="k6", ends="non_drive")
    for procedure in ("check", "retorque"):
        plan = start_job(workspace, service(workspace, procedure)).state.plan
        assert [(step.end, step.newton_metres) for step in plan.torque_passes] == [("non_drive", 100), ("drive", 100)]
    form = form_for(workspace, pulley(workspace), procedure_named("installation"))
    assert [form.typed[name] for name in ("torque", "shaft_fit", "method")] == ["100", "k6", "quarter-turns"]
    assert request_from(workspace, CATALOGUE, form.offering(torque="")).part.number("Ma_Nm") == 125
    assert not {"torque", "shaft_fit", "method"} & set(blank_form(workspace, "installation").typed)


def test_each_end_of_a_pulley_has_its_serial_and_its_readings(workspace, key):
    job = start_job(workspace, asked(workspace, ends="non_drive", serial="A1", other_serial="B2"))
    run_to(job, "shaft@1").measure({"shaft": "99.971", "shaft_2": "99.972"})
    run_to(job, "shaft@2").measure({"shaft": "99.981"})
    pdf = signed(run_to(job), key)
    assert_says(pdf, "A1 (drive end), B2 (non-drive end)", "Non-drive end first", "99.971 mm, 99.972 mm", "99.981 mm")
    assert [found.id for found in workspace.jobs.search("b2")] == [job.id]


def test_a_retorque_is_due_by_the_method_until_it_is_done_and_is_no_periodic_check(workspace, key):
    saved(workspace, "retorque_after_hours = 24")
    job = run_to(start_job(workspace, asked(workspace, method="ours")), "pass_half")
    problems.report(job, "sheared", screws="5")
    problems.put_right(job, replaced=True)
    run_to(job)
    assert (pulley(workspace).retorque_due, due_on(workspace, 2), due_on(workspace, 3)) == (
        ("2026-03-03 09:00", [], ["retorque"])
    )
    assert review_job(workspace, service(workspace, "retorque"))[0].key == "joint.retorque_early"
    workspace.clock.pass_time(days=2)
    start_job(workspace, service(workspace, "retorque")).abandon("No wrench")
    assert due_on(workspace, 4) == ["retorque"]
    done = run_to(start_job(workspace, service(workspace, "retorque")))
    assert (due_on(workspace, 4), pulley(workspace).since) == ([], "2026-03-02")
    assert_says(signed(done, key), "Re-torque record", "What the installation found", "screw 5")


def test_a_retorque_begins_with_the_installations_findings_however_many_notes_came_first(workspace):
    job = run_to(start_job(workspace, asked(workspace)), "pass_full")
    for number in range(8):
        job.note(f"note {number}")
    problems.report(job, "sheared", "lot x_1", screws="5")
    step, finding = job.state.current.step.id, job.state.findings[0].raised.entry.seq
    attached(job, place=Place(step, finding))
    problems.put_right(job, replaced=True)
    run_to(job)
    first, *_, last = (warning.render() for warning in review_job(workspace, service(workspace, "retorque")))
    assert first == (
        "At the installation: Pass 3, at Ma: Sheared (screw 5): lot x_1, Put right: replaced with the maker's own"
    )
    assert last.startswith("1 more")


def test_a_joints_own_time_holds_if_it_is_the_earlier_and_for_every_refit(workspace):
    saved(workspace, "retorque_after_hours = 48")
    listed(workspace, retorque_hours="8")
    installed(workspace, method="ours")
    assert pulley(workspace).retorque_due == "2026-03-02 17:00"
    run_to(start_job(workspace, service(workspace, "retorque")))
    workspace.clock.pass_time(days=1)
    installed(workspace)
    assert pulley(workspace).retorque_due.startswith("2026-03-03 17:0")
    assert due_joints(workspace, date(2028, 1, 1)).total == 1


def test_a_retorque_can_fail_a_joint_but_never_clears_one(workspace):
    installed(workspace)
    checked(workspace, slip="fretting")
    run_to(start_job(workspace, service(workspace, "retorque")))
    assert pulley(workspace).status == "failed"
    checked(workspace)
    job = run_to(start_job(workspace, service(workspace, "retorque")), "slip")
    job.choose("moved")
    problems.fail(job)
    assert pulley(workspace).status == "failed"


def test_a_tolerance_is_the_sites_only_once_the_site_has_set_it(workspace):
    change_site_settings(workspace, {"gap_tolerance_mm": "0.2"})
    plan = start(workspace, "ZJ19-200x260").state.plan
    assert [plan.step(name).fields[0].basis for name in ("gap_s1", "oil_pressure")] == ["site", "default"]


def test_sheet_and_demo_follow_a_method_file(cli, workspace, tmp_path):
    path, sheet = tmp_path / "ours.toml", tmp_path / "sheet.pdf"
    steps = site_step("hold", "check_pass", "QA sees it") + site_step("measure", more='unit = "mm"\nhigh = 120.5')
    path.write_text(method_text("stages = [0.4, 0.8, 1]\n" + steps), encoding="utf-16")
    assert cli("sheet", "ZJ2-100x145", "--method", path, "--shaft-fit", "k6", "-o", sheet).status == 0
    assert cli("demo", "--method", path, "--out", tmp_path / "demo").status == 0
    for pdf in (sheet.read_bytes(), (tmp_path / "demo" / "certificate.pdf").read_bytes()):
        assert_says(pdf, "Method: Ours", "Drawing 12-345 rev C", "50 N·m", "100 N·m", "QA sees it", "≤ 120.5 mm")
        assert "41.7" not in pdf_text(pdf)
    assert "only" in cli("sheet", "ZJ2-100x145", "--removal", "--method", "dry", "-o", sheet).err


def test_the_sheet_keeps_the_lines_of_a_steps_text(cli, tmp_path):
    path, sheet = tmp_path / "ours.toml", tmp_path / "sheet.pdf"
    path.write_text(method_text(site_step("acknowledge", more='text = """\nCool it\n- 7 min"""')), encoding="utf-8")
    assert cli("sheet", "ZJ2-100x145", "--method", path, "-o", sheet).status == 0
    printed = subprocess.run(["pdftotext", "-raw", sheet, "-"], capture_output=True, check=True).stdout.decode()
    assert "- 7 min" in printed.splitlines()
