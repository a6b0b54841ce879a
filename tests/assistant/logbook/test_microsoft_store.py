"""The Store's Python cannot be had for a test, so these lay out the folders that its documentation describes."""

import shutil
import sys

import pytest

from lockfit.assistant.laptop import data_folder
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook import microsoft_store
from lockfit.assistant.logbook.microsoft_store import rescue_data
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from tests.workshop import FITTER

PACKAGE = "PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0"


@pytest.fixture
def local(tmp_path, monkeypatch):
    """%LOCALAPPDATA%, in a profile of its own."""
    monkeypatch.delenv("LOCKFIT_HOME")
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    for module in (data_folder, microsoft_store):
        monkeypatch.setattr(module, "usual_place", lambda: tmp_path / "Local" / "lockfit")
    return tmp_path / "Local"


@pytest.fixture
def store(monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", rf"C:\Program Files\WindowsApps\{PACKAGE}")


def contents(path):
    files = (file for file in path.rglob("*") if file.is_file() and file.suffix != ".lock")
    return {file.relative_to(path): file.read_bytes() for file in files}


def test_a_first_launch_under_the_stores_python_keeps_out_of_appdata(local, store, tmp_path):
    assert rescue_data() is None
    assert DataFolder.default().path == tmp_path / "lockfit-data"


def test_what_the_stores_python_holds_is_moved_whole_and_once(local, store, founded, tmp_path):
    before = contents(shutil.copytree(founded[0].path, local / "lockfit"))
    assert str(tmp_path / "lockfit-data") in rescue_data().render()
    assert contents(tmp_path / "lockfit-data") == before and not (local / "lockfit").exists()
    assert rescue_data() is None
    with Workspace(DataFolder.default()) as workspace:
        assert workspace.author.name == FITTER


def test_any_other_python_finds_it_in_the_stores_private_folder(local, founded, tmp_path):
    before = contents(shutil.copytree(founded[0].path, local / "Packages" / PACKAGE / "LocalCache/Local/lockfit"))
    assert rescue_data()
    shutil.rmtree(local / "Packages")
    assert contents(tmp_path / "lockfit-data") == before
    if sys.platform == "win32":
        assert DataFolder.default().path == tmp_path / "lockfit-data"


def test_a_logbook_in_use_is_not_moved(local, store, founded, tmp_path):
    with Workspace(DataFolder(shutil.copytree(founded[0].path, local / "lockfit"))):
        with pytest.raises(LockfitError, match="Quit it"):
            rescue_data()
        assert not (tmp_path / "lockfit-data").exists()
    assert rescue_data()


def test_data_that_is_in_no_danger_stays(local, founded):
    shutil.copytree(founded[0].path, local / "lockfit")
    assert rescue_data() is None
    assert DataFolder.default().path == local / "lockfit"
