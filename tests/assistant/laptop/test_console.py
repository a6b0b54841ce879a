"""The installed command with its streams redirected, as a script or a scheduled task runs it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.workshop import PASSPHRASE

LOCKFIT = [sys.executable, "-m", "lockfit"]


def lockfit(*arguments, **environment):
    env = {**os.environ, **environment}
    return subprocess.run([*LOCKFIT, *arguments], env=env, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)


@pytest.mark.parametrize("code_page", ["cp936", "cp1252"])
def test_pipes_get_utf8_whatever_the_code_page(code_page):
    shown = lockfit("--lang", "zh", "show", "ZJ2-100x145", PYTHONIOENCODING=code_page).stdout.decode()
    assert "ZJ2-100×145" in shown and "螺钉" in shown and "kN·m" in shown and "\\" not in shown
    assert "“号²”" in lockfit("号²", PYTHONIOENCODING=code_page).stderr.decode()


def test_a_reader_that_closes_the_pipe_is_no_crash(tmp_path):
    with subprocess.Popen([*LOCKFIT, "catalogue", "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as ran:
        ran.stdout.read(1)
        ran.stdout.close()
        assert ran.stderr.read() == b""
    assert not (tmp_path / "home" / "crashes").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
def test_a_full_disk_behind_the_output_is_named():
    with Path("/dev/full").open("wb") as full:
        ran = subprocess.run([*LOCKFIT, "sequence", "8"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ran.returncode, ran.stderr) == (2, "lockfit: Cannot write the output: the disk is full.\n")


def test_with_nobody_to_ask_a_missing_passphrase_is_refused(workspace, tmp_path):
    ran = lockfit("export", "-o", str(tmp_path / "a.lockfit"))
    assert ran.returncode == 2 and b"LOCKFIT_PASSPHRASE" in ran.stderr


def test_a_pattern_stands_for_the_files_that_match_it(workspace, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    stick = tmp_path / "stick [1]"
    assert cli("export", "-o", stick / "b.lockfit").status == 0
    (stick / "a.lockfit").write_bytes((stick / "b.lockfit").read_bytes())
    (stick / "c.txt").touch()
    read = cli("import", stick / "*.lockfit", "--json").json["bundles"]
    assert [Path(bundle["path"]).name for bundle in read] == ["a.lockfit", "b.lockfit"]
    assert "matches 2 files" in cli("restore", stick / "?.lockfit").err
    nothing = cli("import", stick / "*.zip")
    assert nothing.status == 2 and "*.zip" in nothing.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["tools", "it's"], "There is no command “it's”. See “lockfit tools --help”."),
        (["catalogue", "ZJ2", "a)", "b"], "“a) b” does not belong here. See “lockfit catalogue --help”."),
        (["demo", "-o"], "There is no option -o"),
        (["export", "-o"], "-o needs a value. See “lockfit export --help”."),
        (["catalogue", "--json=1", "--lang", "zh"], "--json 后面不能跟值"),
    ],
)
def test_usage_errors_are_in_our_own_words(cli, arguments, cause):
    refused = cli(*arguments)
    assert refused.status == 2 and cause in refused.err
