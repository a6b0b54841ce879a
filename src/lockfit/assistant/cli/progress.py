"""A progress bar for long commands, shown only to a person at a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from lockfit.assistant.laptop.console import is_terminal
from lockfit.assistant.laptop.language import t
from lockfit.procedures.long_work import OnProgress


@contextmanager
def progress_bar() -> Iterator[OnProgress]:
    hidden = not is_terminal(sys.stderr)
    with click.progressbar(length=100, label=t("ui.working"), file=sys.stderr, hidden=hidden) as bar:
        yield lambda done, total: bar.update(100 * done // max(total, 1) - bar.pos)
