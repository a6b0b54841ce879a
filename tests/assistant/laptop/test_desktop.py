import sys

import pytest

from lockfit.assistant.laptop.desktop import open_file, print_file
from lockfit.procedures.errors import LockfitError


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not look for the program on the PATH")
@pytest.mark.parametrize("hand_over", [open_file, print_file])
def test_a_missing_program_does_not_read_as_a_missing_file(hand_over, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "a.pdf").touch()
    with pytest.raises(LockfitError) as caught:
        hand_over(tmp_path / "a.pdf")
    assert "no program for that is installed" in caught.value.text.render()
