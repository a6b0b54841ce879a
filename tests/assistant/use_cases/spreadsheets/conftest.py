import pytest

from lockfit.assistant.spreadsheet_files.reading import read_table
from lockfit.assistant.spreadsheet_files.sheet import Options
from lockfit.assistant.use_cases.spreadsheets.importing import KINDS, import_table, read_kind
from lockfit.assistant.use_cases.spreadsheets.kind import Target


@pytest.fixture
def saved_list(tmp_path):
    def call(content):
        (path := tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return call


@pytest.fixture
def read(workspace, saved_list):
    """The cells of text or bytes, as a kind of table. Further arguments are the user's word on its columns."""

    def call(kind, content, *columns, batch="", **options):
        known = KINDS[kind](workspace, Target(batch)).columns()
        return read_table(saved_list(content), known, Options(columns=columns, **options))

    return call


@pytest.fixture
def reviewed(workspace, saved_list):
    def call(kind, content, *columns, batch="", accepts=False, **options):
        said = Options(columns=columns, **options)
        return read_kind(workspace, kind, saved_list(content), Target(batch), said, accepts=accepts)

    return call


@pytest.fixture
def imported(workspace, reviewed):
    def call(kind, content, *columns, batch="", **options):
        review = reviewed(kind, content, *columns, batch=batch, **options)
        return import_table(workspace, kind, review, Target(batch), apply=True)

    return call
