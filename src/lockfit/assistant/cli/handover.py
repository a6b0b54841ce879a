"""`lockfit handover`."""

from pathlib import Path

import click

from lockfit.assistant.cli.base import (
    Command,
    document_language_option,
    echo,
    echo_json,
    echo_table,
    json_option,
    out_option,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.procedures.messages import Text


@click.command("handover", cls=Command, help="handover.command")
@click.argument("work_order", nargs=-1, required=True)
@out_option("handover.out", "FILE.zip|DIR")
@document_language_option
@json_option
def handover(work_order: tuple[str, ...], out: Path | None, doc_lang: str | None, as_json: bool) -> None:
    from lockfit.assistant.use_cases.documents.handover import attention_lines, write_handover_pack

    path, index = write_handover_pack(open_workspace(), " ".join(work_order), out and out.absolute(), doc_lang or "")
    if as_json:
        counts = {"jobs": index.jobs, "enclosed": index.enclosed, "complete": not index.attention}
        lines = [line._asdict() for line in index.lines]
        echo_json({"path": str(path), "work_order": index.work_order, **counts, "index": lines})
    else:
        echo(index.verdict)
        echo_table([("!", line) for line in attention_lines(index)])
        echo(Text("handover.enclosed", count=index.enclosed))
        echo(str(path))
