import os

import pytest

from lockfit.assistant.laptop.files import typed_path


def test_a_dropped_path_may_be_quoted_or_a_url(tmp_path):
    path = tmp_path / "my 工具 (1).csv"
    for typed in (f'"{path}" ', f"& '{path}'", path.as_uri(), f"\u202a{path}"):
        assert typed_path(typed) == path


@pytest.mark.skipif(os.sep != "/", reason="a backslash parts folders")
def test_a_terminals_escapes_are_undone_unless_the_name_has_them(tmp_path):
    assert typed_path(rf"{tmp_path}/my\ tools\ \(1\).csv") == tmp_path / "my tools (1).csv"
    (odd := tmp_path / r"a\ b").touch()
    assert typed_path(str(odd)) == odd
