"""A unit's certificate of conformity, with the four items of 7.1.2 and the readings behind it."""

from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.part import STANDARD
from lockfit.procedures.inspection.batch import Batch
from lockfit.procedures.job.job_wording import job_facts
from lockfit.procedures.job.state import JobState
from lockfit.procedures.messages import Text
from lockfit.reports.inspection_report import entered_values, job_remarks, readings_table
from lockfit.reports.issue import Issue, signed_pages
from lockfit.reports.page.blocks import Banner, Heading
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SMALL
from lockfit.reports.page.tables import Cell, key_values


def draw_conformity(batch: Batch, serial: str, job: JobState, issue: Issue) -> bytes:
    words = issue.words
    headline: list[tuple[Cell, Cell]] = [
        (Text("batch.report.designation"), f"{batch.part.designation}   {STANDARD}"),
        (Text("batch.serial"), serial),
        (Text("batch.maker"), batch.maker),
        (Text("batch.date"), batch.date),
    ]
    body: list[Flowable] = [
        Banner(words, Text("batch.report.pass_mark"), Text("batch.report.pass_detail", drawing=batch.drawing)),
        key_values(words, [*job_facts(job), *entered_values(job.plan.part)]),
        Heading(words, Text("batch.report.readings")),
        readings_table(words, [job], [Text("batch.reading")]),
        *(Paragraph(words, line, SMALL) for line in (*job_remarks(job), Text("batch.report.storage"))),
    ]
    return signed_pages(issue, headline, body)
