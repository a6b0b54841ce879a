"""The tools that a job names by their ids. Every form, command and table that names one for work comes through here."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from lockfit.assistant.use_cases.tools.register import Tool, ToolRegister, id_words, ids_with_retirement
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.serials import listed
from lockfit.procedures.job.entry_kinds import Mode
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import plain_id
from lockfit.procedures.text.typed import clean_line, folded, normal_width


def named_tools(workspace: Workspace, ids: Iterable[str], kind: str) -> list[Tool]:
    """For work that will freeze them, so none may be in a conflict that has no safer side."""
    tools = looked_up_tools(workspace, ids, kind)
    for tool in tools:
        for single in tool.parts or (tool,):
            _require_one_description(workspace, single)
    return tools


def looked_up_tools(workspace: Workspace, ids: Iterable[str], kind: str) -> list[Tool]:
    """The register's entry for each id, or a tool of which only the id is known. Gauges may come as lists."""
    register, label, tools = ToolRegister(workspace), Text(f"tool.kinds.{kind}"), []
    if kind != "wrench":
        ids = [one for typed in ids for one in ([typed] if register.get(typed) else listed(typed))]
    for tool_id in filter(None, (clean_line(plain_id(typed), label) for typed in ids)):
        tool = register.get(tool_id) or (kind == "wrench" and _pair(register, tool_id))
        tool = tool or _unregistered(register, tool_id, kind)
        if (tool.kind == "wrench") != (kind == "wrench"):  # a pressure gauge is named among the gauges
            raise LockfitError("tool.wrong_kind", id=tool.id, kind=label)
        if tool.sort == "multiplier" and not tool.parts:
            raise LockfitError("tool.multiplier_alone", id=tool.id)
        tools.append(tool)
    return list(dict.fromkeys(tools))


def tool_warnings(workspace: Workspace, tools: Iterable[Tool], mode: Mode) -> list[Text]:
    """For whoever names these tools, before the work. A site that keeps no register is not reminded at every job."""
    if mode != "real" or not workspace.registers.items("tool"):
        return []
    return [Text("tool.not_registered", id=tool.id) for tool in tools if not tool.expires]


def require_still_usable(workspace: Workspace, ids: Iterable[str], day: date) -> None:
    """Holds tools that a job froze against the register as it is now, in whatever spelling the job has them."""
    register = ToolRegister(workspace)
    for tool_id in ids:
        for tool in register.meant_by(tool_id):
            tool.require_usable_on(day)


def _require_one_description(workspace: Workspace, tool: Tool) -> None:
    """A retirement or an earlier expiry is safe to go by. One of two dials or ranges is not, whatever its dates."""
    key = folded(tool.id)
    if not tool.retired and workspace.registers.in_conflict("tool", key):
        sides = (Tool.from_stored(edit.value) for edit in workspace.registers.standing("tool", key))
        if len({(side.kind, side.low, side.high, side.dial) for side in sides}) > 1:
            workspace.registers.require_settled("tool", key)


def _unregistered(register: ToolRegister, typed: str, kind: str) -> Tool:
    """Refuses, and does not guess, what may be a registered tool: the record would credit it with another's work."""
    meant = register.meant_by(typed)
    if not register.written_like(typed) and (len(meant) > 1 or _reads_as_several(typed)):
        raise _several(typed, kind)
    if meant:
        field = Text(f"tool.kinds.{kind}")
        raise LockfitError("tool.not_as_registered", id=typed, meant=ids_with_retirement(meant), field=field)
    return Tool(typed, kind)


def _reads_as_several(typed: str) -> bool:
    """One id may hold a stroke or a space, as QC/2024/17 or Norbar T50 SN7 does. TW-1/BIG-2 and TW-1 TW-2 are two."""
    if len(re.findall("[^,、;&]+", normal_width(typed))) > 1:
        return True
    stems = [re.sub(r"[\W\d]", "", word) for word in id_words(typed) if re.search(r"[^\W\d].*\d", word)]
    only_spaces = id_words(typed) == folded(typed).split()
    return len(stems) > (len(set(stems)) if only_spaces else 1)


def _several(typed: str, kind: str) -> LockfitError:
    key = "tool.several_wrenches" if kind == "wrench" else "tool.several_gauges"
    return LockfitError(key, typed=typed, other=Text("tool.second_fitters_wrench"), field=Text(f"tool.kinds.{kind}"))


def _pair(register: ToolRegister, typed: str) -> Tool | None:
    """`TW-1 + MX-5`. Taken for one unknown wrench, it would show the screw's torque as the one to dial."""
    ids = [piece.strip() for piece in normal_width(typed).split("+")]
    if len(ids) == 1 or not (" + " in typed or any(map(register.meant_by, ids)) or _reads_as_several(typed)):
        return None
    found = [register.get(tool_id) or _unregistered(register, tool_id, "wrench") for tool_id in ids]
    by_sort = {tool.sort: tool for tool in found if tool.expires}
    if all(tool.expires and tool.kind == "wrench" for tool in found) and "multiplier" not in by_sort:
        raise _several(typed, "wrench")
    if len(ids) != 2 or by_sort.keys() != {"wrench", "multiplier"}:
        raise LockfitError("tool.not_a_pair", typed=typed)
    wrench, multiplier = parts = by_sort["wrench"], by_sort["multiplier"]
    ratio = multiplier.dial.ratio
    return Tool(
        f"{wrench.id} + {multiplier.id}",
        "wrench",
        max((wrench.low or 0) * ratio, multiplier.low or 0),
        min((wrench.high or 0) * ratio, multiplier.high or 0),
        min(part.calibrated for part in parts),
        min(part.expires for part in parts),
        dial=replace(wrench.dial, ratio=ratio),
        parts=parts,
    )
