"""`lockfit table`: spreadsheets in and out."""

import shlex
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lockfit.assistant.cli.base import PATH, Group, echo, echo_json, echo_table, json_option, out_option
from lockfit.assistant.cli.inspection_options import batch_options, typed_options
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.logbook.planned import TASKS
from lockfit.assistant.spreadsheet_files.sheet import DATE_ORDERS, DECIMAL_MARKS, Options
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.spreadsheets.kind import Report
    from lockfit.assistant.use_cases.spreadsheets.review import Doubt

KINDS = ("joints", "serials", "tools", "measurements", "parts", "plan")
REGISTERS = ("jobs", "joints", "tools", "batches", "units", "documents", "parts", "readings", "work")

_out = out_option("table.option.out", required=True)
_force_option = click.option("--force", is_flag=True, help="table.option.force")


@click.group("table", cls=Group, help="table.command.table")
def table() -> None:
    pass


@table.group("import", cls=Group, help="table.command.import")
def import_file() -> None:
    pass


def _file_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        json_option,
        click.option("--accept", is_flag=True, help="table.option.accept"),
        click.option("--row", "rows", multiple=True, metavar="ROWS=MEANING", help="table.option.row"),
        click.option("--word", "words", multiple=True, metavar="WORD=MEANING", help="table.option.word"),
        click.option("--column", "columns", multiple=True, metavar="HEADING=MEANING", help="table.option.column"),
        click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="table.option.decimal"),
        click.option("--dates", type=click.Choice(DATE_ORDERS), help="table.option.dates"),
        click.option("--encoding", metavar="NAME", help="table.option.encoding"),
        click.option("--sheet", metavar="NAME", help="table.option.sheet"),
        click.option("--apply", is_flag=True, help="table.option.apply"),
        click.argument("file", type=PATH),
    ):
        command = option(command)
    return command


@import_file.command("joints", help="table.command.joints")
@_file_options
def import_joints(**given: Any) -> None:
    _import("joints", given)


@import_file.command("serials", help="table.command.serials")
@_file_options
@click.option("--part", required=True, metavar="DESIGNATION", help="table.option.part")
@batch_options
def import_serials(part: str, **given: Any) -> None:
    _import("serials", given, part=part, details=typed_options(given))


@import_file.command("tools", help="table.command.tools")
@_file_options
def import_tools(**given: Any) -> None:
    _import("tools", given)


@import_file.command("measurements", help="table.command.measurements")
@_file_options
@click.option("--batch", required=True, metavar="BATCH", help="table.option.batch")
def import_measurements(batch: str, **given: Any) -> None:
    _import("measurements", given, batch=batch)


@import_file.command("parts", help="table.command.parts")
@_file_options
@click.option("--source", default="", help="table.option.source")
def import_parts(source: str, **given: Any) -> None:
    _import("parts", given, source=source)


@import_file.command("plan", help="plan.cli.import")
@_file_options
@click.option("--task", type=click.Choice(TASKS), help="plan.table.task_hint")
@click.option("--part", default="", metavar="DESIGNATION", help="plan.table.part_hint")
def import_plan(task: str | None, part: str, **given: Any) -> None:
    _import("plan", given, part=part, details={"task": task or ""})


@table.command("export", help="table.command.export")
@click.argument("register", metavar="REGISTER", type=click.Choice(REGISTERS))
@_out
@click.option("--batch", default="", metavar="BATCH", help="table.option.only_batch")
@_force_option
@json_option
def export_file(register: str, out: Path, batch: str, force: bool, as_json: bool) -> None:
    from lockfit.assistant.use_cases.spreadsheets.exporting import export_register

    if batch and register != "units":
        raise LockfitError("table.batch_is_for_units")
    _written(out, export_register(open_workspace(), register, _free(out, force), batch), as_json)


