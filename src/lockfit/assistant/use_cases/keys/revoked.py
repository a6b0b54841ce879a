"""Whether the person at the laptop may still record real work. It loads cryptography only if a list names them."""

from lockfit.assistant.use_cases.keys.people import certificates_here, certificates_of, current_person
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError


def require_not_revoked(workspace: Workspace) -> None:
    lists = workspace.registers.items("revocation")
    if not lists:
        return
    person, listed = current_person(workspace), {key for item in lists for key in item.value.get("keys", {})}
    keys = certificates_here(workspace, person.id) or certificates_of(workspace, person.id)
    if keys and all(item.key in listed for item in keys):
        # Only the lists can tell whether a hold is lifted, and whether a root that counts here signed them.
        from lockfit.assistant.use_cases.keys.identity import site_trust

        trust = site_trust(workspace)
        if all(trust.revoked_at(item.value["pem"].encode()) for item in keys):
            raise LockfitError("identity.revoked_at_work", name=person.name)
