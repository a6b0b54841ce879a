"""A job against what is expected of it: its joint's specification, or else the last job with the same part."""

from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER, Specification
from lockfit.assistant.workspace import Workspace


def specification_of(workspace: Workspace, joint: str) -> Specification | None:
    item = workspace.registers.get(SPECIFICATION_REGISTER, joint)
    return Specification.from_json(item.value) if item and not item.value["withdrawn"] else None
