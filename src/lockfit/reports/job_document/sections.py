"""The sections of a job's document, and the remarks in them."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.job import Remark, findings_and_notes
from lockfit.procedures.job.wording.results import finding_number
from lockfit.procedures.messages import Text
from lockfit.reports.page.document import body_size, height_in_all
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import COLUMN_HEAD, DENSE, DENSE_STRONG, LABEL
from lockfit.reports.page.tables import Cell, Table, stack
from lockfit.reports.page.wording import Wording

# The one shape that every part of a job's document has: a table whose shaded first row is its heading.

_GAP_BETWEEN = 7


def section(words: Wording, header: Sequence[Cell], rows: Sequence[Sequence[Cell]], *widths: Sequence[float]) -> Table:
    """Of several sets of `widths`, it takes the first that makes it shortest. A header of one cell spans them."""
    body = [[stack(words, cell, DENSE) for cell in row] for row in rows]
    head = [stack(words, cell, COLUMN_HEAD) for cell in header]
    tables = [Table(body, shares, head, tight=True) for shares in widths or [[1]]]
    table = min(tables, key=lambda table: round(height_in_all([table], body_size()[0])))
    table.spaceAfter = _GAP_BETWEEN
    return table


def counted(heading: Text, count: int) -> Text:
    """So that a reader of one page knows whether the list runs on."""
    return Text("document.counted", heading=heading, count=count)


# Findings, notes and corrections, each with its time and its author. None is ever cut short.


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
