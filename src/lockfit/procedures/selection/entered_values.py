"""Challenges an entered value that cannot be meant: M12 at 1,250 N·m, bar typed as MPa, a slipped decimal point."""

from lockfit.procedures.catalogue.checks import check_torque
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part, column_name, column_unit
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.selection.oil_table import OIL_STEPS
from lockfit.procedures.selection.tables import Row, table

# Makers allow M_a to be cut to 60 %, and none of their own figures is half as much again as the standard's.
_LEAST_SHARE, _MOST_SHARE = 0.55, 1.5


def entry_warnings(part: Part) -> list[Text]:
    entered = {key: value.number for key, value in part.values.items() if value.status == "entered"}
    warnings = []
    if "oil_MPa" in entered and not OIL_STEPS[0] <= (entered["oil_MPa"] or 0) <= OIL_STEPS[-1]:
        warnings.append(Text("job.odd_oil", oil=entered["oil_MPa"], low=OIL_STEPS[0], high=OIL_STEPS[-1]))
    screw, torque = part.value("screw").value, part.number("Ma_Nm")
    if {"screw", "Ma_Nm"} & set(entered) and screw and torque and (odd := check_torque(str(screw), torque)):
        warnings += odd
        entered.pop("Ma_Nm", None)
    for key, number in entered.items():
        known = _in_the_tables(part, key) if number is not None else []
        if number is not None and known and not _LEAST_SHARE * min(known) <= number <= _MOST_SHARE * max(known):
            span = "–".join(dict.fromkeys(show_number(end, 2) for end in (min(known), max(known))))
            figures = {"entered": show_number(number), "table": span}
            with_units = {name: f"{figure} {column_unit(key)}".strip() for name, figure in figures.items()}
            warnings.append(Text("job.far_from_table", name=column_name(key), **with_units))
    return warnings


def _in_the_tables(part: Part, key: str) -> list[float]:
    if key == "X":
        return [row[f"X{rings}"].number or 0 for row in _nearest(table("c2"), "d", part.d) for rings in (1, 2, 3, 4)]
    if key == "Se":  # which grows with the diameter
        rows = _nearest(_nearest(table("d1-hubs"), "d", part.d), "oil_MPa", part.number("oil_MPa"))
        return [travel * part.d / (row["d"].number or part.d) for row in rows if (travel := row["Se"].number)]
    listed = Catalogue().get(part.designation)
    return [number] if listed and (number := listed.number(key)) else []


def _nearest(rows: list[Row], key: str, wanted: float | None) -> list[Row]:
    if wanted is None:
        return rows
    distances = [abs((row[key].number or 0) - wanted) for row in rows]
    least = min(distances)
    return [row for row, distance in zip(rows, distances, strict=True) if distance == least]
