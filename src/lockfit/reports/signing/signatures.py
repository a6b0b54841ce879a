"""Bare signatures over bytes, as short as the key allows, since a QR code has to hold one."""

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


def make_signature(key: PrivateKey, data: bytes) -> bytes:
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
