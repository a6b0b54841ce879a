"""Puts a job's document together. What a supervisor must see comes first, and the signature is always on page 1."""

from collections.abc import Sequence

from reportlab.platypus import Flowable, PageBreak

from lockfit.procedures.job.state import JobState
from lockfit.procedures.messages import Text
from lockfit.reports.issue import Issue, issued_pdf
from lockfit.reports.job_document.head import head, notices
from lockfit.reports.job_document.log import logs
from lockfit.reports.job_document.photo_annex import ReadPhoto, photo_annex
from lockfit.reports.job_document.remarks import findings
from lockfit.reports.job_document.results import results, routine_steps, steps_not_reached, superseded_attempts
from lockfit.reports.job_document.signature import signature_block
from lockfit.reports.job_document.torque_plot import torque_plots
from lockfit.reports.job_document.values import values
from lockfit.reports.page.blocks import Heading
from lockfit.reports.page.document import body_size, height_in_all

_LOST_AT_A_BREAK = 90
"""Points. Rows move whole, and their heading is repeated."""


def draw_job(state: JobState, read_photo: ReadPhoto, issue: Issue) -> bytes:
    signature, top = signature_block(issue), head(state, issue, ())
    body = [
        *notices(state, issue),
        *findings(state, issue.words),
        *results(state, issue),
        *torque_plots(state, issue),
        *steps_not_reached(state, issue.words),
        *values(state, issue),
        *routine_steps(state, issue),
        *superseded_attempts(state, issue),
    ]

    def pages(*log: Flowable) -> int:
        return _pages([*top, *body, *log, signature], issue.paper)

    choices = logs(state, issue)
    log = min(choices, key=lambda log: pages(*log.values()))
    if pages(*log.values()) > 2 and _pages([*top, *body, signature], issue.paper, lost=0) == 2:
        log = choices[-1]  # two pages are within reach, depending on where the first one ends
    story = [*top, *body, *log.values()]
    if log and pages(*log.values()) > 1:
        annex = [*[PageBreak()] * (pages() == 1), Heading(issue.words, Text("document.annex")), *log.values()]
        story = [*head(state, issue, list(log)), *body, *annex]
    return issued_pdf(issue, [*story, *photo_annex(state, issue.words, read_photo)], state.plan.part, signature)


def _pages(story: Sequence[Flowable], paper: str, lost: float = _LOST_AT_A_BREAK) -> int:
    """Exact for one page, and on the high side for more. From three on, length no longer decides anything."""
    width, height = body_size(paper)
    needed = height_in_all(story, width)
    return 1 if needed <= height else 2 if needed <= 2 * height - lost else 3
