"""Renaming and deleting a joint that is only listed. Its id comes from its names, so a new name is a new joint."""

from lockfit.assistant.logbook.job_index import joint_id, registered_names
from lockfit.assistant.logbook.joint_index import JOINT_REGISTER, Joint
from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER, WITHDRAWN, Specification
from lockfit.assistant.use_cases.jobs.specified import specification_of
from lockfit.assistant.use_cases.joints.register import get_joint, known_joint, listing_of
from lockfit.assistant.use_cases.methods.register import DEFAULT_REGISTER, set_default
from lockfit.assistant.use_cases.work.plan import planned_tasks, save_task, withdraw_task
from lockfit.assistant.use_cases.work.specifications import save_specification
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_line


def is_only_listed(workspace: Workspace, joint: Joint) -> bool:
    return not workspace.jobs.on_joint(joint.id)


def rename_joint(workspace: Workspace, joint: Joint, machine: str, position: str) -> Joint:
    """With its listing, specification, default method and tasks. Its printed labels go on finding it."""
    machine = clean_line(machine, Text("job.joint.machine"), required=True)
    position = clean_line(position, Text("job.joint.position"))
    if (machine, position) == (joint.machine, joint.position):
        return joint
    key = joint_id(machine, position)
    with workspace.logbook.transaction():
        other = known_joint(workspace, joint_id(*registered_names(workspace.logbook, machine, position)))
        if other and other.id != joint.id:
            raise LockfitError("joint.exists", name=other.place)
        listing, tasks = listing_of(workspace, joint.id), planned_tasks(workspace, joint.id)
        specification, method = specification_of(workspace, joint.id), _default_method(workspace, joint)
        _withdraw(workspace, joint, successor=key)
        if listing:
            workspace.put(JOINT_REGISTER, key, listing._replace(machine=machine, position=position).to_json())
        if specification:
            save_specification(workspace, specification._replace(machine=machine, position=position))
        for old_id, task in tasks.items():
            new_id = save_task(workspace, task._replace(machine=machine, position=position))
            closing = workspace.registers.get("closing", old_id)
            if closing and closing.at >= task.planned_at and new_id != old_id:
                reason = f"{closing.value['reason']} ({closing.by}, {closing.at[:10]})"
                place = get_joint(workspace, key).place
                workspace.put("closing", new_id, closing.value | {"reason": reason, "place": place}, ref=key)
        if method:
            set_default(workspace, get_joint(workspace, key), method)
    return get_joint(workspace, key)


def delete_joint(workspace: Workspace, joint: Joint) -> None:
    """With its specification and its tasks."""
    with workspace.logbook.transaction():
        _withdraw(workspace, joint, successor="")


def _withdraw(workspace: Workspace, joint: Joint, successor: str) -> None:
    if not is_only_listed(workspace, joint):
        raise LockfitError("plan.joint_has_jobs", place=joint.place)
    if _default_method(workspace, joint):
        set_default(workspace, joint, "")
    for id in planned_tasks(workspace, joint.id):
        withdraw_task(workspace, id)
    gone = Specification(joint.machine, joint.position, withdrawn=successor or "yes")
    workspace.put(SPECIFICATION_REGISTER, joint.id, gone._asdict())
    if listing := listing_of(workspace, joint.id):
        workspace.put(JOINT_REGISTER, joint.id, listing.to_json() | {WITHDRAWN: "yes"})


def _default_method(workspace: Workspace, joint: Joint) -> str:
    item = workspace.registers.get(DEFAULT_REGISTER, f"joint:{joint.id}")
    return str(item.value["method"]) if item else ""
