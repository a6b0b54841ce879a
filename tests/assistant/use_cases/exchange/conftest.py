import os
import shutil
from contextlib import ExitStack

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.workspace import Workspace
from tests.crew import second_laptop
from tests.workshop import FakeClock


@pytest.fixture(scope="session")
def joined(founded, tmp_path_factory):
    """The folders and keys of three laptops. Made once: each key takes a while to lock and unlock."""
    place = tmp_path_factory.mktemp("crew")
    with Workspace(DataFolder(shutil.copytree(founded[0].path, place / "home")), FakeClock()) as first:
        others = [second_laptop(first, place / name, name) for name in ("Li Na", "Omar")]
    for laptop, _ in others:
        laptop.close()
    return [(first.folder.path, founded[1]), *((laptop.folder.path, key) for laptop, key in others)]


@pytest.fixture
def crew(joined, tmp_path):
    """Three laptops on one clock, each with its `key`. The first holds the root, and is what `cli` works on."""
    clock, laptops = FakeClock(), []
    with ExitStack() as opened:
        for path, key in joined:
            laptop = Workspace(DataFolder(shutil.copytree(path, tmp_path / path.name)), clock)
            laptop.key = key
            laptops.append(opened.enter_context(laptop))
        yield laptops


@pytest.fixture
def url():
    """Of a new, empty database on the server that .ci/postgres starts."""
    server = os.environ.get("LOCKFIT_TEST_POSTGRES")
    if not server:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs `source .ci/postgres`")
    import psycopg

    name = f"test_{os.urandom(8).hex()}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE template0")
        yield f"{server.rpartition('/')[0]}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
