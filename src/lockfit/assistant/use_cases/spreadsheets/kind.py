"""What the tables of all subjects share."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Any, Literal, NamedTuple

from lockfit.assistant.laptop.language import say
from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.reading import Problem
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.spreadsheets.review import Doubt, Review
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text, area_messages
from lockfit.procedures.text.lookalikes import Twins

# What an import did, or would do.

EFFECTS = ("new", "changed", "same")


class Change(NamedTuple):
    key: object
    """Two rows with the same key are about the same thing."""
    name: str
    effect: Literal["new", "changed", "same"]
    details: Sequence[Text | str] = ()
    warnings: Sequence[Text] = ()


@dataclass
class Report:
    kind: str
    review: Review
    problems: list[Problem]
    changes: dict[int, Change] = field(default_factory=dict)
    """By row."""
    applied: bool = False
    batch: str = ""
    """That the serials made, or the measurements went into."""
    sequel: list[Text] = field(default_factory=list)
    """What follows from the import, such as the units to inspect next."""
    cautions: list[Text] = field(default_factory=list)
    """About the import as a whole. They do not stop it."""

    @property
    def notes(self) -> list[Text]:
        return [*self.review.column_notes(), *self.review.notes]

    @property
    def is_refused(self) -> bool:
        return bool(self.problems or self.review.open_doubts)

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(str(change.effect) for change in self.changes.values())
        return {effect: counted[effect] for effect in EFFECTS}

    @property
    def can_apply(self) -> bool:
        return not self.applied and not self.is_refused and self.counts["same"] < len(self.changes)

    def remarks(self, row: int) -> list[Text]:
        return [remark.quoted for remark in self.review.remarks.get(row, ())]

    def left_out(self) -> list[Text]:
        return [Text("table.left.line", row=row, why=why, text=text) for row, why, text in self.review.left_out()]

    def warnings(self) -> list[tuple[int, Text]]:
        return [
            (row, Text("job.named", name=change.name, value=warning))
            for row, change in self.changes.items()
            for warning in change.warnings
        ]

    def summary(self) -> Text:
        if self.problems:
            return Text("table.summary.refused", count=len(self.problems))
        if self.review.open_doubts:
            return Text("table.summary.in_doubt", count=len(self.review.open_doubts))
        return Text("table.summary.applied" if self.applied else "table.summary.preview", **self.counts)

    def to_json(self) -> dict[str, Any]:
        rows = [
            {
                "row": row,
                "name": change.name,
                "effect": change.effect,
                "details": [say(text) for text in change.details],
                "warnings": [say(text) for text in change.warnings],
                "remarks": list(map(say, self.remarks(row))),
            }
            for row, change in self.changes.items()
        ]
        problems = [{"row": problem.row, "cause": say(problem.cause)} for problem in self.problems]
        notes = [say(note) for note in (*self.notes, *self.left_out(), *self.sequel)]
        outcome: dict[str, Any] = {"kind": self.kind, "applied": self.applied, "batch": self.batch or None}
        outcome |= self.counts
        outcome["columns"] = [
            {"column": c.place + 1, "heading": say(c.heading), "read_as": c.read_as and c.read_as.column.key}
            for c in self.review.columns
        ]
        outcome["doubts"] = [
            {
                "question": say(doubt.question),
                "option": f"--{doubt.option}",
                "choices": list(doubt.choices),
                "selected": doubt.selected or None,
                "settled": doubt.settled,
            }
            for doubt in self.review.doubts
        ]
        outcome["left_out"] = [{"row": row, "text": text} for row, _, text in self.review.left_out()]
        return outcome | {"problems": problems, "notes": notes, "cautions": list(map(say, self.cautions)), "rows": rows}


# What a kind of table and a register each give, and what importing one row amounts to.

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

    marks: Sequence[str] = ()
    """The choices of its columns that the screen offers for any row, besides skipping it."""

    def __init__(self, workspace: Workspace, target: Target) -> None:
        self.workspace, self.target = workspace, target

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def template(self) -> Listed:
        return self.columns(), ()

    def column_doubts(self, review: Review) -> Iterable[Doubt]:
        """About columns that are not read, but perhaps should be."""
        return ()

    def look_over(self, review: Review) -> None:
        """Once the columns are settled: the place to ask about rows, or to leave some out."""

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
