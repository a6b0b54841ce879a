"""A void reaches the other documents of its job or batch, also those that another laptop issued meanwhile.

Such a document counts as void until a clearance says that someone who knew of the void wants it to stand. A document
that is issued where the void is known gets its clearance at once.
"""

from lockfit.assistant.logbook.register_edits import Edit
from lockfit.assistant.logbook.registers import Item
from lockfit.assistant.workspace import Workspace


def same_series(kind: str, other: str) -> bool:
    """A unit's certificate of conformity stands beside the record of its inspection; neither supersedes the other."""
    return (kind == "conformity") == (other == "conformity")


def unanswered_voids(workspace: Workspace, issued: Item) -> list[Edit]:
    """The voids of other documents that hold this one void, the earliest first."""
    return [void for void in _uncleared(workspace, issued) if not _in_one_history(workspace, issued, void)]


def clear_of_voids(workspace: Workspace, issued: Item, reason: str = "") -> None:
    for void in _uncleared(workspace, issued):
        workspace.put("clearance", _clearance_key(issued, void), {"reason": reason}, ref=issued.ref)


def _uncleared(workspace: Workspace, issued: Item) -> list[Edit]:
    registers = workspace.registers
    voids: list[Edit] = []
    for withdrawal in registers.items("withdrawal", ref=issued.ref):
        voided = None if withdrawal.value.get("successor") else registers.get("document", withdrawal.key)
        if voided and same_series(voided.value["kind"], issued.value["kind"]):
            voids += filter(_is_a_decision_of_its_own, registers.standing("withdrawal", withdrawal.key))
    return [void for void in voids if not registers.get("clearance", _clearance_key(issued, void))]


def _is_a_decision_of_its_own(withdrawal: Edit) -> bool:
    return not withdrawal.value.get("successor") and "follows" not in withdrawal.value


def _in_one_history(workspace: Workspace, issued: Item, void: Edit) -> bool:
    """On one laptop the later of the two was made knowing of the earlier, unless a copy of its folder went on too."""
    issue = workspace.registers.standing("document", issued.key)[0]
    forks = workspace.logbook.positions_at(issue.stream, min(issue.seq, void.seq))
    return issue.stream == void.stream and len(forks) == 1


def _clearance_key(issued: Item, void: Edit) -> str:
    return f"{issued.key}:{void.id[:16]}"
