"""Wrenches and gauges as a table."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from lockfit.assistant.spreadsheet_files.dates import period
from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.joints.due import add_months
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, day, differences, labelled
from lockfit.assistant.use_cases.tools.register import (
    KINDS,
    SORTS,
    Tool,
    ToolRegister,
    all_tools,
    new_id_warnings,
    parse_tool,
    retyped,
)
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.units import TORQUE, size_of
from lockfit.procedures.text.lookalikes import likeness
from lockfit.procedures.tools.dial import SCALES
from lockfit.procedures.tools.typed_dial import DIAL_FIELDS, FIELDS_OF, typed_dial

_LONGEST_INTERVAL_DAYS = 3660
_UNITS = tuple(KINDS.values())
_DIAL_KEYS = {"torque_scale" if name == "scale" else name: name for name in DIAL_FIELDS}
"""A column headed just Scale may hold anything, and is asked about."""
_COLUMNS = (
    Column("id", Text("tool.id"), "name", required=True, also="tool_id"),
    Column("kind", Text("tool.kind"), "choice", choices=labelled("tool.kinds.", SORTS), also="tool_kind"),
    Column("low", Text("tool.low"), "number", _UNITS, also="low"),
    Column("high", Text("tool.high"), "number", _UNITS, also="high"),
    Column("unit", Text("table.column.unit"), "unit", also="unit"),
    Column("calibrated", Text("tool.calibrated"), "date", required=True, also="calibrated"),
    Column("expires", Text("tool.expires"), "date", also="expires"),
    Column(
        "status",
        Text("ui.column.status"),
        "choice",
        choices=labelled("table.tool.", ("in_use", "retired")),
        also="tool_status",
    ),
    *(Column(key, Text(f"dial.field.{name}")) for key, name in _DIAL_KEYS.items()),
)
_ONLY_READ = (
    Column("range", Text("table.column.range"), "range", _UNITS, also="range"),
    Column("interval", Text("table.column.interval"), "period", also="interval"),
    Column(
        "result",
        Text("table.column.result"),
        "choice",
        choices=labelled("table.tool.", ("passed", "failed")),
        also="tool_result",
    ),
)


def tool_register(workspace: Workspace) -> Listed:
    return _COLUMNS, map(_record, all_tools(workspace))


class Tools(Kind):
    def columns(self) -> Sequence[Column]:
        return (*_COLUMNS, *_ONLY_READ)

    def template(self) -> Listed:
        return _COLUMNS, ()

    def record(self, row: Row) -> Change:
        key, known = likeness(row.values["id"]), self._register.get(row.values["id"])
        tool = _tool(row, known)
        warnings = [*self._warnings(row, tool, known), *new_id_warnings(self._register, tool.id)]
        if tool == known:
            return Change(key, tool.id, "same", (), warnings)
        self._register.save(tool)
        details = differences(_COLUMNS[1:], _record(known) if known else {"status": "in_use"}, _record(tool))
        return Change(key, tool.id, "changed" if known else "new", details, warnings)

    def _warnings(self, row: Row, tool: Tool, known: Tool | None) -> Iterator[Text]:
        if not tool.retired and tool.expired_on(self.workspace.clock.now().date()):
            yield Text("table.warning.expired", date=tool.expires)
        stated = row.values.get("expires") or row.values.get("interval")
        if not stated and not (known and known.calibrated == tool.calibrated):
            yield Text("table.warning.a_year", date=tool.expires)
        if known and tool.calibrated < known.calibrated:
            yield Text("table.warning.older_calibration", date=known.calibrated)
        if row.values.get("result") == "failed":
            yield Text("table.warning.failed_calibration")
        elif known and tool.retired and row.values.get("status") == "in_use":
            yield Text("table.warning.stays_retired", date=known.calibrated)

    @cached_property
    def _register(self) -> ToolRegister:
        return ToolRegister(self.workspace)


def _tool(row: Row, known: Tool | None) -> Tool:
    """A blank keeps what the register has, so that a list of new calibration dates is enough."""
    typed = _typed(row, known)
    if "interval" in typed and not row.values.get("expires"):
        typed["expires"] = _end_of(typed["interval"], date.fromisoformat(typed["calibrated"])).isoformat()
    units = {unit for unit in row.units.values() if unit}
    if not typed["kind"]:
        raise LockfitError("table.which_tool")
    if wrong := units - {ours := KINDS[SORTS[typed["kind"]]]}:
        kind = Text(f"tool.kinds.{typed['kind']}")
        raise LockfitError("table.tool_unit", kind=kind, ours=ours, unit=wrong.pop())
    if not (typed["low"] and typed["high"]) and typed["kind"] != "hydraulic":
        raise LockfitError("table.range_required", low=Text("tool.low"), high=Text("tool.high"))
    tool = parse_tool(typed)
    # An old list still says “in use” of a tool that has been retired since.
    is_back = known is None or (typed.get("status") == "in_use" and tool.calibrated > known.calibrated)
    is_unfit = typed.get("status") == "retired" or typed.get("result") == "failed"
    return replace(tool, retired=is_unfit or bool(known and known.retired and not is_back))


def _typed(row: Row, known: Tool | None) -> dict[str, str]:
    cells = ((key, text) for key, text in row.values.items() if text)
    given = {_DIAL_KEYS.get(key, key): f"{text} {row.units.get(key, '')}".strip() for key, text in cells}
    by_unit = next((kind for kind, unit in KINDS.items() if unit in row.units.values()), "")
    sort = given.setdefault("kind", known.sort if known else by_unit)
    if known and sort == known.kind:  # a ledger calls a multiplier or a hydraulic wrench just a wrench
        sort = given["kind"] = known.sort
    if sort not in FIELDS_OF:  # a ledger gives a gauge's graduation too
        given["graduation"] = ""
    elif "scale" not in given and not (known and known.dial.scale) and sort != "hydraulic":
        given |= _scale_of_range(row)
    if known is None:
        return {"low": "", "high": ""} | given
    same_calibration = {"expires": known.expires} if known.calibrated == row.values["calibrated"] else {}
    return same_calibration | retyped(known, given)


def _scale_of_range(row: Row) -> dict[str, str]:
    """A wrench that is listed in lbf·ft is marked in it."""
    factor = float(row.factors.get("high", 1))
    scale = next((scale for scale in SCALES if math.isclose(size_of(scale), factor)), TORQUE)
    return {} if scale == TORQUE else {"scale": scale}


def _end_of(interval: str, calibrated: date) -> date:
    months, days = period(interval) or (0, 0)
    if not 0 < months * 30 + days <= _LONGEST_INTERVAL_DAYS:
        raise LockfitError("table.bad_interval", typed=interval[:40])
    return add_months(calibrated, months) + timedelta(days)


def _record(tool: Tool) -> Record:
    return {
        "id": tool.id,
        "kind": tool.sort,
        "low": tool.low,
        "high": tool.high,
        "unit": KINDS[tool.kind],
        "calibrated": day(tool.calibrated),
        "expires": day(tool.expires),
        "status": "retired" if tool.retired else "in_use",
        **{key: typed_dial(tool.dial)[name] for key, name in _DIAL_KEYS.items()},
    }
