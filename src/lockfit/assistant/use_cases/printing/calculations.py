"""A selection or a design as typed into a form, and its calculation as a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lockfit.assistant.laptop.files import safe_file_name, write_file
from lockfit.assistant.use_cases.documents.issued import document_language
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.quantities.units import LENGTH, parse_quantity
from lockfit.procedures.selection.calculation import Calculation, Given, filed_under
from lockfit.procedures.selection.duty import RANGES, Duty, field


def parse_inputs(typed: Mapping[str, str]) -> dict[str, Any]:
    """What `select` or a design is given. A blank argument is left out."""
    given: dict[str, Any] = {name: text.strip() for name, text in typed.items() if text.strip()}
    units = {name: LENGTH if name in ("shaft", "hub_od", "shaft_bore") else "" for name in given if name in RANGES}
    given |= {name: float(parse_quantity(given[name], field(name), unit).number) for name, unit in units.items()}
    return given | filed_under(given) | {name: given[name] == "yes" for name in ("keyway", "to_load") if name in given}


def design_answers(duty: Duty, given: Given) -> dict[str, str]:
    """What a design's form starts from: everything that the selection was told."""
    answers = {name: "yes" if name == "keyway" else show_number(value) for name, value in duty.for_design().items()}
    return answers | filed_under(given)


def write_calculation(workspace: Workspace, calculation: Calculation, path: Path | None = None, lang: str = "") -> Path:
    from lockfit.reports.calculation import draw_calculation
    from lockfit.reports.page.wording import Wording

    now, words = workspace.clock.now(), Wording(lang or document_language(workspace))
    by = workspace.author.name if workspace.has_person else ""
    paper, organisation = workspace.preferences.paper, workspace.organisation
    pdf = draw_calculation(calculation, words, now, paper=paper, organisation=organisation, by=by)
    name = safe_file_name(f"calculation-{now:%y%m%d-%H%M%S}-{calculation.designation}".rstrip("-"))
    return write_file(path or workspace.folder.documents / f"{name}.pdf", pdf)
