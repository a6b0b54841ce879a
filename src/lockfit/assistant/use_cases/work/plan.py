"""Writing the plan: a joint's specification and its tasks."""

from collections.abc import Mapping

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.planned import (
    SPECIFICATION_REGISTER,
    TASK_REGISTER,
    PlannedTask,
    Specification,
    task_id,
)
from lockfit.assistant.use_cases.jobs.specified import specification_of
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import timestamp


def planned_task(workspace: Workspace, id: str) -> PlannedTask | None:
    item = workspace.registers.get(TASK_REGISTER, id)
    return PlannedTask.from_json(item.value) if item and not item.value["withdrawn"] else None


def get_task(workspace: Workspace, id: str) -> PlannedTask:
    if task := planned_task(workspace, id):
        return task
    raise LockfitError("plan.no_task", id=id[:40])


def planned_tasks(workspace: Workspace, joint: str | None = None) -> Mapping[str, PlannedTask]:
    """By id. All of them, or those of one joint."""
    items = workspace.registers.items(TASK_REGISTER, ref=joint)
    return {item.key: PlannedTask.from_json(item.value) for item in items if not item.value["withdrawn"]}


def save_specification(workspace: Workspace, specification: Specification) -> None:
    key = joint_id(specification.machine, specification.position)
    if specification != specification_of(workspace, key):
        workspace.put(SPECIFICATION_REGISTER, key, specification._asdict())


def save_task(workspace: Workspace, task: PlannedTask) -> str:
    """Lists its joint too. A task that is there already keeps the time at which it was planned. Returns its id."""
    joint = joint_id(task.machine, task.position)
    id = task_id(task.work_order, joint, task.task)
    with workspace.logbook.transaction():
        if specification_of(workspace, joint) is None:
            save_specification(workspace, Specification(task.machine, task.position))
        before = planned_task(workspace, id)
        task = task._replace(planned_at=(before or task).planned_at or timestamp(workspace.clock.now()))
        if task != before:
            workspace.put(TASK_REGISTER, id, task._asdict(), ref=joint)
    return id
