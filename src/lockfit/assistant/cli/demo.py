"""`lockfit demo`."""

import os
from pathlib import Path

import click

from lockfit.assistant.cli.base import (
    PATH,
    Command,
    complete_designation,
    document_language_option,
    echo,
    echo_json,
    json_option,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.procedures.messages import Text


@click.command("demo", cls=Command, help="demo.command")
@click.argument("designation", nargs=-1, shell_complete=complete_designation)
@click.option("--out", required=True, type=PATH, metavar="DIR", help="demo.out")
@click.option("--simulated-wrench", "measured", is_flag=True, help="demo.simulated_wrench")
@click.option("--method", "named", metavar="NAME_OR_FILE", help="method.cli.use")
@document_language_option
@json_option
def demo(
    designation: tuple[str, ...], out: Path, measured: bool, named: str | None, doc_lang: str | None, as_json: bool
) -> None:
    from lockfit.assistant.use_cases.demo import PASSPHRASE, run_demo
    from lockfit.assistant.use_cases.methods.files import named_or_read

    part = load_catalogue(DataFolder.default()).find(" ".join(designation) or "ZJ2-100x145")
    method = named_or_read(open_workspace(), named) if named else None
    folder = DataFolder(out.absolute())
    passphrase = os.environ.get("LOCKFIT_PASSPHRASE") or PASSPHRASE
    document, path = run_demo(folder, part, passphrase, doc_lang or "", measured=measured, method=method)
    if as_json:
        files = {"certificate": str(path), "trust": str(folder.trust_file)}
        echo_json({"number": document.number, "job": document.subject, **files})
    else:
        echo(Text("demo.done", number=document.number, path=path, trust=folder.trust_file))
