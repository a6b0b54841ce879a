"""No size is a dead end: each is installed and removed through the real engine, to a signed document."""

import pytest

from lockfit.assistant.use_cases.records.documents import document_status
from tests.workshop import CATALOGUE, finished, issue


@pytest.mark.parametrize("series", CATALOGUE.types())
def test_each_size_is_installed_and_removed(workspace, key, series):
    workspace.logbook.query("PRAGMA synchronous = OFF")  # durability has tests of its own
    parts = [form for part in CATALOGUE.parts(series) if part.type == series for form in CATALOGUE.forms(part)]
    assert parts
    for part in parts:
        for procedure, kind in (("installation", "installation_certificate"), ("removal", "removal_record")):
            document = issue(finished(workspace, part.designation, procedure), key)
            issued = (document.kind, document.issued.value["outcome"], document_status(workspace, document))
            assert issued == (kind, "conforming", "standing"), part.designation
