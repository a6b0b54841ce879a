import sqlite3

import pytest

from lockfit.assistant.use_cases.backups.taking import back_up


@pytest.fixture
def with_sqlite(monkeypatch):
    def pretend(version):
        monkeypatch.setattr(sqlite3, "sqlite_version", version)
        monkeypatch.setattr(sqlite3, "sqlite_version_info", tuple(map(int, version.split("."))))

    return pretend


@pytest.mark.parametrize(("lang", "words"), [("en", "needs 3.24.0 or later"), ("zh", "需要 3.24.0 或更高版本")])
@pytest.mark.parametrize("version", ["3.23.1", "3.7.17"])
def test_an_sqlite_without_upserts_is_refused_before_anything_is_written(
    cli, tmp_path, with_sqlite, version, lang, words
):
    with_sqlite(version)
    ran = cli("jobs", "--lang", lang)
    assert ran.status == 2 and f" {version}" in ran.err and words in ran.err
    assert not (tmp_path / "home").exists()


def test_a_restore_is_refused_too_and_the_logbook_stays(workspace, cli, with_sqlite):
    backup = back_up(workspace)
    workspace.close()
    before = workspace.folder.logbook.read_bytes()
    with_sqlite("3.23.1")
    ran = cli("restore", backup.path)
    assert ran.status == 2 and "needs 3.24.0 or later" in ran.err and workspace.folder.logbook.read_bytes() == before


def test_the_first_sqlite_with_upserts_will_do(workspace, cli, with_sqlite):
    with_sqlite("3.24.0")
    assert cli("jobs").status == 0
