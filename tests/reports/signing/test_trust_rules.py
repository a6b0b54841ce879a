"""The edges of trust: every link's dates and uses, which list counts, and what a refusal says."""

import sys

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa

from lockfit.reports.signing.authority import create_successor, revoke
from lockfit.reports.signing.certificates import chain_upwards, identify, read_certificates
from lockfit.reports.signing.keys import sign_bytes
from lockfit.reports.signing.trust import Trust
from tests import signing_tools as ours
from tests.refusals import error_of
from tests.signing_tools import DAY, HOLD, NOW, keys_of, outside_key, outside_list, trust_pem

SECOND = DAY / 86_400
ROOT = outside_key("Own root", authority=True)
ISSUING = outside_key("Issuing", ROOT, authority=True)
ANN, BO = (outside_key(name, ROOT, days=100) for name in ("Ann", "Bo"))
TRUST = Trust.from_pem(ROOT.certificate_pem + ANN.certificate_pem + BO.certificate_pem)
LOST = x509.CRLReason(x509.ReasonFlags.key_compromise)


def standing(key, at=NOW, lists=b""):
    return Trust.from_pem(trust_pem(key) + lists).check(key.certificate_pem, at)


def said(texts):
    assert all(text.render("zh") for text in texts)
    return " ".join(text.render("en") for text in texts)


def usage(*allowed):
    names = "digital_signature content_commitment key_encipherment data_encipherment key_agreement key_cert_sign"
    return x509.KeyUsage(*(name in allowed for name in names.split()), False, False, False)


def listed(day, *entries, number=None, issuer=ROOT, more=()):
    extensions = [*more] if number is None else [x509.CRLNumber(number), *more]
    return outside_list(issuer, NOW + day * DAY, [(key, reasons) for key, *reasons in entries], extensions)


@pytest.mark.parametrize("short_lived", ["root", "issuer", "signer"])
def test_a_key_is_valid_only_while_every_certificate_above_it_is(short_lived):
    key = None
    for link in ("root", "issuer", "signer"):
        life = {"from_day": 5, "days": 10} if link == short_lived else {}
        key = outside_key(link, key, authority=link != "signer", **life)
    first, last = NOW + 5 * DAY, NOW + 10 * DAY
    assert [standing(key, at).valid for at in (first - SECOND, first, last, last + SECOND)] == [
        False,
        True,
        True,
        False,
    ]
    assert said(standing(key, NOW + 11 * DAY).problems) == (
        "The signature of signer is dated 2018-03-12 09:30 UTC, "
        "but the key was valid only from 2018-03-06 09:30 UTC to 2018-03-11 09:30 UTC."
    )


@pytest.mark.parametrize(
    ("reason", "day", "valid", "words"),
    [
        (LOST, 9, True, "The key of Ann was revoked on 2018-03-11 09:30 UTC. This signature is dated earlier"),
        (HOLD, 9, True, "The key of Ann was put on hold on 2018-03-11 09:30 UTC. This signature is dated earlier"),
        (LOST, 10, False, "The key of Ann was revoked on 2018-03-11 09:30 UTC, before this signature"),
        (HOLD, 10, False, "The key of Ann has been on hold since 2018-03-11 09:30 UTC, before this signature"),
    ],
)
def test_a_revocation_or_a_hold_is_told_with_its_time(reason, day, valid, words):
    found = standing(ANN, NOW + day * DAY, listed(10, (ANN, reason)))
    assert (found.signer.name, found.valid) == ("Ann", valid) and said(found.problems + found.remarks).startswith(words)


def test_an_intermediate_may_come_with_the_signer_and_is_still_held_to_the_lists():
    signer = outside_key("Cy", ISSUING)
    both = signer.certificate_pem + ISSUING.certificate_pem
    assert TRUST.check(both, NOW).valid and not TRUST.check(signer.certificate_pem, NOW).valid
    assert TRUST.adding(listed(10, (ISSUING, LOST))).revoked_at(both) == NOW + 10 * DAY


def test_nothing_above_the_trusted_root_is_part_of_a_chain():
    signer, trust = outside_key("Cy", ISSUING), Trust.from_pem(ISSUING.certificate_pem)
    assert trust.chain(signer.certificate, [ROOT.certificate]) == [signer.certificate, ISSUING.certificate]


@pytest.mark.parametrize(
    ("allowed", "signs", "issues"),
    [
        ("digital_signature", True, False),
        ("content_commitment", True, False),
        ("key_cert_sign", False, True),
        ("key_encipherment", False, False),
    ],
)
def test_a_key_does_only_what_its_usage_allows(allowed, signs, issues):
    key = outside_key("Cy", ROOT, authority=True, extensions=[usage(allowed)])
    assert said(standing(key).problems).startswith("The certificate of Cy does not allow signing") != signs
    assert TRUST.check(outside_key("Di", key).certificate_pem + key.certificate_pem, NOW).valid == issues


