"""Work orders: the tasks and the jobs that name the same one, however it was typed."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.logbook.joint_index import JointIndex
from lockfit.assistant.use_cases.work.owed import Task, order_names, order_work
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

_BETWEEN_ORDERS = ",，、;；"


class Doing(NamedTuple):
    """What a task's jobs say of it."""

    people: list[str]
    day: str
    findings: list[Text]


def work_orders(workspace: Workspace) -> list[str]:
    """Each once. Those without a job come first, and then those with the latest work."""
    worked = workspace.jobs.work_orders()
    listed = [joint.work_order for joint in JointIndex(workspace.logbook).listed_under_an_order()]
    names = {folded(name): name for name in (*listed, *order_names(workspace))}
    of_jobs = {folded(name): name for name in worked}
    return [
        *(name for key, name in names.items() if key not in of_jobs),
        *(names.get(k, n) for k, n in of_jobs.items()),
    ]


def named_orders(workspace: Workspace, words: Sequence[str]) -> list[str]:
    """The orders that the words name. A name may have spaces, so the longest run of words that is one counts."""
    known, found = {folded(name): name for name in work_orders(workspace)}, list[str]()
    rest = [words] if isinstance(words, str) else list(words)
    while rest or not found:
        for count in range(len(rest), 0, -1):
            typed = folded(" ".join(rest[:count]))
            if name := known.get(typed) or known.get(typed.strip(_BETWEEN_ORDERS + " ")):
                found.append(name)
                del rest[:count]
                break
        else:
            typed = " ".join(rest)[:60]
            if near := get_close_matches(folded(typed), known):
                raise LockfitError("handover.not_found_but", name=typed, near=[known[name] for name in near])
            raise LockfitError("handover.not_found", name=typed)
    return list(dict.fromkeys(found))


def jobs_of_orders(workspace: Workspace, orders: Sequence[str], tasks: Sequence[Task]) -> list[JobSummary]:
    """Those that name one of the orders, or did one of its tasks. By joint, then in the order of the work."""
    keys = set(map(folded, orders))
    named = workspace.jobs.of_work_order([name for name in workspace.jobs.work_orders() if folded(name) in keys])
    others = {job for task in tasks if folded(task.work_order) in keys for job in task.jobs} - {job.id for job in named}
    jobs = [*named, *filter(None, map(workspace.jobs.get, others))]
    return sorted(jobs, key=lambda job: (job.machine, job.position, job.worked_at, job.started_at))


def tasks_of_orders(workspace: Workspace, orders: Sequence[str]) -> list[Task]:
    """`order_work`, and an installation for each joint that is only listed under one of the orders."""
    tasks, keys = order_work(workspace, orders), set(map(folded, orders))
    covered, why = {task.joint for task in tasks}, Text("board.only_listed")
    for joint in JointIndex(workspace.logbook).listed_under_an_order():
        if folded(joint.work_order) in keys and joint.id not in covered:
            place = (joint.id, joint.machine, joint.position, joint.designation)
            tasks.append(
                Task("", joint.work_order, *place, "install", "planned", "", "", "not_started", (), why, False)
            )
    return tasks


def is_planned(workspace: Workspace, job_id: str) -> bool:
    job = workspace.jobs.get(job_id)
    tasks = order_work(workspace, [job.work_order]) if job and job.work_order else []
    return any(task.cause == "planned" and job_id in task.jobs for task in tasks)


def doing_of(workspace: Workspace, task: Task) -> Doing:
    from lockfit.procedures.job.wording.job import findings_and_notes

    people, findings = list[str](), list[Text]()
    for job_id in task.jobs:
        state = workspace.jobs.branches(job_id)[0]
        people += [state.paper.by] if state.paper else state.people
        findings += (
            Text("job.named", name=remark.label, value=Text("job.plain", text=remark.lines))
            for remark in findings_and_notes(state, cite_photos=False)
        )
    days = (job.worked_on for job in map(workspace.jobs.get, task.jobs) if job)
    return Doing(list(dict.fromkeys(people)), max(days, default=""), findings)
