"""Wrenches and gauges as a table."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from lockfit.assistant.spreadsheet_files.dates import period, readings
from lockfit.assistant.spreadsheet_files.known_columns import Column, has_word
from lockfit.assistant.spreadsheet_files.mapping import answer
from lockfit.assistant.spreadsheet_files.values import FOREIGN, Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.joints.due import add_months
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, day, differences, labelled
from lockfit.assistant.use_cases.spreadsheets.review import KEEP, SKIP, Doubt, FileColumn, Remark, Review
from lockfit.assistant.use_cases.tools.register import (
    KINDS,
    SORTS,
    Tool,
    ToolRegister,
    all_tools,
    expiry_warnings,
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
"""A column headed just Scale may hold anything."""
_COLUMNS = (
    Column("id", Text("tool.id"), "name", required=True, also="tool_id"),
    Column("kind", Text("tool.kind"), "choice", choices=labelled("tool.kinds.", SORTS), also="tool_kind"),
    Column("low", Text("tool.low"), "number", _UNITS, also="low"),
    Column("high", Text("tool.high"), "number", _UNITS, also="high"),
    Column("unit", Text("table.column.unit"), "unit", also="unit"),
    Column("calibrated", Text("tool.calibrated"), "date", required=True, also="calibrated", may_be_blank=True),
    Column("expires", Text("tool.expires"), "date", also="expires"),
    Column(
        "status",
        Text("ui.column.status"),
        "choice",
        choices=labelled("table.tool.", ("in_use", "retired")),
        also="tool_status",
        cautious="retired",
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
        cautious="failed",
    ),
    Column("tool_name", Text("table.column.tool_name"), also="tool_name"),
)

_STATUS_FIRST = sorted(_COLUMNS[1:], key=lambda column: column.key != "status")
_BY_KEY = {column.key: column for column in (*_COLUMNS, *_ONLY_READ)}


def tool_register(workspace: Workspace) -> Listed:
    return _COLUMNS, map(_record, all_tools(workspace))


class Tools(Kind):
    marks = ("retired",)

    def columns(self) -> Sequence[Column]:
        return (*_COLUMNS, *_ONLY_READ)

    def template(self) -> Listed:
        return _COLUMNS, ()

    def column_doubts(self, review: Review) -> Iterator[Doubt]:
        for column in review.undecided_columns():
            if doubt := next(filter(None, (_expiry_doubt(review, row, column) for row in review.rows)), None):
                yield doubt

    def look_over(self, review: Review) -> None:
        self._retire_despite_faults(review)
        _leave_out_history(review)
        self._leave_out_unwanted(review)
        self._settle_kinds(review)
        review.drop_skipped()
        _ask_about_lines(review)
        _ask_about_remarks(review)

    def _retire_despite_faults(self, review: Review) -> None:
        """Skipping a row that has “Scrapped” for a date would leave the registered tool valid."""
        for problem in [problem for problem in review.problems if problem.cause.key != "table.overflow"]:
            said = {key: own.text for key, own in review.read_cells(problem.row).items()}
            if self._register.get(said.get("id", "")) and "retired" in map(_BY_KEY["status"].choice, said.values()):
                values = {"id": said["id"], "calibrated": "", "status": "retired"}
                review.rows.append(Row(problem.row, values, {}, [problem.cause], {}, []))
                review.problems.remove(problem)

    def _leave_out_unwanted(self, review: Review) -> None:
        """A multimeter, or a scrapped tool without dates, cannot be registered, so there is nothing to ask."""
        for row in review.rows:
            if _is_unfit(row) and not row.values["calibrated"] and not self._register.get(row.values["id"]):
                review.skipped[row.number] = Text("table.left.retired_undated")
        for number, cause in review.problems:
            said = review.read_cells(number)
            names = [said[key].text for key in ("kind", "tool_name") if key in said]
            is_other = names and not any(_kind_named(name) or has_word(name, "tool_kind_wrench_cue") for name in names)
            if is_other and cause.key == FOREIGN and not ("id" in said and self._register.get(said["id"].text)):
                review.skipped[number] = Text("table.left.other_instrument")
        review.drop_skipped()

    def _settle_kinds(self, review: Review) -> None:
        """A wrench, a multiplier and a tester all have a range in N·m, so a unit only narrows the choice."""
        unsure: dict[tuple[str, tuple[str, ...]], list[Row]] = defaultdict(list)
        ids = next(column for column in review.columns if column.read_as and column.read_as.column.key == "id")
        headed = "wrench" if has_word(str(ids.heading), "tool_kind_wrench_cue") else ""
        for row in review.rows:
            name, stated = row.values.get("tool_name", ""), row.values.get("kind")
            named, units = _kind_named(name) if name else headed, set(row.units.values()) - {""}
            filed = said.text if (said := review.read_cells(row.number).get("kind")) else ""
            other = next((text for text in (name, filed) if has_word(text, "tool_kind_wrench_not")), "")
            if stated == "wrench" and other and named in ("", "wrench"):  # “Hydraulic low-profile torque wrench”
                name, named, stated = other, "", ""
            if named and stated == SORTS[named]:  # a ledger files a multiplier under wrenches
                row.values["kind"] = named
            elif not stated and not self._register.get(row.values["id"]):
                possible = tuple(sort for sort, kind in SORTS.items() if units <= {KINDS[kind]}) or tuple(SORTS)
                if named or possible == ("gauge",):
                    row.values["kind"] = named or "gauge"
                else:
                    unsure[name, possible].append(row)
        for (name, possible), rows in unsure.items():
            about = Text("table.doubt.kind_of", name=name[:80]) if name else Text("table.doubt.kind")
            review.ask_about_rows(about, rows, (SKIP, *possible))

    def record(self, row: Row) -> Change:
        key, known = likeness(row.values["id"]), self._register.get(row.values["id"])
        tool = _tool(row, known)
        warnings = [
            *self._warnings(row, tool, known),
            *new_id_warnings(self._register, tool.id),
            *expiry_warnings(tool),
        ]
        if tool == known:
            return Change(key, tool.id, "same", (), warnings)
        self._register.save(tool)
        usual = {} if tool.retired else {"status": "in_use"}
        details = differences(_STATUS_FIRST, _record(known) if known else usual, _record(tool))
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


# What a list says of its tools outside their own cells.


def _expiry_doubt(review: Review, row: Row, column: FileColumn) -> Doubt | None:
    """A period, or a date after the calibration, may be the tool's expiry."""
    typed, values = review.cell(row, column), row.values
    is_stated = values.get("expires") or values.get("interval")
    is_headed = has_word(str(column.heading), "expires_cue")
    if not typed or (is_stated and not is_headed):
        return None
    days = [day.isoformat() for day in readings(typed).values()]
    is_expiry = any(values["calibrated"] < day < (values.get("expires") or "9") for day in days)
    if not (is_expiry or (not is_stated and (is_headed or period(typed)))):
        return None
    meant, number = _BY_KEY["interval" if period(typed) else "expires"], str(column.place + 1)
    choices = {
        answer(number, meant): Text("table.read_as", heading=column.heading, name=meant.label),
        answer(number): Text("table.leave_out", heading=column.heading),
    }
    question = Text("table.doubt.expires", heading=column.heading, row=row.number, typed=typed[:40])
    return Doubt(question, "column", choices, answer(number, meant))


