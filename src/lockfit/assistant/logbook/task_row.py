"""A row of the table of tasks. It stands alone so that the launch need not load the rules that make it."""

from typing import NamedTuple

NEVER = "9999"


class TaskRow(NamedTuple):
    id: str
    work_order: str
    joint: str
    machine: str
    position: str
    designation: str
    task: str
    cause: str
    person: str
    due: str
    status: str
    jobs: str
    """Their ids, with spaces between."""
    source: str
    why: str
    """As JSON."""
    is_open: bool
    owed_from: str
    """The day before which it is not shown. Only a check or a re-torque that falls due has one."""
    unfit_from: str
    """The day from which the joint is not fit to run because of it: empty for always, or `NEVER`."""
    worked_at: str
    """Only of a job that nobody planned or signed."""
    order_key: str
    person_key: str
    sort_key: str
    search: str
