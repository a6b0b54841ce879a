"""The specification of a joint, as jobs read it."""

from lockfit.assistant.logbook.joint_index import Joint, JointIndex
from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER, Specification
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.text.lookalikes import likeness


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
