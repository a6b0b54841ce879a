"""More people and more laptops for the made-up organisation. Everyone's passphrase is PASSPHRASE unless given."""

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.keys.identity import owner_key, signing_key
from lockfit.assistant.use_cases.keys.joining import approve, join, make_request, read_approval
from lockfit.assistant.use_cases.keys.keyring import add_person
from lockfit.assistant.use_cases.keys.people import root_item
from lockfit.assistant.workspace import Workspace
from tests.workshop import PASSPHRASE

_ROOTS = {}


def root_of(workspace):
    """Unlocked once: that is slow on purpose."""
    fingerprint = root_item(workspace).key
    if fingerprint not in _ROOTS:
        _ROOTS[fingerprint] = owner_key(workspace, PASSPHRASE)
    return _ROOTS[fingerprint]


def second_laptop(workspace, folder, name, role="technician"):
    """Joins a new data folder by request and approval: (Workspace, Key). It shares the clock; the caller closes it."""
    other = Workspace(folder if isinstance(folder, DataFolder) else DataFolder(folder), workspace.clock)
    _, approval = approve(workspace, root_of(workspace), make_request(other, name, PASSPHRASE), role)
    join(other, read_approval(approval), PASSPHRASE)
    return other, signing_key(other, PASSPHRASE)


def colleague(workspace, name, role="technician", passphrase=PASSPHRASE):
    """Another person on the same laptop: (Person, Key). Who is at the laptop stays as it is."""
    person = add_person(workspace, root_of(workspace), name, role, passphrase)
    return person, signing_key(workspace, passphrase, person)
