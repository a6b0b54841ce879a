"""An organisation's root, its people's signing keys, and the files that carry them."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, KeySerializationEncryption, PrivateFormat, pkcs12

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.reports.signing.certificates import (
    MALFORMED,
    Identity,
    chain_upwards,
    holder_name,
    identify,
    may_issue,
    may_sign,
    naming,
    read_certificates,
    show_time,
    to_pem,
)
from lockfit.reports.signing.codes import grouped
from lockfit.reports.signing.signatures import PrivateKey, make_signature
from lockfit.reports.signing.trust import Trust

ROOT_LIFE = timedelta(days=30 * 365)
SIGNER_LIFE = timedelta(days=5 * 365)
# A certificate starts this long before it is made, for a laptop whose clock is behind the root owner's.
CLOCK_ALLOWANCE = timedelta(days=2)
LONGEST_NAME = 200
_PASSPHRASE_ROUNDS = 200_000
_SMALLEST_RSA_BITS, _SMALLEST_EC_BITS = 2048, 256

_PublicKey = ec.EllipticCurvePublicKey | rsa.RSAPublicKey


@dataclass(frozen=True, repr=False, eq=False)
class Key:
    """A private key, its certificate, and that certificate's issuers from the nearest up to the root."""

    private_key: PrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @property
    def identity(self) -> Identity:
        return identify(self.certificate)

    @property
    def name(self) -> str:
        return self.identity.name

    @property
    def organisation(self) -> str:
        return self.identity.organisation

    @property
    def fingerprint(self) -> str:
        return self.identity.fingerprint

    @property
    def not_after(self) -> datetime:
        """The end of its own certificate, or of an issuer's if that comes first."""
        return min(link.not_valid_after_utc for link in (self.certificate, *self.chain))

    @property
    def certificate_pem(self) -> bytes:
        return to_pem([self.certificate])

    @property
    def trust_pem(self) -> bytes:
        """The shortest trust file under which this key's signatures verify: from the root down to the key."""
        return to_pem([*reversed(self.chain), self.certificate])

    def require_can_sign(self, now: datetime) -> None:
        if not may_sign(self.certificate):
            raise LockfitError("keys.not_for_signing", name=self.name)
        _require_current(self, now)

    def __repr__(self) -> str:
        return f"Key({self.name!r}, {self.fingerprint[:16]})"


def create_root(organisation: str, now: datetime) -> Key:
    organisation = _checked_name(organisation, Text("keys.field.organisation"))
    private_key = _new_private_key()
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
    old, private_key = read_certificates(old_root_pem)[0], _new_private_key()
    names = old.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    began = old.not_valid_before_utc + CLOCK_ALLOWANCE

    def draft(public_key: _PublicKey, end: datetime) -> x509.CertificateBuilder:
        return _draft(old.subject, names, public_key, began, end, authority=True, depth=None).issuer_name(old.subject)

    root = Key(private_key, draft(private_key.public_key(), now + ROOT_LIFE).sign(private_key, hashes.SHA256()))
    link = draft(_strong(old.public_key()), old.not_valid_after_utc).add_extension(_authority_id(root), critical=False)
    return root, to_pem([link.sign(private_key, hashes.SHA256())])


def create_signer(name: str, root: Key, now: datetime) -> Key:
    private_key = _new_private_key()
    return Key(private_key, _issue(name, private_key.public_key(), root, now), (root.certificate, *root.chain))


def lock(key: Key, passphrase: str) -> bytes:
    """A PKCS#12 file, encrypted with AES-256."""
    encryption = _encryption(passphrase)
    return pkcs12.serialize_key_and_certificates(None, key.private_key, key.certificate, key.chain, encryption)


def unlock(data: bytes, passphrase: str) -> Key:
    private_key, certificate, others = _open(data, passphrase)
    if certificate is None:
        raise LockfitError("keys.no_certificate")
    certificate, *others = read_certificates(to_pem([certificate, *others]))
    return Key(private_key, certificate, tuple(chain_upwards(certificate, others)[1:]))


def create_request(name: str, passphrase: str) -> tuple[bytes, bytes]:
    """The locked private key, which stays on this laptop, and the request in PEM, which goes to the root's owner."""
    subject, whole_names = naming(_checked_name(name, Text("keys.field.name")), "")
    private_key = _new_private_key()
    request = x509.CertificateSigningRequestBuilder().subject_name(subject).add_extension(whole_names, critical=False)
    locked = pkcs12.serialize_key_and_certificates(None, private_key, None, None, _encryption(passphrase))
    return locked, request.sign(private_key, hashes.SHA256()).public_bytes(Encoding.PEM)


def request_name(csr_pem: bytes) -> str:
    """Who is asking, to show to the root's owner before they approve."""
    return _read_request(csr_pem)[0]


def request_code(csr_pem: bytes) -> str:
    """Eighty bits of the public key's hash, to be read out and compared."""
    return grouped(x509.SubjectKeyIdentifier.from_public_key(_read_request(csr_pem)[1]).digest.hex())


def approve_request(csr_pem: bytes, root: Key, now: datetime) -> bytes:
    """Takes only the name and the public key from the request, whatever else it asks for."""
    return to_pem([_issue(*_read_request(csr_pem), root, now)])


