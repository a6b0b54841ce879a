"""The data files: UTF-8 CSV with leading `#` notes, a header, and a value with its origin in every cell."""

import csv
from functools import cache
from pathlib import Path

from lockfit.procedures.values import Value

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