def _leave_out_history(review: Review) -> None:
    """Of a tool's calibrations the latest counts. A row that retires it holds, unless a later one says “in use”."""
    latest = {likeness(row.values["id"]): row for row in sorted(review.rows, key=lambda row: row.values["calibrated"])}
    for row in review.rows:
        last = latest[likeness(row.values["id"])]
        is_earlier = "" < row.values["calibrated"] < last.values["calibrated"]
        if row is not last and (is_earlier or _is_unfit(row) or _is_unfit(last)):
            why = "earlier" if is_earlier else "same_tool"
            review.skipped[row.number] = Text(f"table.left.{why}", row=last.number)
            retires = row.values.get("status") == "retired" if is_earlier else _is_unfit(row)
            if retires and not _is_unfit(last) and not (is_earlier and last.values.get("status") == "in_use"):
                last.values["status"] = "retired"
                last.warnings.append(Text("table.warning.retired_by", row=row.number))
    review.drop_skipped()


def _kind_named(name: str) -> str:
    """By its last noun, before any size or model: a torque wrench tester is no wrench."""
    for text in (name, re.sub(r"(?<=[^\W\d])\s*([,，(（]|[A-Z-]*\d).*", "", name)):
        if kind := _BY_KEY["kind"].choice(text):
            return "" if kind == "wrench" and has_word(name, "tool_kind_wrench_not") else kind
    return ""


