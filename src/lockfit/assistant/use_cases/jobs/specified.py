"""The specification of a joint, as jobs read it."""

from lockfit.assistant.logbook.joint_index import Joint, JointIndex
from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER, Specification
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.text.lookalikes import likeness
from lockfit.procedures.text.typed import folded


def specification_of(workspace: Workspace, joint: str) -> Specification | None:
    item = workspace.registers.get(SPECIFICATION_REGISTER, joint)
    return Specification.from_json(item.value) if item and not item.value["withdrawn"] else None


def specified_values(workspace: Workspace, joint: str) -> dict[str, str]:
    """By the names of a job's questions."""
    specification = specification_of(workspace, joint)
    return specification.for_a_job if specification else {}


def joints_tagged(workspace: Workspace, tag: str) -> list[Joint]:
    """The joints of one machine may share its tag."""
    look, index = likeness(tag), JointIndex(workspace.logbook)
    keys = [
        key for key, own in workspace.registers.field_of_each(SPECIFICATION_REGISTER, "tag") if likeness(own) == look
    ]
    return [joint for joint in map(index.get, keys) if joint]


def joint_tagged(workspace: Workspace, tag: str, position: str = "") -> Joint | None:
    """Raises if the position does not settle which."""
    tagged = [joint for joint in joints_tagged(workspace, tag) if folded(position) in ("", folded(joint.position))]
    if tagged[1:]:
        raise LockfitError("plan.tag_is_shared", tag=tag, places=[joint.place for joint in tagged[:5]])
    return next(iter(tagged), None)
