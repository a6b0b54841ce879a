"""Inspecting one unit of a batch: starting or resuming its job, and recording its readings by name."""

from collections.abc import Mapping, Sequence
from functools import partial

from lockfit.assistant.use_cases.inspection.batches import all_branches, draw_if_due, find_serial
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.jobs.problems import fail
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.batch import Attempt, Batch, BatchState, job_result
from lockfit.procedures.inspection.grades import GRADES
from lockfit.procedures.inspection.sampling import DECIDED, EVERY_UNIT, Result
from lockfit.procedures.job.entry_kinds import Resolve
from lockfit.procedures.job.step_progress import Progress
from lockfit.procedures.job.steps import Step, fields_of, options_of
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import LANGUAGES, Text
from lockfit.procedures.plans import usual
from lockfit.procedures.quantities.numbers import exact, parse_decimal
from lockfit.procedures.text.typed import folded

_OTHER_SPELLINGS = {
    "good": ("ok", "yes", "pass", "passed", "合格", "是", "✓", "√"),
    "bad": ("no", "ng", "fail", "failed", "不合格", "否"),
    "45": ("45#", "45钢", "45号钢"),
}
_SCREW_CLASSES = {"12.9": "good", "10.9": "bad", "9.8": "bad", "8.8": "bad"}


def unit_request(state: BatchState, serial: str, gauges: Sequence[str] = ()) -> JobRequest:
    """Raises unless the unit may be inspected now."""
    batch, unit, standing = state.batch, state.histories[serial], state.standing
    joint, links = {"serial": serial}, {"batch": batch.id}
    if unit.awaited:
        links["rework"] = unit.awaited.id
    elif unit.result in DECIDED:
        key = "batch.needs_rework" if unit.result == "rejected" else "batch.already_decided"
        raise LockfitError(key, serial=serial, result=Text(f"batch.result.{unit.result}"))
    # Where every unit is inspected, each that is undecided is due, and the list of them is long.
    elif standing.outcome == "open" and standing.round != EVERY_UNIT and serial not in standing.due:
        raise LockfitError("batch.not_drawn", serial=serial, due=standing.due[:12])
    return JobRequest(
        usual("inspect").name, batch.part, joint, gauges=tuple(gauges), settings=batch.settings, links=links
    )


def inspect_unit(workspace: Workspace, batch_id: str, typed_serial: str, gauges: Sequence[str] = ()) -> Job:
    """The unit's open job, or else a new one."""
    with workspace.logbook.transaction():
        state = draw_if_due(workspace, batch_id)
        return drawing_when_it_ends(_job_of(workspace, state, find_serial(state.batch, typed_serial), gauges))


def _job_of(workspace: Workspace, state: BatchState, serial: str, gauges: Sequence[str]) -> Job:
    if job_id := state.histories[serial].open_job:
        return Job(workspace, job_id)
    return start_job(workspace, unit_request(state, serial, gauges))


def drawing_when_it_ends(job: Job) -> Job:
    """A failed unit and the draw that follows from it reach the disk together, so that the draw cannot be dodged."""
    if not job.procedure.on_a_joint and (batch := job.state.links.get("batch")):
        job.on_end = partial(draw_if_due, job.workspace, batch)
    return job


def last_gauges(workspace: Workspace, state: BatchState) -> list[str]:
    """Those of the batch's latest job."""
    return [tool.id for attempt in state.attempts[-1:] for tool in workspace.jobs.branches(attempt.job)[0].tools]


def inspection_steps(batch: Batch) -> tuple[Step, ...]:
    return usual("inspect").plan(batch.part, batch.settings).steps


def reading_names(batch: Batch) -> dict[str, Text]:
    """The names that `record_readings` takes, in the order of the steps, each with its label."""
    names: dict[str, Text] = {}
    for step in inspection_steps(batch):
        names |= {field.name: field.label for field in fields_of(step)} or {step.id: step_title(step)}
    return names


def record_readings(
    workspace: Workspace,
    batch_id: str,
    serial: str,
    typed: Mapping[str, str],
    gauges: Sequence[str] = (),
    *,
    note: str = "",
) -> BatchState:
    """All or nothing. A reading out of limits fails its step for good, and the last step finishes the job.

    The readings may stop after any step, which leaves the job open. They may not leave a gap.
    """
    with workspace.logbook.transaction():
        ManyUnits(workspace, batch_id).record(serial, typed, gauges, note)
        return draw_if_due(workspace, batch_id)


