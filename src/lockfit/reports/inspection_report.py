"""A batch on paper: its verdict, its sampling trail, and every reading of every unit that was inspected."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.part import Part, column_name
from lockfit.procedures.inspection import wording
from lockfit.procedures.inspection.batch import BatchState
from lockfit.procedures.inspection.judged_readings import JudgedReading, findings, job_remarks
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.job import outcome_label, tool_description
from lockfit.procedures.messages import Text
from lockfit.reports.issue import Issue, missing_inspector, signed_pages
from lockfit.reports.page.blocks import Banner, Heading
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SMALL, Style
from lockfit.reports.page.tables import Cell, key_values, table
from lockfit.reports.page.wording import Content, Wording

_DENSE = Style(7.5, space_after=1)
_UNITS_PER_TABLE = 3


class Inspected(NamedTuple):
    """One branch of one inspection job."""

    serial: str
    job: JobState
    set_aside: bool = False

    @property
    def heading(self) -> Text | str:
        again = "rework" in self.job.links
        return (
            Text("batch.unit_result", serial=self.serial, result=Text("batch.reinspection")) if again else self.serial
        )


def draw_inspection_report(state: BatchState, inspected: Sequence[Inspected], issue: Issue) -> bytes:
    words, batch, part = issue.words, state.batch, state.batch.part
    headline: list[tuple[Cell, Cell]] = [
        (Text("document.part"), wording.marking(part)),
        (Text("batch.title"), batch.id),
        (Text("batch.reason"), wording.occasion(batch)),
        (Text("batch.size"), len(batch.serials)),
    ]
    # Another laptop's jobs may have had other limits than the batch has here.
    limits = [batch.settings, *(unit.job.plan.settings for unit in inspected)]
    loose = list(dict.fromkeys(line for settings in limits for line in wording.form_warnings(part, settings)))
    only_inspected = wording.cited(part, Text("batch.only_inspected"), "6.1.2")
    detail = [*wording.tally(state, len(batch.serials)), *loose, *missing_inspector(issue), only_inspected]
    alert = state.standing.outcome != "conforming" or bool(
        loose or state.units("rejected") or wording.later_failures(state)
    )
    basis = [] if loose else wording.form_basis(part, batch.settings)
    body: list[Flowable] = [
        Banner(words, wording.verdict(state), detail, alert=alert),
        Heading(words, Text("batch.report.batch")),
        key_values(words, [*wording.batch_facts(batch), *basis, *entered_values(part)]),
        Heading(words, Text("batch.report.trail")),
        table(words, None, wording.trail(state), [18, 40, 42]),
        *_reworks(words, state),
    ]
    for group in _side_by_side(inspected):
        body += [Heading(words, Text("batch.report.readings_of", serials=[unit.heading for unit in group]))]
        body += [readings_table(words, [unit.job for unit in group], [unit.heading for unit in group])]
        body += [Paragraph(words, line, SMALL) for unit in group for line in _notes(state, unit)]
    if rest := [serial for serial in state.units("uninspected") if not state.histories[serial].is_incomplete]:
        body += [Heading(words, Text("batch.result.uninspected")), Paragraph(words, ", ".join(rest), SMALL)]
    return signed_pages(issue, headline, body, part, [name for unit in inspected for name in unit.job.people])


def _reworks(words: Wording, state: BatchState) -> Iterator[Flowable]:
    rows = [(serial, *fact) for serial, unit in state.histories.items() for fact in wording.rework_facts(unit)]
    if rows:
        yield Heading(words, Text("batch.report.reworks"))
        yield table(words, None, rows, [18, 18, 64])
        if not state.batch.is_routine:
            yield Paragraph(words, Text("batch.report.sample_stands"), SMALL)


def entered_values(part: Part) -> list[tuple[Cell, Cell]]:
    entered = ((key, value) for key, value in part.values.items() if value.status == "entered")
    return [(column_name(key), Text("job.named", name=value.shown, value=value.origin())) for key, value in entered]


def readings_table(words: Wording, jobs: Sequence[JobState], headings: Sequence[Content]) -> Flowable:
    """The jobs must have the same items and limits."""
    header: list[Cell] = [Text("document.column.clause"), Text("batch.item"), Text("batch.limit")]
    for heading in headings:
        header += [heading, Text("batch.verdict.column")]
    rows = []
    for same_item in zip(*map(findings, jobs), strict=True):
        row: list[Cell] = [same_item[0].clause, same_item[0].item, same_item[0].limit]
        rows.append(row + [cell for finding in same_item for cell in _cells(words, finding)])
    widths, first = [9, 18.5, 28, *[13, 10.5] * len(jobs)], 0 if jobs[0].plan.part.is_standard else 1
    return table(words, header[first:], [row[first:] for row in rows], widths[first:], style=_DENSE)


def _cells(words: Wording, finding: JudgedReading) -> list[Cell]:
    style = replace(_DENSE, bold=finding.verdict != "ok")
    return [Paragraph(words, finding.shown, style), Paragraph(words, finding.verdict_label, style)]


def _side_by_side(inspected: Sequence[Inspected]) -> Iterator[list[Inspected]]:
    for _, same_limits in groupby(inspected, lambda unit: unit.job.steps):
        units = list(same_limits)
        yield from (units[start : start + _UNITS_PER_TABLE] for start in range(0, len(units), _UNITS_PER_TABLE))


def _notes(state: BatchState, unit: Inspected) -> list[Text]:
    job = unit.job
    summary = Text(
        "batch.report.job",
        serial=unit.serial,
        result=wording.unit_status(state, unit.serial),
        job=job.id,
        outcome=Text("batch.set_aside") if unit.set_aside else outcome_label(job.outcome),
        time=f"{(job.ended or job.head).local_time:%Y-%m-%d %H:%M}",
        people=job.people,
    )
    gauges = [Text("job.named", name=Text("tool.kinds.gauge"), value=tool_description(tool)) for tool in job.tools]
    return [summary, *(Text("job.named", name=unit.serial, value=line) for line in (*gauges, *job_remarks(job)))]
