"""The results of a job's steps."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import assert_never

from reportlab.platypus import Flowable

from lockfit.procedures.job.photos import photos_at
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.step_progress import Progress
from lockfit.procedures.job.step_tracker import SLIT_STEP
from lockfit.procedures.job.steps import Acknowledge, Choose, Measure, Step, Tighten, Wait
from lockfit.procedures.job.wording.job import ended_by_making_safe, needs_credits
from lockfit.procedures.job.wording.photos import photo_references
from lockfit.procedures.job.wording.results import attempt_heading, finding_references, step_result
from lockfit.procedures.job.wording.steps import IDENTIFYING_STEPS, step_basis, step_requirements, step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.procedure import uncited
from lockfit.reports.issue import Issue
from lockfit.reports.job_document.sections import section
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import DENSE, DENSE_STRONG, LABEL
from lockfit.reports.page.tables import Cell, side_by_side
from lockfit.reports.page.wording import Wording

# Short lines with a tick or an empty box, set in columns.

_COLUMNS, _INDENT = 3, 10
_USUAL_WIDTH = 160


class Tick(Flowable):
    def __init__(self, words: Wording, text: Text, *, done: bool) -> None:
        super().__init__()
        self.spaceAfter = DENSE.space_after
        self._text, self._done = Paragraph(words, text, DENSE), done

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._text.wrap(aW - _INDENT, aH)[1]
        return self.width, self.height

    def draw(self) -> None:
        canvas, baseline = self.canv, self.height - DENSE.size
        self._text.drawOn(canvas, _INDENT, 0)
        canvas.setLineWidth(0.9 if self._done else 0.5)
        canvas.setLineCap(1)
        if self._done:
            canvas.lines([(0.5, baseline + 2.6, 2.4, baseline + 0.4), (2.4, baseline + 0.4, 6.2, baseline + 5.4)])
        else:
            canvas.rect(0.5, baseline, 5.5, 5.5)


def _in_columns(words: Wording, ticks: Sequence[Tick]) -> Flowable:
    """To be read down, then across. The tallest column is as short as it can be."""
    heights = [tick.wrap(_USUAL_WIDTH, 0)[1] for tick in ticks]
    room = max(*heights, sum(heights) / _COLUMNS)
    while len(columns := _filled(ticks, room)) > _COLUMNS:
        room += DENSE.leading / 2
    return side_by_side(words, [*columns, *[None] * (_COLUMNS - len(columns))], [1] * _COLUMNS)


def _filled(ticks: Sequence[Tick], room: float) -> list[list[Tick]]:
    columns: list[list[Tick]] = [[]]
    for tick in ticks:
        if sum(earlier.height for earlier in columns[-1]) + tick.height > room:
            columns.append([])
        columns[-1].append(tick)
    return columns


# Every step that applies, once: in the table of results, among the routine ticks, or among those not reached.

_COLUMN_SHARES = ((20, 14, 23, 37), (19, 19, 23, 33), (19, 10, 37, 28), (17, 14, 23, 40), (30, 11, 21, 32))
"""Step, clause, required and recorded. Which needs the most room depends on the family."""


def is_routine(state: JobState, progress: Progress) -> bool:
    """Done at the first attempt, in the usual way and with nothing to tell. Only such a step becomes a tick."""
    step = progress.step
    at_once = bool(progress.done) and len(progress.answers) == 1 and progress.verdict == "ok"
    of_the_part = state.plan.part.values.values()
    tells = step.id not in IDENTIFYING_STEPS and any(
        figure.value.number is None and figure.value not in of_the_part for figure in step.figures
    )
    if progress.findings or tells or photos_at(state, step.id) or not at_once:
        return False
    match step:
        case Acknowledge():
            return not step.hold
        case Choose():
            return not state.plan.inspects and (step.id == SLIT_STEP or progress.choice == step.options[0].key)
        case Wait():
            return step.holds_load
        case Measure() | Tighten():
            return False
    assert_never(step)


def results(state: JobState, issue: Issue) -> Iterator[Flowable]:
    header = [Text(f"document.column.{name}") for name in ("step", "clause", "required", "result", "time")]
    yield from _table(state, issue, header, [item for item in _reached(state) if not is_routine(state, item)])


def superseded_attempts(state: JobState, issue: Issue) -> Iterator[Flowable]:
    for attempt in state.step_tracker.superseded:
        yield from _table(state, issue, [attempt_heading(state.findings, attempt)], attempt.steps)


def _table(state: JobState, issue: Issue, header: list[Text], steps: list[Progress]) -> Iterator[Flowable]:
    words, unit, credited = issue.words, issue.second_torque_unit, needs_credits(state)

    def row(progress: Progress) -> list[Cell]:
        step, in_order = progress.step, all(item.in_order for item in progress.rounds)
        recorded = step_result(progress, unit, credited=credited)
        recorded += photo_references(photos_at(state, step.id) if progress is state.progress.get(step.id) else [])
        found = [Paragraph(words, text, DENSE_STRONG) for text in finding_references(state.findings, progress)]
        required = step_requirements(step, progress.readings, unit, in_order=in_order)
        basis = Paragraph(words, _basis(state, step), LABEL)
        return [step_title(step), basis, required, [*recorded, *found], _when(state, progress)]

    if steps:
        time = 11 if _people_differ(state) or _days_differ(state) else 6
        yield section(words, header, list(map(row, steps)), *([*shares, time] for shares in _COLUMN_SHARES))


def routine_steps(state: JobState, issue: Issue) -> Iterator[Flowable]:
    """Under the name of whoever confirmed them, where that is not plain."""
    routine = [progress for progress in _reached(state) if is_routine(state, progress)]
    for by, theirs in groupby(routine, lambda progress: progress.answers[0].entry.by):
        heading = Text("document.routine_by", by=by) if _people_differ(state) else Text("document.routine")
        ticks = [Tick(issue.words, _with_answer(state, progress, issue), done=True) for progress in theirs]
        yield _tick_list(state, issue.words, heading, ticks)


def steps_not_reached(state: JobState, words: Wording) -> Iterator[Flowable]:
    """An empty box at "Release the pressure" would be untrue of a job that was made safe."""
    past = {*state.progress, *ended_by_making_safe(state)}
    if left := [Tick(words, _with_basis(state, step), done=False) for step in state.steps if step.id not in past]:
        yield _tick_list(state, words, Text("document.not_reached"), left)


def _tick_list(state: JobState, words: Wording, heading: Text, ticks: list[Tick]) -> Flowable:
    """Another maker's part has no clauses, which the heading says once for all."""
    heading = heading if state.plan.part.is_standard else Text("document.mostly_practice", heading=heading)
    return section(words, [heading], [[_in_columns(words, ticks)]])


