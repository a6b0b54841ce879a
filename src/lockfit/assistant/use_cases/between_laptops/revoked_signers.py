"""Whose earlier bundles still count after their key is revoked.

Whoever holds a key chooses the date on a bundle, so a thief could date one before the theft. The date is believed only
of someone who simply left, or for whom a person here vouches.
"""

import re
from collections.abc import Iterable

from lockfit.assistant.logbook.register_edits import Edit
from lockfit.assistant.use_cases.keys.people import certificates_of, find_person, holder_of
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.text.typed import folded

# The whole reason must say so: “laptop left on the train” is no leaving.
_LEFT = re.compile(
    r"((has )?left( (us|(the )?(company|firm|crew|team|site|project|organi[sz]ation)))?|leaver|resigned|retired"
    r"|contract ended|(员工|人员)?已?(离职|辞职|退休|调离|离开(公司|单位)))([ ,(]+(on |in )?[\d/. -]+\)?)?[.。]?"
)


def means_left(reason: str) -> bool:
    return bool(_LEFT.fullmatch(folded(reason)))


def has_left(workspace: Workspace, fingerprint: str, arriving: Iterable[Edit] = ()) -> bool:
    """Whether leaving is the only reason ever given for revoking this key. `arriving` are revocations in a merge."""
    holder = holder_of(workspace, fingerprint)
    registers = workspace.registers
    known = [edit for item in registers.items("revocation") for edit in registers.edits("revocation", item.key)]
    naming = [edit for edit in (*known, *arriving) if edit.ref and fingerprint in _keys(edit)]
    # Each list repeats the earlier ones, so only those that were made for this person say why.
    own = [edit for edit in naming if edit.ref == holder.id] if holder else naming
    return bool(own) and all(means_left(edit.value["reason"]) for edit in own)


def keys_of(workspace: Workspace, names: Iterable[str]) -> frozenset[str]:
    return frozenset(item.key for name in names for item in certificates_of(workspace, find_person(workspace, name).id))


def _keys(revocation: Edit) -> Iterable[str]:
    keys = revocation.value.get("keys")
    return keys if isinstance(keys, dict) else ()
