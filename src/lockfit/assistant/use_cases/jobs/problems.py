"""When a job goes wrong: saying what happened, and then what was done about it."""

import re
from typing import NamedTuple

from lockfit.assistant.use_cases.jobs.approval import Approval, needs_second_person
from lockfit.assistant.use_cases.jobs.job import Job, clean_reading
from lockfit.assistant.use_cases.jobs.job_log import clean_reason
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Deviation, NotDone, Problem, PutOff, PutRight, Reject, Slacken, Trouble
from lockfit.procedures.job.findings import SCREW_TROUBLES
from lockfit.procedures.job.remedies import cures, passes_for, slackenings
from lockfit.procedures.job.steps import Tighten, Wait
from lockfit.procedures.job.wording.entries import screws_text
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.units import LENGTH, TORQUE
from lockfit.procedures.text.typed import clean_line, clean_note, folded, normal_width, parse_date

SCREWS, DISTANCE, DETAILS, HOW = (Text(f"problem.{name}") for name in ("screws", "distance", "details", "how"))
TORQUE_GIVEN = Text("problem.torque")
DUE, OWNER = Text("owed.follow_up.due"), Text("owed.follow_up.person")
_RUN = re.compile(r"([0-9]{1,4})(?:-([0-9]{1,4}))?")


def needs_details(what: Trouble) -> bool:
    """Whether its name alone says too little."""
    return what in ("cannot", "other", "stuck")


def report(
    job: Job,
    what: Trouble,
    text: str = "",
    *,
    screws: str = "",
    distance: str = "",
    of_pass: str = "",
    torque: str = "",
) -> None:
    """Opens a finding. `screws` is as typed: `47`, `3, 5-8` or `all`. `of_pass` is the likeliest unless given."""
    numbers, given = tuple[int, ...](), ""
    if screws.strip() or what in SCREW_TROUBLES:
        step = next((step for step in passes_for(job.state, what) if of_pass in ("", step.id)), None)
        if step is None:
            raise LockfitError("job.out_of_turn")
        numbers, of_pass = screw_numbers(screws, step), "" if step.id == job.step_id else step.id
    moved = f"{clean_reading(distance, DISTANCE, LENGTH).number:f}" if what == "hub_moved" else ""
    if torque.strip():
        given = f"{clean_reading(torque, TORQUE_GIVEN, TORQUE).number:f}"
    details = clean_note(text, DETAILS, required=needs_details(what))
    job.record(Problem(job.step_id, what, details, numbers, moved, of_pass, given))


def put_off(job: Job, screws: str) -> None:
    """They come after the others of the round."""
    step, lacking = job.progress.step, job.progress.lacking
    assert isinstance(step, Tighten)
    numbers = screw_numbers(screws, step)
    if done := [screw for screw in numbers if screw not in lacking]:
        raise LockfitError("problem.not_to_do", field=SCREWS, screws=screws_text(step, done))
    if len(numbers) == len(lacking):
        raise LockfitError("problem.none_left", field=SCREWS)
    job.record(PutOff(job.step_id, numbers))


def put_right(job: Job, text: str = "", *, replaced: bool = False, again: bool = False) -> None:
    """`replaced` says that the maker's own screws were fitted: any others would be a deviation."""
    if not replaced and cures(job.state) == ["new_screws"]:
        raise LockfitError("problem.only_makers_screws")
    job.record(PutRight(job.step_id, clean_note(text, HOW, required=not (replaced or again)), replaced, again))


def slacken(job: Job, reason: str = "", units: tuple[int, ...] | None = None) -> None:
    """The whole joint, unless `units` says otherwise. An open finding is reason enough."""
    units = units or next(iter(slackenings(job.state)), ())
    job.record(Slacken(job.step_id, units, clean_reason(reason, required=not job.state.step_tracker.open_findings)))


class FollowUp(NamedTuple):
    """What becomes of a deviation, as typed. Unless it is for good, it stays owed on the joint."""

    for_good: bool = False
    due: str = ""
    owner: str = ""


OWED = FollowUp()


def can_be_followed_up(job: Job) -> bool:
    """A removal leaves no part to put right."""
    return job.procedure.work in ("fit", "service")


def accept(job: Job, reason: str, approval: Approval, follow_up: FollowUp = OWED, *, substitute: bool = False) -> None:
    """`substitute` says that screws of another make were fitted."""
    _require_authority(job, approval)
    waited = None if job.state.step_tracker.open_findings else _waited(job)  # accepting a problem cuts no wait short
    waiver = (job.step_id, clean_reason(reason), approval.name, waited, approval.person)
    job.record(Deviation(*waiver, *_checked(job, follow_up), substitute=substitute))


def leave_out(job: Job, reason: str, approval: Approval | None = None, follow_up: FollowUp = OWED) -> None:
    """Marks the step, or the finding's screws, as not done."""
    approval = approval or Approval(job.workspace.author.name)
    if leaving_out_needs_approval(job):
        _require_authority(job, approval)
    waiver = (job.step_id, clean_reason(reason), approval.name, _waited(job), approval.person)
    job.record(NotDone(*waiver, *_checked(job, follow_up)))


def leaving_out_needs_approval(job: Job) -> bool:
    """Only where the job can still end as accepted work on a joint that will run."""
    return job.procedure.work in ("fit", "service") and not job.state.plan.inspects


def fail(job: Job, reason: str = "") -> None:
    """Records the step as not conforming. An open finding is reason enough."""
    job.record(Reject(job.step_id, clean_reason(reason, required=not job.state.step_tracker.open_findings)))


def _checked(job: Job, typed: FollowUp) -> FollowUp:
    due, owner = parse_date(typed.due, DUE) if typed.due.strip() else None, clean_line(typed.owner, OWNER)
    if typed.for_good and (due or owner):
        raise LockfitError("owed.follow_up.not_both", field=DUE if due else OWNER)
    if due and due < (job.state.paper_date or job.workspace.clock.now().date()):
        raise LockfitError("owed.follow_up.past", field=DUE, date=due)
    return FollowUp(typed.for_good, str(due or ""), owner)


def _require_authority(job: Job, approval: Approval) -> None:
    if not approval.person and needs_second_person(job.workspace, job.state.mode):
        raise LockfitError("problem.needs_second_person")


def _waited(job: Job) -> int | None:
    """Seconds, if the job stands at a wait."""
    step = job.state.current.step if job.state.current else None
    if not isinstance(step, Wait) or (deadline := job.state.deadline(step)) is None:
        return None
    return max(0, int(step.seconds - (deadline - job.workspace.clock.now()).total_seconds()))


def screw_numbers(typed: str, step: Tighten, field: Text | str = SCREWS) -> tuple[int, ...]:
    count = len(step.order)
    if folded(typed) in ("all", "全部", "所有"):
        return tuple(range(1, count + 1))
    numbers: set[int] = set()
    text = re.sub(r"\s*[-–~]\s*", "-", normal_width(typed))
    for piece in re.split(r"[\s,;、]+", text.strip(" ,;、")):
        run = _RUN.fullmatch(piece)
        if not run or not 1 <= int(run[1]) <= int(run[2] or run[1]) <= count:
            raise LockfitError("problem.bad_screws", field=field, count=count, typed=typed.strip()[:40])
        numbers.update(range(int(run[1]), int(run[2] or run[1]) + 1))
    return tuple(sorted(numbers))
