"""Keys, and the signatures that they make."""

from dataclasses import dataclass
from datetime import datetime

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

from lockfit.procedures.errors import LockfitError
from lockfit.reports.signing.certificates import Identity, identify, may_sign_documents, show_time, to_pem

# Bare signatures over bytes, as short as the key allows, since a QR code has to hold one.

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


def _make_signature(key: PrivateKey, data: bytes) -> bytes:
    """SHA-256 with RSA PKCS#1 v1.5, or with ECDSA as the two fixed-width numbers r and s."""
    if isinstance(key, rsa.RSAPrivateKey):
        return key.sign(data, padding.PKCS1v15(), hashes.SHA256())
    numbers = utils.decode_dss_signature(key.sign(data, ec.ECDSA(hashes.SHA256())))
    return b"".join(number.to_bytes(_number_width(key.curve)) for number in numbers)


def signature_matches(certificate: x509.Certificate, data: bytes, signature: bytes) -> bool:
    key = certificate.public_key()
    try:
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, data, padding.PKCS1v15(), hashes.SHA256())
        elif isinstance(key, ec.EllipticCurvePublicKey) and len(signature) == 2 * (width := _number_width(key.curve)):
            r, s = int.from_bytes(signature[:width]), int.from_bytes(signature[width:])
            key.verify(utils.encode_dss_signature(r, s), data, ec.ECDSA(hashes.SHA256()))
        else:
            return False
    except InvalidSignature:
        return False
    return True


def _number_width(curve: ec.EllipticCurve) -> int:
    return (curve.key_size + 7) // 8


# A key that signs, and what makes one fit to: its strength and its dates.

_SMALLEST_RSA_BITS, _SMALLEST_EC_BITS = 2048, 256

PublicKey = ec.EllipticCurvePublicKey | rsa.RSAPublicKey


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

    def require_can_sign(self, now: datetime) -> None:
        if not may_sign_documents((self.certificate, *self.chain)):
            raise LockfitError("keys.not_for_signing", name=self.name)
        require_current(self, now)

    def __repr__(self) -> str:
        return f"Key({self.name!r}, {self.fingerprint[:16]})"


def sign_bytes(key: Key, data: bytes, now: datetime | None = None) -> bytes:
    """With `now`, refuses a key that is out of date, as `Trust.verify_bytes` would afterwards."""
    if now is not None:
        key.require_can_sign(now)
    return _make_signature(key.private_key, data)


def new_private_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def require_current(key: Key, now: datetime) -> None:
    start = max(link.not_valid_before_utc for link in (key.certificate, *key.chain))
    if now > key.not_after:
        raise LockfitError("keys.expired", name=key.name, end=show_time(key.not_after))
    if now < start:
        raise LockfitError("keys.not_yet_valid", name=key.name, start=show_time(start), now=show_time(now))


def require_strong(public_key: object) -> PublicKey:
    if isinstance(public_key, rsa.RSAPublicKey) and public_key.key_size >= _SMALLEST_RSA_BITS:
        return public_key
    if isinstance(public_key, ec.EllipticCurvePublicKey) and public_key.key_size >= _SMALLEST_EC_BITS:
        return public_key
    raise LockfitError("keys.unsupported")
