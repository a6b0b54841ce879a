"""A site's own parts, and its corrections of ours, as a table."""

import re
from collections.abc import Iterator, Sequence

from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.parts.site_parts import save_part, site_catalogue
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, Report, Target, differences, labelled
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.checks import check_parts
from lockfit.procedures.catalogue.part import SIZE_KEYS, Part, column_name, column_unit
from lockfit.procedures.catalogue.site import FAMILIES, columns_of, site_part
from lockfit.procedures.messages import Text

_USUAL = tuple(dict.fromkeys(key for family in FAMILIES for key in columns_of(family)))
_OTHERS = (
    *("B", "D1", "D2", "D3", "DT", "E", "F", "L2", "L3", "LS", "S", "T", "a", "d0", "d1", "dF", "e", "l1"),
    *("Fe_kN", "Fo_kN", "clamp_kN", "o_ring_bore", "o_ring_section", "oil_port", "screw_length", "thread_depth"),
)
"""Values that only some built-in series have."""
# M12x60 is an M12. No pitch is as large as 8, and a fine thread, which would take another torque, is still refused.
_WITH_LENGTH = re.compile(r"(M ?\d+) ?[x×*] ?(?:[89]|[1-9]\d{1,2})(?: ?mm)?(?:[ -]+12\.9级?)?", re.IGNORECASE)


def _column(key: str) -> Column:
    unit = column_unit(key)
    return Column(
        key, column_name(key), "number" if unit or key == "screws" else "text", (unit,) * bool(unit), also=key
    )


_NAMING = (
    Column("designation", Text("part.designation"), also="designation"),
    Column("type", Text("part.type"), also="part_type"),
    Column("source", Text("part.entered_from"), also="source"),
    Column("family", Text("part.family.name"), "choice", choices=labelled("part.family.", FAMILIES)),
)
_VALUES = tuple(map(_column, (*_USUAL, *_OTHERS)))


def part_register(workspace: Workspace) -> Listed:
    catalogue = site_catalogue(workspace)
    records = [record for size in catalogue.parts() for part in catalogue.forms(size) for record in _records(part)]
    columns = [column for column in _VALUES if column.key in _USUAL or any(column.key in row for row in records)]
    return (*_NAMING, *columns, Column("entered_by", Text("part.entered_by"))), records


def _records(part: Part) -> Iterator[Record]:
    """Only what was entered, in a row for each source, so that importing them again vouches for nothing else."""
    entered = {key: value for key, value in part.values.items() if value.status == "entered"}
    size = {key: value.value for key, value in entered.items() if key in SIZE_KEYS and part.maker == "site"}
    for source in dict.fromkeys(value.source for value in entered.values()):
        values = {key: value for key, value in entered.items() if value.source == source}
        naming = {"designation": part.designation, "type": part.type, "source": source, "family": part.family}
        people = ", ".join(dict.fromkeys(value.by for value in values.values()))
        yield {**naming, **size, **{key: value.value for key, value in values.items()}, "entered_by": people}


class Parts(Kind):
    def __init__(self, workspace: Workspace, target: Target) -> None:
        super().__init__(workspace, target)
        self._catalogue = site_catalogue(workspace)

    def columns(self) -> Sequence[Column]:
        return (*_NAMING, *_VALUES)

    def template(self) -> Listed:
        return (*_NAMING, *map(_column, _USUAL)), ()

    def record(self, row: Row) -> Change:
        typed = dict(row.values)
        if sized := _WITH_LENGTH.fullmatch(typed.get("screw", "")):
            typed["screw"] = sized[1]
        source = " ".join((typed.pop("source", "") or self.target.source).split())
        part = site_part(typed, self.workspace.author.name, source, self._catalogue)
        known, key = self._catalogue.get(part.designation), (part.designation, source)
        if part == known or not save_part(self.workspace, part):
            return Change(key, part.designation, "same")
        self._catalogue.include([part])
        fresh = {name: value for name, value in part.values.items() if not known or value != known.value(name)}
        before = {name: known.value(name).value for name in fresh} if known else {}
        details = differences(_VALUES, before, {name: value.value for name, value in fresh.items()})
        if confirmed := [column_name(name) for name, value in fresh.items() if known and before[name] == value.value]:
            details.append(Text("table.confirmed", names=confirmed))
        details.append(Text("table.was_blank", name=Text("part.entered_from"), new=source))
        return Change(key, part.designation, "changed" if known else "new", details)

    def finish(self, report: Report) -> None:
        """Checked last, so that the sizes of a new series are compared with each other."""
        parts = {row: self._catalogue.find(change.name) for row, change in report.changes.items()}
        entered = {row: part for row, part in parts.items() if part.is_entered}
        for row, warnings in zip(entered, check_parts(entered.values(), self._catalogue), strict=True):
            change = report.changes[row]
            report.changes[row] = change._replace(warnings=[*change.warnings, *warnings])
