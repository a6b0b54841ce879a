"""The architecture page's recipe for a register is followed to the letter."""

import shutil

from tests.guide.recipes import ROOT, add, copy_of_lockfit, pytest_says, recipe

TESTS = (
    "tests/assistant/use_cases/exchange/test_every_register.py",
    "tests/assistant/logbook/test_conflict_rules.py",
)


def test_a_declaration_and_its_words_make_a_register_and_the_tests_ask_for_its_examples(tmp_path):
    def tests_of_the_copy():
        return pytest_says(tmp_path, *TESTS, "-k", "lubricant or has_a_row", cwd=tmp_path)

    pieces, source = recipe("Adding a register"), copy_of_lockfit(tmp_path)
    shutil.copytree(ROOT / "tests", tmp_path / "tests", ignore=shutil.ignore_patterns("samples", "__*__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    assert [path.partition("/")[0] for path, _ in pieces] == ["assistant", "assistant", "tests", "tests"]
    for path, piece in pieces[:2]:
        add(source / path, piece)
    assert "2 failed, 2 passed" in (said := tests_of_the_copy()), said
    for path, piece in pieces[2:]:
        add(tmp_path / path, piece)
    assert "\n8 passed" in (said := tests_of_the_copy()), said