@table.command("template", help="table.command.template")
@click.argument("kind", metavar="KIND", type=click.Choice(KINDS))
@_out
@click.option("--batch", default="", metavar="BATCH", help="table.option.batch")
@_force_option
@json_option
def template_file(kind: str, out: Path, batch: str, force: bool, as_json: bool) -> None:
    from lockfit.assistant.use_cases.spreadsheets.importing import write_template
    from lockfit.assistant.use_cases.spreadsheets.kind import Target

    if kind == "measurements" and not batch:
        raise LockfitError("cli.missing", name="--batch", hint=Text("cli.see_help", command="lockfit table template"))
    _written(out, write_template(open_workspace(), kind, _free(out, force), Target(batch)), as_json)


def _import(kind: str, given: Mapping[str, Any], **for_what: Any) -> None:
    from lockfit.assistant.cli.inspection_output import warn
    from lockfit.assistant.use_cases.spreadsheets.importing import import_table, read_kind
    from lockfit.assistant.use_cases.spreadsheets.kind import Target

    workspace, target = open_workspace(), Target(**for_what)
    options = Options(**{name: given[name] for name in Options._fields if given[name]})
    read = read_kind(workspace, kind, given["file"], target, options, accepts=given["accept"])
    report = import_table(workspace, kind, read, target, apply=given["apply"])
    echo_json(report.to_json()) if given["as_json"] else _show(report)
    warn(report.cautions)
    if report.problems:
        raise LockfitError("table.first_problem", problem=report.problems[0].text, summary=report.summary())
    if read.open_doubts:
        raise LockfitError("table.first_problem", problem=_with_options(read.open_doubts[0]), summary=report.summary())


def _show(report: "Report") -> None:
    from lockfit.assistant.use_cases.spreadsheets.review import row_numbers

    echo_table(
        (Text("table.row", row=row), Text(f"table.effect.{change.effect}"), change.name, _stored(report, row))
        for row, change in report.changes.items()
        if change.effect != "same" or report.remarks(row)
    )
    lines = [*report.notes, *report.left_out()]
    lines += [Text("table.warned", row=row, text=text) for row, text in report.warnings()]
    for doubt in report.review.doubts:
        selected = [Text("table.selected", choice=doubt.choices[doubt.selected])] if doubt.selected else []
        lines += [Text("table.asked", question=_with_options(doubt)), *selected]
    if report.problems:
        lines += [problem.text for problem in report.problems if len(report.problems) > 1]  # one is the error itself
        lines.append(Text("table.add_skip", rows=row_numbers(problem.row for problem in report.problems)))
    if any(doubt.selected for doubt in report.review.open_doubts):
        lines.append(Text("table.add_accept"))
    if not report.is_refused:
        lines += [report.summary(), *report.sequel, *[Text("table.add_apply")] * report.can_apply]
    for line in lines:
        echo(line)


def _stored(report: "Report", row: int) -> Text:
    details, remarks = report.changes[row].details, report.remarks(row)
    return Text("table.with_remarks", details=details, remarks=remarks) if remarks else Text("job.plain", text=details)


def _with_options(doubt: "Doubt") -> Text:
    ways = [
        Text("table.with_unit", name=f"--{doubt.option} {_quoted(value)}", unit=reading)
        for value, reading in doubt.choices.items()
    ]
    return Text("table.settle_with", question=doubt.question, ways=ways)


def _free(path: Path, force: bool) -> Path:
    """The file may be a list that someone has spent a day filling in."""
    if not force and path.is_file():
        raise LockfitError("table.exists_force", path=path)
    return path


def _written(path: Path, rows: int, as_json: bool) -> None:
    if as_json:
        echo_json({"file": str(path), "rows": rows})
    else:
        echo(Text("table.written", path=path, count=rows))


def _quoted(value: str) -> str:
    """A word from a file must stay text when it is pasted into a shell."""
    if value.replace("-", "").isalnum():
        return value
    return shlex.quote(value) if set(value) & set('"$`\\!') else f'"{value}"'
