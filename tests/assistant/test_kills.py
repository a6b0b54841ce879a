import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork and SIGKILL")
def test_no_kill_loses_an_entry_or_leaves_half_a_document_or_half_an_import():
    # In a process of its own, because forking is unsafe beside the test runner's threads.
    command = [sys.executable, "-m", "benchmarks.kills", "30"]
    ran = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    assert all(f"10 kills during {work}" in ran.stdout for work in ("jobs", "issue", "import"))