def _reached(state: JobState) -> list[Progress]:
    return [state.progress[step.id] for step in state.steps if step.id in state.progress]


def _basis(state: JobState, step: Step) -> Text | str:
    """The first release stored the standard's clauses on the steps of other makers' parts too."""
    return step_basis(step if state.plan.part.is_standard else uncited(step))


def _with_basis(state: JobState, step: Step) -> Text:
    basis = _basis(state, step) if state.plan.part.is_standard or step.by_method else ""
    return Text("document.with_basis", step=step_title(step), basis=basis) if basis else step_title(step)


def _with_answer(state: JobState, progress: Progress, issue: Issue) -> Text:
    step, line = progress.step, _with_basis(state, progress.step)
    details = [] if isinstance(step, Wait) else step_requirements(step, None, issue.second_torque_unit)
    details += step_result(progress) if isinstance(step, Choose) else []
    for detail in details:
        line = Text("document.then", first=line, second=detail)
    return line


def _people_differ(state: JobState) -> bool:
    return len(state.people) > 1


def _days_differ(state: JobState) -> bool:
    return state.last_worked.date() != state.entries[0].local_time.date()


def _when(state: JobState, progress: Progress) -> str:
    if not progress.done:
        return ""
    time = progress.done.local_time.strftime("%m-%d %H:%M" if _days_differ(state) else "%H:%M")
    return f"{time}\n{progress.done.by}" if _people_differ(state) and not progress.begun else time
