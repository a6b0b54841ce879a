"""A made-up organisation, and documents signed by its people."""

import json
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID

from lockfit.reports.page.document import build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.wording import Wording
from lockfit.reports.signing.authority import create_root, create_signer
from lockfit.reports.signing.certificates import to_pem
from lockfit.reports.signing.keys import Key
from lockfit.reports.signing.pdf import sign_pdf
from lockfit.reports.signing.trust import Trust

# Long enough ago that every signer's key has expired by the real clock.
NOW = datetime(2018, 3, 1, 9, 30, tzinfo=UTC)
DAY = timedelta(days=1)
ROOT = create_root("示例机械厂 Example Works", NOW)
FITTER = create_signer("王喆 <b> a[/b]", ROOT, NOW)
INSPECTOR = create_signer("Sample Inspector", ROOT, NOW)
TRUST = Trust.from_pem(ROOT.certificate_pem + FITTER.certificate_pem + INSPECTOR.certificate_pem)
OTHER_ROOT = create_root(ROOT.organisation, NOW)
IMPOSTOR = create_signer(FITTER.name, OTHER_ROOT, NOW)
HOLD = x509.CRLReason(x509.ReasonFlags.certificate_hold)


def record(**changes):
    fields = {"format": 1, "number": "A1-0001", "kind": "installation", "designation": "ZJ2-100x145"}
    fields |= {"outcome": "conforming", "mode": "real", "signatures": ["issuer"], "note": "划痕"}
    return json.dumps(fields | changes, ensure_ascii=False).encode()


def plain_pdf():
    words = Wording("en")
    return build_pdf([Paragraph(words, "125 N·m")], "Certificate", "A1-0001", words=words, now=NOW)


def signed(key=FITTER, now=NOW, **changes):
    return sign_pdf(plain_pdf(), record(**changes), key, now)


def outside_key(
    name,
    issuer=None,
    private_key=None,
    authority=False,
    days=3650,
    extensions=(),
    *,
    from_day=-1,
    depth=None,
    critical=True,
):
    """As an organisation's own certificate authority would issue it, without Lockfit."""
    private_key = private_key or ec.generate_private_key(ec.SECP384R1())
    fields = [(NameOID.ORGANIZATION_NAME, "Own PKI"), (NameOID.COMMON_NAME, name)]
    subject = x509.Name([x509.NameAttribute(*field) for field in fields])
    draft = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(private_key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(NOW + from_day * DAY)
        .not_valid_after(NOW + days * DAY)
        .add_extension(x509.BasicConstraints(authority, depth), critical=True)
    )
    for extension in extensions:
        draft = draft.add_extension(extension, critical=critical)
    certificate = draft.sign(issuer.private_key if issuer else private_key, hashes.SHA256())
    return Key(private_key, certificate, (issuer.certificate, *issuer.chain) if issuer else ())


def outside_list(issuer, at, entries, extensions=()):
    """That authority's revocation list, in PEM. Each entry is a key, and the extensions that say why and since when."""
    draft = x509.CertificateRevocationListBuilder().issuer_name(issuer.certificate.subject)
    draft = draft.last_update(at).next_update(at + 7 * DAY)
    for extension in extensions:
        draft = draft.add_extension(extension, critical=True)
    for key, said in entries:
        entry = x509.RevokedCertificateBuilder().serial_number(key.certificate.serial_number).revocation_date(at)
        for extension in said:
            entry = entry.add_extension(extension, critical=False)
        draft = draft.add_revoked_certificate(entry.build())
    return to_pem([draft.sign(issuer.private_key, hashes.SHA256())])


def keys_of(texts):
    return [text.key for text in texts]


def trust_pem(key):
    """The shortest trust file under which this key's signatures verify: from the root down to the key."""
    return to_pem([*reversed(key.chain), key.certificate])
