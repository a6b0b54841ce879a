"""The annexes' tables, each read on first use."""

from functools import cache
from pathlib import Path

from lockfit.procedures.datafile import read_rows
from lockfit.procedures.values import Value

DATA = Path(__file__).parent / "data"

Row = dict[str, Value]


@cache
def table(name: str) -> list[Row]:
    return read_rows(DATA / f"table-{name}.csv")


def find_row(name: str, **wanted: object) -> Row | None:
    return next((row for row in table(name) if all(row[key].value == wanted[key] for key in wanted)), None)
