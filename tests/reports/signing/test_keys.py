import random

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from lockfit.assistant.use_cases.keys.identity import check_new_passphrase
from lockfit.reports import qr
from lockfit.reports.signing import authority, key_files, key_requests, keys
from lockfit.reports.signing.trust import Trust
from lockfit.reports.verify import verify_pdf, verify_qr
from tests.refusals import refusal
from tests.signing_tools import DAY, FITTER, INSPECTOR, NOW, OTHER_ROOT, ROOT, TRUST, outside_key, signed, trust_pem


@pytest.fixture(scope="module")
def locked():
    return key_files.lock(FITTER, "口令 pass")


@pytest.fixture(scope="module")
def joining():
    return key_requests.create_request("李䶮" * 20, "second laptop")


@pytest.mark.parametrize("name", ["王喆 <b> a[/b]", "阿卜杜热合曼·" * 9, "𬌗 😀, O=x+y", "محمد Ali 2", "长" * 200])
def test_names_come_through_whole_in_a_signed_file(name):
    root = authority.create_root(name, NOW)
    (signer,) = verify_pdf(signed(authority.create_signer(name, root, NOW)), Trust.from_pem(trust_pem(root))).signers
    assert (signer.name, signer.organisation, signer.trusted) == (name, name, True)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        (" ", "error.required"),
        ("x" * 201, "error.too_long"),
        ("a\nb", "keys.control_characters"),
        ("a\udc80", "keys.control_characters"),
    ],
)
def test_unusable_names_are_refused(name, key):
    assert refusal(authority.create_signer, name, ROOT, NOW) == refusal(authority.create_root, name, NOW) == key


def test_a_signer_has_a_p256_key_for_non_repudiation_and_shows_no_secret():
    assert FITTER.private_key.curve.name == "secp256r1"
    assert FITTER.certificate.extensions.get_extension_for_class(x509.KeyUsage).value.content_commitment
    assert repr(FITTER) == f"Key('王喆 <b> a[/b]', {FITTER.fingerprint[:16]})"
    assert refusal(authority.create_signer, "Another", FITTER, NOW) == "keys.not_a_root"


def test_a_locked_key_opens_only_with_its_passphrase(locked):
    key = key_files.unlock(locked, "口令 pass")
    assert (key.fingerprint, key.chain) == (FITTER.fingerprint, (ROOT.certificate,))
    assert TRUST.verify_bytes(b"x", keys.sign_bytes(key, b"x"), key.fingerprint, NOW).valid
    assert (
        refusal(key_files.unlock, locked, "口令 Pass")
        == refusal(key_files.unlock, locked, "")
        == "keys.wrong_passphrase"
    )
    assert refusal(key_files.unlock, locked, "a\0b") == "keys.control_characters"
    assert refusal(key_files.lock, FITTER, "") == "error.required"


def test_a_damaged_key_file_is_refused(locked):
    for data in (b"", locked[:-40], FITTER.certificate_pem):
        assert refusal(key_files.unlock, data, "口令 pass") == "keys.damaged"
    changed = locked[:300] + bytes([locked[300] ^ 1]) + locked[301:]
    assert refusal(key_files.unlock, changed, "口令 pass") == "keys.wrong_passphrase"


@pytest.mark.parametrize("make", [lambda: rsa.generate_private_key(65537, 2048), lambda: None], ids=["RSA", "P-384"])
def test_an_organisations_own_pkcs12_with_an_intermediate_signs_documents(make):
    root = outside_key("Own root", authority=True)
    middle = outside_key("Own issuing CA", root, authority=True)
    own = outside_key("Own signer", middle, make())
    encryption = serialization.BestAvailableEncryption(b"pw")
    others = [root.certificate, OTHER_ROOT.certificate, middle.certificate]
    key = key_files.unlock(
        pkcs12.serialize_key_and_certificates(b"n", own.private_key, own.certificate, others, encryption), "pw"
    )
    assert (key.name, key.organisation, key.chain) == ("Own signer", "Own PKI", (middle.certificate, root.certificate))
    assert verify_pdf(signed(key), Trust.from_pem(root.certificate_pem)).valid
    text = qr.document_text("1", "ZJ2-100x145", NOW, "conforming", "0" * 64, key, NOW)
    assert verify_qr(text, Trust.from_pem(trust_pem(key))).valid


