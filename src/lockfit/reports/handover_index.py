"""The index of a handover pack. It names every job of the work order, finished or not."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from lockfit.procedures.job.outcomes import ACCEPTED
from lockfit.procedures.job.wording.job import outcome_label, procedure_label
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.reports.page.blocks import Banner, Heading, TitleBlock
from lockfit.reports.page.document import WATERMARKS, build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SMALL, Style
from lockfit.reports.page.tables import Cell, key_values, table
from lockfit.reports.page.wording import Wording

_DENSE = Style(7.5, space_after=1)


class IndexRow(NamedTuple):
    """A document, or a job that has none. The fields are the CSV's columns."""

    job: str
    machine: str
    position: str
    designation: str
    serial: str
    procedure: str
    date: str
    outcome: str
    status: str
    """A document's status; `invalid` if it does not verify; `unsigned` for a job with no document that stands."""
    document: str = ""
    kind: str = ""
    signed_by: str = ""
    countersigned_by: str = ""
    superseded_by: str = ""
    reason: str = ""
    file: str = ""
    """Its name in the pack. Empty if it is not enclosed."""
    sha256: str = ""

    @property
    def place(self) -> str:
        return " / ".join(filter(None, (self.machine, self.position))) or self.serial

    @property
    def is_history(self) -> bool:
        return self.status in ("superseded", "void", "outdated")

    @property
    def needs_attention(self) -> bool:
        return not self.is_history and (self.status != "standing" or self.outcome not in ACCEPTED)

    @property
    def standing(self) -> Text:
        if self.status in ("standing", "unsigned", "invalid"):
            return Text(f"handover.status.{self.status}")
        return Text(f"document.status.{self.status}")


@dataclass(frozen=True)
class Index:
    work_order: str
    organisation: str
    root: str
    """The fingerprint of the root in root.pem."""
    time: datetime
    lines: Sequence[IndexRow]
    sample: bool = False

    @property
    def jobs(self) -> int:
        return len({line.job for line in self.lines})

    @property
    def enclosed(self) -> int:
        return sum(bool(line.file) for line in self.lines)

    @property
    def attention(self) -> list[IndexRow]:
        return [line for line in self.lines if line.needs_attention]

    @property
    def verdict(self) -> Text:
        if count := len({line.job for line in self.attention}):
            return Text("handover.incomplete", count=count, jobs=self.jobs)
        return Text("handover.complete", jobs=self.jobs)


def draw_index(index: Index, words: Wording, paper: str = "A4") -> bytes:
    title = Text("handover.title")
    facts: list[tuple[Cell, Cell]] = [
        (Text("job.joint.work_order"), index.work_order),
        (Text("document.organisation"), index.organisation),
        (Text("handover.made"), moment(index.time)),
        (Text("handover.root"), index.root),
    ]
    story = [
        TitleBlock(words, title, key_values(words, facts)),
        Banner(words, index.verdict, Text("handover.enclosed", count=index.enclosed), alert=bool(index.attention)),
    ]
    sections = {
        "handover.section.attention": index.attention,
        "handover.section.accepted": [line for line in index.lines if not (line.needs_attention or line.is_history)],
        "handover.section.history": [line for line in index.lines if line.is_history],
    }
    header = [Text(f"handover.column.{name}") for name in ("joint", "job", "outcome", "document", "status")]
    for key, lines in sections.items():
        if lines:
            rows = [_row(line) for line in lines]
            story += [Heading(words, Text(key)), table(words, header, rows, [23, 17, 15, 25, 20], style=_DENSE)]
    story.append(Paragraph(words, Text("handover.how_to_verify"), SMALL))
    mark, number = WATERMARKS["demo" if index.sample else "real"], index.work_order
    return build_pdf(story, title, number, paper, mark, words=words, now=index.time, organisation=index.organisation)


def _row(line: IndexRow) -> list[Cell]:
    document: list[Text | str] = [line.document, Text(f"document.kind.{line.kind}")] if line.document else ["–"]
    if line.signed_by:
        document.append(" · ".join(filter(None, (line.signed_by, line.countersigned_by))))
    status: list[Text | str] = [line.standing]
    if line.document and not (line.file or line.is_history):
        status.append(Text("handover.not_enclosed"))
    status += filter(None, (line.superseded_by, line.reason))
    job: list[Text | str] = [procedure_label(line.procedure), line.date, line.job]
    return [[line.place, line.designation], job, outcome_label(line.outcome), document, status]
