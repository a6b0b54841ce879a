"""`lockfit clock`."""

import click

from lockfit.assistant.cli.base import NEGATIVE_ANSWER, Command, echo, echo_json, json_option
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.language import say
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment


@click.command("clock", cls=Command, help="clock.cli.clock")
@click.option("--today", metavar="DATE", help="clock.cli.today")
@json_option
def clock(today: str | None, as_json: bool) -> int:
    from lockfit.assistant.use_cases.clock import clock_behind, confirm_clock, long_gap

    workspace = open_workspace(reminding=False)
    if today is not None:
        confirm_clock(workspace, today)
    now, behind = workspace.clock.now(), clock_behind(workspace)
    warning = Text("clock.refused", problem=behind) if behind else long_gap(workspace)
    if as_json:
        echo_json(
            {"now": now.isoformat(timespec="seconds"), "behind": bool(behind), "warning": warning and say(warning)}
        )
    else:
        echo(warning or Text("clock.agrees", now=moment(now)))
    return NEGATIVE_ANSWER if behind else 0
