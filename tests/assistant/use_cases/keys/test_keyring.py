from datetime import date

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.preferences import Preferences
from lockfit.assistant.use_cases.documents.issued import document_status, signed_with_revoked_keys, write_document
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.keys import joining, keyring
from lockfit.assistant.use_cases.keys.identity import owner_key, signing_key
from lockfit.assistant.use_cases.keys.people import current_person, expiry_warning, find_person, root_code, root_owner
from lockfit.assistant.use_cases.keys.root_change import replace_root, take_in_trust
from lockfit.reports.signing.trust import Trust
from lockfit.reports.verify import verify_pdf, verify_qr
from tests.crew import colleague, root_of, second_laptop
from tests.pdf_tools import body_text, decode_qr, squeezed
from tests.refusals import refusal
from tests.workshop import FITTER, PASSPHRASE, finished, issue, run_to, start

NEW = "a new passphrase"


def pdf_of(workspace, document):
    return workspace.logbook.file(document.sha256)


def outsider_accepts(trust_pem, pdf):
    """With root.pem alone: the file, and its QR code."""
    trust = Trust.from_pem(trust_pem)
    return verify_pdf(pdf, trust).valid, verify_qr(decode_qr(pdf), trust).valid


def test_a_job_taken_over_midway_shows_both_people_on_its_certificate(workspace):
    second, key = colleague(workspace, "Second Fitter", passphrase=NEW)
    job = start(workspace)
    run_to(job, job.state.steps[4].id)
    before = len(job.state.entries)
    assert refusal(keyring.switch_person, workspace, second, PASSPHRASE) == "keys.wrong_passphrase_of"
    assert workspace.author.name == FITTER
    keyring.switch_person(workspace, second, NEW)
    assert Preferences.load(workspace.folder).person == second.id
    entries = run_to(job).state.entries
    assert [entry.by for entry in entries] == [FITTER] * before + ["Second Fitter"] * (len(entries) - before)
    assert entries[before].kind == "handover"
    text = body_text(pdf_of(workspace, issue(job, key)))
    for line in (f"Recorded by {FITTER}, Second Fitter", "Taken over by Second Fitter", "Signed by Second Fitter"):
        assert squeezed(line) in text


def test_only_the_root_makes_people_and_inspectors(workspace, key):
    second, own = colleague(workspace, "Second Fitter")
    for not_the_root in (own, key):
        assert refusal(keyring.set_role, workspace, not_the_root, second, "inspector") == "identity.only_owner"
        assert refusal(keyring.add_person, workspace, not_the_root, "X", "inspector", NEW) == "identity.only_owner"
    root = root_of(workspace)
    assert (
        refusal(keyring.add_person, workspace, root, "ＳＥＣＯＮＤ fitter", "inspector", NEW) == "identity.name_taken"
    )
    assert refusal(keyring.add_person, workspace, root, "Third", "inspector", "short") == "identity.short_passphrase"
    assert refusal(find_person, workspace, "Third") == "identity.no_such_person"
    keyring.switch_person(workspace, second, PASSPHRASE)
    keyring.set_role(workspace, root, second, "inspector")
    assert (workspace.role, workspace.registers.get("person", second.id).by) == ("inspector", FITTER)


def test_a_key_warns_then_expires_and_is_renewed_and_its_certificates_outlive_it(workspace, key):
    old = issue(finished(workspace), key)
    workspace.clock.pass_time(days=5 * 365 - 61)
    assert expiry_warning(workspace) is None
    workspace.clock.pass_time(days=2)
    assert "expires on 2031-03-01" in expiry_warning(workspace).render()
    workspace.clock.pass_time(days=60)
    assert "expired on 2031-03-01" in expiry_warning(workspace).render()
    job = finished(workspace)
    assert refusal(issue, job, key) == "keys.expired"
    keyring.issue_new_key(workspace, root_of(workspace), current_person(workspace), PASSPHRASE)
    assert expiry_warning(workspace) is None
    for document in (old, issue(job, signing_key(workspace, PASSPHRASE))):
        assert outsider_accepts(workspace.folder.trust_file.read_bytes(), pdf_of(workspace, document)) == (True, True)


def test_a_changed_passphrase_and_a_handed_over_root(workspace, key):
    owner, (second, _) = current_person(workspace), colleague(workspace, "Second Fitter")
    assert refusal(keyring.change_passphrase, workspace, owner, "not the one", NEW) == "keys.wrong_passphrase_of"
    keyring.change_passphrase(workspace, owner, PASSPHRASE, NEW)
    assert refusal(signing_key, workspace, PASSPHRASE) == "keys.wrong_passphrase"
    assert refusal(owner_key, workspace, PASSPHRASE) == "keys.wrong_passphrase_of"
    assert signing_key(workspace, NEW).fingerprint == key.fingerprint
    keyring.hand_over_root(workspace, owner_key(workspace, NEW), second, PASSPHRASE)
    assert root_owner(workspace) == second
    assert refusal(owner_key, workspace, NEW) == "keys.wrong_passphrase_of"
    assert keyring.set_role(workspace, owner_key(workspace, PASSPHRASE), owner, "inspector").role == "inspector"


