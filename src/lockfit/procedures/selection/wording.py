"""A selection in words, the same on the command line, on screen and on paper."""

from collections.abc import Iterable, Sequence

from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import show_number
from lockfit.procedures.selection.candidate import Candidate, Check
from lockfit.procedures.selection.choice import Selection
from lockfit.procedures.selection.working import readable

CHECK_HEADER = tuple(Text(f"calculation.column.{name}") for name in ("check", "capacity", "demand", "margin"))
_NOT_CALCULATED = "—"


def candidate_columns(candidates: Sequence[Candidate]) -> dict[Text, list[str]]:
    """Each heading with its cells. A column that no candidate fills is left out."""
    columns = {
        Text("selection.show.part"): [c.part.designation + (" *" if c.marks else "") for c in candidates],
        Text("selection.show.count"): [str(c.count) for c in candidates],
        Text("selection.show.torque"): [_shown(c.part.number("Mt_kNm")) for c in candidates],
        Text("selection.show.force"): [_shown(c.part.number("Ft_kN")) for c in candidates],
        Text("selection.show.margin"): [percent(c.margin) for c in candidates],
        Text("selection.show.hub"): [_shown(c.hub_od_min_mm) for c in candidates],
        Text("selection.show.bore"): [_shown(c.bore_max_mm) for c in candidates],
    }
    return {heading: cells for heading, cells in columns.items() if set(cells) != {_NOT_CALCULATED}}


def check_cells(check: Check) -> list[Text | str]:
    capacity, demand = (f"{show_number(readable(number))} {check.unit}" for number in (check.capacity, check.demand))
    return [check.name, capacity, demand, percent(check.margin)]


def rejections(selection: Selection) -> list[tuple[str, Text]]:
    without_size_last = sorted(selection.rejected, key=lambda rejection: rejection.part is None)
    return grouped((part.designation if part else type, reason) for type, part, reason in without_size_last)


def grouped(remarks: Iterable[tuple[str, Text]]) -> list[tuple[str, Text]]:
    """Each remark once, with the names of all that it applies to."""
    names: dict[Text, list[str]] = {}
    for name, remark in remarks:
        names.setdefault(remark, []).append(name)
    return [(", ".join(each), remark) for remark, each in names.items()]


def percent(margin: float) -> str:
    return f"{'+' if margin >= 0 else ''}{show_number(100 * margin, 1)} %"


def _shown(number: float | None) -> str:
    return _NOT_CALCULATED if number is None else show_number(number)