class ManyUnits:
    """`record_readings` for one unit after another, each once, in the caller's transaction.

    Reading a batch takes as long as it has units, so it is read again only when a round is over and a draw may be due.
    """

    def __init__(self, workspace: Workspace, batch_id: str) -> None:
        self._workspace = workspace
        self._read(batch_id)

    def record(
        self, typed_serial: str, typed: Mapping[str, str], gauges: Sequence[str], note: str
    ) -> tuple[Job, Result]:
        """The unit's job, and its result now."""
        serial = find_serial(self.state.batch, typed_serial)
        job = _job_of(self._workspace, self.state, serial, gauges)
        with job.together():
            _enter(job, _by_reading_name(self.state.batch, typed), note)
        had_conflict = job.state.logged(Resolve)
        found = job_result(*all_branches(self._workspace, job.id)) if had_conflict else job_result([job.state], [])
        unit = self.state.histories[serial]
        others = (attempt for attempt in unit.attempts if attempt.job != job.id)
        result = unit._replace(
            attempts=(*others, Attempt(job.id, serial, found, job.state.links.get("rework", "")))
        ).result
        if result in DECIDED and serial in self._due:
            self._due.remove(serial)
            if not self._due:
                self._read(self.state.batch.id)
        return job, result

    def _read(self, batch_id: str) -> None:
        self.state = draw_if_due(self._workspace, batch_id)
        """As the round began."""
        self._due = set(self.state.standing.due)


def _by_reading_name(batch: Batch, typed: Mapping[str, str]) -> dict[str, str]:
    """Without the blanks. A further requirement may also go by its own name, unless that is another reading's."""
    own = {folded(item.name): item.key for item in batch.settings.requirements}
    taken = reading_names(batch) if own else {}
    named = {name if name in taken else own.get(folded(name), name): text for name, text in typed.items()}
    if len(named) < len(typed):
        raise LockfitError("batch.named_twice")
    return {name: text for name, text in named.items() if text.strip()}


def _enter(job: Job, given: Mapping[str, str], note: str) -> None:
    steps = job.state.steps
    names = [name for step in steps for name in _names(step)]
    if strays := [name for name in given if name not in names]:
        raise LockfitError("batch.no_such_name", name=strays[0][:40], names=names)
    if not given:
        raise LockfitError("batch.missing_readings", names=names)
    last = max(index for index, step in enumerate(steps) if given.keys() & _names(step))
    done = {name for item in job.state.progress.values() if item.done for name in _names(item.step)}
    if missing := [name for step in steps[: last + 1] for name in _names(step) if name not in {*given, *done}]:
        raise LockfitError("batch.missing_readings", names=missing)
    if note:
        job.note(note)
    for step in steps[: last + 1]:
        progress = job.state.progress[step.id]
        _require_unchanged(progress, given) if progress.done else _answer(job, progress, given)
    if job.state.current is None:
        job.finish()


def _names(step: Step) -> list[str]:
    return [field.name for field in fields_of(step)] or [step.id]


def _answer(job: Job, progress: Progress, given: Mapping[str, str]) -> None:
    step = progress.step
    job.measure(given) if fields_of(step) else job.choose(_option(step, given[step.id]))
    if progress.verdict == "out":
        fail(job, given[step.id] if step.id == "material" and folded(given[step.id]) != "other" else "")


def _require_unchanged(progress: Progress, given: Mapping[str, str]) -> None:
    step = progress.step
    for name in given.keys() & _names(step):
        recorded = progress.readings.get(name) or progress.choice
        if fields_of(step):
            same = bool(recorded) and parse_decimal(given[name], name) == exact(recorded)
        else:
            same = _option(step, given[name]) == recorded
        if not same:
            raise LockfitError("batch.already_recorded", name=name, recorded=recorded or "—")


def _option(step: Step, typed: str) -> str:
    wanted = folded(_SCREW_CLASSES.get(folded(typed), typed) if step.id == "screw_class" else typed)
    for option in options_of(step):
        labels = [step.say(option.key).render(lang) for lang in LANGUAGES]
        if wanted in map(folded, (option.key, *labels, *_OTHER_SPELLINGS.get(option.key, ()))):
            return option.key
    if step.id == "material" and wanted in map(folded, (*GRADES, *_OTHER_SPELLINGS["45"])):
        return "other"
    raise LockfitError("cli.bad_choice", name=step.id, choices=[option.key for option in options_of(step)])