def complete_request(locked: bytes, passphrase: str, certificate_pem: bytes, root_pem: bytes) -> Key:
    private_key = _open(locked, passphrase)[0]
    trust = Trust.from_pem(root_pem)
    ours = [found for found in read_certificates(certificate_pem) if found.public_key() == private_key.public_key()]
    if not ours:
        raise LockfitError("keys.other_request")
    chain = trust.chain(ours[0])
    if not chain:
        raise LockfitError("keys.trust_stranger", name=holder_name(ours[0]), root=trust.root.name)
    return Key(private_key, chain[0], tuple(chain[1:]))


def sign_bytes(key: Key, data: bytes, now: datetime | None = None) -> bytes:
    """With `now`, refuses a key that is out of date, as `Trust.verify_bytes` would afterwards."""
    if now is not None:
        key.require_can_sign(now)
    return make_signature(key.private_key, data)


def revoke(root: Key, revoked: Iterable[tuple[bytes, datetime]], now: datetime) -> bytes:
    """A revocation list in PEM, from each certificate's PEM and the time from which it is not to be trusted."""
    _require_root(root)
    builder = x509.CertificateRevocationListBuilder().issuer_name(root.certificate.subject)
    builder = builder.last_update(now).next_update(max(now, root.not_after))
    builder = builder.add_extension(x509.CRLNumber(int(now.timestamp())), critical=False)
    builder = builder.add_extension(_authority_id(root), critical=False)
    for certificate_pem, since in revoked:
        certificate = read_certificates(certificate_pem)[0]
        # By name, as a list is read: a successor root has its predecessor's name, and revokes what that one issued.
        if certificate.issuer != root.certificate.subject:
            raise LockfitError("keys.trust_stranger", name=holder_name(certificate), root=root.name)
        entry = x509.RevokedCertificateBuilder().serial_number(certificate.serial_number).revocation_date(since)
        builder = builder.add_revoked_certificate(entry.build())
    return to_pem([builder.sign(root.private_key, hashes.SHA256())])


def _new_private_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def _issue(name: str, public_key: _PublicKey, root: Key, now: datetime) -> x509.Certificate:
    _require_root(root)
    _require_current(root, now)
    subject, whole_names = naming(_checked_name(name, Text("keys.field.name")), root.organisation or root.name)
    return (
        _draft(subject, whole_names, public_key, now, min(now + SIGNER_LIFE, root.not_after), authority=False)
        .issuer_name(root.certificate.subject)
        .add_extension(_authority_id(root), critical=False)
        .sign(root.private_key, hashes.SHA256())
    )


def _draft(
    subject: x509.Name,
    whole_names: x509.SubjectAlternativeName,
    public_key: _PublicKey,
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


def _require_current(key: Key, now: datetime) -> None:
    start = max(link.not_valid_before_utc for link in (key.certificate, *key.chain))
    if now > key.not_after:
        raise LockfitError("keys.expired", name=key.name, end=show_time(key.not_after))
    if now < start:
        raise LockfitError("keys.not_yet_valid", name=key.name, start=show_time(start), now=show_time(now))


def _checked_name(name: str, field: Text) -> str:
    name = name.strip()
    if not name:
        raise LockfitError("error.required", field=field)
    if len(name) > LONGEST_NAME:
        raise LockfitError("error.too_long", field=field, limit=LONGEST_NAME)
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in name):
        raise LockfitError("keys.control_characters", field=field)
    return name


def _strong(public_key: object) -> _PublicKey:
    if isinstance(public_key, rsa.RSAPublicKey) and public_key.key_size >= _SMALLEST_RSA_BITS:
        return public_key
    if isinstance(public_key, ec.EllipticCurvePublicKey) and public_key.key_size >= _SMALLEST_EC_BITS:
        return public_key
    raise LockfitError("keys.unsupported")


def _read_request(csr_pem: bytes) -> tuple[str, _PublicKey]:
    try:
        request = x509.load_pem_x509_csr(csr_pem)
        if request.is_signature_valid:
            return _checked_name(holder_name(request), Text("keys.field.name")), _strong(request.public_key())
    except MALFORMED:
        pass
    raise LockfitError("keys.bad_request")


def _secret(passphrase: str) -> bytes:
    if any(c == "\0" or unicodedata.category(c) == "Cs" for c in passphrase):
        raise LockfitError("keys.control_characters", field=Text("keys.field.passphrase"))
    return passphrase.encode()


def _encryption(passphrase: str) -> KeySerializationEncryption:
    if not passphrase:
        raise LockfitError("error.required", field=Text("keys.field.passphrase"))
    builder = PrivateFormat.PKCS12.encryption_builder().kdf_rounds(_PASSPHRASE_ROUNDS).hmac_hash(hashes.SHA256())
    return builder.key_cert_algorithm(pkcs12.PBES.PBESv2SHA256AndAES256CBC).build(_secret(passphrase))


def _open(data: bytes, passphrase: str) -> tuple[PrivateKey, x509.Certificate | None, list[x509.Certificate]]:
    try:
        private_key, certificate, others = pkcs12.load_key_and_certificates(data, _secret(passphrase) or None)
    except MALFORMED as error:
        is_pkcs12 = "password" in str(error)
        raise LockfitError("keys.wrong_passphrase" if is_pkcs12 else "keys.damaged") from None
    if private_key is None:
        raise LockfitError("keys.no_private_key")
    if not isinstance(private_key, PrivateKey):
        raise LockfitError("keys.unsupported")
    _strong(private_key.public_key())
    return private_key, certificate, others