def _ask_about_lines(review: Review) -> None:
    """A footnote is about the tools that it names, and a subheading, whatever its words, about those under it."""
    in_use = [row for row in review.rows if not _is_unfit(row)]
    for number, text in review.around.items():
        rows = review.rows_meant(number, in_use, "id")
        if not rows and (number in review.subheadings or _says_unfit(text)):
            start = min((own for own in review.lines if own > number), default=math.inf)
            end = min((other for other in review.subheadings if other > start), default=math.inf)
            is_title = number < review.headings_row
            rows = [row for row in in_use if number < row.number < end and not (is_title and row.values.get("status"))]
        review.ask_about_rows(Text("table.doubt.line", text=text), rows, ("retired", KEEP))


def _ask_about_remarks(review: Review) -> None:
    """Every remark is shown. One with a word that would retire the tool under Status is asked about as well."""
    said: dict[Remark, list[Row]] = defaultdict(list)
    for row in (row for row in review.rows if not _is_unfit(row)):
        names = [own for key, own in review.read_cells(row.number).items() if key in ("id", "kind", "tool_name")]
        for remark in (*review.remarks[row.number], *names):
            if _says_unfit(remark.quoted.render("en")):
                said[remark].append(row)
            elif remark.place is None:  # a comment is easily missed in the spreadsheet too
                row.warnings.append(remark.quoted)
    for remark, rows in said.items():
        if remark.place not in review.ignored:
            review.ask_about_rows(Text("table.doubt.remark", remark=remark.quoted), rows, ("retired", KEEP))
        for row in (row for row in rows if not _is_unfit(row)):
            row.warnings.append(Text("table.warning.stays_in_use", remark=remark.quoted))


def _says_unfit(text: str) -> bool:
    return has_word(text, "tool_status_retired")


def _is_unfit(row: Row) -> bool:
    return row.values.get("status") == "retired" or row.values.get("result") == "failed"


# From a row to a tool.


def _tool(row: Row, known: Tool | None) -> Tool:
    """A blank keeps what the register has, so that a list of new calibration dates is enough."""
    if not row.values["calibrated"]:
        if known and _is_unfit(row):
            return replace(known, retired=True)
        raise LockfitError("table.cell.blank", field=Text("tool.calibrated"))
    typed = _typed(row, known)
    if "interval" in typed and not row.values.get("expires"):
        typed["expires"] = _end_of(typed["interval"], date.fromisoformat(typed["calibrated"])).isoformat()
    units = {unit for unit in row.units.values() if unit}
    if wrong := units - {ours := KINDS[SORTS[typed["kind"]]]}:
        kind = Text(f"tool.kinds.{typed['kind']}")
        raise LockfitError("table.tool_unit", kind=kind, ours=ours, unit=wrong.pop())
    if not (typed["low"] and typed["high"]) and typed["kind"] != "hydraulic":
        raise LockfitError("table.range_required", low=Text("tool.low"), high=Text("tool.high"))
    try:
        tool = parse_tool(typed)
    except LockfitError as error:  # the kind may come from the name, and is why a ratio or a pump's scale is needed
        cause = Text("job.named", name=Text(f"tool.kinds.{typed['kind']}"), value=error.text)
        needs_more = typed["kind"] in ("multiplier", "hydraulic")
        raise LockfitError("table.tool_needs_more" if needs_more else "job.plain", text=cause) from error
    # An old list still says “in use” of a tool that has been retired since.
    is_back = known is None or (typed.get("status") == "in_use" and tool.calibrated > known.calibrated)
    return replace(tool, retired=_is_unfit(row) or bool(known and known.retired and not is_back))


def _typed(row: Row, known: Tool | None) -> dict[str, str]:
    cells = ((key, text) for key, text in row.values.items() if text)
    given = {_DIAL_KEYS.get(key, key): f"{text} {row.units.get(key, '')}".strip() for key, text in cells}
    sort = given.setdefault("kind", known.sort if known else "")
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
