"""The units of batches and their readings as a table, a row to a unit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from lockfit.assistant.laptop.language import say
from lockfit.assistant.spreadsheet_files.known_columns import Column, has_word, squeezed, words_of
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.inspection.batches import batch_state, batches_of, find_batch, find_serial
from lockfit.assistant.use_cases.jobs.unit_inspection import ManyUnits, inspection_steps, reading_names
from lockfit.assistant.use_cases.spreadsheets.batches import BATCH, DESIGNATION, SERIAL, tell_standing
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, Report, Target, differences, labelled
from lockfit.assistant.use_cases.spreadsheets.review import KEEP, SKIP, Remark, Review
from lockfit.assistant.use_cases.tools.named_tools import named_tools, tool_warnings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.batch import Batch, UnitHistory
from lockfit.procedures.inspection.wording import rework_facts, unit_status
from lockfit.procedures.job.step_progress import Progress
from lockfit.procedures.job.steps import fields_of, options_of
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

_GAUGES = Column("gauges", Text("tool.kinds.gauge"), "name", also="gauges")
_VERDICT = Column(
    "verdict", Text("table.column.outcome"), choices=(("good", Text("table.tool.passed")),), also="finding"
)


class Measurements(Kind):
    def __init__(self, workspace: Workspace, target: Target) -> None:
        super().__init__(workspace, target)
        self._before = batch_state(workspace, target.batch)
        self._batch = self._before.batch
        self._rows: dict[str, int] = {}
        self._gauges: set[str] = set()
        self._readings = _reading_columns(self._batch)

    def columns(self) -> Sequence[Column]:
        return (SERIAL, *self._readings.values(), _GAUGES, BATCH)

    def template(self) -> Listed:
        again = (serial for serial, unit in self._before.histories.items() if unit.awaited)
        due = dict.fromkeys((*self._before.standing.due, *again))
        return self.columns(), [{"serial": serial, "batch": self._batch.id} for serial in due]

    def look_over(self, review: Review) -> None:
        """A unit's result is final, so a footnote, a verdict that is no pass or a named defect is asked about."""
        for number in (number for number in review.around if number > review.headings_row):
            named = review.rows_meant(number, review.rows, "serial", by_any_name=True)
            review.ask_about_rows(Text("table.doubt.footnote", text=review.around[number]), named, (SKIP, KEEP))
        headings = {squeezed(str(column.heading)) for column in review.columns}
        if any(headings >= set(map(squeezed, marks.split("+"))) for marks in words_of("own_export")):
            return
        said: dict[Remark, list[Row]] = {}
        for row in review.rows:
            for remark in review.remarks[row.number]:
                is_meant = has_word(str(remark.heading), "verdict") or has_word(remark.text, "defect")
                if is_meant and remark.place not in review.ignored and not _VERDICT.choice(remark.text):
                    said.setdefault(remark, []).append(row)
        for remark, rows in said.items():
            review.ask_about_rows(Text("table.doubt.verdict", remark=remark.quoted), rows, (SKIP, KEEP))

    def in_order(self, rows: list[Row]) -> list[Row]:
        """The sample first: other units may be recorded only once it has settled the batch."""
        self._units = ManyUnits(self.workspace, self._batch.id)
        if len(self._units.state.draws) > len(self._before.draws):
            raise LockfitError("table.draw_first", batch=self._batch.id)
        due = set(self._before.standing.due)
        return sorted(rows, key=lambda row: self._batch.serial(row.values["serial"]) not in due)

    def record(self, row: Row) -> Change:
        named = folded(row.values.get("batch", "")).upper()
        if named != self._batch.id and self.workspace.registers.get("batch", named):
            raise LockfitError("table.other_batch", named=named, batch=self._batch.id)
        serial = find_serial(self._batch, row.values["serial"])
        if (first := self._rows.setdefault(serial, row.number)) != row.number:
            raise LockfitError("table.repeated", name=serial, row=first)
        given = {name: text for name, text in row.values.items() if text and name in self._readings}
        self._require_unswapped(given)
        unit = self._before.histories[serial]
        recorded = _recorded(self.workspace, unit.open_job if unit.awaited else _job_shown(unit))
        # A file that is read again may hold the readings from before a rework. They are no re-inspection.
        before = (old for job in unit.rejections if (old := _recorded(self.workspace, job)).keys() <= given.keys())
        if any(all(self._agrees(name, text, known) for name, text in given.items()) for known in (recorded, *before)):
            return Change(serial, serial, "same")
        # Otherwise a file could be tried again and again, until the second draw fell on the units in it.
        if len(self._units.state.draws) > len(self._before.draws):
            raise LockfitError("table.after_second_draw", serial=serial)
        gauges = [row.values.get("gauges", "")]
        fresh = {name: text for name, text in given.items() if name not in recorded}
        note = Text("table.imported_from", file=self.target.file)
        if recorded:
            note = Text("job.named", name=note, value=[self._readings[name].heading() for name in fresh])
        job, result = self._units.record(serial, given, gauges, say(note))
        details = [
            Text(f"batch.result.{result}"),
            *differences(self._readings.values(), {}, fresh),
        ]
        faults = [fault for progress in job.state.progress.values() if progress.done for fault in _faults(progress)]
        return Change(serial, serial, "changed" if recorded else "new", details, [*faults, *self._unknown(gauges)])

    def _require_unswapped(self, given: Mapping[str, str]) -> None:
        """Only their case tells d from D, and a mix-up would reject every unit for good."""
        part = self._batch.part
        if "d" in given and "D" in given and float(given["D"]) < (part.d + part.D) / 2 < float(given["d"]):
            raise LockfitError("table.swapped_diameters", bore=given["d"], outside=given["D"])

    def _unknown(self, gauges: list[str]) -> list[Text]:
        """Each gauge is warned of at its first row."""
        first = [tool for tool in named_tools(self.workspace, gauges, "gauge") if tool.id not in self._gauges]
        self._gauges |= {tool.id for tool in first}
        return tool_warnings(self.workspace, first, "real")

    def finish(self, report: Report) -> None:
        tell_standing(report, batch_state(self.workspace, self._batch.id))
        if not report.applied:
            report.sequel.append(Text("table.readings_are_final"))

    def _agrees(self, name: str, text: str, recorded: Mapping[str, str]) -> bool:
        if name in recorded and self._readings[name].type == "number":
            return Decimal(text) == Decimal(recorded[name])
        return text == recorded.get(name)


