"""A plan as a table, one task a row: as people write it, or as SAP and Maximo export their orders."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from lockfit.assistant.logbook.job_index import joint_id, registered_names
from lockfit.assistant.logbook.planned import TASKS, task_id
from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.use_cases.jobs.departures import value_in_words
from lockfit.assistant.use_cases.jobs.specified import specification_of
from lockfit.assistant.use_cases.joints.register import get_joint, known_joint
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, Report, Target, differences, labelled
from lockfit.assistant.use_cases.spreadsheets.review import SKIP, Review
from lockfit.assistant.use_cases.work.owed import order_work
from lockfit.assistant.use_cases.work.plan import FITTING_TASKS, TASK_LABELS, plan_task, planned_task
from lockfit.assistant.use_cases.work.specifications import SPECIFIED, parse_specified
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

_TASK = Column("task", TASK_LABELS["task"], "choice", choices=labelled("plan.task.", TASKS), also="plan_task")
_DETAILS = (
    Column("part", SPECIFIED["part"], also="plan_part"),
    Column("units", SPECIFIED["units"], also="plan_units"),
    Column("method", SPECIFIED["method"], also="plan_method"),
    Column("shaft_fit", SPECIFIED["shaft_fit"], also="plan_shaft_fit"),
    Column("bore_fit", SPECIFIED["bore_fit"], also="plan_bore_fit"),
    Column("torque", Text("conflict.field.torque"), "number", ("N·m", "%"), also="plan_torque"),
    Column("drawing", SPECIFIED["drawing"], also="plan_drawing"),
    Column("lubricant", SPECIFIED["lubricant"], also="plan_lubricant"),
    Column("tag", SPECIFIED["tag"], "name", also="plan_tag"),
    Column("person", TASK_LABELS["person"], also="plan_person"),
    Column("due", TASK_LABELS["due"], "date", also="plan_due"),
)
_OWN = (
    Column("work_order", TASK_LABELS["work_order"], "name", required=True, also="plan_order"),
    Column("machine", TASK_LABELS["machine"], "name", also="plan_machine"),
    Column("position", TASK_LABELS["position"], "name", also="plan_position"),
    _TASK,
    *_DETAILS,
)
_OF_OTHER_SYSTEMS = (
    Column("place", Text("plan.field.place"), "name", also="plan_place"),
    Column(
        "order_status",
        Text("plan.field.order_status"),
        "choice",
        choices=(("open", Text("plan.table.open")),),
        also="plan_status",
    ),
)
_MOST_NAMED = 5


class Plan(Kind):
    """The target's `part`, and the `task` among its details, serve the rows that name none."""

    marks = TASKS

    def __init__(self, workspace: Workspace, target: Target) -> None:
        super().__init__(workspace, target)
        self._tags_at: dict[str, set[str]] = defaultdict(set)
        self._stated: dict[tuple[str, bool, str], tuple[str, int]] = {}
        """What an earlier row said of a joint, and that row's number."""
        self._orders: set[str] = set()

    def columns(self) -> Sequence[Column]:
        return (*_OWN, *_OF_OTHER_SYSTEMS)

    def template(self) -> Listed:
        return _OWN, ()

    def look_over(self, review: Review) -> None:
        review.ask_about_lone_cells()
        if not self.target.details.get("task"):
            unnamed = (row for row in review.rows if not row.values.get("task"))
            review.ask_about_rows(Text("plan.table.no_task"), unnamed, (SKIP, *TASKS))

    def in_order(self, rows: list[Row]) -> list[Row]:
        for place, _, tag in (_as_written(row) for row in rows):
            self._tags_at[folded(place)].add(folded(tag))
        return rows

    def record(self, row: Row) -> Change:
        typed = self._typed(row)
        joint = joint_id(*registered_names(self.workspace.logbook, typed["machine"], typed.get("position", "")))
        id = task_id(typed["work_order"], joint, typed["task"])
        self._require_agreement(row, joint, typed)
        is_new, before = planned_task(self.workspace, id) is None, self._on_record(id, joint)
        written = self.workspace.logbook.last_position()
        planned = plan_task(self.workspace, self._catalogue, typed)
        self._orders.add(folded(typed["work_order"]))
        place, task = get_joint(self.workspace, planned.joint).place, Text(f"plan.task.{typed['task']}")
        name = f"{typed['work_order']} · {place}"
        if written == self.workspace.logbook.last_position():
            return Change(planned.id, name, "same")
        details = differences(_DETAILS, before, self._on_record(planned.id, planned.joint))
        return Change(planned.id, name, "new" if is_new else "changed", [task, *details], planned.warnings)

    def finish(self, report: Report) -> None:
        """A file may hold only part of a work order, so what it leaves out is named and not closed."""
        in_file = {change.key for change in report.changes.values()}
        others = [
            Text("table.with_unit", name=task.place, unit=task.label("task"))
            for task in order_work(self.workspace, sorted(self._orders))
            if (task.cause, task.status) == ("planned", "not_started")
            and folded(task.work_order) in self._orders
            and task.id not in in_file
        ]
        if others:
            report.sequel.append(Text("plan.table.not_in_file", count=len(others), tasks=others[:_MOST_NAMED]))

    def _typed(self, row: Row) -> dict[str, str]:
        """Without blanks, which leave what is on record."""
        machine, position, tag = _as_written(row)
        if not machine:
            raise LockfitError("table.cell.blank", field=TASK_LABELS["machine"])
        if not row.values.get("position") or not row.values.get("machine"):
            position = self._position_by_tag(machine, tag)
        typed = {"part": self.target.part, "task": self.target.details.get("task", "")}
        typed |= {name: text for name, text in row.values.items() if text}
        typed |= {"machine": machine, "position": position, "tag": tag}
        if typed.get("torque") and row.units.get("torque") == "%":
            typed["torque"] += "%"
        return {name: text for name, text in typed.items() if text or name == "task"}

    def _position_by_tag(self, place: str, tag: str) -> str:
        """Several assets can stand at one location, and each is then a joint of its own."""
        is_shared = len(self._tags_at[folded(place)] - {""}) > 1
        return tag if is_shared or known_joint(self.workspace, joint_id(place, tag)) else ""

    def _require_agreement(self, row: Row, joint: str, typed: dict[str, str]) -> None:
        """A joint has one specification, so the last row would otherwise win unnoticed."""
        for name, text in parse_specified(self.workspace, self._catalogue, typed).items():
            is_fitted = name == "part" and typed["task"] in FITTING_TASKS
            first, number = self._stated.setdefault((joint, is_fitted, name), (text, row.number))
            if folded(first) != folded(text):
                raise LockfitError("plan.table.disagrees", field=SPECIFIED[name], here=text, there=first, row=number)

    def _on_record(self, id: str, joint: str) -> dict[str, object]:
        task, specification = planned_task(self.workspace, id), specification_of(self.workspace, joint)
        values: dict[str, str] = {
            **(specification._asdict() if specification else {}),
            **(task._asdict() if task else {}),
        }
        return {name: text and value_in_words(self.workspace, name, text) for name, text in values.items()}

    @cached_property
    def _catalogue(self) -> Catalogue:
        return site_catalogue(self.workspace)


def _as_written(row: Row) -> tuple[str, str, str]:
    """The machine, the position and the tag.

    SAP's “Equipment” beside a functional location is a number, and so is the tag. Maximo has a location and no machine.
    """
    machine, position, place, tag = (row.values.get(name, "") for name in ("machine", "position", "place", "tag"))
    if "place" in row.values and "position" not in row.values:
        return place or machine or tag, "", tag or machine
    if "machine" not in row.values and "place" not in row.values:
        return position or tag, "", tag
    return machine or place, position, tag or (place if machine else "")
