"""Table D.1: what a ZJ19 carries at an oil pressure, and in which hubs."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.tables import Row, find_row
from lockfit.procedures.selection.working import NoFit, readable

OIL_STEPS = (50, 100, 150, 200, 250)
YIELD_COLUMNS = (200, 220, 250, 270, 300, 350, 400, 450, 500, 600)


def oil_row(part: Part, oil: float) -> Row:
    """Between two steps the table is linear, and a hub must be allowed at both."""
    low = _step(part, max(step for step in OIL_STEPS if step <= oil))
    high = _step(part, min(step for step in OIL_STEPS if step >= oil))
    if low is high:
        return low
    share = (oil - _number(low, "oil_MPa")) / (_number(high, "oil_MPa") - _number(low, "oil_MPa"))
    row = {**low, "yield_from": high["yield_from"], "oil_MPa": Value(oil, "inferred", "between_steps")}
    for key in ("Ft_kN", "Mt_kNm", "p_shaft_MPa", "p_hub_MPa"):
        between = readable(_number(low, key) + share * (_number(high, key) - _number(low, key)))
        row[key] = Value(between, "inferred", "missing_page" if low[key].reason == "missing_page" else "between_steps")
    return row


def allowed_yields(row: Row) -> tuple[float, float]:
    """The first and last columns that are not blank."""
    return _number(row, "yield_from"), _number(row, "yield_to")


def allows(row: Row, hub_yield: float) -> bool:
    """A yield strength between two columns is looked up under the lower."""
    first, last = allowed_yields(row)
    return first <= max((column for column in YIELD_COLUMNS if column <= hub_yield), default=0) <= last


def printed_hub(part: Part, oil: float, hub_yield: float) -> tuple[float, float] | None:
    """The table's own D_a and S_e, where it has an undamaged cell for exactly this case."""
    cell = find_row("d1-hubs", d=part.d, oil_MPa=oil, yield_MPa=hub_yield)
    if cell is None or cell["Da"].status != "read" or cell["Se"].status != "read":
        return None
    return _number(cell, "Da"), _number(cell, "Se")


def _step(part: Part, oil: float) -> Row:
    if row := find_row("d1", d=part.d, oil_MPa=oil):
        return row
    raise NoFit("selection.no.oil_rows", designation=part.designation)


def _number(row: Row, key: str) -> float:
    return row[key].number or 0
