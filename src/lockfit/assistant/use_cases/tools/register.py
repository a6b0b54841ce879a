"""Wrenches and gauges: their register, and whether they are fit for a job."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.stored import dump, load
from lockfit.procedures.messages import Text, in_words
from lockfit.procedures.quantities.numbers import require_between
from lockfit.procedures.quantities.units import PRESSURE, TORQUE, parse_quantity, unit_named
from lockfit.procedures.text.lookalikes import likeness, loose_forms, plain_id
from lockfit.procedures.text.typed import clean_line, folded, parse_date
from lockfit.procedures.tools.dial import Dial
from lockfit.procedures.tools.typed_dial import DIAL_FIELDS, parse_dial, typed_dial

KINDS = {"wrench": TORQUE, "gauge": "mm", "pressure": PRESSURE}
"""Each kind of tool, and the unit of its range."""
SORTS = {"wrench": "wrench", "gauge": "gauge", "pressure": "pressure", "multiplier": "wrench", "hydraulic": "wrench"}
"""The kinds that people choose from, and the kind that each is to a job."""
TOOL_HEADINGS = ("tool.id", "tool.kind", "tool.range", "tool.calibrated_short", "tool.expires", "ui.column.status")
_NOTICE = timedelta(days=30)
_LONGEST_USUAL_YEARS = 3
_WORD = re.compile(r"[^\s,、;&/\\|+()和与及]+")
_MOST_WORDS_IN_AN_ID = 6


@dataclass(frozen=True)
class Tool:
    id: str
    kind: str = "wrench"
    low: float | None = None
    high: float | None = None
    calibrated: str = ""
    expires: str = ""
    """The last day on which it may be used. Empty for a tool that is named on a job but is not in the register."""
    retired: bool = False
    dial: Dial = field(default_factory=Dial)
    parts: tuple["Tool", ...] = ()
    """A wrench and the multiplier that it drives, as a job names them together. Such a pair is never registered."""

    @classmethod
    def from_stored(cls, value: Mapping[str, Any]) -> "Tool":
        return cls(**{**value, "dial": load(Dial, value.get("dial", {}), 2)}, parts=())

    def to_stored(self) -> dict[str, Any]:
        """Without a dial that says nothing, so that format 1 can hold an ordinary wrench."""
        plain = {name: item for name, item in vars(self).items() if name not in ("dial", "parts")}
        return plain | ({"dial": dump(self.dial)} if self.dial != Dial() else {})

    @property
    def sort(self) -> str:
        """Its kind as people choose it: one of `SORTS`."""
        return self.dial.drive if self.kind == "wrench" else self.kind

    def covers(self, value: float) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)

    def require_usable_on(self, day: date) -> None:
        for part in self.parts:
            part.require_usable_on(day)
        named = {"id": self.id, "field": Text(f"tool.kinds.{self.kind}")}
        if self.retired:
            raise LockfitError("tool.is_retired", **named)
        if self.expired_on(day):
            raise LockfitError("tool.out_of_date", expires=self.expires, **named)

    def expired_on(self, day: date) -> bool:
        return bool(self.expires) and self.expires < day.isoformat()

    def status_on(self, day: date) -> str:
        """`valid`, `expiring` (within 30 days), `expired` or `retired`."""
        if self.retired:
            return "retired"
        return "expired" if self.expired_on(day) else "expiring" if self.expired_on(day + _NOTICE) else "valid"


def parse_tool(typed: Mapping[str, str]) -> Tool:
    """From `id`, `kind`, `low`, `high`, `calibrated`, `expires` and a dial's fields. A blank expiry is a year on."""
    tool_id = clean_line(plain_id(typed["id"]), Text("tool.id"), required=True)
    if (sort := typed["kind"]) not in SORTS:
        raise LockfitError("cli.bad_choice", name=Text("tool.kind"), choices=list(SORTS))
    kind, dial = SORTS[sort], parse_dial(sort, typed)
    low, high = _range(typed, KINDS[kind], dial)
    calibrated = parse_date(typed["calibrated"], Text("tool.calibrated"))
    a_year_on = calibrated.replace(
        year=calibrated.year + 1, day=min(calibrated.day, 28 if calibrated.month == 2 else 31)
    )
    expires = parse_date(typed["expires"], Text("tool.expires")) if typed.get("expires", "").strip() else a_year_on
    if expires < calibrated:
        raise LockfitError("tool.expires_first")
    return Tool(tool_id, kind, low, high, calibrated.isoformat(), expires.isoformat(), dial=dial)


