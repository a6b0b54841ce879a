"""The organisation's people and which keys are theirs. It loads no cryptography, so any screen may ask."""

from copy import copy
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.registers import Item
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded
from lockfit.reports.signing.codes import grouped

ROLES = ("technician", "inspector")
EXPIRY_WARNING = timedelta(days=60)


class Person(NamedTuple):
    id: str
    name: str
    role: str

    @property
    def role_label(self) -> Text:
        return Text(f"identity.roles.{self.role}")


def people(workspace: Workspace) -> list[Person]:
    return sorted(map(_person, workspace.registers.items("person")), key=lambda person: folded(person.name))


def get_person(workspace: Workspace, person_id: str) -> Person | None:
    item = workspace.registers.get("person", person_id)
    return _person(item) if item else None


def current_person(workspace: Workspace) -> Person:
    if workspace.organisation and not workspace.has_person:
        raise LockfitError("identity.who_is_there")
    return Person(workspace.author.person, workspace.author.name, workspace.role)


def named(workspace: Workspace, name: str) -> list[Person]:
    """More than one only where two laptops each added the name before they met."""
    wanted = folded(name).replace(" ", "")
    return [person for person in people(workspace) if folded(person.name).replace(" ", "") == wanted]


def find_person(workspace: Workspace, name_or_id: str) -> Person:
    if person := get_person(workspace, name_or_id.strip().upper()):
        return person
    found = named(workspace, name_or_id)
    if not found:
        names = [person.name for person in people(workspace)]
        if not names:
            raise LockfitError("logbook.not_set_up")
        raise LockfitError("identity.no_such_person", name=name_or_id[:40], names=names)
    if len(found) > 1:
        raise LockfitError("identity.two_of_a_name", name=found[0].name, ids=[person.id for person in found])
    return found[0]


def people_here(workspace: Workspace) -> list[Person]:
    """Those with a key on this laptop."""
    return [person for person in people(workspace) if certificates_here(workspace, person.id)]


def holder_of(workspace: Workspace, fingerprint: str) -> Person | None:
    certificate = workspace.registers.get("certificate", fingerprint)
    return get_person(workspace, certificate.ref) if certificate else None


def acting_as(workspace: Workspace, person: Person) -> Workspace:
    """The same open logbook, with new entries in this person's name. Who is at the laptop stays as it is."""
    acting = copy(workspace)
    acting.preferences = replace(workspace.preferences, person=person.id)
    return acting


def seat(workspace: Workspace, person: Person) -> None:
    """Makes them the person at the laptop. The caller has checked their passphrase."""
    replace(workspace.preferences, person=person.id).save(workspace.folder)
    workspace.preferences.person = person.id


def root_item(workspace: Workspace) -> Item:
    """The root that this laptop trusts. A successor counts only once it was made or accepted here."""
    accepted = workspace.registers.get("root", workspace.logbook.local("root"))
    item = accepted or next(iter(workspace.registers.items("organisation")), None)
    if item is None:
        raise LockfitError("logbook.not_set_up")
    return item


SUCCEEDED_ROOT = "succeeded_root"
"""The laptop's note of a root of its own whose successor it has seen in a bundle that it had to refuse."""


def awaits_new_root(workspace: Workspace) -> bool:
    """Whether this laptop has heard of a successor to its root, and has not accepted it."""
    successors, noted = workspace.registers.items("root"), workspace.logbook.local(SUCCEEDED_ROOT)
    if not (successors or noted):
        return False
    own = root_item(workspace)
    return noted == own.key or any(_links(item) > _links(own) for item in successors)


def _links(root: Item) -> set[str]:
    """After its own certificate a successor holds all those that its predecessor held there, and one more."""
    return {block.strip() for block in root.value["pem"].split("-----BEGIN CERTIFICATE-----")[2:]}


def root_code(workspace: Workspace) -> str:
    return grouped(root_item(workspace).key)


def uses_own_authority(workspace: Workspace) -> bool:
    """Whether certificates come from the organisation's own authority, and not from a root that Lockfit made."""
    return bool(root_item(workspace).value.get("own_authority"))


def holds_root(workspace: Workspace) -> bool:
    return not uses_own_authority(workspace) and key_file(workspace.folder, root_item(workspace).key).is_file()


def root_owner(workspace: Workspace) -> Person | None:
    """Under an organisation's own authority Lockfit has no root, and this is whoever set up the laptop.

    They are known by their key being here, which stays true after a restore and after a merge.
    """
    if uses_own_authority(workspace):
        founders = workspace.registers.items("owner")
        item = next((found for found in founders if certificates_here(workspace, found.value["person"])), None)
    else:
        item = workspace.registers.get("owner", root_item(workspace).key)
    return get_person(workspace, item.value["person"]) if item else None


def key_file(folder: DataFolder, fingerprint: str) -> Path:
    """Named after the key, so that no new key can ever overwrite an old one."""
    return folder.keys / f"{fingerprint[:32]}.p12"


def certificates_of(workspace: Workspace, person_id: str) -> list[Item]:
    """Newest first, by their count and not by a clock that may have been wrong."""
    items = workspace.registers.items("certificate", ref=person_id)
    return sorted(items, key=lambda item: item.value.get("generation", 0))[::-1]


def certificates_here(workspace: Workspace, person_id: str) -> list[Item]:
    return [item for item in certificates_of(workspace, person_id) if key_file(workspace.folder, item.key).is_file()]


def expiry_warning(workspace: Workspace, person: Person | None = None) -> Text | None:
    """For the newest key on this laptop of the given person, or of whoever is at it."""
    person = person or get_person(workspace, workspace.preferences.person)
    here = certificates_here(workspace, person.id) if person else []
    if person is None or not here:
        return None
    now = workspace.clock.now()
    end = datetime.fromisoformat(here[0].value["not_after"]).astimezone(now.tzinfo)
    if end - now > EXPIRY_WARNING:
        return None
    return Text("identity.has_expired" if end < now else "identity.expires_soon", name=person.name, date=end.date())


def _person(item: Item) -> Person:
    return Person(item.key, item.value["name"], item.value["role"])
