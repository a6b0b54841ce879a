"""The record in detail. It stands on page 1 if there is room, and otherwise in an annex."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from lockfit.procedures.job.entry_kinds import Pull
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.job import remarks
from lockfit.procedures.job.wording.measured_rounds import MeasuredRound, measured_rounds
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import show_number
from lockfit.reports.issue import Issue
from lockfit.reports.job_document.remarks import corrections
from lockfit.reports.job_document.sections import counted, section
from lockfit.reports.page.tables import Cell

Log = dict[Text, Flowable]
"""Its sections, by heading."""


def logs(state: JobState, issue: Issue) -> list[Log]:
    """The whole log, then shorter ones that will do. These lack only measured figures, of a job with no finding."""
    changes, rounds = _changes(state, issue), measured_rounds(state)
    assigned = any(pull.assigned for item in rounds for pull in (*item.final, *item.superseded))
    as_left = list({item.step.ring: item for item in rounds}.values())
    choices = [rounds] if assigned or state.findings or not rounds else [rounds, as_left, []]
    return [changes | _torques(shown, issue, assigned=assigned) for shown in choices]


def _changes(state: JobState, issue: Issue) -> Log:
    changes = remarks(state)
    heading = counted(Text("document.remarks"), len(changes))
    return {heading: corrections(issue.words, heading, changes)} if changes else {}


def _torques(rounds: Sequence[MeasuredRound], issue: Issue, *, assigned: bool) -> Log:
    heading = Text("measured.each_screw")
    legend = Text("measured.each_screw_legend_assigned" if assigned else "measured.each_screw_legend")
    return (
        {heading: section(issue.words, [heading, legend], list(map(_each_screw, rounds)), [22, 78])} if rounds else {}
    )


def _each_screw(item: MeasuredRound) -> list[Cell]:
    lines: list[Text | str] = [_figures(item.final)] if item.final else []
    if item.superseded:
        lines.append(Text("measured.superseded", pulls=_figures(item.superseded)))
    return [item.title, lines]


def _figures(pulls: Sequence[Pull]) -> str:
    return " · ".join(f"{p.screw}:\u00a0{show_number(p.measurement.value)}{'*' * p.assigned}" for p in pulls)
