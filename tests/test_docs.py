"""The manual's commands run, its links lead somewhere, and its reference is the product's own."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lockfit.procedures.messages import area_messages
from scripts import command_reference
from tests.workshop import PASSPHRASE

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = [name for name, _ in command_reference.commands()]


def shell_blocks(page):
    return "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE))


def bash(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = {**os.environ, "PATH": path, "LOCKFIT_PASSPHRASE": PASSPHRASE, "LOCKFIT_NEW_PASSPHRASE": PASSPHRASE}
    return subprocess.run(["bash", "-ec", script], cwd=folder, env=env, capture_output=True, text=True, check=False)


needs_bash = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("bash"), reason="the examples are in bash")


@needs_bash
@pytest.mark.parametrize("page", [page for page in PAGES if shell_blocks(page)], ids=lambda page: page.name)
def test_a_pages_commands_run_in_order(page, tmp_path, request):
    script = shell_blocks(page)
    if "keys init" not in script and page.name not in ("README.md", "jobs.zh.md"):
        request.getfixturevalue("workspace")
    (tmp_path / "usb-stick").mkdir()
    ran = bash(script, tmp_path)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md", ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_and_source_paths_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r'(?:\]\(|src=")([\w./-]+)(?:#([\w-]+))?[)"]', text):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    for path in re.findall(r"\| `((?:procedures|reports|assistant)/[\w./]*)`", text):
        assert (ROOT / "src" / "lockfit" / path).exists(), path


@pytest.mark.parametrize(("name", "language"), [("jobs.md", 0), ("jobs.zh.md", 1)])
def test_the_technicians_guide_quotes_the_products_own_words(name, language):
    areas = {file.stem for file in (ROOT / "src" / "lockfit").glob("*/messages/*.toml")}
    words = {pair[language] for area in areas for pair in area_messages(area).values()}
    quoted = re.findall("“(.*?)”", " ".join((ROOT / "docs" / name).read_text(encoding="utf-8").split()))
    assert len(quoted) > 20 and [label for label in quoted if label not in words] == []


def test_every_page_and_picture_can_be_reached():
    readme, manual = PAGES[0].read_text(encoding="utf-8"), "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
    assert [file.name for file in (ROOT / "docs" / "pictures").iterdir() if f"pictures/{file.name}" not in manual] == []


def test_the_command_reference_is_up_to_date():
    assert command_reference.PAGE.read_text(encoding="utf-8") == command_reference.page()


@pytest.mark.parametrize(("lang", "examples"), [("en", "Example"), ("zh", "示例")])
def test_every_command_has_help_with_examples(cli, lang, examples):
    shown = {name: cli(*name.split(), "--help", "--lang", lang) for name in ["", *COMMANDS]}
    assert [name for name, ran in shown.items() if ran.status or examples not in ran.out] == []


@needs_bash
def test_shell_completion(tmp_path):
    def completions(shell, line):
        words = f'COMP_WORDS="{line}" COMP_CWORD={line.count(" ")}'
        return bash(f"{words} _LOCKFIT_COMPLETE={shell}_complete lockfit", tmp_path).stdout

    assert completions("bash", "lockfit seq") == "plain,sequence\n"
    assert completions("bash", "lockfit show zj2-100x") == "plain,ZJ2-100x145\n"
    assert completions("bash", "lockfit verify ce") == "file,ce\n"
    assert "The ring has a slit" in completions("zsh", "lockfit sequence --sl")
