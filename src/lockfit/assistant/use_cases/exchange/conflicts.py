"""What two laptops did, each without knowing of the other, and waits for someone to say which stands."""

from datetime import datetime
from typing import NamedTuple

from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.logbook.register_edits import Edit
from lockfit.assistant.use_cases.by_name import use_case
from lockfit.assistant.use_cases.documents.issued import clear_of_voids, find_document, unanswered_voids, withdraw
from lockfit.assistant.use_cases.exchange.item_facts import NOTHING, Facts, named
from lockfit.assistant.use_cases.keys.people import root_owner
from lockfit.assistant.use_cases.site.settings import require_right_to_relax
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.procedures.text.typed import clean_note, folded


class ItemConflict(NamedTuple):
    register: str
    key: str
    sides: list[Edit]
    """The one in force first. For a document: the voids that hold it, and its own issue."""

    @property
    def id(self) -> str:
        """The same on every laptop. It changes with the sides, so nobody settles what they have not seen."""
        return sha256("".join(side.id for side in self.sides).encode())[:6].upper()


def conflicts(workspace: Workspace) -> list[JobSummary]:
    """The jobs that went on in two places."""
    return workspace.jobs.in_conflict()


def item_conflicts(workspace: Workspace) -> list[ItemConflict]:
    registers, found = workspace.registers, []
    for number in workspace.documents.beside_voids():
        if voids := unanswered_voids(workspace, find_document(workspace, number).issued):
            found.append(ItemConflict("document", number, [*voids, registers.standing("document", number)[0]]))
    return found + [ItemConflict(sides[0].register, sides[0].key, sides) for sides in registers.conflicts()]


def count_conflicts(workspace: Workspace) -> int:
    return len(conflicts(workspace)) + len(item_conflicts(workspace))


def find_conflict(workspace: Workspace, conflict_id: str) -> ItemConflict:
    for conflict in item_conflicts(workspace):
        if folded(conflict.id) == folded(conflict_id):
            return conflict
    raise LockfitError("conflict.not_found", id=conflict_id[:40])


def settle(workspace: Workspace, conflict_id: str, side: int, reason: str) -> None:
    """`side` counts from 0, which is the one in force. The other sides stay in the logbook."""
    reason = clean_note(reason, Text("job.reason"))
    with workspace.logbook.transaction():
        conflict = find_conflict(workspace, conflict_id)
        require_right_to_choose(workspace, conflict, side)
        kept = conflict.sides[side]
        if kept.register == "withdrawal":
            withdraw(
                workspace, find_document(workspace, conflict.key), kept.value["reason"], follows=kept.key, note=reason
            )
        elif kept.register == "document" and conflict.sides[0].register == "withdrawal":
            clear_of_voids(workspace, find_document(workspace, conflict.key).issued, reason)
        else:
            workspace.registers.settle(kept, reason, workspace.author, workspace.clock.now())


def require_right_to_choose(workspace: Workspace, conflict: ItemConflict, side: int) -> None:
    """Anyone may keep what is in force. To choose otherwise takes the right that the same change would take."""
    if not 0 <= side < len(conflict.sides):
        raise LockfitError("conflict.no_such_side", count=len(conflict.sides))
    overruled_by = declared(conflict.register).overruled_by
    if overruled_by == "who_may_relax":
        in_force, chosen = (conflict.sides[index].value["value"] for index in (0, side))
        require_right_to_relax(workspace, conflict.key, in_force, chosen)
    if side and overruled_by == "owner":
        owner = root_owner(workspace)
        if owner is None or owner.id != workspace.author.person:
            raise LockfitError("identity.only_owner", name=owner.name if owner else workspace.organisation)


# A conflict over a register's item, in words.


def kind_label(conflict: ItemConflict) -> Text:
    return declared(conflict.register).words.kind


def item_name(conflict: ItemConflict) -> Text | str:
    return declared(conflict.register).words.item(conflict.key, conflict.sides[0].value)


def side_title(workspace: Workspace, number: int, side: Edit) -> Text:
    """`number` counts from 1."""
    time = moment(datetime.fromisoformat(side.at).astimezone(workspace.clock.now().tzinfo))
    return Text("conflict.first_side" if number == 1 else "conflict.other_side", number=number, by=side.by, time=time)


def side_lines(workspace: Workspace, conflict: ItemConflict, side: Edit) -> list[Text | str]:
    """What this side says that another does not."""
    own, everyones = _facts(workspace, side), [_facts(workspace, other) for other in conflict.sides]
    if any(not other.details for other in everyones):  # such as a withdrawal, from which every detail differs
        return [own.in_short] if own.in_short else [named(label, own.says(label)) for label in own.details]
    labels = dict.fromkeys(label for other in everyones for label in other.details)
    differing = [label for label in labels if any(other.says(label) != own.says(label) for other in everyones)]
    return [named(label, own.says(label)) for label in differing] or [Text("conflict.side.alike")]


def side_words(workspace: Workspace, conflict: ItemConflict, side: Edit) -> Text:
    return Text("job.plain", text=side_lines(workspace, conflict, side) or NOTHING)


def _facts(workspace: Workspace, side: Edit) -> Facts:
    facts: Facts = use_case(declared(side.register).words.facts)(workspace, side)
    return facts
