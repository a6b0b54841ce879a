"""An open data folder: what every use case works on."""

import os
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

from lockfit.assistant.laptop.clock import Clock
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.preferences import Preferences
from lockfit.assistant.logbook.job_index import JobIndex
from lockfit.assistant.logbook.registers import DocumentIndex, Item, Registers
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.logbook.summaries import refill_summaries
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import FORMAT, Author, Entry

if TYPE_CHECKING:
    from lockfit.procedures.job.entry_kinds import Data, Start
    from lockfit.procedures.job.state import JobState

# Crockford's alphabet: nothing that reads as another character on a greasy label.
_ID_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


class Workspace:
    def __init__(self, folder: DataFolder, clock: Clock | None = None, preferences: Preferences | None = None) -> None:
        self.folder = folder
        self.clock = clock or Clock()
        self.preferences = preferences or Preferences.load(folder)
        self.logbook = Logbook(folder, refill_summaries)
        self.jobs = JobIndex(self.logbook)
        self.registers = Registers(self.logbook)
        self.documents = DocumentIndex(self.logbook)

    def reopened(self) -> "Workspace":
        """The same workspace on a connection of its own, for another thread."""
        return Workspace(self.folder, self.clock, self.preferences)

    @property
    def has_person(self) -> bool:
        return self.registers.get("person", self.preferences.person) is not None

    @property
    def author(self) -> Author:
        """Whoever is at the laptop, and so is named in every new entry."""
        person = self._person()
        return Author(person.key, person.value["name"], self.logbook.device)

    @property
    def role(self) -> str:
        """`technician` or `inspector`."""
        return str(self._person().value["role"])

    @property
    def organisation(self) -> str:
        return next((str(item.value["name"]) for item in self.registers.items("organisation")), "")

    def put(self, register: str, key: str, value: dict[str, Any], *, ref: str = "") -> Entry:
        """Records a new revision of a register's item."""
        return self.registers.put(register, key, value, ref, self.author, self.clock.now())

    def begin(self, job_id: str, start: "Start") -> "JobState":
        """Adds a new job's first entry, in the caller's transaction."""
        from lockfit.procedures.job.state import JobState

        state = JobState([self._entry(job_id, None, start)])
        self.logbook.add(state.head)
        self.summarise(state)
        return state

    def append(self, state: "JobState", data: "Data") -> None:
        """Adds an entry to a job, in the caller's transaction. Raises if the job's rules do not allow it."""
        self.append_unsummarised(state, data)
        self.summarise(state)

    def append_unsummarised(self, state: "JobState", data: "Data") -> None:
        """For several entries in a row. The caller must `summarise` the job before the transaction ends."""
        state.apply(self._entry(state.id, state.head, data))
        self.logbook.add(state.head)

    def summarise(self, state: "JobState") -> None:
        from lockfit.assistant.logbook.job_rows import job_rows

        self.jobs.write(job_rows(state))

    def close(self) -> None:
        self.logbook.close()

    def _entry(self, job_id: str, after: Entry | None, data: "Data") -> Entry:
        from lockfit.procedures.job.stored import dump

        return Entry.make(job_id, after, data.kind, dump(data), self.author, self.clock.now(), FORMAT)

    def _person(self) -> Item:
        person = self.registers.get("person", self.preferences.person)
        if person is None:
            raise LockfitError("logbook.not_set_up")
        return person

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()


def new_id(length: int = 12) -> str:
    """Random, five bits a character, so that laptops need not agree on anything for their ids to differ."""
    return "".join(_ID_ALPHABET[byte % 32] for byte in os.urandom(length))
