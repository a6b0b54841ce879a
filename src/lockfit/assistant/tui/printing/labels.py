"""Printing QR labels. ReportLab is loaded in the background, on first use."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.jobs.job_values import part_question
from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.inspection.batch import BatchState
from lockfit.procedures.inspection.serials import MOST_UNITS
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count

if TYPE_CHECKING:
    from lockfit.reports.labels import Label


async def print_joint_labels(page: Page, joints: Sequence[tuple[str, str, str, str]]) -> None:
    """A joint is its id, machine, position and designation."""

    def labels() -> list["Label"]:
        from lockfit.assistant.use_cases.printing.labels import joint_labels

        return joint_labels(joints)

    await _print(page, "joints", labels)


async def print_unit_labels(page: Page, state: BatchState, serials: Sequence[str]) -> None:
    def labels() -> list["Label"]:
        from lockfit.assistant.use_cases.printing.labels import unit_labels

        return unit_labels(state, serials)

    await _print(page, state.batch.id, labels)


async def print_part_labels(page: Page, designation: str = "") -> None:
    catalogue = load_catalogue(page.workspace.folder)

    async def submit(answers: Answers) -> None:
        part, count = (
            catalogue.find(answers["part"]),
            parse_count(answers["count"], Text("labels.count"), 1, MOST_UNITS),
        )

        def labels() -> list["Label"]:
            from lockfit.assistant.use_cases.printing.labels import part_labels

            return part_labels(part, count)

        await _print(form, part.designation, labels)

    questions = [part_question(catalogue, designation), Question("count", Text("labels.count"), "14", required=True)]
    form = Form(Text("labels.for_part"), questions, submit, help=Text("labels.help"))
    await page.open(form)


async def _print(page: Page, name: str, labels: Callable[[], list["Label"]]) -> None:
    def write(workspace: Workspace) -> tuple[Path, int]:
        from lockfit.assistant.use_cases.printing.labels import write_labels

        sheet = labels()
        return write_labels(workspace, sheet, name, progress=page.progress), len(sheet)

    path, count = await page.in_background(write)
    await page.open(SavedFile(Text("labels.title"), path, Text("labels.made", count=count)))
