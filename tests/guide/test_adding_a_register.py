"""The architecture page's recipe for a register is followed to the letter."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import lockfit

ROOT = Path(__file__).parents[2]
TESTS = (
    "tests/assistant/use_cases/between_laptops/test_every_register.py",
    "tests/assistant/logbook/test_conflict_rules.py",
)


def add(file, piece):
    """Into the table that the piece shows, or else at the top of the file."""
    text, (new, in_a_table, _) = file.read_text(encoding="utf-8"), piece.partition("    # the others")
    opening = new.splitlines(keepends=True)[0]
    file.write_text(text.replace(opening, new, 1) if in_a_table else new + text, encoding="utf-8")


def test_a_declaration_and_its_words_make_a_register_and_the_tests_ask_for_its_examples(tmp_path):
    def tests_of_the_copy():
        command = [sys.executable, "-m", "pytest", "-q", f"--basetemp={tmp_path / 'run'}", *TESTS]
        command += ["-k", "lubricant or has_a_row"]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "src")}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        ).stdout

    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    recipe = page.partition("## Adding a register")[2].partition("\n## ")[0]
    pieces = re.findall(r"```\w+\n# In (\S+)\n(.*?)```", recipe, re.DOTALL)
    source = shutil.copytree(Path(lockfit.__file__).parent, tmp_path / "src" / "lockfit")
    shutil.copytree(ROOT / "tests", tmp_path / "tests", ignore=shutil.ignore_patterns("samples", "__*__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    assert [path.partition("/")[0] for path, _ in pieces] == ["assistant", "assistant", "tests", "tests"]
    for path, piece in pieces[:2]:
        add(source / path, piece)
    assert "2 failed, 2 passed" in (said := tests_of_the_copy()), said
    for path, piece in pieces[2:]:
        add(tmp_path / path, piece)
    assert "\n8 passed" in (said := tests_of_the_copy()), said
