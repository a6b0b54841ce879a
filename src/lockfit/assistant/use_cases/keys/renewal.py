"""Renewing a person's key before it runs out."""

from collections.abc import Callable
from typing import Literal

from lockfit.assistant.use_cases.keys.identity import owner_key, require_lockfit_root, signing_key, usable_key
from lockfit.assistant.use_cases.keys.joining import Request, make_request
from lockfit.assistant.use_cases.keys.keyring import issue_new_key
from lockfit.assistant.use_cases.keys.people import Person, holds_root, root_owner
from lockfit.assistant.workspace import Workspace
from lockfit.reports.signing.keys import Key


def way_to_renew(workspace: Workspace, person: Person) -> Literal["by_request", "as_owner", "with_owner"]:
    """Refuses, before any passphrase is typed, where Lockfit cannot renew this person's key."""
    require_lockfit_root(workspace)
    usable_key(workspace, person)
    if not holds_root(workspace):
        return "by_request"
    return "as_owner" if person == root_owner(workspace) else "with_owner"


def renew_key(workspace: Workspace, person: Person, passphrase: str, unlock_root: Callable[[], Key]) -> Request | None:
    """Returns the request to carry to the root's owner, or None if the new key is here already.

    `passphrase` is the person's. `unlock_root` is called only where the root is here and someone else owns it.
    """
    way = way_to_renew(workspace, person)
    signing_key(workspace, passphrase, person)
    if way == "by_request":
        return make_request(workspace, person.name, passphrase)
    root = owner_key(workspace, passphrase) if way == "as_owner" else unlock_root()
    issue_new_key(workspace, root, person, passphrase)
    return None
