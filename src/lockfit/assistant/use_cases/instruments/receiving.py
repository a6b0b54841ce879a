"""Storing what a link brings for a job. This runs on the link's thread, with a logbook connection of its own."""

from collections.abc import Callable, Sequence
from functools import cached_property

from lockfit.assistant.links.connection import Connection, Receiver, Status
from lockfit.assistant.logbook.inbox import Inbox, Received
from lockfit.assistant.workspace import Workspace, new_id
from lockfit.procedures.messages import Text
from lockfit.procedures.tools.reading import Reading

News = list[Received] | Status | Text
"""Readings that are stored and ready to be judged, a change in the link, or a warning."""


def store(workspace: Workspace, job: str, tool: str, readings: Sequence[Reading]) -> list[Received]:
    """Returns those that the tool had not sent before."""
    inbox, now = Inbox(workspace.logbook, job), workspace.clock.now()
    with workspace.logbook.transaction():
        return [item for item in (Received(new_id(), tool, now, reading) for reading in readings) if inbox.add(item)]


class JobReceiver(Receiver):
    def __init__(self, workspace: Workspace, job: str, connection: Connection, tell: Callable[[News], object]) -> None:
        self._workspace, self._job, self._connection, self._tell = workspace, job, connection, tell
        self._stored: list[Received] = []

    @cached_property
    def _own(self) -> Workspace:
        return self._workspace.reopened()

    def run(self) -> None:
        try:
            self._connection.run(self)
        finally:
            if "_own" in vars(self):
                self._own.close()

    def keep(self, readings: Sequence[Reading], bookmark: int | None) -> None:
        tool = self._connection.link.tool
        with self._own.logbook.transaction():
            stored = store(self._own, self._job, tool, readings)
            if bookmark is not None:
                Inbox(self._own.logbook, self._job).set_bookmark(tool, bookmark)
        self._stored += stored

    def caught_up(self) -> None:
        stored, self._stored = self._stored, []
        if stored:
            self._tell(stored)

    def changed(self, status: Status) -> None:
        self._tell(status)

    def warned(self, warning: Text) -> None:
        self._tell(warning)
