"""`lockfit verifier`."""

from pathlib import Path

import click

from lockfit.assistant.cli.base import PATH, Command, echo, echo_json, json_option, out_option
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.procedures.messages import Text


@click.command("verifier", cls=Command, help="verifier.command")
@click.option("--trust", type=PATH, metavar="ROOT.pem", help="cli.trust")
@out_option("verifier.out", "FILE.html")
@click.option("--keys-only", is_flag=True, help="verifier.keys_only")
@json_option
def verifier(trust: Path | None, out: Path | None, keys_only: bool, as_json: bool) -> None:
    from lockfit.assistant.use_cases.documents.verifier import verifier_for, write_verifier

    page = verifier_for(DataFolder.default(), trust, with_documents=not keys_only)
    path = write_verifier(page, (out or Path()).absolute())
    if as_json:
        counts = {"keys": len(page.trust.signers), "not_standing": None if page.fallen is None else len(page.fallen)}
        echo_json({"path": str(path), "organisation": page.organisation, "root_code": page.root_code, **counts})
    else:
        for line in (Text("verifier.made", organisation=page.organisation, code=page.root_code), *page.facts):
            echo(line)
        echo(str(path))
