"""The summary tables as a whole: every table that is not the record itself."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from lockfit.assistant.logbook.job_index import JobIndex
from lockfit.assistant.logbook.registers import ITEM_STREAMS, Registers
from lockfit.assistant.logbook.store import Logbook, intact_entry
from lockfit.procedures.errors import LockfitError

_OF_SUMMARIES = """SELECT type, name, sql FROM main.sqlite_master WHERE sql IS NOT NULL AND tbl_name NOT GLOB 'sqlite_*'
                   AND tbl_name NOT IN ('entries', 'files', 'laptop', 'inbox', '_sqlite_migrations')
                   ORDER BY type != 'table'"""
# Release 0.2.1 could put another side of a method's conflict in force. No work starts on either.
_ROWS_COMPARED = {"registers": "NOT (register = 'method' AND in_conflict)"}
_LOST = "NOT IN (SELECT hash FROM entries)"


def summary_tables(logbook: Logbook) -> list[str]:
    return [name for kind, name, _ in logbook.query(_OF_SUMMARIES) if kind == "table"]


def clear_summaries(logbook: Logbook) -> None:
    for table in summary_tables(logbook):
        logbook.query(f"DELETE FROM {_quoted(table)}")


def shadow_summaries(logbook: Logbook) -> None:
    """Hides each summary table behind an empty temporary one, for this connection only.

    The usual code then fills and reads those, while the stored ones stay untouched as `main.<table>`.
    """
    logbook.query("PRAGMA temp_store = FILE")
    for kind, _, sql in logbook.query(_OF_SUMMARIES):
        if kind in ("table", "index"):
            logbook.query(re.sub(r"^CREATE TABLE", "CREATE TEMP TABLE", sql))


def columns_of(logbook: Logbook, table: str) -> list[str]:
    return [row[1] for row in logbook.query(f"PRAGMA main.table_info({_quoted(table)})")]


def first_difference(logbook: Logbook, table: str, columns: list[str]) -> tuple[object, ...]:
    """A row that only one of a stored table and its shadow has. Empty if they agree in those columns."""
    names, rows = ", ".join(map(_quoted, columns)), _ROWS_COMPARED.get(table, "1")
    stored, made = (f"SELECT {names} FROM {schema}.{_quoted(table)} WHERE {rows}" for schema in ("main", "temp"))
    for one, other in ((stored, made), (made, stored)):
        for row in logbook.query(f"{one} EXCEPT {other} LIMIT 1"):
            return tuple(row)
    return ()


def jobs_without_their_end(logbook: Logbook) -> Iterator[tuple[str, str]]:
    """The id and machine of each job whose stored summary names a last entry that is not there."""
    return logbook.iterate(f"SELECT id, machine FROM main.jobs WHERE head {_LOST}")


def items_without_their_entry(logbook: Logbook) -> Iterator[tuple[str, str]]:
    """The register and key of each."""
    return logbook.iterate(f"SELECT register, key FROM main.registers WHERE hash {_LOST}")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


# Making the summaries again after a migration, so that a new table or column is filled like any other.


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
