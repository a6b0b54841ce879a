import pytest

from lockfit.assistant.laptop.language import set_language, t
from lockfit.assistant.use_cases.jobs.job import Job
from tests.assistant.use_cases.exchange.tools import carry, export, forked, records, swap
from tests.tui_tools import running
from tests.workshop import FITTER, PASSPHRASE, finished, issue, of_kind, run_to, start

EXPORT, IMPORT = ("0", "4", "2"), ("0", "4", "3")


def test_export_and_import_on_the_command_line(crew, cli, tmp_path, monkeypatch):
    one, other, _ = crew
    job_id, _, _ = forked(one, other)
    job = finished(one)
    issue(job, one.key)
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    path = tmp_path / "stick" / "周.lockfit"
    made = cli("export", "-o", path, "--json").json
    assert (made["path"], made["jobs"], made["files"], made["bytes"]) == (str(path), 2, 1, path.stat().st_size)
    monkeypatch.setenv("LOCKFIT_HOME", str(other.folder.path))
    answer = cli("import", path.parent, "--json").json
    new = {"entries": len(job.state.entries) + 1, "new_jobs": 1, "continued_jobs": 0, "documents": 1, "other_items": 0}
    assert (answer["new"], answer["conflicts"], answer["bundles"][0]["signer"]) == (new, [job_id], FITTER)
    again = cli("import", path)
    assert again.status == 0 and "Nothing new" in again.out and job_id in again.out


def test_bad_input_is_one_line_that_names_the_cause(crew, cli, tmp_path):
    for arguments, cause in [
        (("import", tmp_path / "none.lockfit"), "no such file"),
        (("import", crew[0].folder.keys), "no .lockfit file"),
        (("import", crew[0].folder.trust_file), "root.pem: This is not a Lockfit bundle. Nothing was imported."),
        (("export", "-o", tmp_path, "--since", "3/4/26"), "3/4/26"),
    ]:
        ran = cli(*arguments)
        assert (ran.status, ran.err.count("\n")) == (2, 1) and cause in ran.err


@pytest.mark.parametrize("lang", ["en", "zh"])
async def test_a_bundle_goes_from_screen_to_screen_and_its_conflict_is_settled(crew, tmp_path, lang):
    set_language(lang)
    one, other, _ = crew
    job = run_to(start(one), "match")
    carry(one, other)
    job.note("drive side [b]")
    one.clock.pass_time(minutes=1)
    Job(other, job.id).note("far side")
    (stick := tmp_path / "stick").mkdir()
    async with running(one) as user:
        await user.press(*EXPORT)
        await user.fill(to=str(stick / "week 12"), passphrase=PASSPHRASE)
        assert user.sees(str(stick / "week 12.lockfit"))
    async with running(other) as user:
        await user.press(*IMPORT)
        await user.fill(file=str(stick))
        assert user.sees(t("exchange.conflicts_here", count=1)) and user.sees(FITTER)
        await user.press("1", "enter")
        assert user.sees("drive side [b]") and user.sees("far side")
        await user.press("1", "2")
        await user.fill(reason="he held the wrench")
        await user.press("escape")
        assert user.sees(t("exchange.no_conflicts"))
    carry(other, one)
    assert records(one) == records(other)
    assert [note.data["text"] for note in of_kind(Job(one, job.id).state, "note")] == ["drive side [b]"]


async def test_two_laptops_that_settle_differently_both_see_the_conflict_again(crew):
    one, other, _ = crew
    job_id, _, _ = forked(one, other)
    for laptop, branch in ((one, "1"), (other, "2")):
        async with running(laptop) as user:
            assert user.sees("Conflict")
            await user.press("enter", "1", branch)
            await user.fill(reason=f"reason {branch}")
            assert not user.sees("CONFLICT")
    swap(one, other)
    async with running(one) as user:
        await user.press("enter")
        assert user.sees("CONFLICT") and user.sees("reason 1") and user.sees("reason 2")
        await user.press("f1")
        assert user.sees("choose the branch that tells")
    assert other.jobs.get(job_id).outcome == "conflict"


async def test_a_refused_bundle_says_why_and_leaves_the_form_open(crew):
    one, other, _ = crew
    path = export(other)
    path.write_bytes(path.read_bytes()[:-9])
    async with running(one) as user:
        await user.press(*IMPORT)
        await user.fill(file=str(path))
        assert user.sees("cut short") and user.sees("Nothing was imported") and user.sees("File or folder")
