"""Making the summaries again after a migration, so that a new table or column is filled like any other."""

from collections.abc import Iterator
from contextlib import contextmanager

from lockfit.assistant.logbook.job_index import JobIndex
from lockfit.assistant.logbook.registers import ITEM_STREAMS, Registers
from lockfit.assistant.logbook.store import Logbook, intact_entry
from lockfit.procedures.errors import LockfitError

_LOST = "NOT IN (SELECT hash FROM entries)"


def refill_summaries(logbook: Logbook) -> None:
    """A row whose entries are damaged or gone stays as it was, because the audit needs it as a witness."""
    from lockfit.assistant.logbook.job_rows import refresh_job

    jobs, registers = JobIndex(logbook), Registers(logbook)
    cut_short = {job for (job,) in logbook.query(f"SELECT id FROM jobs WHERE head {_LOST}")}
    for (stream,) in logbook.query("SELECT DISTINCT stream FROM entries WHERE stream NOT GLOB ?", (ITEM_STREAMS,)):
        if stream not in cut_short:
            with _passing_over_damage(logbook):
                refresh_job(jobs, stream)
    logbook.query("CREATE TEMP TABLE items_before AS SELECT * FROM registers")
    of_registers = "SELECT hash, body FROM entries WHERE stream GLOB ? ORDER BY position"
    for stored_hash, body in logbook.iterate(of_registers, (ITEM_STREAMS,)):
        with _passing_over_damage(logbook):
            registers.index(intact_entry(stored_hash, body))
    witnesses = "SELECT * FROM items_before WHERE hash NOT IN (SELECT hash FROM register_edits)"
    logbook.query(f"INSERT OR REPLACE INTO registers {witnesses}")
    logbook.query("DROP TABLE items_before")


@contextmanager
def _passing_over_damage(logbook: Logbook) -> Iterator[None]:
    """One bad record must not lock the user out of all the others. A failing disk does stop the migration."""
    try:
        with logbook.transaction():
            yield
    except LockfitError as error:
        if error.key.startswith("logbook."):
            raise
    except (TypeError, ValueError, KeyError, AttributeError):  # rewritten entries can have any shape
        pass
