import json
import shutil
from pathlib import Path

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.documents.issued import write_document
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.keys import joining
from lockfit.assistant.use_cases.keys.identity import owner_key, signing_key
from lockfit.assistant.use_cases.keys.keyring import revoke_keys, set_role
from lockfit.assistant.use_cases.keys.people import current_person, find_person, people
from lockfit.assistant.use_cases.methods.register import default_method
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.site.logo import site_logo
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.use_cases.tools.register import get_tool
from lockfit.assistant.workspace import Workspace
from lockfit.reports.signing.key_files import unlock
from tests.crew import root_of, second_laptop
from tests.pdf_tools import decode_qr
from tests.refusals import refusal
from tests.workshop import ORGANISATION, PASSPHRASE, finished, issue


@pytest.fixture
def empty(workspace, tmp_path):
    with Workspace(DataFolder(tmp_path / "other"), workspace.clock) as opened:
        yield opened


def test_a_second_laptop_signs_under_the_same_root_and_rules_without_holding_the_root(workspace, tmp_path):
    change_site_settings(workspace, {"countersign": "deviations"})
    other, key = second_laptop(workspace, tmp_path / "other", "李雷 [b]", "inspector")
    with other:
        assert (other.organisation, other.author.name, other.role) == (ORGANISATION, "李雷 [b]", "inspector")
        assert current_person(other) == find_person(workspace, "李雷 [b]")
        assert site_settings(other).countersign == "deviations"
        assert refusal(owner_key, other, PASSPHRASE) == "identity.root_elsewhere"
        assert refusal(set_role, other, key, current_person(other), "technician") == "identity.root_elsewhere"
        pdf = write_document(other, issue(finished(other), key))
    assert [unlock(file.read_bytes(), PASSPHRASE).name for file in other.folder.keys.iterdir()] == ["李雷 [b]"]
    for subject in (str(pdf), decode_qr(pdf.read_bytes())):
        for folder in (workspace.folder, other.folder):
            assert verify(DataFolder(tmp_path / "outsider"), subject, folder.trust_file).valid


def test_an_approval_that_was_changed_or_is_for_another_request_changes_nothing(workspace, empty, tmp_path):
    request = joining.make_request(empty, "Second Fitter", PASSPHRASE)
    _, path = joining.approve(workspace, root_of(workspace), request)
    text, bad = path.read_text(), tmp_path / "bad.json"
    assert "PRIVATE" not in text + request.pem.decode()
    for content in (text.replace("technician", "inspector"), text[:-40], "[]", "{}", "", request.pem.decode()):
        bad.write_text(content)
        assert refusal(joining.read_approval, bad) == "identity.bad_approval"
    bad.write_text(json.dumps({**json.loads(text), "format": 99}))
    assert refusal(joining.read_approval, bad) == "verify.newer_format"
    assert refusal(joining.read_request, path) == "keys.bad_request"

    approval = joining.read_approval(path)
    assert refusal(joining.join, workspace, approval, PASSPHRASE) == "identity.no_such_request"
    assert refusal(joining.join, empty, approval, "not the one") == "keys.wrong_passphrase"
    assert (empty.organisation, joining.waiting_requests(empty)) == ("", [request])
    assert joining.join(empty, approval, PASSPHRASE).role == "technician"
    assert joining.waiting_requests(empty) == []


def test_a_request_in_a_known_name_is_another_key_for_that_person(workspace, tmp_path):
    other, old = second_laptop(workspace, tmp_path / "other", "Second Fitter", "inspector")
    with other:
        person = current_person(other)
        revoke_keys(workspace, root_of(workspace), person, "passphrase seen")
        request = joining.make_request(other, "second  FITTER", "another phrase")
        assert "Second Fitter (Inspector; Revoked" in joining.describe_request(workspace, request).render()
        _, path = joining.approve(workspace, root_of(workspace), request)
        assert joining.join(other, joining.read_approval(path), "another phrase") == person
        assert len(people(workspace)) == len(people(other)) == 2
        job = finished(other)
        assert refusal(issue, job, old) == "identity.revoked"
        assert issue(job, signing_key(other, "another phrase")).issued.by == "Second Fitter"


def test_an_approval_that_cannot_be_written_approves_nobody(workspace, empty, tmp_path):
    request = joining.make_request(empty, "Second Fitter", PASSPHRASE)
    assert refusal(joining.approve, workspace, root_of(workspace), request, "", tmp_path) == "error.cannot_write"
    assert len(people(workspace)) == 1


@pytest.mark.parametrize("format", [2, 3])
def test_a_stored_approval_opens_and_says_if_it_lacks_the_methods(empty, format):
    """The keys in these samples are made up, and protect nothing."""
    sample = Path(__file__).parents[3] / "samples" / f"approval-{format}"
    shutil.copytree(sample / "keys", empty.folder.keys, dirs_exist_ok=True)
    approval = joining.read_approval(sample / "approval.json")
    assert ("lacks the site's methods" in joining.describe_approval(empty, approval).render()) == (format == 2)
    assert joining.join(empty, approval, PASSPHRASE).name == "Sample Fitter"
    assert site_settings(empty).check_months_indoor == 9 and get_tool(empty, "TW-9").expires == "2027-01-01"
    if format == 3:
        part = site_catalogue(empty).find("ZJ2-100x145")
        assert (part.number("Ma_Nm"), site_logo(empty).file) == (130, "navy.png")
        assert [step.kind for step in default_method(empty, part).steps] == ["hold"]
