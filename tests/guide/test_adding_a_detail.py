"""The architecture page's recipe for a detail is followed to the letter."""

from pathlib import Path

from tests.guide.recipes import add, copy_of_lockfit, pytest_says, recipe


def test_a_declaration_and_its_label_make_a_detail(tmp_path):
    pieces, copy = recipe("Adding a detail"), copy_of_lockfit(tmp_path)
    assert [Path(path).suffix for path, _ in pieces] == [".py", ".toml"]
    for path, piece in pieces:
        add(copy / path, piece)
    assert "1 passed" in (said := pytest_says(tmp_path, Path(__file__).with_name("new_detail_in_use.py"))), said
