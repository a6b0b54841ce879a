"""`lockfit sync`."""

import os

import click

from lockfit.assistant.cli import bundles
from lockfit.assistant.cli.base import NEGATIVE_ANSWER, Command, echo, echo_json, json_option
from lockfit.assistant.cli.conflicts import conflicts_json
from lockfit.assistant.cli.progress import progress_bar
from lockfit.assistant.cli.session import open_workspace, unlock_key
from lockfit.assistant.laptop.language import say
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_URL_VARIABLE = "LOCKFIT_SYNC_URL"


@click.command("sync", cls=Command, help="sync.cli")
@click.argument("words", nargs=-1, metavar="[URL]")  # Click would quote a surplus argument, password and all
@bundles.vouch_option
@json_option
def sync(words: tuple[str, ...], vouch_for: tuple[str, ...], as_json: bool) -> int:
    from lockfit.assistant.use_cases.exchange.server import connection_options
    from lockfit.assistant.use_cases.exchange.sync import sync_with
    from lockfit.assistant.use_cases.exchange.trust_checks import keys_of

    url, *surplus = words or (os.environ.get(_URL_VARIABLE, ""),)
    if not url or surplus:
        raise LockfitError("sync.one_url", variable=_URL_VARIABLE)
    connection_options(url)  # a mistyped URL is refused before the passphrase is asked for
    workspace = open_workspace(reminding=False)
    vouched = keys_of(workspace, vouch_for)
    key = unlock_key(workspace)
    warnings: list[str] = []

    def warn(warning: Text) -> None:
        warnings.append(say(warning))
        click.echo(f"\n! {warnings[-1]}", err=True)

    with progress_bar() as progress:
        done = sync_with(workspace, key, url, progress, warn, vouched)
    if as_json:
        refused = [{"parcel": parcel, "cause": say(cause)} for parcel, cause in done.refused.items()]
        counts = {name: getattr(done, name) for name in ("received_parcels", "sent_parcels", "sent_entries")}
        echo_json(
            {"new": vars(done.news), **counts, "refused": refused, **conflicts_json(workspace), "warnings": warnings}
        )
    else:
        echo(Text("sync.sent", entries=done.sent_entries))
        bundles.echo_news(done.news, workspace)
        for parcel, cause in done.refused.items():
            echo(Text("sync.refused", parcel=parcel[:16], cause=cause))
    return NEGATIVE_ANSWER if done.refused else 0