def unit_register(workspace: Workspace, batch_id: str = "") -> Listed:
    batches = [find_batch(workspace, batch_id)] if batch_id else batches_of(workspace)
    readings: dict[str, Column] = {}
    columns = {batch.id: _shared_columns(batch, readings) for batch in batches}

    def records() -> Iterator[Record]:
        for batch in batches:
            state = batch_state(workspace, batch.id)
            for serial, result in state.results.items():
                unit, own = state.histories[serial], columns[batch.id]
                recorded = (
                    (own[name], text) for name, text in _recorded(workspace, _job_shown(unit)).items() if name in own
                )
                reworks = (Text("job.named", name=name, value=value) for name, value in rework_facts(unit))
                yield {
                    "batch": batch.id,
                    "designation": batch.part.designation,
                    "serial": serial,
                    "draw": state.round_of(serial),
                    "result": result,
                    "job": _job_shown(unit),
                    **{column.key: float(text) if column.type == "number" else text for column, text in recorded},
                    "status": say(unit_status(state, serial)),
                    "reworks": "\n".join(map(say, reworks)) or None,
                }

    standing = (
        Column("draw", Text("table.column.draw"), "number"),
        Column("result", Text("table.column.outcome"), choices=labelled("batch.result.")),
        Column("job", Text("ui.column.job")),
    )
    history = Column("status", Text("ui.column.status")), Column("reworks", Text("batch.report.reworks"))
    return (BATCH, DESIGNATION, SERIAL, *standing, *readings.values(), *history), records()


def _shared_columns(batch: Batch, shared: dict[str, Column]) -> dict[str, Column]:
    """The batch's columns by reading, which are added to `shared`. Two drawings' “Hardness” may differ in unit."""
    own = {}
    for name, column in _reading_columns(batch).items():
        first = shared.setdefault(name, column)
        if (first.type, first.units) != (column.type, column.units):
            column = replace(column, key=f"{name}_{batch.id}")
        choices = dict((*shared.get(column.key, column).choices, *column.choices))
        own[name] = shared[column.key] = replace(column, choices=tuple(choices.items()))
    return own


def _reading_columns(batch: Batch) -> dict[str, Column]:
    columns = []
    for step in inspection_steps(batch):
        columns += [
            Column(item.name, item.label, "number", (item.unit,) * bool(item.unit), also=item.name)
            for item in fields_of(step)
        ]
        if not fields_of(step):
            choices = tuple((option.key, step.say(option.key)) for option in options_of(step))
            also = step.id if step.id in ("material", "screw_class") else "finding"
            columns.append(Column(step.id, step_title(step), "choice", choices=choices, also=also, cautious=""))
    names = reading_names(batch)
    return {column.key: column for column in columns if column.key in names}


def _job_shown(unit: UnitHistory) -> str | None:
    return unit.deciding_jobs[0] if unit.result != "uninspected" else None


def _recorded(workspace: Workspace, job_id: str | None) -> dict[str, str]:
    steps = workspace.jobs.branches(job_id)[0].progress.values() if job_id else ()
    answers = (step.readings or {step.step.id: step.choice} for step in steps if step.done)
    return {name: text for answer in answers for name, text in answer.items() if text}


def _faults(progress: Progress) -> Iterator[Text]:
    step, readings = progress.step, progress.readings
    if progress.verdict == "out" and not fields_of(step):
        yield Text("table.warning.fault", name=step_title(step), found=step.say(progress.choice))
    for item in fields_of(step) if progress.verdict == "out" else ():
        if not item.accepts(readings):
            limits = f"{item.low or 0:.10g}–{item.high:.10g}" if item.high is not None else f"≥ {item.low:.10g}"
            found = f"{readings[item.name]} {item.unit}"
            yield Text("table.warning.out_of_limits", name=item.label, found=found, limits=limits)
