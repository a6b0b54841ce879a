"""Run by `test_adding_a_procedure.py`, against a copy of Lockfit to which the guide's procedure has been added."""

from lockfit.assistant.use_cases.jobs.job_values import with_entered
from lockfit.assistant.use_cases.jobs.new_job import start_job
from tests.assistant.tui.jobs.guide.bad_day import DAMAGED, pick, report
from tests.joint_tools import pulley
from tests.pdf_tools import assert_says
from tests.tui_tools import running
from tests.workshop import FITTER, PASSPHRASE, request, run_to


async def test_it_starts_from_the_joint_with_its_values_and_ends_signed(workspace, cli, tmp_path):
    run_to(start_job(workspace, with_entered(request(), {"Ma_Nm": "100"}, FITTER, "drawing")))
    async with running(workspace) as user:
        await user.press("5", "enter")
        key = next(action.keys for action in user.page.actions() if action.label.render() == "Retightening")
        await user.press(key)
        assert user.sees("Ma 100 N·m: as installed") and user.sees("Torque wrench")
        await user.fill(wrench="TW-7")
        await user.press("space", "1")
        assert user.sees("Go round once, at Ma") and user.sees("The wrench is set to 100 N·m")
        job = user.page.job
        await user.press("w", "space")
        await report(user, DAMAGED, "Sheared")
        await pick(user, "End the job as not conforming")
        await user.fill()
        await user.fill(passphrase=PASSPHRASE)
        record = user.page.path
    assert_says(record.read_bytes(), "Retightening record", "Not conforming", "Sheared (screw 2)", "100 N·m", "TW-7")
    assert cli("verify", record, "--json").json["number"].startswith("RG-")
    assert pulley(workspace).status == "failed"
    assert [found["id"] for found in cli("jobs", "--procedure", "retighten", "--json").json] == [job.id]
    for subject, torque in (([job.id], "100 N·m"), (["ZJ2-100x145", "--procedure", "retighten"], "125 N·m")):
        assert cli("sheet", *subject, "-o", tmp_path / "sheet.pdf").status == 0
        assert_says((tmp_path / "sheet.pdf").read_bytes(), "Retightening", "Go round once", torque)
    assert cli("audit").status == 0
