"""Work orders: the jobs that name the same one, however it was typed."""

from difflib import get_close_matches
from typing import NamedTuple

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.text.typed import folded


class WorkOrder(NamedTuple):
    name: str
    jobs: int
    unfinished: int
    last_day: str


def work_orders(workspace: Workspace) -> list[WorkOrder]:
    """Latest first."""
    found: dict[str, WorkOrder] = {}
    for name, jobs, unfinished, day in workspace.jobs.work_order_totals():
        same = found.get(folded(name), WorkOrder(name, 0, 0, day))
        found[folded(name)] = same._replace(jobs=same.jobs + jobs, unfinished=same.unfinished + unfinished)
    return list(found.values())


def jobs_of_work_order(workspace: Workspace, typed: str) -> list[JobSummary]:
    """By machine and position, then in the order of the work. Raises if there is none."""
    names = workspace.jobs.work_orders()
    spellings = [name for name in names if folded(name) == folded(typed)]
    if not spellings:
        by_folded = {folded(name): name for name in names}
        if near := get_close_matches(folded(typed), by_folded):
            raise LockfitError("handover.not_found_but", name=typed[:60], near=[by_folded[name] for name in near])
        raise LockfitError("handover.not_found", name=typed[:60])
    return workspace.jobs.of_work_order(spellings)