@pytest.mark.parametrize("purpose", ["1.3.6.1.4.1.311.10.3.12", "1.2.840.113583.1.1.5"], ids=["Microsoft", "Adobe"])
def test_a_vendors_purpose_for_documents_will_do(purpose):
    assert standing(outside_key("Cy", ROOT, extensions=[x509.ExtendedKeyUsage([x509.ObjectIdentifier(purpose)])])).valid


@pytest.mark.parametrize(("depth", "between", "valid"), [(0, 0, True), (0, 1, False), (1, 1, True), (1, 2, False)])
def test_a_root_has_no_more_authorities_below_it_than_it_allows(depth, between, valid):
    key = root = outside_key("Own root", authority=True, depth=depth)
    for level in range(between):
        key = outside_key(f"Level {level}", key, authority=True)
    signer = outside_key("Cy", key)
    below_the_root = signer.certificate_pem + trust_pem(key)
    assert Trust.from_pem(root.certificate_pem).check(below_the_root, NOW).valid == valid


def test_a_limit_on_names_binds_although_it_is_not_marked_critical():
    limit = x509.NameConstraints([x509.DirectoryName(x509.Name.from_rfc4514_string("O=Other"))], None)
    issuer = outside_key("Limited", ROOT, authority=True, extensions=[limit], critical=False)
    assert said(standing(outside_key("Cy", issuer)).problems).startswith("The certificate of Cy breaks a limit")


def test_a_limit_that_is_kept_changes_no_verdict(monkeypatch):
    """Not by today's date, a key's length, a list that cannot be fetched, or the roots that this computer trusts."""
    monkeypatch.setitem(sys.modules, "oscrypto", None)  # it reads those roots, and the Windows program lacks it
    limit = x509.NameConstraints([x509.DirectoryName(x509.Name.from_rfc4514_string("O=Own PKI"))], None)
    place = x509.DistributionPoint([x509.UniformResourceIdentifier("http://pki.invalid/list.crl")], None, None, None)
    short_key, verdicts = rsa.generate_private_key(65537, 1024), []
    for limits in ([], [limit]):
        issuer = outside_key("Issuing", ROOT, short_key, authority=True, extensions=limits, days=10)
        signer = outside_key("Cy", issuer, from_day=5, extensions=[x509.CRLDistributionPoints([place])], critical=False)
        verdicts.append(standing(signer, NOW + 6 * DAY).problems)
    assert verdicts == [[], []]


def test_a_signer_who_is_their_own_root_is_under_no_limits():
    unknown = x509.UnrecognizedExtension(x509.ObjectIdentifier("2.999.1"), b"\5\0")
    assert standing(outside_key("Alone", extensions=[unknown])).valid


def test_a_refusal_names_the_stranger_and_the_root():
    other_root = outside_key("Other root", authority=True)
    stranger = outside_key("Cy", other_root)
    found = TRUST.check(stranger.certificate_pem, NOW)
    assert (found.signer.name, said(found.problems)) == (
        "Cy",
        "The signer, who claims to be Cy, is not under the trusted root of Own root.",
    )
    unknown = TRUST.verify_bytes(b"", b"", "0" * 16, NOW)
    assert said(unknown.problems).startswith("Key 0000000000000000 is not in the trust file of Own root.")
    for pem, words in [
        (stranger.certificate_pem, "The certificate of Cy was not issued under the root of Own root."),
        (
            listed(0, issuer=other_root),
            "A revocation list in the trust file was not signed under the root of Own root.",
        ),
    ]:
        assert str(error_of(TRUST.adding, pem)) == words and not TRUST.accepts(pem)
    assert TRUST.accepts(ISSUING.certificate_pem + listed(0, issuer=ISSUING))


@pytest.mark.parametrize(
    "block",
    [
        b"-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----",
        b"-----BEGIN X509 CRL-----\nAAAA\n-----END X509 CRL-----",
    ],
)
def test_no_block_of_a_trust_file_is_passed_over(block):
    assert error_of(TRUST.adding, block).key == "keys.trust_damaged"


def test_a_key_id_has_sixteen_digits_or_more_in_either_case():
    assert (TRUST.find(BO.fingerprint[:16].upper()).name, TRUST.find(BO.fingerprint[:15])) == ("Bo", None)


def test_signed_bytes_are_judged_at_their_own_time():
    found = TRUST.verify_bytes(b"bundle", sign_bytes(ANN, b"bundle"), ANN.fingerprint, NOW + 101 * DAY)
    assert keys_of(found.problems) == ["verify.outside_validity"]


