"""The organisation's trust file, root.pem: its root, then the certificates issued under it, then revocation lists."""

import asyncio
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import lru_cache

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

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
    may_sign_documents,
    read_certificates,
    show_time,
    to_pem,
)
from lockfit.reports.signing.keys import signature_matches
from lockfit.reports.signing.revocations import Revocation, RevocationList, earliest, not_superseded, revocation_of

KEY_ID_LENGTH = 16
_ALWAYS = (datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC))
_BLOCK = re.compile(rb"-----BEGIN ([A-Z0-9 ]+)-----[^-]*-----END \1-----")


@dataclass(frozen=True)
class SignerStatus:
    """Whether a signer could be relied on at some time. `signer` is None if the trust file does not know the key."""

    signer: Identity | None
    problems: list[Text] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)

    @property
    def valid(self) -> bool:
        return not self.problems


@dataclass(frozen=True)
class Terms:
    """When a key may be relied on. Its `faults` rule out any time at all."""

    signer: Identity
    faults: list[Text]
    start: datetime
    end: datetime
    revocation: Revocation | None

    def standing_at(self, at: datetime) -> SignerStatus:
        """The verifier page does the same, in verifier/check.js."""
        name, problems, remarks = self.signer.name, list(self.faults), []
        if not self.start <= at <= self.end:
            dates = {"time": show_time(at), "start": show_time(self.start), "end": show_time(self.end)}
            problems.append(Text("verify.outside_validity", name=name, **dates))
        if self.revocation:
            since, on_hold = self.revocation
            said = {"name": name, "revoked": show_time(since)}
            if at < since:
                remarks.append(Text("verify.on_hold_later" if on_hold else "verify.revoked_later", **said))
            else:
                problems.append(Text("verify.on_hold" if on_hold else "verify.revoked", **said))
        return SignerStatus(self.signer, problems, remarks)


class Trust:
    """Only the first certificate is an anchor, so adding a stranger's root to the file makes nothing valid."""

    def __init__(
        self, certificates: Sequence[x509.Certificate], revocation_lists: Sequence[x509.CertificateRevocationList]
    ) -> None:
        self._certificates = list(dict.fromkeys(certificates))
        self._anchor = certificates[0]
        self._authorities = [certificate for certificate in self._certificates if may_issue(certificate)]
        self.root = identify(self._anchor)
        for certificate in self._certificates:
            if not self.chain(certificate):
                raise LockfitError("keys.trust_stranger", name=holder_name(certificate), root=self.root.name)
        self.lists = [self._read_list(crl) for crl in {to_pem([crl]): crl for crl in revocation_lists}.values()]

    @classmethod
    def from_pem(cls, pem: bytes) -> "Trust":
        blocks = list(_BLOCK.finditer(pem))
        if b"PRIVATE KEY-----" in pem:
            raise LockfitError("keys.trust_has_secret")
        certificates = [block[0] for block in blocks if block[1] == b"CERTIFICATE"]
        lists = [block[0] for block in blocks if block[1] == b"X509 CRL"]
        if not certificates:
            raise LockfitError("keys.trust_empty")
        # Skipping a damaged block could drop a revocation unnoticed.
        if len(certificates) + len(lists) != len(blocks) or b"-----" in _BLOCK.sub(b"", pem):
            raise LockfitError("keys.trust_damaged")
        try:
            return cls(read_certificates(b"\n".join(certificates)), [x509.load_pem_x509_crl(crl) for crl in lists])
        except MALFORMED:
            raise LockfitError("keys.trust_damaged") from None

    @property
    def pem(self) -> bytes:
        return to_pem([*self._certificates, *(each.crl for each in self.current_lists)])

    @property
    def authorities(self) -> list[bytes]:
        """In PEM, the root first."""
        return [to_pem([authority]) for authority in self._authorities]

    @property
    def revocation_lists(self) -> list[bytes]:
        return [each.pem for each in self.lists]

    @property
    def current_lists(self) -> list[RevocationList]:
        """Without those that a later one repeats."""
        return not_superseded(self.lists, self._anchor)

    @property
    def newest_entry(self) -> datetime:
        """The file was written no earlier than this."""
        starts = (certificate.not_valid_before_utc for certificate in self._certificates)
        return max([*starts, *(each.crl.last_update_utc for each in self.lists)])

    def vouches_for(self, root: Identity) -> bool:
        """Whether this root succeeds that one, so that what was issued under that one verifies here."""
        public_key = read_certificates(root.certificate_pem)[0].public_key()
        return any(authority.public_key() == public_key for authority in self._authorities)

    def adding(self, pem: bytes) -> "Trust":
        """With more certificates and revocation lists, or another laptop's trust file, merged in without repeats."""
        return Trust.from_pem(self.pem + pem)

    def accepts(self, pem: bytes) -> bool:
        """Whether all of these certificates and revocation lists come from under this root."""
        try:
            self.adding(pem)
        except LockfitError:
            return False
        return True

    @property
    def signers(self) -> list[Identity]:
        return [identify(certificate) for certificate in self._certificates if may_sign(certificate)]

    def find(self, key_id: str) -> Identity | None:
        """The signer with this fingerprint, or with one that starts with these 16 or more digits."""
        if len(key_id) < KEY_ID_LENGTH:
            return None
        return next((signer for signer in self.signers if signer.fingerprint.startswith(key_id.lower())), None)

    def chain(self, certificate: x509.Certificate, more: Sequence[x509.Certificate] = ()) -> list[x509.Certificate]:
        """From the certificate up to the root; empty if it does not lead there."""
        chain = chain_upwards(certificate, [*self._authorities, *more])
        return chain[: chain.index(self._anchor) + 1] if self._anchor in chain else []

    def revoked_at(self, certificate_pem: bytes) -> datetime | None:
        """From when it is revoked or on hold."""
        certificate, *intermediates = read_certificates(certificate_pem)
        found = self._revocation(self.chain(certificate, intermediates))
        return found.since if found else None

    def terms(self, certificate_pem: bytes) -> Terms:
        """The signer's certificate, which intermediates may follow, need not be listed in the trust file."""
        certificate, *intermediates = read_certificates(certificate_pem)
        signer, chain, faults = identify(certificate), self.chain(certificate, intermediates), []
        if not chain:
            return Terms(signer, [Text("verify.unknown_root", name=signer.name, root=self.root.name)], *_ALWAYS, None)
        if not may_sign_documents(chain):
            faults.append(Text("keys.not_for_signing", name=signer.name))
        if not _keeps_to_its_limits(tuple(chain)):
            faults.append(Text("verify.beyond_limits", name=signer.name))
        start = max(link.not_valid_before_utc for link in chain)
        end = min(link.not_valid_after_utc for link in chain)
        return Terms(signer, faults, start, end, self._revocation(chain))

    def check(self, certificate_pem: bytes, at: datetime) -> SignerStatus:
        return self.terms(certificate_pem).standing_at(at)

    def verify_bytes(self, data: bytes, signature: bytes, signer: str | bytes, at: datetime) -> SignerStatus:
        """Checks what `sign_bytes` made. `signer` is a key id to find in this file, or a certificate in PEM."""
        if isinstance(signer, str):
            listed = self.find(signer)
            if listed is None:
                return SignerStatus(None, [Text("verify.unknown_key", key=signer, root=self.root.name)])
            signer = listed.certificate_pem
        if not signature_matches(read_certificates(signer)[0], data, signature):
            return SignerStatus(None, [Text("verify.changed")])
        return self.check(signer, at)

    def _revocation(self, chain: Sequence[x509.Certificate]) -> Revocation | None:
        return earliest([found for link in chain if (found := revocation_of(link, self.lists))])

    def _read_list(self, crl: x509.CertificateRevocationList) -> RevocationList:
        for authority in self._authorities:
            if authority.subject == crl.issuer and crl.is_signature_valid(authority.public_key()):  # type: ignore[arg-type]
                return RevocationList.read(crl, authority)
        raise LockfitError("keys.trust_foreign_list", root=self.root.name)


