"""What a kind of table and a register each give, and what importing one row amounts to."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.spreadsheets.report import Change, Report
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text, area_messages
from lockfit.procedures.text.lookalikes import Twins

Listed = tuple[Sequence[Column], Iterable[Record]]


class Target(NamedTuple):
    """What a table is for, where its rows do not say."""

    batch: str = ""
    """That measurements belong to."""
    source: str = ""
    """Of the parts whose row names none."""
    part: str = ""
    """Of the new batch that serials make."""
    details: Mapping[str, str] = {}
    """Of that batch, as `create_batch` takes them."""
    file: str = ""
    """The name of the table's file."""


class Kind:
    """A kind of table that can be imported. Its methods run in the caller's transaction."""

    def __init__(self, workspace: Workspace, target: Target) -> None:
        self.workspace, self.target = workspace, target

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def template(self) -> Listed:
        return self.columns(), ()

    def in_order(self, rows: list[Row]) -> list[Row]:
        return rows

    def record(self, row: Row) -> Change:
        raise NotImplementedError

    def finish(self, report: Report) -> None:
        """Called once every row is recorded without a problem."""

    def names_on_record(self) -> Iterable[str]:
        """For `twin_warnings`."""
        return ()

    def twin_warnings(self, name: str) -> list[Text]:
        """For a row that says 7 where the register, or an earlier row, has 007."""
        return self._twins.warnings(name)

    @cached_property
    def _twins(self) -> Twins:
        return Twins(self.names_on_record())


def labelled(prefix: str, values: Iterable[str] = ()) -> tuple[tuple[str, Text], ...]:
    """A column's choices, each with the message `<prefix><value>`. By default, all that have such a message."""
    area, _, group = prefix.partition(".")
    every = (name.removeprefix(group) for name in area_messages(area) if name.startswith(group))
    return tuple((value, Text(prefix + value)) for value in values or every)


def differences(columns: Iterable[Column], before: Mapping[str, object], after: Mapping[str, object]) -> list[Text]:
    """`Valid until 2026-03-01 → 2027-03-01` for each value of `after` that is not what it was."""
    texts = []
    for column in columns:
        old, new = before.get(column.key), after.get(column.key)
        if new not in (None, "", old):
            words = dict(column.choices)
            key = "table.was_blank" if old in (None, "") else "table.was"
            texts.append(Text(key, name=column.heading(), old=words.get(str(old), old), new=words.get(str(new), new)))
    return texts


def day(text: str) -> date | None:
    return date.fromisoformat(text) if text else None


def moment(workspace: Workspace, text: str) -> datetime:
    return datetime.fromisoformat(text).astimezone(workspace.clock.now().tzinfo)


def time_column(workspace: Workspace, key: str, label: Text) -> Column:
    """A spreadsheet's times have no zone, so the heading states it."""
    return Column(key, Text("table.with_unit", name=label, unit=f"UTC{workspace.clock.now().isoformat()[-6:]}"))
