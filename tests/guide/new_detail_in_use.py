"""Run by `test_adding_a_detail.py`, against a copy of Lockfit to which the guide's detail has been added."""

from lockfit.assistant.use_cases.documents.issued import write_document
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import blank_form
from lockfit.assistant.use_cases.jobs.revising import correct_details
from tests.pdf_tools import assert_says
from tests.tui_tools import running
from tests.workshop import issue, run_to

SOUND = [
    "--isolated",
    "--matches",
    "--protection",
    "good",
    "--corrosion",
    "none",
    "--screws",
    "sound",
    "--slip",
    "none",
]


async def test_a_permit_goes_from_the_form_to_every_place_that_shows_a_job(workspace, key, cli, tmp_path):
    async with running(workspace) as user:
        await user.press("1")
        assert user.sees("Permit to work")
        await user.fill(machine="Fan 1", part="ZJ2-100x145", wrench="TW-1", permit="PTW-77")
        job_id = user.page.job.id
    job = run_to(Job(workspace, job_id))
    assert cli("sheet", job_id, "-o", tmp_path / "sheet.pdf").status == 0
    assert_says((tmp_path / "sheet.pdf").read_bytes(), "Permit to work", "PTW-77")
    assert blank_form(workspace, "installation").typed["permit"] == ""
    correct_details(job, {"permit": "PTW-78"}, "misread")
    signed = write_document(workspace, issue(job, key), tmp_path / "signed.pdf")
    assert_says(signed.read_bytes(), "Permit to work", "PTW-78")
    assert "PTW-78" in cli("job", job_id).out
    assert cli("check", "Fan 1", "--wrench", "TW-1", *SOUND, "--torque", "held", "--permit", "PTW-90").status == 0
    assert [found["permit"] for found in cli("jobs", "PTW", "--json").json] == ["PTW-90", "PTW-78"]
    assert cli("table", "export", "jobs", "-o", tmp_path / "jobs.csv").status == 0
    assert all(text in (tmp_path / "jobs.csv").read_text("utf-8-sig") for text in ("Permit to work", "PTW-78"))
    assert cli("audit").status == 0
