"""Values that know where they came from, and the data files that hold them."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lockfit.procedures.messages import Text, in_words

# A value that knows where it came from.

Status = Literal["read", "inferred", "unknown", "entered"]
Scalar = float | int | str

_CELL = re.compile(r"(?P<value>.+?) \[(?P<reason>[a-z_]+)(?: (?P<other>.+))?\]")
_PITCH = re.compile(r"^(M[0-9.]+)x(?=[0-9])")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


class Value(NamedTuple):
    value: Scalar | None
    status: Status = "read"
    reason: str = ""
    """Why it is inferred or unknown, or how it follows from read values: the name of a `reason.*` message."""
    other: str = ""
    """The figure it was weighed against, such as the misprint."""
    by: str = ""
    """Who entered it."""
    source: str = ""
    """What they entered it from."""

    @classmethod
    def entered(cls, value: Scalar, by: str, source: str) -> "Value":
        return cls(value, "entered", by=by, source=source)

    @classmethod
    def from_cell(cls, cell: str) -> "Value":
        """Reads a data file's cell: `125`, `145 [lost]`, `31.7 [misprint 37.70]` or `? [unsettled]`."""
        marked = _CELL.fullmatch(cell) if cell.endswith("]") else None
        if marked is None:
            return cls(_scalar(cell))
        if marked["value"] == "?":
            return cls(None, "unknown", marked["reason"], marked["other"] or "")
        return cls(_scalar(marked["value"]), "inferred", marked["reason"], marked["other"] or "")

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Value":
        return cls(**stored)

    def to_json(self) -> dict[str, Any]:
        return {name: item for name, item in self._asdict().items() if item != ""}

    @property
    def number(self) -> float | None:
        return None if self.value is None or isinstance(self.value, str) else self.value

    @property
    def shown(self) -> str:
        """For people: `?` if unknown, and a thread with the × that the stored `M20x1` lacks."""
        return "?" if self.value is None else _PITCH.sub(r"\1×", in_words(self.value, "en"))

    @property
    def is_derived(self) -> bool:
        """Worked out or chosen for one job, so that no table of parts is its source."""
        return self.reason in ("calculated", "derived", "job_setting", "measured", "by_method")

    def origin(self) -> Text:
        """Where the value came from, in words."""
        if self.status == "read":
            return Text(f"reason.{self.reason}", other=self.other) if self.reason else Text("reason.status.read")
        if self.status == "entered":
            return Text("reason.entered_by", by=self.by, source=self.source)
        why = Text(f"reason.{self.reason}", other=self.other)
        return Text("reason.status_because", status=Text(f"reason.status.{self.status}"), why=why)


def _scalar(text: str) -> Scalar:
    if not _NUMBER.fullmatch(text):
        return text
    return float(text) if "." in text else int(text)


# The data files: UTF-8 CSV with leading `#` notes, a header, and a value with its origin in every cell.

# Most cells repeat down their column, so each spelling is parsed once.
_value = cache(Value.from_cell)


def read_rows(path: Path, **only: float) -> list[dict[str, Value]]:
    """A dictionary per row, by column name. An empty cell does not apply to its row and is left out.

    `only` names a column and a number, to spare the parsing of every other row.
    """
    lines = path.read_text(encoding="utf-8").splitlines()
    header, *rows = csv.reader((line for line in lines if line and not line.startswith("#")), skipinitialspace=True)
    for column, number in only.items():
        rows = [row for row in rows if _value(row[header.index(column)]).value == number]
    return [{column: _value(cell) for column, cell in zip(header, row, strict=True) if cell} for row in rows]