def test_a_pkcs12_that_cannot_sign_is_refused_with_the_cause():
    def file(private_key, certificate):
        return pkcs12.serialize_key_and_certificates(None, private_key, certificate, None, serialization.NoEncryption())

    assert refusal(key_files.unlock, file(None, FITTER.certificate), "") == "keys.no_private_key"
    assert refusal(key_files.unlock, file(FITTER.private_key, None), "") == "keys.no_certificate"
    assert refusal(key_files.unlock, file(ed25519.Ed25519PrivateKey.generate(), None), "") == "keys.unsupported"
    assert refusal(key_files.unlock, file(rsa.generate_private_key(65537, 1024), None), "") == "keys.unsupported"


def test_a_second_laptop_joins_and_signs_though_its_clock_is_a_day_behind(joining):
    pending, request = joining
    assert key_requests.request_name(request) == "李䶮" * 20
    key = key_requests.complete_request(
        pending, "second laptop", key_requests.approve_request(request, ROOT, NOW), TRUST.pem
    )
    assert (key.name, key.organisation) == ("李䶮" * 20, ROOT.organisation)
    assert verify_pdf(signed(key, NOW - DAY), TRUST).valid


def test_an_approval_must_match_the_request_and_the_root(joining):
    pending, request = joining
    complete = [key_requests.complete_request, pending, "second laptop"]
    assert refusal(*complete, INSPECTOR.certificate_pem, TRUST.pem) == "keys.other_request"
    assert (
        refusal(*complete, key_requests.approve_request(request, OTHER_ROOT, NOW), TRUST.pem) == "keys.trust_stranger"
    )
    assert refusal(*complete, request, TRUST.pem) == "keys.not_a_certificate"


def test_a_changed_request_is_refused(joining):
    request, rng = joining[1], random.Random(1)
    for _ in range(200):
        at = rng.randrange(40, len(request) - 50)
        changed = request[:at] + (b"B" if request[at] == ord("A") else b"A") + request[at + 1 :]
        assert refusal(key_requests.approve_request, changed, ROOT, NOW) == "keys.bad_request"


def test_a_request_cannot_make_itself_an_authority():
    request = (
        x509.CertificateSigningRequestBuilder()
        .subject_name(x509.Name.from_rfc4514_string("CN=Eager,O=Elsewhere"))
        .add_extension(x509.BasicConstraints(True, None), critical=True)
        .sign(ec.generate_private_key(ec.SECP256R1()), hashes.SHA256())
    )
    approved = key_requests.approve_request(request.public_bytes(serialization.Encoding.PEM), ROOT, NOW)
    extensions = x509.load_pem_x509_certificate(approved).extensions
    assert not extensions.get_extension_for_class(x509.BasicConstraints).value.ca
    assert TRUST.check(approved, NOW).signer.organisation == ROOT.organisation


def test_a_key_signs_only_while_it_is_valid():
    late = FITTER.not_after + DAY
    assert refusal(signed, FITTER, late) == refusal(keys.sign_bytes, FITTER, b"x", late) == "keys.expired"
    assert refusal(qr.document_text, "1", "Z", late, "conforming", "0" * 64, FITTER, late) == "keys.expired"
    assert refusal(signed, FITTER, NOW - 3 * DAY) == "keys.not_yet_valid"
    assert refusal(signed, ROOT, NOW) == "keys.not_for_signing"
    assert refusal(authority.create_signer, "Late", ROOT, ROOT.not_after + DAY) == "keys.expired"


def test_the_width_of_a_passphrases_characters_does_not_matter():
    for chosen, typed in [("口令１２３４ａｂ", "口令1234ab"), ("口令1234ab", "口令１２３４ａｂ")]:
        check_new_passphrase(chosen, typed)
        assert key_files.unlock(key_files.lock(FITTER, chosen), typed).fingerprint == FITTER.fingerprint


def test_another_programs_file_opens_with_its_passphrase_as_typed():
    encryption = serialization.BestAvailableEncryption("口令１２３４".encode())
    data = pkcs12.serialize_key_and_certificates(None, FITTER.private_key, FITTER.certificate, None, encryption)
    assert key_files.unlock(data, "口令１２３４").fingerprint == FITTER.fingerprint
    assert refusal(key_files.unlock, data, "口令１２３５") == "keys.wrong_passphrase"
