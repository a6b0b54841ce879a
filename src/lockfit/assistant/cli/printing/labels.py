"""`lockfit labels`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lockfit.assistant.cli.base import (
    Group,
    complete_designation,
    document_language_option,
    echo,
    echo_json,
    json_option,
    out_option,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.procedures.inspection.serials import MOST_UNITS
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count

if TYPE_CHECKING:
    from lockfit.assistant.workspace import Workspace
    from lockfit.reports.labels import Label


def _output_options(command: Callable[..., None]) -> Callable[..., None]:
    out = out_option("labels.cli.out")
    return out(document_language_option(json_option(command)))


@click.group("labels", cls=Group, help="labels.cli.group")
def labels() -> None:
    pass


@labels.command("part", help="labels.cli.part")
@click.argument("designation", nargs=-1, required=True, shell_complete=complete_designation)
@click.option("--count", default="14", metavar="N", help="labels.cli.count")
@_output_options
def for_part(designation: tuple[str, ...], count: str, **output: Any) -> None:
    from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
    from lockfit.assistant.use_cases.printing.labels import part_labels

    workspace = open_workspace()
    part = load_catalogue(workspace.folder).find(" ".join(designation))
    _write(workspace, part_labels(part, parse_count(count, "--count", 1, MOST_UNITS)), part.designation, **output)


@labels.command("batch", help="labels.cli.batch")
@click.argument("batch_id", metavar="BATCH")
@click.argument("serials", nargs=-1)
@_output_options
def for_batch(batch_id: str, serials: tuple[str, ...], **output: Any) -> None:
    from lockfit.assistant.use_cases.inspection.batches import batch_state, find_serial
    from lockfit.assistant.use_cases.printing.labels import unit_labels

    workspace = open_workspace()
    state = batch_state(workspace, batch_id)
    wanted = [find_serial(state.batch, typed) for typed in serials] or state.batch.serials
    _write(workspace, unit_labels(state, wanted), state.batch.id, **output)


@labels.command("joints", help="labels.cli.joints")
@click.argument("words", nargs=-1)
@_output_options
def for_joints(words: tuple[str, ...], **output: Any) -> None:
    from lockfit.assistant.use_cases.printing.labels import joint_labels, joints_matching

    workspace = open_workspace()
    _write(workspace, joint_labels(joints_matching(workspace, " ".join(words))), "joints", **output)


def _write(
    workspace: "Workspace", sheet: Sequence["Label"], name: str, out: Path | None, doc_lang: str | None, as_json: bool
) -> None:
    from lockfit.assistant.use_cases.printing.labels import write_labels

    path = write_labels(workspace, sheet, name, out.absolute() if out else None, lang=doc_lang or "")
    if as_json:
        echo_json({"file": str(path), "labels": len(sheet)})
    else:
        echo(Text("labels.written", count=len(sheet), path=path))
