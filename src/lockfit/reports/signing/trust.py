"""The organisation's trust file, root.pem: its root, then the certificates issued under it, then revocation lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from cryptography import x509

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
    read_certificates,
    show_time,
    to_pem,
)
from lockfit.reports.signing.signatures import signature_matches

KEY_ID_LENGTH = 16
_BLOCK = re.compile(rb"-----BEGIN ([A-Z0-9 ]+)-----[^-]*-----END \1-----")


@dataclass(frozen=True)
class Standing:
    """Whether a signer could be relied on at some time. `signer` is None if the trust file does not know the key."""

    signer: Identity | None
    problems: list[Text] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)

    @property
    def valid(self) -> bool:
        return not self.problems


class Trust:
    """Only the first certificate is an anchor, so adding a stranger's root to the file makes nothing valid."""

    def __init__(
        self, certificates: Sequence[x509.Certificate], revocation_lists: Sequence[x509.CertificateRevocationList]
    ) -> None:
        self._certificates = list(dict.fromkeys(certificates))
        self._anchor = certificates[0]
        self._authorities = [certificate for certificate in self._certificates if may_issue(certificate)]
        self._lists = list({to_pem([crl]): crl for crl in revocation_lists}.values())
        self._revoked: dict[tuple[x509.Name, int], datetime] = {}
        self.root = identify(self._anchor)
        for certificate in self._certificates:
            if not self.chain(certificate):
                raise LockfitError("keys.trust_stranger", name=holder_name(certificate), root=self.root.name)
        for crl in self._lists:
            self._note_revocations(crl)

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
        return to_pem([*self._certificates, *self._lists])

    @property
    def authorities(self) -> list[bytes]:
        """In PEM, the root first."""
        return [to_pem([authority]) for authority in self._authorities]

    @property
    def revocation_lists(self) -> list[bytes]:
        return [to_pem([crl]) for crl in self._lists]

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
        certificate, *intermediates = read_certificates(certificate_pem)
        return self._revocation(self.chain(certificate, intermediates))

    def check(self, certificate_pem: bytes, at: datetime) -> Standing:
        """The signer's certificate, which intermediates may follow, need not be listed in the trust file."""
        certificate, *intermediates = read_certificates(certificate_pem)
        signer, chain = identify(certificate), self.chain(certificate, intermediates)
        if not chain:
            return Standing(signer, [Text("verify.unknown_root", name=signer.name, root=self.root.name)])
        problems, remarks = [], []
        if not may_sign(certificate):
            problems.append(Text("keys.not_for_signing", name=signer.name))
        start = max(link.not_valid_before_utc for link in chain)
        end = min(link.not_valid_after_utc for link in chain)
        if not start <= at <= end:
            dates = {"time": show_time(at), "start": show_time(start), "end": show_time(end)}
            problems.append(Text("verify.outside_validity", name=signer.name, **dates))
        if revoked := self._revocation(chain):
            if at < revoked:
                remarks.append(Text("verify.revoked_later", name=signer.name, revoked=show_time(revoked)))
            else:
                problems.append(Text("verify.revoked", name=signer.name, revoked=show_time(revoked)))
        return Standing(signer, problems, remarks)

    def verify_bytes(self, data: bytes, signature: bytes, signer: str | bytes, at: datetime) -> Standing:
        """Checks what `sign_bytes` made. `signer` is a key id to find in this file, or a certificate in PEM."""
        if isinstance(signer, str):
            listed = self.find(signer)
            if listed is None:
                return Standing(None, [Text("verify.unknown_key", key=signer, root=self.root.name)])
            signer = listed.certificate_pem
        if not signature_matches(read_certificates(signer)[0], data, signature):
            return Standing(None, [Text("verify.changed")])
        return self.check(signer, at)

    def _revocation(self, chain: Sequence[x509.Certificate]) -> datetime | None:
        times = (self._revoked.get((link.issuer, link.serial_number)) for link in chain)
        return min((time for time in times if time), default=None)

    def _note_revocations(self, crl: x509.CertificateRevocationList) -> None:
        keys = (authority.public_key() for authority in self._authorities if authority.subject == crl.issuer)
        if not any(crl.is_signature_valid(key) for key in keys):  # type: ignore[arg-type]
            raise LockfitError("keys.trust_foreign_list", root=self.root.name)
        for entry in crl:
            which, time = (crl.issuer, entry.serial_number), entry.revocation_date_utc
            self._revoked[which] = min(time, self._revoked.get(which, time))