def test_a_revoked_person_cannot_sign_even_with_the_clock_set_back(workspace):
    second, key = colleague(workspace, "Second Fitter")
    keyring.switch_person(workspace, second, PASSPHRASE)
    job, earlier = finished(workspace), issue(finished(workspace), key)
    root = root_of(workspace)
    assert keyring.revoke_keys(workspace, root, second, "left") == [key.fingerprint]
    assert refusal(keyring.revoke_keys, workspace, root, second, "again") == "identity.already_revoked"
    workspace.clock.set_by(hours=-1)
    assert refusal(signing_key, workspace, PASSPHRASE) == refusal(issue, job, key) == "identity.revoked"
    assert outsider_accepts(workspace.folder.trust_file.read_bytes(), pdf_of(workspace, earlier)) == (True, True)
    assert (document_status(workspace, earlier), signed_with_revoked_keys(workspace)) == ("standing", [])


def test_revoking_from_an_earlier_day_names_the_documents_that_fall(workspace, key):
    second, stolen = colleague(workspace, "Second Fitter")
    first = issue(finished(workspace), stolen)
    workspace.clock.pass_time(days=3)
    job = finished(workspace)
    later, stale = issue(job, stolen), workspace.folder.path / "stale.pem"
    stale.write_bytes(workspace.folder.trust_file.read_bytes())
    revoking = (keyring.revoke_keys, workspace, root_of(workspace), second, "stolen")
    assert refusal(*revoking, since=date(2026, 3, 6)) == "identity.since_in_future"
    assert refusal(*revoking, key_id=key.fingerprint) == "identity.no_such_key"
    keyring.revoke_keys(*revoking[1:], since=date(2026, 3, 4))
    assert signed_with_revoked_keys(workspace) == [later]
    assert [document_status(workspace, document) for document in (first, later)] == ["standing", "revoked"]
    assert outsider_accepts(workspace.folder.trust_file.read_bytes(), pdf_of(workspace, later)) == (False, False)
    assert not verify(workspace.folder, str(write_document(workspace, later)), stale).valid
    assert refusal(issue, job, key) == "document.needs_reason"
    assert document_status(workspace, issue(job, key, reason="key stolen")) == "standing"
    assert signed_with_revoked_keys(workspace) == []


def test_a_lost_root_is_replaced_twice_and_nothing_else_is_lost(workspace, key):
    (second, second_key), owner = colleague(workspace, "Second Fitter"), current_person(workspace)
    pdfs, first_pem = [pdf_of(workspace, issue(finished(workspace), key))], workspace.folder.trust_file.read_bytes()
    assert refusal(replace_root, workspace, second, NEW, "not my passphrase") == "keys.wrong_passphrase_of"
    for passphrase in ("forgotten as well", NEW):
        workspace.clock.pass_time(days=400)
        replace_root(workspace, owner, passphrase, "passphrase forgotten")
        pdfs.append(pdf_of(workspace, issue(finished(workspace), signing_key(workspace, passphrase))))
    pdfs.append(pdf_of(workspace, issue(finished(workspace), second_key)))
    new_pem = workspace.folder.trust_file.read_bytes()
    assert [outsider_accepts(new_pem, pdf) for pdf in pdfs] == [(True, True)] * 4
    assert [outsider_accepts(first_pem, pdf)[0] for pdf in pdfs] == [True, False, False, True]
    assert first_pem in [file.read_bytes() for file in workspace.folder.path.glob("root-*.pem")]
    keyring.revoke_keys(workspace, owner_key(workspace, NEW), second, "left")
    assert refusal(signing_key, workspace, PASSPHRASE, second) == "identity.revoked"


def test_another_laptop_takes_a_new_root_only_by_its_code_and_a_stolen_root_ends_every_key(workspace, cli, tmp_path):
    other, key = second_laptop(workspace, tmp_path / "other", "Second Fitter")
    with other:
        earlier, old_code = write_document(other, issue(finished(other), key)), root_code(other)
        replace_root(workspace, current_person(workspace), NEW, "laptop bag stolen", stolen=True)
        request = joining.make_request(other, "Second Fitter", NEW)
        approval = joining.read_approval(joining.approve(workspace, owner_key(workspace, NEW), request)[1])
        assert refusal(joining.join, other, approval, NEW) == "identity.other_root"
        cli("demo", "--out", tmp_path / "stranger")
        assert refusal(take_in_trust, other, tmp_path / "stranger" / "root.pem") == "identity.not_a_successor"
        for code in ("", old_code):
            assert refusal(take_in_trust, other, workspace.folder.trust_file, code) == "identity.root_code_needed"
        assert take_in_trust(other, workspace.folder.trust_file, root_code(workspace).lower()) == (True, 1)
        assert refusal(signing_key, other, PASSPHRASE) == "identity.revoked"
        joining.join(other, approval, NEW)
        later = write_document(other, issue(finished(other), signing_key(other, NEW)))
    for pdf in (earlier, later):
        assert verify(DataFolder(tmp_path / "outsider"), str(pdf), workspace.folder.trust_file).valid
