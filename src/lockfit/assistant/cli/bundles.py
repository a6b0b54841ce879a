"""`lockfit export` and `lockfit import`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from lockfit.assistant.cli.base import (
    NEGATIVE_ANSWER,
    PATH,
    Command,
    echo,
    echo_json,
    echo_table,
    json_option,
    out_option,
)
from lockfit.assistant.cli.conflicts import conflicts_json, echo_conflicts
from lockfit.assistant.cli.progress import progress_bar
from lockfit.assistant.cli.session import open_workspace, unlock_key
from lockfit.assistant.laptop.language import say
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import parse_date

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.exchange.merge import News
    from lockfit.assistant.workspace import Workspace

vouch_option = click.option("--vouch-for", metavar="NAME", multiple=True, help="exchange.cli.vouch_for")


@click.command("export", cls=Command, help="exchange.cli.export")
@out_option("exchange.cli.out", required=True)
@click.option("--since", metavar="DATE", help="exchange.cli.since")
@json_option
def export(out: Path, since: str | None, as_json: bool) -> None:
    from lockfit.assistant.use_cases.exchange.exporting import write_bundle

    day = None if since is None else parse_date(since, Text("exchange.since"))
    workspace = open_workspace()
    key = unlock_key(workspace)
    with progress_bar() as progress:
        done = write_bundle(workspace, key, out.absolute(), day, progress)
    if as_json:
        echo_json({**vars(done), "path": str(done.path)})
    else:
        echo(done.text())
        echo(str(done.path))


@click.command("import", cls=Command, help="exchange.cli.import")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@vouch_option
@json_option
def import_(files: tuple[Path, ...], vouch_for: tuple[str, ...], as_json: bool) -> int:
    from lockfit.assistant.use_cases.exchange.importing import import_bundles
    from lockfit.assistant.use_cases.exchange.trust_checks import keys_of

    workspace = open_workspace(reminding=False)
    if vouched := keys_of(workspace, vouch_for):
        unlock_key(workspace)
    with progress_bar() as progress:
        done = import_bundles(workspace, files, progress, vouched)
    if as_json:
        bundles = [
            {"path": str(path), "signer": signer, "signed_at": at.isoformat()} for path, signer, at in done.sources
        ]
        refused = [{"path": str(path), "cause": say(cause)} for path, cause in done.refused.items()]
        notes = {"refused": refused, "warnings": [say(warning) for warning in done.warnings]}
        echo_json({"bundles": bundles, "new": vars(done.news), **conflicts_json(workspace), **notes})
    else:
        for source in done.sources:
            echo(source.text())
        echo_news(done.news, workspace)
        for warning in (*done.warnings, *done.refusals()):
            echo(f"! {say(warning)}")
    return NEGATIVE_ANSWER if done.refused else 0


def echo_news(news: "News", workspace: "Workspace") -> None:
    if news.entries:
        echo_table(news.lines())
    else:
        echo(Text("exchange.nothing_new"))
    echo_conflicts(workspace)
