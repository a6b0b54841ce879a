"""The organisation, the person at the laptop, and the keys they sign with."""

from contextlib import suppress
from pathlib import Path

from lockfit.assistant.files import read_file, write_file
from lockfit.assistant.folder import DataFolder
from lockfit.assistant.workspace import Workspace, new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Author
from lockfit.procedures.messages import Text
from lockfit.procedures.typed_text import clean_line
from lockfit.reports.signing.certificates import to_pem
from lockfit.reports.signing.keys import Key, create_root, create_signer, lock, unlock
from lockfit.reports.signing.trust import Trust

SHORTEST_PASSPHRASE = 8


def check_new_passphrase(passphrase: str, repeated: str) -> None:
    if len(passphrase) < SHORTEST_PASSPHRASE:
        raise LockfitError("identity.short_passphrase", least=SHORTEST_PASSPHRASE)
    if passphrase != repeated:
        raise LockfitError("identity.passphrases_differ")


def found_organisation(workspace: Workspace, name: str, organisation: str, passphrase: str) -> None:
    """First launch: makes the organisation's root and its first person, both keys under that person's passphrase."""
    name = clean_line(name, Text("identity.name"), required=True)
    organisation = clean_line(organisation, Text("identity.organisation"), required=True)
    now, person = workspace.clock.now(), new_id()
    root = create_root(organisation, now)
    key = create_signer(name, root, now)
    author = Author(person, name, workspace.logbook.device)
    with workspace.logbook.transaction():
        if workspace.organisation:
            raise LockfitError("identity.already_set_up", organisation=workspace.organisation)
        for made in (root, key):
            store_key(workspace.folder, made, passphrase)
        items = [
            ("organisation", root.fingerprint, {"name": organisation, "pem": root.certificate_pem.decode()}, ""),
            ("person", person, {"name": name, "role": "technician"}, ""),
            ("certificate", key.fingerprint, {"pem": key.certificate_pem.decode()}, person),
        ]
        for item in items:
            workspace.registers.put(*item, author, now)
    workspace.preferences.person = person
    workspace.preferences.save(workspace.folder)
    write_trust_file(workspace)


def key_file(folder: DataFolder, fingerprint: str) -> Path:
    """Named after the key, so that no new key can ever overwrite an old one."""
    return folder.keys / f"{fingerprint[:32]}.p12"


def store_key(folder: DataFolder, key: Key, passphrase: str) -> None:
    write_file(key_file(folder, key.fingerprint), lock(key, passphrase), private=True)


def signing_key(workspace: Workspace, passphrase: str) -> Key:
    """The newest key on this laptop of the person who is at it."""
    author = workspace.author
    certificates = reversed(workspace.registers.items("certificate", ref=author.person))
    files = (key_file(workspace.folder, item.key) for item in certificates)
    file = next((file for file in files if file.is_file()), None)
    if file is None:
        raise LockfitError("identity.no_key", name=author.name)
    return unlock(read_file(file, 1), passphrase)


def require_trusted(workspace: Workspace, key: Key) -> None:
    """Refuses to sign what would not verify."""
    standing = site_trust(workspace).check(to_pem([key.certificate, *key.chain]), workspace.clock.now())
    if not standing.valid:
        raise LockfitError("job.plain", text=standing.problems[0])


def site_trust(workspace: Workspace) -> Trust:
    """The organisation's root, its signers and its revocations, from the logbook."""
    items = [item for name in ("organisation", "certificate", "revocation") for item in workspace.registers.items(name)]
    if not items:
        raise LockfitError("logbook.not_set_up")
    return Trust.from_pem("".join(item.value["pem"] for item in items).encode())


def write_trust_file(workspace: Workspace) -> Path:
    """Brings root.pem up to date with the logbook."""
    path, trust = workspace.folder.trust_file, site_trust(workspace)
    # A root.pem left by a logbook that is gone is still what that logbook's certificates verify against.
    with suppress(LockfitError):
        earlier = Trust.from_pem(read_file(path, 16))
        if earlier.root.fingerprint != trust.root.fingerprint:
            write_file(path.with_name(f"root-{earlier.root.fingerprint[:16]}.pem"), earlier.pem)
    return write_file(path, trust.pem)
