"""Looking after people and their keys: adding, switching, roles, renewing, passphrases and revoking."""

from datetime import date, datetime, time
from typing import Literal, NamedTuple

from lockfit.assistant.use_cases.keys.identity import (
    as_owner,
    check_new_passphrase,
    from_now,
    issue_list,
    keep_key,
    new_person,
    open_key,
    require_lockfit_root,
    signing_key,
    site_trust,
    store_key,
    write_trust_file,
)
from lockfit.assistant.use_cases.keys.people import (
    EXPIRY_WARNING,
    Person,
    certificates_here,
    certificates_of,
    holds_root,
    key_file,
    named,
    people,
    root_code,
    root_item,
    root_owner,
    seat,
    uses_own_authority,
)
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.reports.signing.authority import create_signer
from lockfit.reports.signing.keys import Key
from lockfit.reports.signing.trust import KEY_ID_LENGTH, Trust


class KeyState(NamedTuple):
    fingerprint: str
    status: Literal["valid", "expiring", "expired", "revoked"]
    not_after: datetime
    revoked_at: datetime | None
    here: bool

    @property
    def id(self) -> str:
        return self.fingerprint[:KEY_ID_LENGTH]

    @property
    def words(self) -> Text:
        return Text(f"identity.key.{self.status}", date=(self.revoked_at or self.not_after).date())


class Member(NamedTuple):
    person: Person
    keys: list[KeyState]
    notes: list[Text]

    @property
    def cells(self) -> tuple[Text | str, ...]:
        key = self.keys[0].words if self.keys else ""
        return self.person.name, self.person.role_label, key, Text("job.plain", text=self.notes)


def roster(workspace: Workspace) -> list[Member]:
    """Everyone, those with a key on this laptop first."""
    trust, owner, members = site_trust(workspace), root_owner(workspace), []
    for person in people(workspace):
        keys = key_states(workspace, person, trust)
        notes = {
            "people.note.current": person.id == workspace.preferences.person,
            "people.note.owner": person == owner,
            "people.note.elsewhere": not any(key.here for key in keys),
        }
        members.append(Member(person, keys, [Text(note) for note, holds in notes.items() if holds]))
    return sorted(members, key=lambda member: not any(key.here for key in member.keys))


def root_summary(workspace: Workspace) -> Text:
    where = "own" if uses_own_authority(workspace) else "here" if holds_root(workspace) else "elsewhere"
    return Text(f"people.root.{where}", organisation=workspace.organisation, code=root_code(workspace))


def key_states(workspace: Workspace, person: Person, trust: Trust | None = None) -> list[KeyState]:
    """The one that counts comes first: unrevoked, on this laptop, newest."""
    trust, now, states = trust or site_trust(workspace), workspace.clock.now(), []
    for item in certificates_of(workspace, person.id):
        end = datetime.fromisoformat(item.value["not_after"]).astimezone(now.tzinfo)
        here = key_file(workspace.folder, item.key).is_file()
        if revoked := trust.revoked_at(item.value["pem"].encode()):
            states.append(KeyState(item.key, "revoked", end, revoked.astimezone(now.tzinfo), here))
        elif end - now > EXPIRY_WARNING:
            states.append(KeyState(item.key, "valid", end, None, here))
        else:
            states.append(KeyState(item.key, "expired" if end < now else "expiring", end, None, here))
    return sorted(states, key=lambda state: (state.status == "revoked", not state.here))


def switch_person(workspace: Workspace, person: Person, passphrase: str) -> None:
    signing_key(workspace, passphrase, person)
    seat(workspace, person)


def add_person(workspace: Workspace, root: Key, name: str, role: str, passphrase: str) -> Person:
    require_lockfit_root(workspace)
    owner, person = as_owner(workspace, root), new_person(name, role)
    with workspace.logbook.transaction():
        if named(workspace, person.name):
            raise LockfitError("identity.name_taken", name=person.name)
        owner.put("person", person.id, {"name": person.name, "role": person.role})
        keep_key(owner, person, create_signer(person.name, root, workspace.clock.now()), passphrase)
    write_trust_file(workspace)
    return person


def set_role(workspace: Workspace, owner_key: Key, person: Person, role: str) -> Person:
    owner, changed = as_owner(workspace, owner_key), person._replace(role=new_person(person.name, role).role)
    if changed != person:
        owner.put("person", person.id, {"name": person.name, "role": role})
    return changed


def issue_new_key(workspace: Workspace, root: Key, person: Person, passphrase: str) -> None:
    """A renewal, or after a forgotten passphrase. Earlier certificates stay, so what they signed still verifies."""
    require_lockfit_root(workspace)
    owner = as_owner(workspace, root)
    with workspace.logbook.transaction():
        keep_key(owner, person, create_signer(person.name, root, workspace.clock.now()), passphrase)
    if person == root_owner(workspace):
        store_key(workspace.folder, root, passphrase)
    write_trust_file(workspace)


def change_passphrase(workspace: Workspace, person: Person, old: str, new: str) -> None:
    """Of every key of theirs on this laptop that the old one opens, and of the root if it is theirs."""
    check_new_passphrase(new, new)
    current = signing_key(workspace, old, person)
    others = [item.key for item in certificates_here(workspace, person.id) if item.key != current.fingerprint]
    if holds_root(workspace) and person == root_owner(workspace):
        others.append(root_item(workspace).key)
    for fingerprint in others:
        try:
            key = open_key(workspace.folder, fingerprint, old)
        except LockfitError:
            continue  # under a forgotten passphrase, or changed already by an attempt that was cut short
        store_key(workspace.folder, key, new)
    # Last, so that after a power cut the old passphrase still starts the same change again.
    store_key(workspace.folder, current, new)


def hand_over_root(workspace: Workspace, root: Key, person: Person, passphrase: str) -> None:
    """Makes another person on this laptop the root's owner. `passphrase` is theirs."""
    require_lockfit_root(workspace)
    owner = as_owner(workspace, root)
    signing_key(workspace, passphrase, person)
    with workspace.logbook.transaction():
        owner.put("owner", root.fingerprint, {"person": person.id})
        store_key(workspace.folder, root, passphrase)


def revoke_keys(
    workspace: Workspace, root: Key, person: Person, reason: str, *, since: date | None = None, key_id: str = ""
) -> list[str]:
    """All of a person's keys, or one. What they signed before now, or before the day `since`, still stands."""
    require_lockfit_root(workspace)
    owner, now = as_owner(workspace, root), workspace.clock.now()
    if since and since > now.date():
        raise LockfitError("identity.since_in_future", field=Text("identity.since"))
    start = datetime.combine(since, time(), now.tzinfo) if since else from_now(workspace)
    with workspace.logbook.transaction():
        states = key_states(workspace, person)
        chosen = [state for state in states if key_id.strip().lower() in ("", state.id, state.fingerprint)]
        if not chosen:
            raise LockfitError("identity.no_such_key", name=person.name, ids=[state.id for state in states])
        fingerprints = [state.fingerprint for state in chosen if not state.revoked_at or start < state.revoked_at]
        if not fingerprints:
            raise LockfitError("identity.already_revoked", name=person.name)
        pems = [
            item.value["pem"].encode() for item in certificates_of(workspace, person.id) if item.key in fingerprints
        ]
        issue_list(owner, site_trust(workspace), root, [(pem, start) for pem in pems], reason, person.id)
    write_trust_file(workspace)
    return fingerprints
