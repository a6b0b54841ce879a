"""For commands that work on the logbook: opening it, and what they ask of the person at the terminal."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import click

from lockfit.assistant.laptop.console import is_terminal
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.language import say, t
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded
from lockfit.reports.undrawable import undrawable_warning

if TYPE_CHECKING:
    from lockfit.assistant.workspace import Workspace
    from lockfit.reports.signing.keys import Key


def open_workspace(*, reminding: bool = True) -> "Workspace":
    """Closed when the command ends. One that ends well then reminds of open conflicts, unless it lists them itself."""
    return click.get_current_context().with_resource(_opened(reminding))


@contextmanager
def _opened(reminding: bool) -> Iterator["Workspace"]:
    from lockfit.assistant.use_cases.exchange.conflicts import count_conflicts
    from lockfit.assistant.workspace import Workspace

    with Workspace(DataFolder.default()) as workspace:
        yield workspace
        with suppress(LockfitError):
            if reminding and not sys.exception() and (count := count_conflicts(workspace)):
                click.echo(f"! {t('conflict.waiting', count=count)}", err=True)


def ask_passphrase(prompt: Text, variable: str = "LOCKFIT_PASSPHRASE") -> str:
    if passphrase := os.environ.get(variable):
        return passphrase
    if not is_terminal(sys.stdin):
        raise LockfitError("identity.no_terminal", variable=variable)
    return str(click.prompt(say(prompt), hide_input=True, err=True))


def unlock_key(workspace: "Workspace") -> "Key":
    from lockfit.assistant.use_cases.clock import long_gap
    from lockfit.assistant.use_cases.keys.identity import signing_key

    if is_terminal(sys.stderr) and (gap := long_gap(workspace)):
        click.echo(f"! {say(gap)}", err=True)
    return signing_key(workspace, ask_passphrase(Text("identity.passphrase_of", name=workspace.author.name)))


def warn_of_undrawable(warned: set[str], characters: list[str]) -> None:
    """Once for each character. A person is asked whether to go on; a script is only told."""
    if new := [character for character in characters if character not in warned]:
        warned.update(new)
        click.echo(say(undrawable_warning(new)), err=True)
        if is_terminal(sys.stdin) and is_terminal(sys.stderr):
            answer = click.prompt(t("page.undrawable_ask"), "", show_default=False, prompt_suffix=" ", err=True)
            if folded(answer) not in ("y", "yes", "是"):
                raise LockfitError("page.undrawable_stopped")
