"""What the summary tables hold of a job, worked out from its state."""

from datetime import datetime, time

from lockfit.assistant.logbook.job_index import JobIndex, JobRows, JobSummary, joint_id
from lockfit.assistant.logbook.joint_index import AFTER, EARLIER_JOBS
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, canonical_json, timestamp
from lockfit.procedures.job.entry_kinds import Answer, Problem, Pull, Screw, WholePass, WrenchSet
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.tools import singles
from lockfit.procedures.job.wording.labels import outcome_label, procedure_label
from lockfit.procedures.messages import STORED_LANGUAGES
from lockfit.procedures.plans import procedure_named
from lockfit.procedures.text.typed import folded

_WRENCH_WORK = (WrenchSet, Screw, WholePass, Problem)


def job_rows(state: JobState, *other_branches: JobState) -> JobRows:
    summary = summarise(state, *other_branches)
    # Until a conflict is settled, either branch may be what really happened to the joint.
    tools = dict(sorted(use for branch in (state, *other_branches) for use in _tool_use(branch)))
    return JobRows(summary, _search_text(state, summary), tools)


def refresh_job(jobs: JobIndex, job_id: str) -> None:
    """For entries that came from elsewhere."""
    jobs.write(job_rows(*jobs.branches(job_id)))


def summarise(state: JobState, *other_branches: JobState) -> JobSummary:
    machine, position, work_order, serial = (
        state.joint.get(name, "") for name in ("machine", "position", "work_order", "serial")
    )
    others = {name: text for name, text in state.joint.items() if text and name not in JobSummary._fields}
    deadline, worked, procedure = state.waiting_until, _worked(state), procedure_named(state.plan.procedure)
    return JobSummary(
        id=state.id,
        procedure=state.plan.procedure,
        mode=state.mode,
        designation=state.plan.part.designation,
        joint="" if procedure.is_withdrawn(state) else joint_id(machine, position),
        machine=machine,
        position=position,
        work_order=work_order,
        serial=serial,
        outcome="conflict" if other_branches else state.outcome,
        started_at=state.entries[0].at,
        updated_at=state.head.at,
        head=state.head.hash,
        step=state.step_tracker.step_number,
        steps=state.step_tracker.step_count,
        waiting_until=timestamp(deadline) if deadline else "",
        batch=state.links.get("batch", ""),
        environment=state.joint.get("environment", ""),
        worked_at=timestamp(worked),
        worked_on=worked.date().isoformat(),
        leaves="" if other_branches else procedure.effect(state) or "",
        disturbed=procedure.has_disturbed(state),
        hazard=next((branch.hazard.name for branch in (state, *other_branches) if branch.hazard), ""),
        follows=_followed_jobs(state),
        worked_local=f"{worked:%Y-%m-%d %H:%M}",
        retorque_hours=(method.retorque_after_hours or 0) if (method := state.plan.settings.method) else 0,
        inspects=procedure.inspects,
        other_details=canonical_json(others) if others else "",
    )


def _followed_jobs(state: JobState) -> str:
    """Their ids, with spaces between. A sheet may be entered late, and is then linked to what came after it."""
    return " ".join(state.links[name] for name in ((AFTER,) if state.paper else EARLIER_JOBS) if name in state.links)


def _worked(state: JobState) -> datetime:
    latest = state.last_worked
    try:
        day = state.paper_date
    except ValueError as error:
        raise LockfitError("job.entry_damaged") from error
    if day is None:
        return latest
    return min(latest, datetime.combine(day, time.max, latest.tzinfo))


def _tool_use(state: JobState) -> list[tuple[str, str]]:
    """Each tool with the last day it was used, if any. What was taken back counts: a recall must miss nothing."""
    gauges = [tool.id for tool in state.tools if tool.kind != "wrench"]
    last: dict[str, Entry] = {}
    for item in state.log:
        if isinstance(item.data, _WRENCH_WORK):
            last.update((hand.wrench, item.entry) for hand in state.hands_at.get(item.entry.seq, ()) if hand.wrench)
        elif isinstance(item.data, Pull):
            last[item.data.measurement.tool] = item.entry
        elif isinstance(item.data, Answer) and item.data.readings:
            last.update(dict.fromkeys(gauges, item.entry))
    for pair in (tool for tool in state.tools if tool.parts and tool.id in last):
        for part in pair.parts:
            last[part.id] = max(last[pair.id], last.get(part.id, last[pair.id]), key=lambda entry: entry.seq)
    days = {tool: str(state.paper_date or entry.local_time.date()) for tool, entry in last.items()}
    return [(folded(tool), days.get(tool, "")) for tool in {*days, *(tool.id for tool in singles(state.tools))}]


def _search_text(state: JobState, summary: JobSummary) -> str:
    labels = (procedure_label(summary.procedure), outcome_label(summary.outcome, summary.procedure))
    words = [
        state.id,
        summary.designation,
        *state.joint.values(),
        *(vars(state.paper).values() if state.paper else ()),
        *(tool.id for tool in state.tools),
        *state.people,
        *{f"{entry.local_time:%Y-%m-%d}": None for entry in (state.entries[0], state.head)},
        *(label.render(lang) for label in labels for lang in STORED_LANGUAGES),
    ]
    return folded(" ".join(words))
