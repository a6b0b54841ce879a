"""`lockfit tools`."""

from datetime import date
from typing import TYPE_CHECKING, Any

import click

from lockfit.assistant.cli import instruments
from lockfit.assistant.cli.base import Group, echo, echo_json, echo_table, json_option
from lockfit.assistant.cli.jobs import JOB_HEADINGS, job_cells, job_json
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.language import say
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import parse_date

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.tools.register import Tool


@click.group("tools", cls=Group, help="tool.cli.tools")
def tools() -> None:
    pass


for command in (instruments.link, instruments.unlink, instruments.listen):
    tools.add_command(command)


@tools.command("list", help="tool.cli.list")
@json_option
def list_tools(as_json: bool) -> None:
    from lockfit.assistant.use_cases.tools.register import all_tools

    workspace = open_workspace()
    found, today = all_tools(workspace), workspace.clock.now().date()
    if as_json:
        echo_json([_tool_json(tool, today) for tool in found])
    elif found:
        _echo_tools(found, today)
    else:
        echo(Text("tool.cli.none"))


@tools.command("add", help="tool.cli.add")
@click.argument("id")
@click.option(
    "--kind", type=click.Choice(("wrench", "gauge", "pressure", "multiplier", "hydraulic")), help="tool.cli.kind"
)
@click.option("--from", "low", metavar="NUMBER", help="tool.cli.low")
@click.option("--to", "high", metavar="NUMBER", help="tool.cli.high")
@click.option("--scale", metavar="UNIT", help="tool.cli.scale")
@click.option("--graduation", metavar="NUMBER", help="tool.cli.graduation")
@click.option("--ratio", metavar="NUMBER", help="tool.cli.ratio")
@click.option("--pressure-scale", metavar="UNIT", help="tool.cli.pressure_scale")
@click.option("--table", metavar="ROWS", help="tool.cli.table")
@click.option("--calibrated", metavar="DATE", required=True, help="tool.calibrated")
@click.option("--expires", metavar="DATE", help="tool.cli.expires")
@json_option
def add(id: str, as_json: bool, **given: str | None) -> None:
    from lockfit.assistant.use_cases.tools.register import ToolRegister, new_id_warnings, parse_tool, retyped

    workspace = open_workspace()
    register = ToolRegister(workspace)
    known, warnings = register.get(id), new_id_warnings(register, id)
    typed = {name: text for name, text in given.items() if text is not None}
    typed = retyped(known, typed) if known else {"id": id, "kind": "wrench", **typed}
    for name, option in (("low", "--from"), ("high", "--to")):
        if name not in typed and typed["kind"] != "hydraulic":
            raise LockfitError("error.required", field=option)
    register.save(tool := parse_tool(typed))
    for warning in warnings:
        click.echo(say(warning), err=True)
    _answer(tool, workspace.clock.now().date(), as_json)


@tools.command("retire", help="tool.cli.retire")
@click.argument("id")
@json_option
def retire(id: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.tools.register import retire_tool

    workspace = open_workspace()
    _answer(retire_tool(workspace, id), workspace.clock.now().date(), as_json)


@tools.command("used", help="tool.cli.used")
@click.argument("id")
@click.option("--since", metavar="DATE", help="tool.cli.since")
@json_option
def used(id: str, since: str | None, as_json: bool) -> None:
    from lockfit.assistant.use_cases.tools.register import tool_uses, use_summary

    day = None if since is None else parse_date(since, Text("tool.since"))
    uses = tool_uses(open_workspace(), id, day)
    if as_json:
        echo_json([{**job_json(job), "used_on": used_on} for used_on, job in uses])
        return
    echo(use_summary(id, day, uses))
    if uses:
        rows = ((used_on, *job_cells(job)[1:]) for used_on, job in uses)
        echo_table([(Text("tool.used_on"), *JOB_HEADINGS[1:]), *rows])


def _answer(tool: "Tool", today: date, as_json: bool) -> None:
    echo_json(_tool_json(tool, today)) if as_json else _echo_tools([tool], today)


def _echo_tools(found: "list[Tool]", today: date) -> None:
    from lockfit.assistant.use_cases.tools.register import TOOL_HEADINGS, tool_cells

    echo_table([[Text(key) for key in TOOL_HEADINGS], *(tool_cells(tool, today) for tool in found)])


def _tool_json(tool: "Tool", today: date) -> dict[str, Any]:
    return {**tool.to_stored(), "status": tool.status_on(today)}
