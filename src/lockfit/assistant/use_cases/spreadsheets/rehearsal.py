"""Long work on a batch, done on a copy of the logbook, so that nobody who writes meanwhile has to wait for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.failures import writing
from lockfit.assistant.logbook.transfer import Rehearsed, copy_logbook
from lockfit.assistant.workspace import Workspace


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
def rehearsal(workspace: Workspace) -> Iterator[Rehearsal]:
    with writing(Path(gettempdir())):
        scratch = TemporaryDirectory(prefix="lockfit-", ignore_cleanup_errors=True)
    with scratch:
        folder = DataFolder(Path(scratch.name))
        copy_logbook(workspace.logbook, folder)
        with Workspace(folder, workspace.clock, workspace.preferences) as copy:
            yield Rehearsal(workspace, copy)
