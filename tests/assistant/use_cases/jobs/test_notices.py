"""“This joint must not be run” is said wherever the job is shown, and only where it is so."""

import pytest

from lockfit.assistant.use_cases.documents.issued import write_document
from lockfit.assistant.use_cases.jobs import problems
from tests.pdf_tools import assert_says, pdf_text
from tests.tui_tools import running
from tests.workshop import finished, issue, run_to, start

UNFIT = "This joint must not be run"


def failed_check(workspace, step, answer, procedure="check"):
    finished(workspace)
    job = run_to(start(workspace, procedure=procedure), step)
    job.choose(answer)
    problems.fail(job)
    return run_to(job)


def half_tightened(workspace):
    job = run_to(start(workspace), "pass_half")
    job.abandon("rain")
    return job


def new_screw_left_slack(workspace):
    finished(workspace)
    job = run_to(start(workspace, procedure="retorque"), "retorque")
    problems.report(job, "sheared", screws="3")
    problems.put_right(job, replaced=True)
    job.abandon("end of shift")
    return job


JOBS = {
    "a hub that slipped": (lambda workspace: failed_check(workspace, "slip", "moved"), True),
    "fretting at a re-torque": (lambda workspace: failed_check(workspace, "slip", "fretting", "retorque"), True),
    "sheared screws": (lambda workspace: failed_check(workspace, "screws", "sheared"), True),
    "pitting": (lambda workspace: failed_check(workspace, "corrosion", "severe"), True),
    "a half-tightened joint": (half_tightened, True),
    "a new screw left slack": (new_screw_left_slack, True),
    "surface rust": (lambda workspace: failed_check(workspace, "corrosion", "surface"), False),
    "no rust preventive": (lambda workspace: failed_check(workspace, "protection", "bad"), False),
    "a sound joint": (finished, False),
}


@pytest.mark.parametrize("case", JOBS)
async def test_the_command_the_record_and_the_document_agree(workspace, key, cli, tmp_path, case):
    make, is_unfit = JOBS[case]
    job = make(workspace)
    pdf = write_document(workspace, issue(job, key), tmp_path / "signed.pdf").read_bytes()
    assert_says(pdf, job.id)
    async with running(workspace) as user:
        await user.press("4", "enter")
        assert user.sees(job.id)
        on_screen = user.sees(UNFIT)
    said = [UNFIT in cli("job", job.id).out, "unfit" in cli("job", job.id, "--json").json["notices"]]
    assert [*said, on_screen, UNFIT in pdf_text(pdf)] == [is_unfit] * 4
