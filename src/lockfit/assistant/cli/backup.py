"""`lockfit backup` and `lockfit restore`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from lockfit.assistant.cli.base import PATH, Command, echo, echo_json, echo_table, json_option
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.clock import Clock
from lockfit.assistant.folder import DataFolder
from lockfit.assistant.language import say
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.logbook.backup_file import Backup


@click.command("backup", cls=Command, help="backup.command")
@click.option("--to", "directory", type=PATH, metavar="DIR", help="backup.option.to")
@click.option("--list", "list_only", is_flag=True, help="backup.option.list")
@json_option
def backup(directory: Path | None, list_only: bool, as_json: bool) -> None:
    from lockfit.assistant.use_cases.site.backups import back_up

    directory = directory.absolute() if directory else None
    if list_only:
        _list(directory or DataFolder.default().backups, as_json)
        return
    made = back_up(open_workspace(), directory)
    if as_json:
        echo_json(_as_json(made))
    else:
        echo(Text("backup.made", entries=made.entries))
        echo(str(made.path))
        echo(Text("backup.holds_keys" if directory else "backup.same_disk"))


@click.command("restore", cls=Command, help="backup.restore_command")
@click.argument("source", metavar="[FILE_OR_DIR]", required=False, type=PATH)
@click.option("--replace", is_flag=True, help="backup.option.replace")
@json_option
def restore(source: Path | None, replace: bool, as_json: bool) -> None:
    from lockfit.assistant.use_cases.site import restoring
    from lockfit.procedures.times import moment

    done = restoring.restore(DataFolder.default(), source and source.absolute(), Clock().now(), replace=replace)
    skipped = [say(reason) for reason in done.skipped]
    if as_json:
        replaced = str(done.replaced) if done.replaced else None
        facts = {"replaced": replaced, "newer_entries": done.newer_entries, "skipped": skipped}
        echo_json({"backup": _as_json(done.backup), **facts})
        return
    for reason in skipped:
        echo(Text("backup.skipped", reason=reason))
    echo(Text("backup.restored", entries=done.backup.entries, time=moment(done.backup.time), path=done.backup.path))
    if done.replaced:
        echo(Text("backup.set_aside", path=done.replaced))
    if done.replaced and done.newer_entries:
        echo(Text("backup.get_back_from_replaced", count=done.newer_entries, path=done.replaced))
    echo(Text("backup.nothing_newer" if done.newer_entries == 0 else "backup.get_back_from_others"))


def _list(directory: Path, as_json: bool) -> None:
    from lockfit.assistant.use_cases.site.backups import backups_in
    from lockfit.procedures.times import moment

    found = backups_in(directory)
    if as_json:
        echo_json([_as_json(item) for item in found])
    elif found:
        header = [Text("backup.column.made"), Text("backup.column.entries"), Text("backup.column.file")]
        echo_table([header, *([moment(item.time), str(item.entries), str(item.path)] for item in found)])
    else:
        echo(Text("backup.none_in", path=directory))


def _as_json(item: "Backup") -> dict[str, object]:
    return {"path": str(item.path), "made_at": item.made_at, "entries": item.entries, "sound": item.sound}
