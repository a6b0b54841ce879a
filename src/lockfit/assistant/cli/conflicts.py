"""`lockfit conflicts` and `lockfit settle`."""

from typing import TYPE_CHECKING

import click

from lockfit.assistant.cli.base import Command, echo, echo_json, echo_table, json_option
from lockfit.assistant.cli.session import open_workspace, unlock_key
from lockfit.assistant.laptop.language import say
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.exchange.conflicts import ItemConflict
    from lockfit.assistant.workspace import Workspace


@click.command("conflicts", cls=Command, help="conflict.cli.conflicts")
@json_option
def list_conflicts(as_json: bool) -> None:
    workspace = open_workspace(reminding=False)
    if as_json:
        echo_json(conflicts_json(workspace))
    elif not echo_conflicts(workspace):
        echo(Text("conflict.none"))


@click.command("settle", cls=Command, help="conflict.cli.settle")
@click.argument("conflict_id", metavar="ID")
@click.option("--keep", metavar="NUMBER", required=True, help="conflict.cli.keep")
@click.option("--reason", required=True, help="people.option.reason")
@json_option
def settle_conflict(conflict_id: str, keep: str, reason: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.exchange import conflicts
    from lockfit.assistant.use_cases.exchange.conflicts import side_words

    workspace = open_workspace()
    conflict = conflicts.find_conflict(workspace, conflict_id)
    side = parse_count(keep, "--keep", 1, len(conflict.sides)) - 1
    conflicts.require_right_to_choose(workspace, conflict, side)
    unlock_key(workspace)  # so that the name in the logbook is that of who did it
    conflicts.settle(workspace, conflict.id, side, reason)
    if as_json:
        echo_json({**_item_json(workspace, conflict), "kept": side + 1})
    else:
        echo(Text("conflict.settled", side=side_words(workspace, conflict, conflict.sides[side])))


def conflicts_json(workspace: "Workspace") -> dict[str, object]:
    from lockfit.assistant.use_cases.exchange.conflicts import conflicts, item_conflicts

    items = [_item_json(workspace, conflict) for conflict in item_conflicts(workspace)]
    return {"conflicts": [job.id for job in conflicts(workspace)], "item_conflicts": items}


def echo_conflicts(workspace: "Workspace") -> bool:
    """False if there is none."""
    from lockfit.assistant.use_cases.exchange import conflicts as wording
    from lockfit.assistant.use_cases.exchange.conflicts import conflicts, item_conflicts

    jobs, items = conflicts(workspace), item_conflicts(workspace)
    if jobs:
        echo(Text("exchange.conflicts", count=len(jobs)))
        echo_table((job.id, job.designation, job.place) for job in jobs)
    if items:
        echo(Text("conflict.items", count=len(items)))
    for conflict in items:
        echo()
        echo_table([(conflict.id, wording.kind_label(conflict), wording.item_name(conflict))])
        for number, side in enumerate(conflict.sides, 1):
            echo(f"  {say(wording.side_title(workspace, number, side))}")
            for line in wording.side_lines(workspace, conflict, side):
                echo(f"     {say(line)}")
    return bool(jobs or items)


def _item_json(workspace: "Workspace", conflict: "ItemConflict") -> dict[str, object]:
    from lockfit.assistant.use_cases.exchange.conflicts import side_words

    sides = [
        {"by": side.by, "at": side.at, "text": say(side_words(workspace, conflict, side)), "value": side.value}
        for side in conflict.sides
    ]
    return {"id": conflict.id, "register": conflict.register, "key": conflict.key, "sides": sides}
