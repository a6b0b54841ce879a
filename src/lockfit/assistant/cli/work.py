"""`lockfit work`: the tasks."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from lockfit.assistant.cli.base import (
    Group,
    document_language_option,
    echo,
    echo_json,
    echo_table,
    json_option,
    out_option,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.language import current_language
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.work.owed import Task

_HEADINGS = (
    "owed.column.id",
    "job.joint.work_order",
    "owed.column.joint",
    "owed.column.task",
    "ui.column.status",
    "owed.column.person",
    "owed.column.due",
    "owed.column.why",
)


class _ListsByDefault(Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_named = bool(args) and args[0] in (*self.commands, *ctx.help_option_names)
        return super().parse_args(ctx, args if is_named else ["list", *args])


@click.group("work", cls=_ListsByDefault, help="owed.cli.work")
def work() -> None:
    pass


@work.command("list", help="owed.cli.list")
@click.argument("words", nargs=-1)
@json_option
def list_work(words: tuple[str, ...], as_json: bool) -> None:
    from lockfit.assistant.use_cases.work.owed import listed_work

    tasks = listed_work(open_workspace(), words)
    if tasks or as_json:
        echo_tasks(tasks, as_json)
    else:
        echo(Text("owed.cli.none_found" if words else "owed.cli.none"))


@work.command("close", help="owed.cli.close")
@click.argument("id")
@click.option("--reason", required=True, help="job.reason")
@json_option
def close(id: str, reason: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.work.owed import close_task, task_json

    task = close_task(open_workspace(), id, reason)
    if as_json:
        echo_json(task_json(task, current_language()))
    else:
        echo(Text("job.named", name=task.place, value=task.why))


@work.command("report", help="board.cli.report")
@click.argument("work_order", nargs=-1, required=True)
@out_option("board.cli.out", "FILE.pdf|DIR")
@document_language_option
@json_option
def report(work_order: tuple[str, ...], out: Path | None, doc_lang: str | None, as_json: bool) -> None:
    from lockfit.assistant.use_cases.work.report import write_status_report

    path, status = write_status_report(open_workspace(), work_order, out and out.absolute(), doc_lang or "")
    if as_json:
        figures = {"joints": len(status.joints), **status.counts, "not_fit_to_run": status.unfit}
        echo_json({"path": str(path), "work_orders": status.work_orders, **figures})
    else:
        for sentence in status.verdict:
            echo(sentence)
        echo(str(path))


def echo_tasks(tasks: "list[Task]", as_json: bool = False) -> None:
    from lockfit.assistant.use_cases.work.owed import task_json

    if as_json:
        echo_json([task_json(task, current_language()) for task in tasks])
    elif tasks:
        echo_table([[Text(key) for key in _HEADINGS], *map(_cells, tasks)])


def _cells(task: "Task") -> tuple[Text | str, ...]:
    why = Text("owed.not_fit", cause=task.why) if task.is_dangerous else task.why
    return task.id, task.work_order, task.place, task.label("task"), task.label("status"), task.person, task.due, why
