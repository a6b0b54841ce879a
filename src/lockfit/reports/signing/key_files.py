"""Keys under a passphrase, as PKCS#12 files."""

import hashlib
import hmac
import os
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from asn1crypto.pkcs12 import Pfx  # type: ignore[import-untyped]
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import KeySerializationEncryption, PrivateFormat, pkcs12

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.reports.signing.certificates import MALFORMED, chain_upwards, read_certificates, to_pem
from lockfit.reports.signing.keys import Key, PrivateKey, require_strong

_PASSPHRASE_ROUNDS = 200_000


def lock(key: Key, passphrase: str) -> bytes:
    """A PKCS#12 file, encrypted with AES-256."""
    return lock_private_key(key.private_key, passphrase, key.certificate, key.chain)


def lock_private_key(
    private_key: PrivateKey,
    passphrase: str,
    certificate: x509.Certificate | None = None,
    issuers: Sequence[x509.Certificate] = (),
) -> bytes:
    data = pkcs12.serialize_key_and_certificates(None, private_key, certificate, issuers, _encryption(passphrase))
    return strengthened(data, passphrase) or data


def strengthened(data: bytes, passphrase: str) -> bytes | None:
    """The same file with all the rounds on its MAC too. None if it has them, or is under another passphrase."""
    return _with_slower_mac(data, normalised(passphrase), _PASSPHRASE_ROUNDS)


def unlock(data: bytes, passphrase: str) -> Key:
    private_key, certificate, others = open_locked(data, passphrase)
    if certificate is None:
        raise LockfitError("keys.no_certificate")
    certificate, *others = read_certificates(to_pem([certificate, *others]))
    return Key(private_key, certificate, tuple(chain_upwards(certificate, others)[1:]))


def normalised(passphrase: str) -> str:
    """The same whether an input method gave full-width characters or half-width."""
    return unicodedata.normalize("NFKC", passphrase)


def _secret(passphrase: str) -> bytes:
    if any(c == "\0" or unicodedata.category(c) == "Cs" for c in passphrase):
        raise LockfitError("keys.control_characters", field=Text("keys.field.passphrase"))
    return passphrase.encode()


def _encryption(passphrase: str) -> KeySerializationEncryption:
    if not passphrase:
        raise LockfitError("error.required", field=Text("keys.field.passphrase"))
    builder = PrivateFormat.PKCS12.encryption_builder().kdf_rounds(_PASSPHRASE_ROUNDS).hmac_hash(hashes.SHA256())
    return builder.key_cert_algorithm(pkcs12.PBES.PBESv2SHA256AndAES256CBC).build(_secret(normalised(passphrase)))


def open_locked(data: bytes, passphrase: str) -> tuple[PrivateKey, x509.Certificate | None, list[x509.Certificate]]:
    try:
        private_key, certificate, others = _load(data, passphrase)
    except MALFORMED as error:
        is_pkcs12 = "password" in str(error)
        raise LockfitError("keys.wrong_passphrase" if is_pkcs12 else "keys.damaged") from None
    if private_key is None:
        raise LockfitError("keys.no_private_key")
    if not isinstance(private_key, PrivateKey):
        raise LockfitError("keys.unsupported")
    require_strong(private_key.public_key())
    return private_key, certificate, others


def _load(data: bytes, passphrase: str) -> tuple[object, x509.Certificate | None, list[x509.Certificate]]:
    """A file that another program locked has its passphrase exactly as typed."""
    if normalised(passphrase) != passphrase:
        with suppress(*MALFORMED):
            return pkcs12.load_key_and_certificates(data, _secret(normalised(passphrase)))
    return pkcs12.load_key_and_certificates(data, _secret(passphrase) or None)


# The MAC of a PKCS#12 file (RFC 7292, appendix B).
#
# A guessed passphrase can be tested against the MAC alone, so it must cost as many rounds as the encryption does.
# cryptography always gives it 2,048, whatever `kdf_rounds` says, and has no function for this key derivation.

_BLOCK_BYTES = 64
_FOR_A_MAC = b"\3"


def _with_slower_mac(data: bytes, passphrase: str, rounds: int) -> bytes | None:
    """None if its MAC has that many rounds already, or if this is not a file that Lockfit locked with `passphrase`."""
    try:
        file = Pfx.load(data)
        content, old = file["auth_safe"]["content"].native, file["mac_data"].native
        if old["iterations"] >= rounds:
            return None
        if old["mac"]["digest"] != _mac(content, passphrase, old["mac_salt"], old["iterations"]):
            return None
    except (ValueError, TypeError):
        return None
    salt = os.urandom(16)
    mac = {"digest_algorithm": {"algorithm": "sha256"}, "digest": _mac(content, passphrase, salt, rounds)}
    file["mac_data"] = {"mac": mac, "mac_salt": salt, "iterations": rounds}
    return bytes(file.dump())


def _mac(content: bytes, passphrase: str, salt: bytes, rounds: int) -> bytes:
    key = _whole_blocks(_FOR_A_MAC) + _whole_blocks(salt) + _whole_blocks(f"{passphrase}\0".encode("utf-16-be"))
    for _ in range(rounds):
        key = hashlib.sha256(key).digest()
    return hmac.digest(key, content, "sha256")


def _whole_blocks(data: bytes) -> bytes:
    return (data * _BLOCK_BYTES)[: len(data) + -len(data) % _BLOCK_BYTES]
