"""CAPT's cross-reference between its models and the Z-numbers of JB/T 7934, which are not ZJ-numbers."""

from functools import cache

from lockfit.procedures.catalogue.series import DATA
from lockfit.procedures.datafile import read_rows
from lockfit.procedures.messages import Text


@cache
def capt_models() -> dict[str, str]:
    """CAPT's model for each old number. Where CAPT has no name of its own, that is the old number itself."""
    rows = (row for row in read_rows(DATA / "capt-cross-reference.csv") if "old_number" in row)
    return {str(row["old_number"].value): str(row.get("model", row["old_number"]).value) for row in rows}


def old_number_of(type: str) -> str:
    """Empty for a type that has none."""
    return next((number for number, model in capt_models().items() if model == type), "")


def not_a_zj_number(old_number: str) -> Text:
    return Text("catalogue.not_zj", old=old_number, zj="ZJ" + old_number[1:].rstrip("ABC"))
