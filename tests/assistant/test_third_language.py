"""A third language on the screens, not yet translated, changes nothing that is stored."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import lockfit
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.language import current_language, set_language
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.jobs.job_values import with_drawing_values
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import LANGUAGES
from tests.method_tools import saved, site_step
from tests.pdf_tools import assert_says
from tests.tui_tools import running
from tests.workshop import issue, request, run_to

TWO = 'LANGUAGE_NAMES = {"en": "English", "zh": "中文"}'


def test_a_copy_of_lockfit_with_a_third_language(tmp_path):
    copy = shutil.copytree(Path(lockfit.__file__).parent, tmp_path / "src" / "lockfit")
    source = (file := copy / "procedures" / "messages" / "__init__.py").read_text(encoding="utf-8")
    assert TWO in source
    file.write_text(source.replace(TWO, TWO[:-1] + ', "de": "Deutsch"}'), encoding="utf-8")
    words = (file := copy / "procedures" / "messages" / "job.toml").read_text(encoding="utf-8")
    assert '["Installation", "安装"]' in words
    file.write_text(words.replace('["Installation", "安装"]', '["Installation", "安装", "Einbau"]'), encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", f"--basetemp={tmp_path / 'run'}"]
    command += [__file__, "-o", "python_functions=with_three"]
    environment, root = {**os.environ, "PYTHONPATH": str(copy.parent)}, Path(__file__).parents[2]
    ran = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True, check=False)
    assert "2 passed" in ran.stdout, ran.stdout + ran.stderr
    # The logbook that it wrote is this release's own, down to the words for searching.
    (home,) = (tmp_path / "run").glob("with_three_a_job*0/home")
    with Workspace(DataFolder(home)) as written:
        report = audit(written)
    assert report.valid and report.jobs == 1 and "audit.search_differs" not in [remark.key for remark in report.remarks]


def with_three_a_job_is_frozen_signed_and_printed(workspace, key, cli, tmp_path):
    set_language("de")
    saved(workspace, site_step("acknowledge"))
    job = run_to(start_job(workspace, with_drawing_values(workspace, request(), {"method": "ours"})))
    assert_says(workspace.logbook.file(issue(job, key).sha256), "Installation certificate", "Look at the hub")
    for command in (
        ("sheet", job.id, "-o", tmp_path / "sheet.pdf", "--doc-lang", "both"),
        ("sheet", "ZJ2-100x145", "-o", tmp_path / "other.pdf"),
        ("verifier", "-o", tmp_path / "verifier.html"),
        ("methods", "template"),
        ("job", job.id),
    ):
        assert cli(*command, "--lang", "de").status == 0, command
    assert "Einbau" in cli("jobs", "--lang", "de").out


async def with_three_f2_goes_through_them_all(workspace):
    run_to(start_job(workspace, request()), "clean")
    async with running(workspace) as user:
        await user.press("f2")
        assert user.sees("Deutsch")
        await user.press("f2")
        assert user.sees("Einbau") and workspace.preferences.load(workspace.folder).language == LANGUAGES[2]
        await user.press("enter")
        assert user.sees("Clean")
        await user.press("f2")
        assert current_language() == "en"
