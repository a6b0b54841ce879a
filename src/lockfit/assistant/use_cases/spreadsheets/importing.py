"""Importing a table. The preview is the import itself, taken back, so the two cannot differ."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.failures import writing
from lockfit.assistant.logbook.transfer import Rehearsed, copy_logbook
from lockfit.assistant.spreadsheet_files.reading import Problem, Table, read_table
from lockfit.assistant.spreadsheet_files.sheet import Options
from lockfit.assistant.spreadsheet_files.writing import Contents, write_table
from lockfit.assistant.use_cases.inspection.batches import find_batch
from lockfit.assistant.use_cases.spreadsheets.batches import Serials
from lockfit.assistant.use_cases.spreadsheets.joints import Joints
from lockfit.assistant.use_cases.spreadsheets.kind import Kind, Report, Target
from lockfit.assistant.use_cases.spreadsheets.measurements import Measurements
from lockfit.assistant.use_cases.spreadsheets.parts import Parts
from lockfit.assistant.use_cases.spreadsheets.plan import Plan
from lockfit.assistant.use_cases.spreadsheets.tools import Tools
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text

KINDS: dict[str, type[Kind]] = {
    "joints": Joints,
    "serials": Serials,
    "tools": Tools,
    "measurements": Measurements,
    "parts": Parts,
    "plan": Plan,
}
MANY_UNITS = 200
"""Each is a whole job, so that this many would hold up a key press in another window for over a second."""


class _TakeBack(Exception):
    pass


def read_kind(workspace: Workspace, kind: str, path: Path, target: Target, options: Options) -> Table:
    return read_table(path, KINDS[kind](workspace, target).columns(), options)


def import_table(
    workspace: Workspace,
    kind: str,
    table: Table,
    target: Target,
    *,
    apply: bool = False,
    progress: OnProgress = unwatched,
) -> Report:
    """Keeps every row or none: none unless `apply`, and none if any row has a problem."""
    if not workspace.has_person:
        raise LockfitError("logbook.not_set_up")
    if KINDS[kind] is Measurements and len(table.rows) >= MANY_UNITS:
        with _rehearsal(workspace) as rehearsed:
            report = _import(rehearsed.copy, kind, table, target, apply, progress)
            if not report.applied or rehearsed.take_over(find_batch(workspace, target.batch).id):
                return report
    return _import(workspace, kind, table, target, apply, progress)


def _import(workspace: Workspace, kind: str, table: Table, target: Target, apply: bool, progress: OnProgress) -> Report:
    report = Report(kind, table.notes, list(table.problems))
    with suppress(_TakeBack), workspace.logbook.transaction(long=True):
        importer = KINDS[kind](workspace, target._replace(source=target.source.strip() or table.name, file=table.name))
        _record_rows(importer, table, report, progress)
        if not report.problems:
            report.applied = apply
            importer.finish(report)
        if not report.applied:
            raise _TakeBack
    workspace.logbook.shrink_journal()
    return report


def _record_rows(importer: Kind, table: Table, report: Report, progress: OnProgress) -> None:
    first_rows: dict[object, int] = {}
    for done, row in enumerate(importer.in_order(table.rows), 1):
        try:
            with importer.workspace.logbook.transaction():
                change = importer.record(row)
                if (first := first_rows.setdefault(change.key, row.number)) != row.number:
                    raise LockfitError("table.repeated", name=change.name, row=first)
            report.changes[row.number] = change._replace(warnings=[*row.warnings, *change.warnings])
        except LockfitError as error:
            if error.key.partition(".")[0] == "logbook":  # no fault of the row, and the transaction may be gone
                raise
            report.problems.append(Problem(row.number, error.text))
        progress(done, len(table.rows))
    report.changes = dict(sorted(report.changes.items()))
    report.problems.sort(key=lambda problem: problem.row)


def write_template(workspace: Workspace, kind: str, path: Path, target: Target) -> int:
    """The headings in the screen's language; for a batch's measurements, also a row for each unit to inspect."""
    columns, records = KINDS[kind](workspace, target).template()
    return write_table(path, Contents(kind, Text(f"table.kind.{kind}"), columns, records), ("xlsx", "csv"))


# Long work on a batch, done on a copy of the logbook, so that nobody who writes meanwhile has to wait for it.


class Rehearsal:
    def __init__(self, real: Workspace, copy: Workspace) -> None:
        self._real, self.copy = real, copy
        self._gained = Rehearsed(real.logbook, copy.logbook)

    def take_over(self, batch_id: str) -> bool:
        """Adds to the logbook what the copy has gained. False, and nothing is added, if that may no longer hold."""
        logbook, gained = self._real.logbook, self._gained
        with gained.attached(), logbook.transaction(long=True):
            if not gained.kept_to_units_of(batch_id) or gained.was_overtaken(batch_id):
                return False
            gained.copy_in()
        logbook.shrink_journal()
        return True


@contextmanager
def _rehearsal(workspace: Workspace) -> Iterator[Rehearsal]:
    with writing(Path(gettempdir())):
        scratch = TemporaryDirectory(prefix="lockfit-", ignore_cleanup_errors=True)
    with scratch:
        folder = DataFolder(Path(scratch.name))
        copy_logbook(workspace.logbook, folder)
        with Workspace(folder, workspace.clock, workspace.preferences) as copy:
            yield Rehearsal(workspace, copy)