# The limits that an organisation's own authority may put on a certificate path (RFC 5280, section 6.1).
#
# pyhanko-certvalidator judges those: name constraints, policies, and extensions that must be understood. It cannot take
# over the rest. It builds a path only up to a root that it is given, but a key file's issuers are needed before any
# root is trusted. And it ignores `invalidityDate` and wants a current revocation list, which an offline laptop does not
# have.

_JUDGED_HERE = (x509.BasicConstraints, x509.KeyUsage, x509.ExtendedKeyUsage)
_LIMITS = (x509.NameConstraints, x509.PolicyConstraints)


@lru_cache(maxsize=256)
def _keeps_to_its_limits(chain: tuple[x509.Certificate, ...]) -> bool:
    """`chain` leads from the signer to the root. One that sets no such limits, as Lockfit's own, loads nothing."""
    extensions = (found for link in chain for found in link.extensions if not isinstance(found.value, _JUDGED_HERE))
    if len(chain) == 1 or not any(found.critical or isinstance(found.value, _LIMITS) for found in extensions):
        return True
    # An event loop cannot be started on a thread that already runs one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, _validates(chain)).result()


async def _validates(chain: tuple[x509.Certificate, ...]) -> bool:
    from asn1crypto.x509 import Certificate  # type: ignore[import-untyped]
    from pyhanko_certvalidator import ValidationContext
    from pyhanko_certvalidator.authority import CertTrustAnchor
    from pyhanko_certvalidator.errors import ValidationError
    from pyhanko_certvalidator.path import ValidationPath
    from pyhanko_certvalidator.policy_decl import NO_REVOCATION, AcceptAllAlgorithms, CertRevTrustPolicy
    from pyhanko_certvalidator.validate import async_validate_path

    root, *between, signer = (Certificate.load(link.public_bytes(Encoding.DER)) for link in reversed(chain))
    anchor = CertTrustAnchor(root, derive_default_quals_from_cert=True)
    context = ValidationContext(
        trust_roots=[anchor],
        moment=max(link.not_valid_before_utc for link in chain),  # dates are judged apart, at each signature's time
        revinfo_policy=CertRevTrustPolicy(NO_REVOCATION),
        algorithm_usage_policy=AcceptAllAlgorithms(),
    )
    try:
        await async_validate_path(context, ValidationPath(anchor, between, signer))
    except (ValidationError, ValueError, NotImplementedError):
        return False
    return True