def _range(typed: Mapping[str, str], unit: str, dial: Dial) -> tuple[float, float]:
    """A bare number is on the tool's own scale. A hydraulic wrench reaches as far as its table."""
    if dial.table:
        return dial.in_newton_metres(dial.table[0].torque), dial.in_newton_metres(dial.table[-1].torque)

    def end(name: str, least: float) -> float:
        given = parse_quantity(typed.get(name, ""), Text(f"tool.{name}"), unit)
        number = float(given.number)
        if given.typed_unit in ("", dial.scale):
            number = dial.in_newton_metres(float(given.as_typed.partition(" ")[0] or number))
        return require_between(number, Text(f"tool.{name}"), least, 100_000)

    low = end("low", 0)
    return low, end("high", low)


def id_words(typed: str) -> list[str]:
    """Cut wherever one id may end and another begin."""
    return _WORD.findall(folded(plain_id(typed)))


def _forms_within(typed: str) -> set[str]:
    """The loose forms of the text, and of each id that may stand in it among others."""
    words = id_words(typed)
    runs = (words[at : at + size + 1] for at in range(len(words)) for size in range(_MOST_WORDS_IN_AN_ID))
    return loose_forms(typed).union(*(loose_forms(" ".join(run)) for run in runs))


class ToolRegister:
    """The register, read once. Ids that look the same are one tool, although a logbook may hold it under several."""

    def __init__(self, workspace: Workspace, only: str | None = None) -> None:
        """`only` is an id, where no other tool is of interest."""
        self._workspace = workspace
        self._alike: dict[str, list[Tool]] = {}
        self._by_form: dict[str, set[str]] = {}
        wanted = None if only is None else likeness(only)
        for key in workspace.registers.keys("tool"):
            if wanted in (None, look := likeness(key)) and (item := workspace.registers.get("tool", key)):
                self._alike.setdefault(look, []).append(Tool.from_stored(item.value))
                self._index(look)

    def get(self, tool_id: str) -> Tool | None:
        """Of several records, a retirement counts, or else the latest calibration with its earliest expiry."""
        by_expiry = sorted(self._alike.get(likeness(tool_id), ()), key=lambda tool: tool.expires)
        return max(by_expiry, key=lambda tool: (tool.retired, tool.calibrated), default=None)

    def written_like(self, tool_id: str) -> list[Tool]:
        """Other tools whose id is easily taken for this one: TW-1 for TW1, TW-01 or TW-l."""
        return [tool for tool in self._with_forms(loose_forms(tool_id)) if likeness(tool.id) != likeness(tool_id)]

    def meant_by(self, typed: str) -> list[Tool]:
        """The tool with that id, or else those that the text may name: misspelt, or among other words."""
        if tool := self.get(typed):
            return [tool]
        return self.written_like(typed) or self._with_forms(_forms_within(typed))

    def required(self, tool_id: str) -> Tool:
        if tool := self.get(tool_id):
            return tool
        if meant := self.meant_by(tool_id):
            raise LockfitError("tool.not_found_but", id=tool_id[:40], meant=ids_with_retirement(meant))
        raise LockfitError("tool.not_found", id=tool_id[:40])

    def _with_forms(self, forms: set[str]) -> list[Tool]:
        looks = {look for form in forms for look in self._by_form.get(form, ())}
        return list(filter(None, map(self.get, sorted(looks))))

    def _index(self, look: str) -> None:
        for form in loose_forms(look):
            self._by_form.setdefault(form, set()).add(look)

    def all(self) -> list[Tool]:
        return sorted(filter(None, map(self.get, self._alike)), key=lambda tool: folded(tool.id))

    def save(self, tool: Tool) -> None:
        if tool.calibrated > self._workspace.clock.now().date().isoformat():
            raise LockfitError("tool.calibrated_in_future", id=tool.id, date=tool.calibrated)
        self.put(tool)

    def put(self, tool: Tool) -> None:
        others = [known.id for known in self._alike.get(likeness(tool.id), ()) if folded(known.id) != folded(tool.id)]
        records = [tool, *(replace(tool, id=other) for other in others)]
        with self._workspace.logbook.transaction():
            for record in records:
                self._workspace.put("tool", folded(record.id), record.to_stored())
        self._alike[likeness(tool.id)] = records
        self._index(likeness(tool.id))


def ids_with_retirement(tools: list[Tool]) -> list[Text | str]:
    return [Text("tool.id_retired", id=tool.id) if tool.retired else tool.id for tool in tools]


