"""Signing with PKCS#12 certificates from the organisation's own authority, in place of a root that Lockfit makes."""

from dataclasses import replace
from pathlib import Path

from lockfit.assistant.laptop.files import read_file
from lockfit.assistant.use_cases.keys.identity import (
    enrol,
    keep_key,
    new_person,
    require_trusted,
    site_trust,
    write_trust_file,
)
from lockfit.assistant.use_cases.keys.people import Person, acting_as, holder_of, named, seat, uses_own_authority
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_line, folded
from lockfit.reports.signing.certificates import (
    as_pem,
    chain_upwards,
    identify,
    is_issued_by,
    read_certificates,
    to_pem,
)
from lockfit.reports.signing.key_files import unlock
from lockfit.reports.signing.keys import Key


def open_pkcs12(path: Path, passphrase: str, authority: Path | None = None) -> Key:
    """`authority` holds the issuers' certificates, for a file that was exported without them."""
    data = read_file(path, 1)
    try:
        key = unlock(data, passphrase)
    except LockfitError as refusal:
        try:
            key = unlock(data, "")
        except LockfitError:
            raise refusal from None
    issuers = read_certificates(as_pem(read_file(authority, 16))) if authority else []
    return replace(key, chain=tuple(chain_upwards(key.certificate, [*issuers, *key.chain])[1:]))


def import_key(workspace: Workspace, key: Key, passphrase: str, organisation: str = "") -> Person:
    """Sets up an empty data folder, or adds the key to the person it names, who is a technician if new."""
    key.require_can_sign(workspace.clock.now())
    with workspace.logbook.transaction():
        known = holder_of(workspace, key.fingerprint) or next(iter(named(workspace, key.name)), None)
        # Laptops that import one person's certificate before they meet must still agree on who that is.
        person = known or new_person(key.name, "technician")._replace(id=sha256(folded(key.name).encode())[:12].upper())
        acting = acting_as(workspace, person) if known else enrol(workspace, person)
        if not workspace.organisation:
            _found(acting, key, person, organisation)
        elif not (known or uses_own_authority(workspace)):
            raise LockfitError("identity.has_lockfit_root", organisation=workspace.organisation)
        require_trusted(workspace, key)
        key = replace(key, chain=tuple(site_trust(workspace).chain(key.certificate, key.chain)[1:]))
        keep_key(acting, person, key, passphrase)
    if not workspace.has_person:
        seat(workspace, person)
    write_trust_file(workspace)
    return person


def _found(workspace: Workspace, key: Key, person: Person, organisation: str) -> None:
    top = (key.certificate, *key.chain)[-1]
    if not is_issued_by(top, top):
        raise LockfitError("identity.no_authority", issuer=top.issuer.rfc4514_string())
    name = clean_line(organisation.strip() or key.organisation, Text("identity.organisation"), required=True)
    value = {"name": name, "pem": to_pem([top]).decode(), "own_authority": True}
    workspace.put("organisation", identify(top).fingerprint, value)
    workspace.put("owner", person.id, {"person": person.id})
