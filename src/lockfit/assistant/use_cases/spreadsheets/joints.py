"""The joint register as a table."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.joint_index import ENVIRONMENTS, JointIndex, Listing
from lockfit.assistant.spreadsheet_files.known_columns import Column, has_word
from lockfit.assistant.spreadsheet_files.mapping import answer
from lockfit.assistant.spreadsheet_files.sheet import is_blank
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.joints.due import next_check
from lockfit.assistant.use_cases.joints.register import all_joints, known_joint, listing_of, parse_joint, save_joint
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.site.settings import site_settings
from lockfit.assistant.use_cases.spreadsheets.kind import Change, Kind, Listed, day, differences, labelled
from lockfit.assistant.use_cases.spreadsheets.review import Doubt, FileColumn, Review
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import likeness

_DETAILS = (
    Column("designation", Text("part.designation"), also="designation"),
    Column("work_order", Text("job.joint.work_order"), "name", also="work_order"),
    Column(
        "environment",
        Text("job.joint.environment"),
        "choice",
        choices=labelled("job.environment.", ENVIRONMENTS),
        also="environment",
    ),
    Column("installed_on", Text("joint.installed_on"), "date", also="installed_on"),
)
_COLUMNS = (
    Column("machine", Text("job.joint.machine"), "name", required=True, also="machine"),
    Column("position", Text("job.joint.position"), "name", also="position"),
    *_DETAILS,
)
_FROM_JOBS = (
    Column("serial", Text("job.joint.serial")),
    Column("status", Text("ui.column.status"), choices=labelled("joint.status.")),
    Column("check_due", Text("table.column.check_due"), "date"),
    Column("id", Text("table.column.joint_id")),
)


def joint_register(workspace: Workspace) -> Listed:
    def records() -> Iterator[Record]:
        settings = site_settings(workspace)
        for joint in all_joints(workspace):
            yield joint._asdict() | {"installed_on": day(joint.installed_on), "check_due": next_check(joint, settings)}

    return (*_COLUMNS, *_FROM_JOBS), records()


class Joints(Kind):
    def columns(self) -> Sequence[Column]:
        return _COLUMNS

    def column_doubts(self, review: Review) -> Iterator[Doubt]:
        """Rows that would become one machine, or one joint, although a column that is not read tells them apart."""
        unread = review.undecided_columns()
        numbers = [column for column in unread if has_word(str(column.heading), "machine_number")]
        for keys, columns in ((("machine",), numbers), (("machine", "position"), unread)):
            groups: dict[tuple[str, ...], list[Row]] = {}
            for row in review.rows:
                groups.setdefault(tuple(row.values.get(key, "") for key in keys), []).append(row)
            for names, rows in groups.items():
                if len(rows) > 1 and (apart := [c for c in columns if _tells_apart(review, rows, c)]):
                    meant = next(column for column in _COLUMNS if column.key == keys[-1])
                    if meant.key not in review.told.values():
                        yield _which_column(review, meant, names, rows, apart)
                    break

    def look_over(self, review: Review) -> None:
        review.ask_about_lone_cells()

    def record(self, row: Row) -> Change:
        listing = parse_joint(self._catalogue, row.values | {"part": row.values.get("designation", "")})
        listing = self._as_registered(listing)
        key = joint_id(listing.machine, listing.position)
        joint, listed = JointIndex(self.workspace.logbook).get(key), listing_of(self.workspace, key)
        before = joint._asdict() if joint else {}
        # What the joint's own jobs already say is not listed a second time.
        fresh = {name: text for name, text in _details(listing).items() if text not in ("", before.get(name))}
        typed = {"part" if name == "designation" else name: text for name, text in fresh.items()}
        if joint and not fresh:
            return Change(key, joint.place, "same")
        saved = save_joint(self.workspace, Listing(listing.machine, listing.position, **typed))
        outranked = [
            column.label for column in _DETAILS if fresh.get(column.key) not in (None, getattr(saved, column.key))
        ]
        warnings = [Text("table.warning.jobs_outrank", names=outranked)] if outranked else []
        if not joint and len(row.values) > 1 and sum(map(bool, row.values.values())) == 1:
            warnings.append(Text("table.warning.lone_machine"))
        if listed and listed == listing_of(self.workspace, key):
            return Change(key, saved.place, "same", (), warnings)
        return Change(key, saved.place, "changed" if joint else "new", differences(_DETAILS, before, fresh), warnings)

    def _as_registered(self, listing: Listing) -> Listing:
        """A joint's id comes from its exact names, so a row that only looks the same would make a second joint."""
        names = listing.machine, listing.position
        if not known_joint(self.workspace, joint_id(*names)):
            names = self._names.setdefault(_look(*names), names)
        return listing._replace(machine=names[0], position=names[1])

    @cached_property
    def _names(self) -> dict[tuple[str, str], tuple[str, str]]:
        names = ((joint.machine, joint.position) for joint in all_joints(self.workspace))
        return {_look(*pair): pair for pair in names}

    @cached_property
    def _catalogue(self) -> Catalogue:
        return site_catalogue(self.workspace)


def _tells_apart(review: Review, rows: list[Row], column: FileColumn) -> bool:
    return len({review.cell(row, column) for row in rows} - {""}) > 1


def _which_column(
    review: Review, meant: Column, names: Sequence[str], rows: list[Row], others: list[FileColumn]
) -> Doubt:
    values = {column.place: {review.cell(row, column) for row in review.rows} for column in others}
    others = sorted(others, key=lambda c: (not has_word(str(c.heading), "position"), -len(values[c.place])))
    choices = {
        answer(str(column.place + 1), meant): Text(
            "table.with_unit",
            name=Text("table.read_as", heading=column.heading, name=meant.label),
            unit=review.cell(rows[0], column)[:40],
        )
        for column in (*others, *(c for c in review.columns if c.read_as and c.read_as.column is meant))
    }
    if len(choices) == 1:
        choices[answer(str(others[0].place + 1))] = Text("table.leave_out", heading=others[0].heading)
    facts = {"rows": [row.number for row in rows[:5]], "name": " / ".join(filter(None, names)), "field": meant.label}
    # A machine's number keeps machines apart, whereas any column at all may differ between two rows.
    return Doubt(Text("table.doubt.alike", **facts), "column", choices, next(iter(choices)) * (meant.key == "machine"))


def _look(machine: str, position: str) -> tuple[str, str]:
    return likeness(machine), "" if is_blank(position) else likeness(position)


def _details(listing: Listing) -> dict[str, str]:
    return {column.key: getattr(listing, "part" if column.key == "designation" else column.key) for column in _DETAILS}
