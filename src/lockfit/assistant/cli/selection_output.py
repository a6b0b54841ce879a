"""A selection or a design, printed for a person."""

from collections.abc import Iterable
from typing import Any

from lockfit.assistant.cli.base import echo, echo_json, echo_table
from lockfit.assistant.laptop.language import say
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.calculation import Calculation
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.choice import Selection
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.wording import (
    all_unchecked,
    candidate_columns,
    legend,
    notes_beside_table,
    percent,
    rejections,
)
from lockfit.procedures.selection.working import Working, readable

_NOTES, _UNCHECKED = Text("selection.show.notes"), Text("selection.show.unchecked_heading")


def echo_selection(selection: Selection, with_working: bool) -> None:
    candidates = selection.candidates
    if with_working:
        _echo_lines(selection.working)
    else:
        echo(Text("selection.show.required", force=selection.required_kN))
    echo()
    if candidates:
        _echo_candidates(candidates)
    else:
        echo(Text("selection.show.nothing_fits"))
    _echo_list(Text("selection.show.rejected"), _named(rejections(selection)))
    own_notes = [] if with_working else notes_beside_table(candidates)
    _echo_list(_NOTES, [*selection.working.notes, *_named(own_notes)])
    _echo_list(_UNCHECKED, all_unchecked(selection))
    if with_working:
        for candidate in candidates:
            _echo_candidate(candidate)
    elif candidates:
        echo()
        echo(Text("selection.show.see_working"))


def _echo_candidates(candidates: list[Candidate]) -> None:
    columns = candidate_columns(candidates)
    echo_table([list(columns), *zip(*columns.values(), strict=True)])
    for line in legend(candidates):
        echo(line)


def _echo_candidate(candidate: Candidate) -> None:
    echo(f"\n{candidate.count} × {candidate.part.designation}")
    _echo_working(candidate.working, candidate.checks, candidate.working.notes)


def _named(remarks: Iterable[tuple[str, Text]]) -> list[str]:
    return [f"{names}: {say(remark)}" for names, remark in remarks]


def echo_design(calculation: Calculation, as_json: dict[str, Any] | None, file: dict[str, str]) -> None:
    if as_json:
        echo_json(as_json | file)
        return
    for line in (calculation.result, *calculation.cautions):
        echo(line)
    if any(caution.key == "selection.note.could_be_lower" for caution in calculation.cautions):
        echo(Text("selection.show.to_load"))
    for section in calculation.sections:
        _echo_working(section.working, section.checks, calculation.notes(section))
    _echo_list(_UNCHECKED, calculation.unchecked)
    echo_file(file)


def echo_file(file: dict[str, str]) -> None:
    if file:
        echo()
        echo(Text("calculation.written", path=file["file"]))


def _echo_working(working: Working, checks: Iterable[Check], notes: list[Text]) -> None:
    for check in checks:
        figures = {"capacity": readable(check.capacity), "demand": readable(check.demand), "unit": check.unit}
        echo("  " + say(Text("selection.show.check", name=check.name, margin=percent(check.margin), **figures)))
    echo()
    _echo_lines(working)
    _echo_list(_NOTES, notes)


def _echo_lines(working: Working) -> None:
    for line in working.lines:
        heading = f"{say(line.name)} [{say(line.clause)}]"
        echo(f"{heading}\n    {line.equation}" if line.numbers else f"{heading}: {line.equation}")


def _echo_list(heading: Text, items: Iterable[Text | str]) -> None:
    if lines := [f"- {say(item)}" for item in items]:
        echo("\n".join(["", say(heading), *lines]))
