"""The sheets for what is still to be done under a work order, each with its joint and its values."""

from difflib import get_close_matches
from typing import NamedTuple

from lockfit.assistant.use_cases.jobs.job_form import request_from
from lockfit.assistant.use_cases.joints.register import get_joint
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.printing.sheets import job_sheet, request_sheet
from lockfit.assistant.use_cases.work.owed import order_names, order_work
from lockfit.assistant.use_cases.work.starting import form_under_order, procedures_for
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded
from lockfit.reports.sheet.sheet import Sheet


class OrderSheets(NamedTuple):
    sheets: list[Sheet]
    left_out: list[Text]
    """Each open task that has no sheet, and why."""


def order_sheets(workspace: Workspace, typed: str, slit: bool | None = None) -> OrderSheets:
    """A job that is under way gets its own sheet, since its values are frozen."""
    order, catalogue, found = _order_named(workspace, typed), site_catalogue(workspace), OrderSheets([], [])
    for task in order_work(workspace, [order]):
        if folded(task.work_order) != folded(order) or task.status not in ("not_started", "in_progress", "failed"):
            continue
        if not task.is_open or task.cause not in ("planned", "unplanned"):
            continue
        joint = get_joint(workspace, task.joint)
        under_way = workspace.jobs.get(joint.open_job) if joint.open_job in task.jobs else None
        procedures = procedures_for(joint, task.task)
        if under_way and under_way.procedure == procedures[-1].name:
            procedures = procedures[-1:]
        for procedure in procedures:
            try:
                if not procedure.has_sheet:
                    raise LockfitError("plan.sheets.none_for", task=task.label("task"))
                if under_way and under_way.procedure == procedure.name:
                    found.sheets.append(job_sheet(workspace, under_way.id))
                    continue
                form = form_under_order(workspace, joint, procedure, task.work_order)
                if not form.typed["part"]:
                    raise LockfitError("plan.sheets.no_part")
                found.sheets.append(request_sheet(workspace, request_from(workspace, catalogue, form), slit))
            except LockfitError as error:
                found.left_out.append(Text("plan.sheets.left_out", place=task.place, cause=error.text))
                break
    if not found.sheets:
        if found.left_out:
            raise LockfitError("plan.sheets.all_left_out", order=order, first=found.left_out[0])
        raise LockfitError("plan.sheets.nothing_open", order=order)
    return found


def _order_named(workspace: Workspace, typed: str) -> str:
    names = {folded(name): name for name in order_names(workspace)}
    if folded(typed) in names:
        return names[folded(typed)]
    if near := get_close_matches(folded(typed), names):
        raise LockfitError("plan.sheets.no_order_but", name=typed[:60], near=[names[name] for name in near])
    raise LockfitError("plan.sheets.no_order", name=typed[:60])
