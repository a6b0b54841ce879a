"""Findings, notes and corrections, each with its time and its author. None is ever cut short."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.job import Remark, findings_and_notes
from lockfit.procedures.job.wording.results import finding_number
from lockfit.procedures.messages import Text
from lockfit.reports.job_document.sections import counted, section
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import DENSE_STRONG, LABEL
from lockfit.reports.page.tables import Cell
from lockfit.reports.page.wording import Wording


def findings(state: JobState, words: Wording) -> Iterator[Flowable]:
    numbers = {finding.raised.entry.seq: finding_number(state.findings, finding) for finding in state.findings}

    def row(remark: Remark) -> list[Cell]:
        number = numbers.get(remark.entry.seq)
        label = Text("document.finding", number=number, place=remark.label) if number else remark.label
        return [Paragraph(words, label, DENSE_STRONG), remark.lines, _when_and_who(remark, words, "\n")]

    if found := findings_and_notes(state):
        yield section(words, [counted(Text("document.findings"), len(found))], list(map(row, found)), [24, 61, 15])


def corrections(words: Wording, heading: Text, found: Sequence[Remark]) -> Flowable:
    rows: list[list[Cell]] = [[[remark.label, *remark.lines], _when_and_who(remark, words, "  ")] for remark in found]
    return section(words, [heading], rows, [68, 32])


def _when_and_who(remark: Remark, words: Wording, between: str) -> Flowable:
    return Paragraph(words, f"{remark.entry.local_time:%Y-%m-%d %H:%M}{between}{remark.entry.by}", LABEL)