def test_a_trust_file_lists_its_authorities_and_lists_and_knows_how_new_it_is():
    crl, late = listed(10), outside_key("Cy", ROOT, from_day=20)
    trust = TRUST.adding(ISSUING.certificate_pem + crl + crl)
    assert (trust.authorities, trust.revocation_lists) == ([ROOT.certificate_pem, ISSUING.certificate_pem], [crl])
    newest = [each.newest_entry for each in (TRUST, trust, trust.adding(late.certificate_pem))]
    assert newest == [NOW - DAY, NOW + 10 * DAY, NOW + 20 * DAY]


def test_a_chain_ends_at_a_root_even_where_a_successor_has_certified_its_key():
    _, link = create_successor(ours.ROOT.certificate_pem, NOW + DAY)
    assert chain_upwards(ours.ROOT.certificate, read_certificates(link)) == [ours.ROOT.certificate]


def test_a_new_root_vouches_for_the_one_that_it_succeeds_and_for_no_other():
    successor, link = create_successor(ours.ROOT.certificate_pem, NOW + DAY)
    trust = Trust.from_pem(successor.certificate_pem + link)
    assert trust.vouches_for(ours.TRUST.root) and trust.check(ours.FITTER.certificate_pem, NOW).valid
    assert not trust.vouches_for(identify(ours.OTHER_ROOT.certificate)) and not ours.TRUST.vouches_for(trust.root)
    old = revoke(ours.ROOT, [(ours.FITTER.certificate_pem, NOW)], NOW)
    new = revoke(successor, [], NOW + DAY, trust.adding(old).lists)
    assert [each.pem for each in trust.adding(old + new).current_lists] == [new]


@pytest.mark.parametrize(
    ("lists", "held"),
    [
        ([listed(20, (ANN, HOLD), number=1), listed(10, number=2)], False),
        ([listed(10, (ANN, HOLD), number=2), listed(20, number=1)], True),
        ([listed(20, (ANN, HOLD)), listed(10, number=1)], False),
        ([listed(10, (ANN, HOLD)), listed(10)], True),
        ([listed(10, (ANN, HOLD)), listed(100)], False),
        ([listed(10, (ANN, HOLD)), listed(20, (ANN, HOLD))], True),
        ([listed(5, (BO, LOST)), listed(10, (ANN, HOLD))], True),
    ],
    ids=["number", "not date", "no number", "same moment", "on its last day", "held in both", "another's list first"],
)
def test_a_hold_is_lifted_only_by_a_list_that_comes_after_it(lists, held):
    assert standing(ANN, NOW + 50 * DAY, b"".join(lists)).valid != held


def test_a_hold_that_is_repeated_runs_from_its_first_day():
    lists = listed(10, (ANN, HOLD)) + listed(20, (ANN, HOLD))
    assert TRUST.adding(lists).revoked_at(ANN.certificate_pem) == NOW + 10 * DAY


def test_an_authoritys_list_says_nothing_of_anothers_serial_numbers():
    assert standing(ANN, NOW + DAY, ISSUING.certificate_pem + listed(0, (ANN, LOST), issuer=ISSUING)).valid


SINCE_DAY_10 = x509.InvalidityDate(NOW + 10 * DAY)


@pytest.mark.parametrize(
    ("later", "replaces"),
    [
        (listed(20, (ANN, SINCE_DAY_10), (BO, LOST)), True),
        (listed(20, (ANN, LOST)), False),
        (listed(20, (BO, LOST)), False),
        (listed(20, (ANN, SINCE_DAY_10, HOLD)), False),
        (listed(20, (ANN, SINCE_DAY_10), more=[x509.DeltaCRLIndicator(1)]), False),
        (listed(20, (ANN, SINCE_DAY_10), issuer=ISSUING), False),
    ],
    ids=["repeats it", "postpones it", "leaves it out", "only holds", "delta", "other authority"],
)
def test_an_earlier_list_is_dropped_from_the_file_only_if_nothing_is_lost(later, replaces):
    earlier = listed(10, (ANN, LOST))
    trust = TRUST.adding(ISSUING.certificate_pem + earlier + later)
    assert [each.pem for each in trust.current_lists] == ([later] if replaces else [earlier, later])


def test_an_authoritys_second_key_does_not_speak_for_its_first():
    second = outside_key("Issuing", ROOT, authority=True)
    lists = [listed(10, issuer=ISSUING), listed(20, issuer=ISSUING), listed(30, issuer=second)]
    trust = TRUST.adding(ISSUING.certificate_pem + second.certificate_pem + b"".join(lists))
    assert [each.pem for each in trust.current_lists] == lists[1:]
