import random

import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.reports.signing.authority import revoke
from lockfit.reports.signing.keys import sign_bytes
from lockfit.reports.signing.trust import Trust
from tests.signing_tools import (
    DAY,
    FITTER,
    IMPOSTOR,
    INSPECTOR,
    NOW,
    OTHER_ROOT,
    ROOT,
    TRUST,
    keys_of,
    outside_key,
    trust_pem,
)

REVOKED = revoke(ROOT, [(FITTER.certificate_pem, NOW + 10 * DAY)], NOW + 11 * DAY)


def test_it_knows_its_signers_by_key_id():
    assert TRUST.root.name == "示例机械厂 Example Works"
    assert [signer.name for signer in TRUST.signers] == [FITTER.name, INSPECTOR.name]
    assert TRUST.find(INSPECTOR.fingerprint[:16]).name == "Sample Inspector"
    assert TRUST.find(IMPOSTOR.fingerprint) is TRUST.find("") is None


def test_signed_bytes_verify_only_unchanged_and_under_the_root():
    def problems(data, key, signer):
        return keys_of(TRUST.verify_bytes(data, sign_bytes(key, b"bundle"), signer, NOW).problems)

    assert problems(b"bundle", FITTER, FITTER.fingerprint) == problems(b"bundle", FITTER, FITTER.certificate_pem) == []
    assert problems(b"bundle!", FITTER, FITTER.fingerprint) == ["verify.changed"]
    assert problems(b"bundle", IMPOSTOR, FITTER.fingerprint) == ["verify.changed"]
    assert problems(b"bundle", IMPOSTOR, IMPOSTOR.fingerprint) == ["verify.unknown_key"]
    assert problems(b"bundle", IMPOSTOR, IMPOSTOR.certificate_pem + OTHER_ROOT.certificate_pem) == [
        "verify.unknown_root"
    ]


def test_a_signer_cannot_vouch_for_someone_else():
    friend = outside_key("Friend", issuer=FITTER)
    assert keys_of(TRUST.check(friend.certificate_pem + FITTER.certificate_pem, NOW).problems) == [
        "verify.unknown_root"
    ]


@pytest.mark.parametrize("at", [NOW - 3 * DAY, FITTER.not_after + DAY])
def test_a_signature_dated_outside_the_keys_life_is_refused(at):
    assert keys_of(TRUST.check(FITTER.certificate_pem, at).problems) == ["verify.outside_validity"]


def test_a_signature_before_a_revocation_stands_and_a_later_one_does_not():
    trust = TRUST.adding(REVOKED)
    before, after = (trust.check(FITTER.certificate_pem, NOW + days * DAY) for days in (9, 10))
    assert (before.valid, keys_of(before.remarks)) == (True, ["verify.revoked_later"])
    assert keys_of(after.problems) == ["verify.revoked"]
    assert trust.revoked_at(INSPECTOR.certificate_pem) is None


def test_a_later_list_cannot_undo_or_postpone_a_revocation():
    later = revoke(ROOT, [(FITTER.certificate_pem, NOW + 20 * DAY)], NOW + 20 * DAY) + revoke(ROOT, [], NOW + 30 * DAY)
    assert TRUST.adding(REVOKED + later).revoked_at(FITTER.certificate_pem) == NOW + 10 * DAY


def test_revoking_an_intermediate_revokes_its_signers():
    root = outside_key("Own root", authority=True)
    middle = outside_key("Own issuing CA", root, authority=True)
    signer = outside_key("Own signer", middle)
    trust = Trust.from_pem(trust_pem(signer) + revoke(root, [(middle.certificate_pem, NOW)], NOW))
    assert keys_of(trust.check(signer.certificate_pem, NOW + DAY).problems) == ["verify.revoked"]


def test_merging_repeats_nothing_and_windows_line_endings_are_read():
    trust = TRUST.adding(REVOKED)
    assert trust.adding(trust.pem).pem == TRUST.pem + REVOKED
    assert Trust.from_pem(b"\xef\xbb\xbf" + trust.pem.replace(b"\n", b"\r\n")).pem == trust.pem


@pytest.mark.parametrize(
    ("pem", "key"),
    [
        (b"", "keys.trust_empty"),
        (b"%PDF-1.7", "keys.trust_empty"),
        (TRUST.pem + OTHER_ROOT.certificate_pem, "keys.trust_stranger"),
        (TRUST.pem + IMPOSTOR.certificate_pem, "keys.trust_stranger"),
        (FITTER.certificate_pem + ROOT.certificate_pem, "keys.trust_stranger"),
        (TRUST.pem + revoke(OTHER_ROOT, [], NOW), "keys.trust_foreign_list"),
        (TRUST.pem + REVOKED[:-30], "keys.trust_damaged"),
        (TRUST.pem + b"-----BEGIN PRIVATE KEY-----", "keys.trust_has_secret"),
    ],
    ids=range(8),
)
def test_a_bad_trust_file_is_refused_with_the_cause(pem, key):
    with pytest.raises(LockfitError) as caught:
        Trust.from_pem(pem)
    assert caught.value.key == key


@pytest.mark.filterwarnings("ignore")
def test_damage_to_a_trust_file_never_hides_a_revocation():
    pem, rng = TRUST.pem + REVOKED, random.Random(2)
    for _ in range(600):
        at = rng.randrange(len(pem))
        try:
            trust = Trust.from_pem(pem[:at] + bytes([rng.choice(b"AQgw09+/-\n\0")]) + pem[at + 1 :])
        except LockfitError as error:
            assert error.text.render("zh")
        else:
            assert not trust.check(FITTER.certificate_pem, NOW + 12 * DAY).valid
