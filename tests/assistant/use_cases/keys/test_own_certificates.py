import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, NoEncryption, pkcs12
from cryptography.x509 import load_pem_x509_crl

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.documents.issued import document_status, write_document
from lockfit.assistant.use_cases.documents.issuing import countersign_document
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.keys import keyring
from lockfit.assistant.use_cases.keys.identity import owner_key, signing_key
from lockfit.assistant.use_cases.keys.own_certificates import import_key, open_pkcs12
from lockfit.assistant.use_cases.keys.people import people
from lockfit.assistant.use_cases.keys.root_change import take_in_trust
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.reports.signing.authority import revoke
from lockfit.reports.signing.certificates import to_pem
from tests.pdf_tools import decode_qr
from tests.refusals import refusal
from tests.signing_tools import DAY, HOLD, outside_key, outside_list
from tests.workshop import PASSPHRASE, FakeClock, finished, issue

ROOT = outside_key("Own Root", authority=True)
ISSUING = outside_key("Own Issuing", ROOT, authority=True)
FITTER = outside_key("Own Fitter", ISSUING, rsa.generate_private_key(65537, 2048))
INSPECTOR = outside_key("Own Inspector", ISSUING)


@pytest.fixture
def empty(tmp_path):
    with Workspace(DataFolder(tmp_path / "own"), FakeClock()) as opened:
        yield opened


def exported(path, key, chain, encryption):
    path.write_bytes(pkcs12.serialize_key_and_certificates(None, key.private_key, key.certificate, chain, encryption))
    return path


def test_documents_signed_with_own_certificates_verify_against_the_authoritys_root(empty, tmp_path):
    file = exported(tmp_path / "a.pfx", FITTER, FITTER.chain, BestAvailableEncryption(b"1234"))
    assert refusal(open_pkcs12, file, "4321") == "keys.wrong_passphrase"
    import_key(empty, open_pkcs12(file, "1234"), PASSPHRASE)
    bare = exported(tmp_path / "b.p12", INSPECTOR, None, NoEncryption())
    inspector = import_key(empty, open_pkcs12(bare, PASSPHRASE), PASSPHRASE)
    assert (empty.organisation, empty.author.name, inspector.role) == ("Own PKI", "Own Fitter", "technician")
    assert refusal(keyring.set_role, empty, INSPECTOR, inspector, "inspector") == "identity.only_owner"
    empty.logbook.device = "as after a restore"
    owner = owner_key(empty, PASSPHRASE)
    keyring.set_role(empty, owner, inspector, "inspector")
    number = issue(finished(empty), signing_key(empty, PASSPHRASE)).number
    pdf = write_document(empty, countersign_document(empty, number, signing_key(empty, PASSPHRASE, inspector)))
    outsider, root = DataFolder(tmp_path / "outsider"), tmp_path / "root.cer"
    root.write_bytes(ROOT.certificate.public_bytes(Encoding.DER))
    verdict = verify(outsider, str(pdf), root)
    assert verdict.valid and [signer.name for signer in verdict.signers] == ["Own Fitter", "Own Inspector"]
    assert verify(outsider, decode_qr(pdf.read_bytes()), empty.folder.trust_file).valid

    assert refusal(keyring.revoke_keys, empty, owner, inspector, "left") == "identity.ask_own_authority"
    crl = load_pem_x509_crl(revoke(ISSUING, [(INSPECTOR.certificate_pem, empty.clock.now())], empty.clock.now()))
    (tmp_path / "own.crl").write_bytes(crl.public_bytes(Encoding.DER))
    assert [take_in_trust(empty, tmp_path / "own.crl") for _ in range(2)] == [(False, 1), (False, 0)]
    assert refusal(signing_key, empty, PASSPHRASE, inspector) == "identity.revoked"


def test_a_file_without_its_issuers_needs_them_and_a_stranger_is_refused(empty, workspace, tmp_path):
    bare, issuers = exported(tmp_path / "a.p12", INSPECTOR, None, NoEncryption()), tmp_path / "ca.pem"
    assert refusal(import_key, empty, open_pkcs12(bare, ""), PASSPHRASE) == "identity.no_authority"
    assert (empty.organisation, people(empty)) == ("", [])
    issuers.write_bytes(to_pem(INSPECTOR.chain))
    person = import_key(empty, open_pkcs12(bare, "", issuers), PASSPHRASE, "Example Works")
    with pytest.raises(LockfitError, match="not under the trusted root"):
        import_key(empty, outside_key("Stranger"), PASSPHRASE)
    assert refusal(import_key, empty, outside_key("Old", ISSUING, days=10), PASSPHRASE) == "keys.expired"
    renewed = outside_key("Own Inspector", ISSUING)
    assert [import_key(empty, renewed, PASSPHRASE)] == people(empty) == [person]
    assert signing_key(empty, PASSPHRASE).fingerprint == renewed.fingerprint
    assert refusal(import_key, workspace, INSPECTOR, PASSPHRASE) == "identity.has_lockfit_root"


def test_a_lifted_hold_gives_back_the_key_and_its_documents(empty, tmp_path):
    import_key(empty, INSPECTOR, PASSPHRASE)
    now, document = empty.clock.now(), issue(finished(empty), INSPECTOR)
    pdf = str(write_document(empty, document))
    (tmp_path / "held.crl").write_bytes(outside_list(ISSUING, now, [(INSPECTOR, [HOLD])]))
    (tmp_path / "lifted.crl").write_bytes(outside_list(ISSUING, now + DAY, []))
    take_in_trust(empty, tmp_path / "held.crl")
    assert (document_status(empty, document), verify(empty.folder, pdf).valid) == ("revoked", False)
    assert refusal(signing_key, empty, PASSPHRASE) == "identity.revoked"
    take_in_trust(empty, tmp_path / "lifted.crl")
    assert (document_status(empty, document), verify(empty.folder, pdf).valid) == ("standing", True)
    assert signing_key(empty, PASSPHRASE).fingerprint == INSPECTOR.fingerprint
