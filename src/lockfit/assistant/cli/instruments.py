"""`lockfit tools link`, `unlink` and `listen`."""

from dataclasses import asdict

import click

from lockfit.assistant.cli.base import NEGATIVE_ANSWER, NUMBER, Command, echo, echo_json, json_option
from lockfit.assistant.cli.session import open_workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count, require_between


@click.command("link", cls=Command, help="instrument.cli.link")
@click.argument("tool", metavar="ID")
@click.argument("kind")
@click.argument("address", default="")
@click.option("--unit", default="", metavar="UNIT", help="instrument.unit_hint")
@click.option("--port-settings", default="", metavar="TEXT", help="instrument.port_settings_hint")
@click.option("--keep-alive", default="", metavar="SECONDS", help="instrument.keep_alive_hint")
@click.option("--line", metavar="TEXT", help="instrument.cli.line")
@click.option("--value", metavar="NUMBER", help="instrument.cli.value")
@click.option("--pattern", default="", metavar="TEXT", help="instrument.cli.pattern")
@json_option
def link(line: str | None, value: str | None, as_json: bool, **typed: str) -> None:
    from lockfit.assistant.use_cases.tools import links

    workspace = open_workspace()
    made = links.parse_link(workspace, links.LinkRequest(**typed))
    if line is not None and value is not None:
        made = links.with_pattern_of(made, line, value)
    elif line is not None or value is not None:
        raise LockfitError("error.required", field="--value" if value is None else "--line")
    links.save_link(workspace, made)
    if as_json:
        echo_json(asdict(made))
        return
    echo(Text("instrument.cli.linked", id=made.tool, link=links.link_summary(made), unit=made.unit))
    if made.pattern:
        echo(Text("instrument.pattern_is", pattern=made.pattern))
    elif made.kind == "pattern":
        echo(Text("instrument.cli.capture_next"))


@click.command("unlink", cls=Command, help="instrument.cli.unlink")
@click.argument("id")
@json_option
def unlink(id: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.tools.links import remove_link

    removed = remove_link(open_workspace(), id)
    echo_json(asdict(removed)) if as_json else echo(Text("instrument.unlinked", id=removed.tool))


@click.command("listen", cls=Command, help="instrument.cli.listen")
@click.argument("id")
@click.option("--count", metavar="N", help="instrument.cli.count")
@click.option("--seconds", type=NUMBER, metavar="NUMBER", help="instrument.cli.seconds")
@json_option
def listen(id: str, count: str | None, seconds: float | None, as_json: bool) -> int:
    from lockfit.assistant.cli.listening import Listening
    from lockfit.assistant.use_cases.tools.links import required_link

    wanted = None if count is None else parse_count(count, "--count", 1, 1_000_000)
    limit = float("inf") if seconds is None else require_between(seconds, "--seconds", 0, 86_400)
    listening = Listening(required_link(open_workspace(), id), wanted, limit, quiet=as_json)
    try:
        listening.run()
    finally:
        if as_json and (listening.taken or not listening.has_failed):
            echo_json(listening.as_json())
    return NEGATIVE_ANSWER if len(listening.taken) < (wanted or 0) else 0
