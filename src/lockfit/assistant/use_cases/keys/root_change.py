"""A new root after the old one is lost, and taking in a successor root or revocation lists from elsewhere."""

from pathlib import Path

from lockfit.assistant.laptop.files import read_file
from lockfit.assistant.use_cases.keys.identity import (
    from_now,
    issue_list,
    keep_key,
    record_list,
    require_lockfit_root,
    signing_key,
    site_trust,
    store_key,
    write_trust_file,
)
from lockfit.assistant.use_cases.keys.people import Person, acting_as, root_owner, seat
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_note
from lockfit.reports.signing.authority import create_signer, create_successor
from lockfit.reports.signing.certificates import as_pem
from lockfit.reports.signing.codes import grouped, is_same_code
from lockfit.reports.signing.trust import Trust


def replace_root(workspace: Workspace, owner: Person, passphrase: str, reason: str, *, stolen: bool = False) -> None:
    """The present owner chooses a new passphrase; anyone else gives their own, so that the logbook's name is true.

    Every key of the old root goes on working, unless that root was `stolen`: then they are all revoked from now.
    """
    require_lockfit_root(workspace)
    reason, now = clean_note(reason, Text("job.reason")), workspace.clock.now()
    if owner != root_owner(workspace):
        signing_key(workspace, passphrase, owner)
    acting = acting_as(workspace, owner)
    with workspace.logbook.transaction():
        old, *earlier_links = site_trust(workspace).authorities
        root, link = create_successor(old, now)
        pem = b"".join([root.certificate_pem, link, *earlier_links]).decode()
        acting.put("root", root.fingerprint, {"pem": pem, "reason": reason})
        acting.put("owner", root.fingerprint, {"person": owner.id})
        workspace.logbook.set_local("root", root.fingerprint)
        if stolen:
            issue_list(acting, site_trust(workspace), root, [(link, from_now(workspace))], reason)
        store_key(workspace.folder, root, passphrase)
        keep_key(acting, owner, create_signer(owner.name, root, now), passphrase)
    if not workspace.has_person:
        seat(workspace, owner)
    write_trust_file(workspace)


def take_in_trust(workspace: Workspace, path: Path, code: str = "") -> tuple[bool, int]:
    """From a root.pem or a revocation list. Returns whether the root changed, and how many lists were new.

    Anyone can make a root that vouches for ours, so a new one needs the `code` that its owner reads out.
    """
    pem = as_pem(read_file(path, 16))
    with workspace.logbook.transaction():
        own = site_trust(workspace)
        only_lists = b"BEGIN X509 CRL" in pem and b"BEGIN CERTIFICATE" not in pem
        given = own.adding(pem) if only_lists else Trust.from_pem(pem)
        if changed := given.root != own.root:
            _accept(workspace, own, given, code)
        known = site_trust(workspace).revocation_lists
        new = [crl for crl in given.revocation_lists if crl not in known]
        for crl in new:
            record_list(workspace, site_trust(workspace), crl, path.name)
    write_trust_file(workspace)
    return changed, len(new)


def _accept(workspace: Workspace, own: Trust, given: Trust, code: str) -> None:
    if not given.vouches_for(own.root):
        raise LockfitError("identity.not_a_successor", organisation=workspace.organisation)
    require_lockfit_root(workspace)
    if not is_same_code(code, grouped(given.root.fingerprint)):
        raise LockfitError("identity.root_code_needed", field=Text("identity.root_code"))
    if workspace.registers.get("root", given.root.fingerprint) is None:
        workspace.put("root", given.root.fingerprint, {"pem": b"".join(given.authorities).decode()})
    workspace.logbook.set_local("root", given.root.fingerprint)
