"""What only Windows does: it lets one program keep a file from all others, and has its own ways to print."""

import os
import sys
from contextlib import contextmanager

import pytest

from lockfit.assistant.laptop.desktop import print_file
from lockfit.assistant.use_cases.documents.issuing import issue_document, job_draft
from tests.workshop import PASSPHRASE, run_to, start

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="for Windows")
NOBODY, READERS = 0, 1


@contextmanager
def held(path, shared_with):
    import _winapi

    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, shared_with, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def test_a_reprint_while_a_viewer_holds_the_file(workspace, key, cli, tmp_path):
    job = start(workspace)
    run_to(job, "pass_half")
    number, pdf = issue_document(workspace, job_draft(workspace, job.state.id), key).number, tmp_path / "a.pdf"
    assert cli("reprint", number, "-o", pdf).status == 0
    with held(pdf, READERS):
        assert cli("reprint", number, "-o", pdf).status == 0
    with held(pdf, NOBODY):
        refused = cli("reprint", number, "-o", pdf)
    assert refused.status == 2 and "another program has it open; close it" in refused.err


@pytest.mark.parametrize("shared_with", [NOBODY, READERS])
def test_a_logbook_that_another_program_holds_is_not_called_read_only(workspace, cli, shared_with, monkeypatch):
    workspace.close()
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    change = ("settings", "countersign=always")
    with held(workspace.folder.logbook, shared_with):
        refused = cli(*change)
    assert refused.status == 2 and "Another program has" in refused.err
    assert cli(*change).status == 0


def test_a_restore_leaves_a_logbook_in_place_that_another_program_holds(workspace, cli):
    assert cli("backup").status == 0
    job = start(workspace)
    workspace.close()
    with held(workspace.folder.logbook, READERS):
        refused = cli("restore", "--replace")
    assert refused.status == 2 and "nother program" in refused.err
    assert job.state.id in cli("jobs", "--json").out


def test_where_no_viewer_can_be_told_to_print_the_file_is_opened(tmp_path, monkeypatch):
    opened = []

    def as_with_edge(path, verb):
        if verb == "print":
            raise OSError(0, "No application is associated with the specified file", None, 1155)
        opened.append(path)

    monkeypatch.setattr(os, "startfile", as_with_edge)
    assert "Ctrl+P" in print_file(tmp_path / "a.pdf").render()
    assert opened == [tmp_path / "a.pdf"]
