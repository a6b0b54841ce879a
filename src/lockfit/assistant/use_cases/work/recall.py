"""A tool that has failed its calibration. The tasks on its joints follow from the record of that."""

from lockfit.assistant.use_cases.tools.register import get_tool, retire_tool, spellings_of
from lockfit.assistant.use_cases.work.owed import Task, board
from lockfit.assistant.workspace import Workspace, new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_line, folded, parse_date

SINCE, ERROR = Text("owed.recall.since"), Text("owed.recall.error")


def recall_tool(workspace: Workspace, tool_id: str, since: str, error: str) -> list[Task]:
    """Retires it, if it is in the register, and returns the open tasks that its recalls have left."""
    day, error = parse_date(since, SINCE), clean_line(error, ERROR, required=True)
    if day > workspace.clock.now().date():
        raise LockfitError("owed.recall.future", field=SINCE, date=day)
    with workspace.logbook.transaction():
        spellings = spellings_of(workspace, tool_id)
        name = retire_tool(workspace, tool_id).id if get_tool(workspace, tool_id) else tool_id.strip()
        key = folded(name)
        value = {
            "tool": name,
            "key": key,
            "revision": max((edit.revision for edit in workspace.registers.edits("tool", key)), default=1),
            "spellings": sorted({key, *spellings}),
            "since": str(day),
            "reason": error,
        }
        if all(item.value != value for item in workspace.registers.items("recall", ref=key)):
            workspace.put("recall", new_id(), value, ref=key)
    recalled = (task for task in board(workspace).tasks if task.cause == "recall")
    return [task for task in recalled if task.why.params["tool"] == name]


def recall_summary(tool_id: str, tasks: list[Task]) -> Text:
    return Text("owed.recall.done", id=tool_id, count=len({task.joint for task in tasks}))