def new_id_warnings(register: ToolRegister, tool_id: str) -> list[Text]:
    """A second spelling would give a retired or expired tool a clean record."""
    alike = [] if register.get(tool_id) else register.written_like(tool_id)
    return [Text("tool.written_like", id=tool_id, alike=ids_with_retirement(alike))] if alike else []


def expiry_warnings(tool: Tool) -> list[Text]:
    """A slip in the year would keep a tool valid for decades."""
    if not (tool.calibrated and tool.expires) or tool.retired:
        return []
    latest = f"{int(tool.calibrated[:4]) + _LONGEST_USUAL_YEARS}{tool.calibrated[4:]}"
    facts = {"id": tool.id, "expires": tool.expires, "calibrated": tool.calibrated, "years": _LONGEST_USUAL_YEARS}
    return [Text("tool.expires_late", **facts)] if tool.expires > latest else []


def save_tool(workspace: Workspace, tool: Tool) -> None:
    ToolRegister(workspace, tool.id).save(tool)


def all_tools(workspace: Workspace) -> list[Tool]:
    return ToolRegister(workspace).all()


def get_tool(workspace: Workspace, tool_id: str) -> Tool | None:
    return ToolRegister(workspace, tool_id).get(tool_id)


def typed_tool(tool: Tool) -> dict[str, str]:
    """What a new calibration of a tool starts from: everything but its dates."""
    # A wrench's range has its unit, so that it keeps its meaning if the scale is changed.
    unit = f" {tool.dial.torque_unit}" if tool.kind == "wrench" else ""
    low, high = (in_words(tool.dial.on_scale(end or 0), "en") + unit for end in (tool.low, tool.high))
    return {"id": tool.id, "kind": tool.sort, "low": low, "high": high, **typed_dial(tool.dial)}


def retyped(known: Tool, given: Mapping[str, str]) -> dict[str, str]:
    """What is given, over what the register has and still holds true."""
    kept = typed_tool(known)
    if given.get("kind", known.sort) != known.sort:
        kept |= {name: "" for name in DIAL_FIELDS if name != "scale" or SORTS.get(given["kind"]) != "wrench"}
    for name, unit in (("scale", TORQUE), ("pressure_scale", PRESSURE)):
        if name in given and unit_named(given[name], unit) != (kept[name] or unit):
            kept |= {"graduation": "", "table": ""}  # their numbers were in the old unit
    return kept | dict(given) | {"id": known.id}


def retire_tool(workspace: Workspace, tool_id: str) -> Tool:
    """No new job may name it, until a calibration is recorded again."""
    with workspace.logbook.transaction():
        register = ToolRegister(workspace)
        tool = register.required(tool_id)
        if not tool.retired:
            register.put(replace(tool, retired=True))
    return replace(tool, retired=True)


def tool_cells(tool: Tool, today: date) -> tuple[Text | str, ...]:
    """Under `TOOL_HEADINGS`."""
    low, high = (tool.dial.on_scale(end or 0) for end in (tool.low, tool.high))
    span = Text("tool.span", low=low, high=high, unit=tool.dial.scale or KINDS[tool.kind])
    status = Text(f"tool.status.{tool.status_on(today)}")
    return tool.id, Text(f"tool.kinds.{tool.sort}"), span, tool.calibrated, tool.expires, status


def tool_uses(workspace: Workspace, tool_id: str, since: date | None = None) -> list[tuple[str, JobSummary]]:
    """The jobs in which a tool was used on or after a day, each with the last day of its use, latest first."""
    return workspace.jobs.uses_of(spellings_of(workspace, tool_id), since or date.min)


def spellings_of(workspace: Workspace, tool_id: str) -> list[str]:
    """The ids under which jobs name a tool.

    A recall must miss nothing, so a job counts that named it in another spelling or beside another, unless that is
    the id of a tool of its own.
    """
    register, forms, named = ToolRegister(workspace), loose_forms(tool_id), workspace.jobs.tools_named()
    keys = [key for key in named if likeness(key) == likeness(tool_id)]
    # A mistyped id must not read as "no joint is affected".
    if not keys and register.meant_by(tool_id):
        register.required(tool_id)
    keys += [key for key in named if not register.get(key) and forms & _forms_within(key)]
    if not keys and not register.get(tool_id):
        raise LockfitError("tool.never_named", id=tool_id[:40])
    return keys


def use_summary(tool_id: str, since: date | None, uses: list[tuple[str, JobSummary]]) -> Text:
    counts = {"joints": len({job.joint for _, job in uses} - {""}), "jobs": len(uses)}
    return Text("tool.used_since" if since else "tool.used_ever", id=tool_id, date=since, **counts)
