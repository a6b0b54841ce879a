import json
from typing import NamedTuple

import pytest
from hypothesis import settings

from lockfit.assistant.cli.main import run
from lockfit.assistant.language import set_language

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the real data folder, or depends on the machine's locale."""
    monkeypatch.setenv("LOCKFIT_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.delenv("LOCKFIT_PASSPHRASE", raising=False)
    set_language("en")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs `lockfit` with the given arguments, in this process."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return call
