"""Exporting a register, a row at a time. Practice jobs are in none."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from lockfit.assistant.spreadsheet_files.writing import Contents, write_table
from lockfit.assistant.use_cases.spreadsheets.batches import batch_register
from lockfit.assistant.use_cases.spreadsheets.joints import joint_register
from lockfit.assistant.use_cases.spreadsheets.kind import Listed
from lockfit.assistant.use_cases.spreadsheets.measurements import unit_register
from lockfit.assistant.use_cases.spreadsheets.parts import part_register
from lockfit.assistant.use_cases.spreadsheets.records import document_register, job_register, reading_register
from lockfit.assistant.use_cases.spreadsheets.tools import tool_register
from lockfit.assistant.use_cases.spreadsheets.work import work_register
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text

REGISTERS: dict[str, Callable[[Workspace], Listed]] = {
    "jobs": job_register,
    "joints": joint_register,
    "tools": tool_register,
    "batches": batch_register,
    "units": unit_register,
    "documents": document_register,
    "parts": part_register,
    "readings": reading_register,
    "work": work_register,
}


def export_register(workspace: Workspace, register: str, path: Path, batch: str = "") -> int:
    """Returns the number of rows. `batch` keeps the units to those of one batch."""
    listed = unit_register(workspace, batch) if batch and register == "units" else REGISTERS[register](workspace)
    return write_table(path, Contents(register, Text(f"table.kind.{register}"), *listed))


def free_name(workspace: Workspace, name: str) -> Path:
    """A workbook among the documents that replaces none: an earlier one may have been filled in since."""
    paths = (workspace.folder.documents / f"{name}{f'-{number}' if number > 1 else ''}.xlsx" for number in count(1))
    return next(path for path in paths if not path.exists())
