"""What an organisation's root does: it is made or succeeded, issues certificates, and revokes them."""

import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import LINE_LIMIT, require_length
from lockfit.reports.signing.certificates import (
    holder_name,
    may_issue,
    naming,
    read_certificates,
    to_pem,
)
from lockfit.reports.signing.keys import (
    Key,
    PublicKey,
    new_private_key,
    require_current,
    require_strong,
)
from lockfit.reports.signing.revocations import RevocationList

ROOT_LIFE = timedelta(days=30 * 365)
SIGNER_LIFE = timedelta(days=5 * 365)
# A certificate starts this long before it is made, for a laptop whose clock is behind the root owner's.
CLOCK_ALLOWANCE = timedelta(days=2)


def create_root(organisation: str, now: datetime) -> Key:
    organisation = checked_name(organisation, Text("keys.field.organisation"))
    private_key = new_private_key()
    subject, whole_names = naming("Lockfit root", organisation)[0], naming(organisation, organisation)[1]
    certificate = (
        _draft(subject, whole_names, private_key.public_key(), now, now + ROOT_LIFE, authority=True)
        .issuer_name(subject)
        .sign(private_key, hashes.SHA256())
    )
    return Key(private_key, certificate)


def create_successor(old_root_pem: bytes, now: datetime) -> tuple[Key, bytes]:
    """A new root, and its certificate for the old root's public key (RFC 4210, 4.4). Needs no old private key.

    Under those two, whatever the old root issued still verifies, from the day the old root began.
    """
    old, private_key = read_certificates(old_root_pem)[0], new_private_key()
    names = old.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    began = min(now, old.not_valid_before_utc + CLOCK_ALLOWANCE)  # the old one may have been made on a fast clock

    def draft(public_key: PublicKey, end: datetime) -> x509.CertificateBuilder:
        return _draft(old.subject, names, public_key, began, end, authority=True, depth=None).issuer_name(old.subject)

    root = Key(private_key, draft(private_key.public_key(), now + ROOT_LIFE).sign(private_key, hashes.SHA256()))
    link = draft(require_strong(old.public_key()), old.not_valid_after_utc).add_extension(
        _authority_id(root), critical=False
    )
    return root, to_pem([link.sign(private_key, hashes.SHA256())])


def create_signer(name: str, root: Key, now: datetime) -> Key:
    private_key = new_private_key()
    return Key(
        private_key, issue_certificate(name, private_key.public_key(), root, now), (root.certificate, *root.chain)
    )


def revoke(
    root: Key, revoked: Iterable[tuple[bytes, datetime]], now: datetime, earlier: Sequence[RevocationList] = ()
) -> bytes:
    """A revocation list in PEM, from each certificate's PEM and the time from which it is not to be trusted.

    Other programs read only the newest list, so it repeats the `earlier` ones and is numbered after them.
    """
    _require_root(root)
    entries = [(serial, found.since) for each in earlier for serial, found in each.revoked.items()]
    entries += [(_serial_number(root, certificate_pem), since) for certificate_pem, since in revoked]
    number = max([int(now.timestamp()), *(each.order[0] + 1 for each in earlier)])
    builder = x509.CertificateRevocationListBuilder().issuer_name(root.certificate.subject)
    builder = builder.last_update(now).next_update(max(now, root.not_after))
    builder = builder.add_extension(x509.CRLNumber(number), critical=False)
    builder = builder.add_extension(_authority_id(root), critical=False)
    for serial, since in dict(sorted(entries, reverse=True)).items():  # of two times for one key, the earlier stays
        entry = x509.RevokedCertificateBuilder().serial_number(serial).revocation_date(since)
        builder = builder.add_revoked_certificate(entry.build())
    return to_pem([builder.sign(root.private_key, hashes.SHA256())])


def _serial_number(root: Key, certificate_pem: bytes) -> int:
    certificate = read_certificates(certificate_pem)[0]
    # By name, as a list is read: a successor root has its predecessor's name, and revokes what that one issued.
    if certificate.issuer != root.certificate.subject:
        raise LockfitError("keys.trust_stranger", name=holder_name(certificate), root=root.name)
    return certificate.serial_number


def issue_certificate(name: str, public_key: PublicKey, root: Key, now: datetime) -> x509.Certificate:
    _require_root(root)
    require_current(root, now)
    subject, whole_names = naming(checked_name(name, Text("keys.field.name")), root.organisation or root.name)
    return (
        _draft(subject, whole_names, public_key, now, min(now + SIGNER_LIFE, root.not_after), authority=False)
        .issuer_name(root.certificate.subject)
        .add_extension(_authority_id(root), critical=False)
        .sign(root.private_key, hashes.SHA256())
    )


def _draft(
    subject: x509.Name,
    whole_names: x509.SubjectAlternativeName,
    public_key: PublicKey,
    now: datetime,
    end: datetime,
    authority: bool,
    depth: int | None = 0,
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not authority,
        content_commitment=not authority,
        key_cert_sign=authority,
        crl_sign=authority,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(public_key)
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_ALLOWANCE)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(ca=authority, path_length=depth if authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(whole_names, critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public_key), critical=False)
    )


def _authority_id(root: Key) -> x509.AuthorityKeyIdentifier:
    for extension in root.certificate.extensions:
        if isinstance(extension.value, x509.SubjectKeyIdentifier):
            return x509.AuthorityKeyIdentifier.from_issuer_subject_key_identifier(extension.value)
    return x509.AuthorityKeyIdentifier.from_issuer_public_key(root.private_key.public_key())


def _require_root(root: Key) -> None:
    if not may_issue(root.certificate):
        raise LockfitError("keys.not_a_root", name=root.name)


def checked_name(name: str, field: Text) -> str:
    name = require_length(name.strip(), field, LINE_LIMIT, required=True)
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in name):
        raise LockfitError("keys.control_characters", field=field)
    return name
