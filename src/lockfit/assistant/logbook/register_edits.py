"""The edits of one register item, and which of them no other edit has replaced.

An edit replaces only what its laptop knew when it was made, so no clock and no count of revisions has a say in that.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lockfit.assistant.logbook.conflict_rules import Rule
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry

_SHAPE = {"register": str, "key": str, "ref": str, "revision": int, "value": dict}


class Edit(NamedTuple):
    register: str
    key: str
    ref: str
    revision: int
    id: str
    """The hash of the entry that first made it. A copy in another laptop's chain has the same id, time and name."""
    at: str
    by: str
    value: dict[str, Any]
    replaces: list[str] | None
    """The ids of the edits that it replaces. None in format 1, where they are worked out."""
    hash: str = ""
    stream: str = ""
    seq: int = 0

    @classmethod
    def of(cls, entry: Entry) -> "Edit":
        data = entry.data
        if entry.kind != "register" or any(type(data.get(name)) is not kind for name, kind in _SHAPE.items()):
            raise LockfitError("job.entry_damaged")
        replaces, origin = data.get("replaces"), data.get("copy_of", [entry.hash, entry.at, entry.by])
        if not (_is_texts(origin) and len(origin) == 3 and (replaces is None or _is_texts(replaces))):
            raise LockfitError("job.entry_damaged")
        item = (data["register"], data["key"], data["ref"], data["revision"])
        return cls._make((*item, *origin, data["value"], replaces, entry.hash, entry.stream, entry.seq))


def standing_edits(edits: Sequence[Edit], rule: Rule) -> list[Edit]:
    """Those that nothing has replaced, the one in force first. The order of `edits` does not matter."""
    if len(edits) < 2:
        return list(edits)
    ranked = sorted(edits, key=lambda edit: (edit.revision, edit.at, edit.id, edit.hash == edit.id, edit.hash))[::-1]
    ranked.sort(key=lambda edit: rule.laxity(edit.value))
    gone = {found for edit in ranked for found in _replaced_by(edit, ranked)}
    outdated = [edit.value for edit in ranked if edit.id in gone]
    standing: dict[str, Edit] = {}
    for edit in ranked:
        # Joining used to record each shared item again as its own first revision. Such an echo goes with its original.
        is_echo = edit.replaces is None and edit.revision == 1 and edit.value in outdated
        if edit.id not in gone and not is_echo:
            standing.setdefault(edit.id, edit)
    return list(standing.values()) or ranked[:1]


def for_copying(edits: Sequence[Edit], rule: Rule) -> list[Edit]:
    """The standing edits, each naming all that has gone before, for a logbook that may not have the rest."""
    standing = standing_edits(edits, rule)
    named = {found for edit in edits for found in (edit.id, *(edit.replaces or ()))}
    return [edit._replace(replaces=sorted(named - {edit.id for edit in standing})) for edit in standing]


def sides(standing: Sequence[Edit], rule: Rule) -> list[Edit]:
    """One edit for each way in which they differ. More than one is a conflict."""
    if len(standing) < 2:
        return list(standing)
    gists = [rule.gist(edit.value) for edit in standing]
    return [edit for index, edit in enumerate(standing) if gists.index(gists[index]) == index]


def _replaced_by(edit: Edit, cautious_first: Sequence[Edit]) -> list[str]:
    """Format 1 shows that a laptop knew its own last edit, and one edit of the revision before.

    Where several fit, it is taken to have known only the laxest, so that a doubt never cancels a safer one.
    """
    if edit.replaces is not None:
        return edit.replaces
    earlier = [other for other in reversed(cautious_first) if other.revision < edit.revision]
    own = (other for other in earlier if other.stream == edit.stream and other.seq < edit.seq)
    known = sorted(own, key=lambda other: -other.revision)[:1]
    if not known or known[0].revision != edit.revision - 1:
        known += [other for other in earlier if other.revision == edit.revision - 1][:1]
    return [other.id for other in known]


def _is_texts(found: object) -> bool:
    return isinstance(found, list) and all(isinstance(text, str) for text in found)
