"""A selection in words, the same on the command line, on screen and on paper."""

from collections.abc import Iterable, Sequence

from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.choice import Selection
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.working import readable

CHECK_HEADER = tuple(Text(f"calculation.column.{name}") for name in ("check", "capacity", "demand", "margin"))
_NOT_CALCULATED = "—"
_CONDITIONS = tuple(f"selection.note.{name}" for name in ("zj1", "zj19", "makers_flange", "drum", "capt_in_series"))
# By the table, its legend, or the notes on the load.
_SAID_ALREADY = (
    "catalogue.traits.",
    *(f"selection.note.{name}" for name in ("thin_margin", "shaft_unchecked", "hub_at_yield", "formula_a3")),
)
_SIGNS: dict[bool | None, Text | str] = {True: Text("ui.yes"), False: Text("ui.no"), None: "?"}


def candidate_columns(candidates: Sequence[Candidate], with_traits: bool = True) -> dict[Text, list[Text | str]]:
    """Each heading with its cells. A column that no candidate fills is left out."""
    columns: dict[Text, list[Text | str]] = {
        Text("selection.show.part"): [c.part.designation + (" *" if c.marks else "") for c in candidates],
        Text("selection.show.count"): [str(c.count) for c in candidates],
        Text("selection.show.torque"): [_shown(c.part.number("Mt_kNm")) for c in candidates],
        Text("selection.show.force"): [_shown(c.part.number("Ft_kN")) for c in candidates],
        Text("selection.show.margin"): [percent(c.margin) + (" !" if c.thin_margin else "") for c in candidates],
        Text("selection.show.hub"): [_shown(c.hub_od_min_mm) for c in candidates],
        Text("selection.show.bore"): [_shown(c.bore_max_mm) for c in candidates],
        Text("selection.show.shaft"): [_shown(_yield_still_needed(c)) for c in candidates],
    }
    if with_traits:
        columns[Text("selection.show.centres")] = [_SIGNS[c.traits.self_centring] for c in candidates]
        columns[Text("selection.show.moves")] = [_SIGNS[c.traits.hub_moves] for c in candidates]
    return {heading: cells for heading, cells in columns.items() if set(cells) != {_NOT_CALCULATED}}


def _yield_still_needed(candidate: Candidate) -> float | None:
    return None if any(check.key == "shaft" for check in candidate.checks) else candidate.shaft_yield_min_MPa


def legend(candidates: Sequence[Candidate], with_traits: bool = True) -> list[Text]:
    """What the signs in `candidate_columns` mean."""
    needed = {
        "selection.show.marked": any(c.marks for c in candidates),
        "selection.show.thin": any(c.thin_margin for c in candidates),
        "selection.show.hub_legend": any(c.hub_od_min_mm for c in candidates),
        "selection.show.shaft_legend": any(_yield_still_needed(c) for c in candidates),
        "selection.show.traits": with_traits,
    }
    return [Text(key) for key, applies in needed.items() if applies]


def check_cells(check: Check) -> list[Text | str]:
    capacity, demand = (f"{show_number(readable(number))} {check.unit}" for number in (check.capacity, check.demand))
    return [check.name, capacity, demand, percent(check.margin)]


def rejections(selection: Selection) -> list[tuple[str, Text]]:
    without_size_last = sorted(selection.rejected, key=lambda rejection: rejection.part is None)
    return grouped((part.designation if part else type, reason) for type, part, reason in without_size_last)


def notes_beside_table(candidates: Sequence[Candidate]) -> list[tuple[str, Text]]:
    """The first candidate's notes, and of the others what must be known before choosing one."""
    return grouped(
        (candidate.part.designation, note)
        for candidate in candidates
        for note in candidate.working.notes
        if candidate is candidates[0] or note in candidate.warnings or note.key in _CONDITIONS
        if not note.key.startswith(_SAID_ALREADY)
    )


def no_candidate(selection: Selection) -> Text:
    if selection.with_oil:
        return Text("selection.show.only_with_oil", designation=selection.with_oil.designation)
    return Text("selection.show.nothing_fits")


def all_unchecked(selection: Selection) -> list[Text]:
    """Of the selection, and of any of its candidates."""
    return list(dict.fromkeys([*selection.unchecked, *(item for c in selection.candidates for item in c.unchecked)]))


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
