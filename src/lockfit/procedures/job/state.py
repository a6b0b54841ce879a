"""A job's state: a pure fold over its entries. Resuming is replaying."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from itertools import dropwhile
from typing import Any, Literal

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.progress import Progress, Round
from lockfit.procedures.job.rules import STEP_KINDS, check_entry
from lockfit.procedures.job.steps import Plan, Step

Outcome = Literal["open", "conforming", "deviations", "not_conforming", "abandoned", "stuck"]
ACCEPTED: tuple[Outcome, ...] = ("conforming", "deviations")
SLIT_STEP = "slit"


class JobState:
    def __init__(self, entries: Iterable[Entry]) -> None:
        start, *later = entries
        self.entries = [start]
        with _well_formed():
            if start.kind != "start" or start.seq or start.prev:
                raise ValueError
            self.mode: str = start.data["mode"]
            """`real`, `practice` or `demo`."""
            self.joint: dict[str, str] = dict(start.data["joint"])
            self.paper: dict[str, str] = dict(start.data.get("paper", {}))
            """For work done on paper and entered afterwards: its `date`, and `by` whom."""
            self.links: dict[str, str] = dict(start.data.get("links", {}))
            self.tools: list[dict[str, Any]] = []
            self._adopt_plan(start, [])
        for entry in later:
            self.apply(entry)

    @property
    def id(self) -> str:
        return self.entries[0].stream

    @property
    def head(self) -> Entry:
        return self.entries[-1]

    @property
    def last_action(self) -> Entry | None:
        """The entry that a correction would take back."""
        return self._actions[-1] if self._actions else None

    @property
    def holder(self) -> str:
        """The id of the person whose job this is now."""
        handovers = self.of_kind("handover")
        return (handovers[-1] if handovers else self.entries[0]).person

    @property
    def paper_date(self) -> date | None:
        return date.fromisoformat(self.paper["date"]) if self.paper else None

    @property
    def last_worked(self) -> datetime:
        """When its last step was done, in local time. Reopening and finishing again does not move it."""
        done = [item.done for item in self.progress.values() if item.done]
        return (done or self.entries[:1])[-1].local_time

    @property
    def people(self) -> list[str]:
        """Who made the entries, in order of first appearance."""
        return list(dict.fromkeys(entry.by for entry in self.entries if entry.kind != "clock"))

    @property
    def has_slit(self) -> bool:
        return self._chosen(SLIT_STEP) == "yes"

    @property
    def steps(self) -> list[Step]:
        """The steps that apply, as far as the choices made so far tell."""
        return [step for step in self.plan.steps if self._applies(step)]

    @property
    def step_count(self) -> int:
        """How many steps there will be, if each choice still to come gets its first answer."""
        chosen, count = dict[str, str](), 0
        for step in self.plan.steps:
            if not step.when or chosen.get(step.when[0], "") in step.when[1:]:
                passed = step.id in self.progress and self.progress[step.id].done
                chosen[step.id] = self._chosen(step.id) if passed or not step.options else step.options[0].key
                count += 1
        return count

    @property
    def outcome(self) -> Outcome:
        return self.outcome_if_finished if self.ended else "open"

    @property
    def outcome_if_finished(self) -> Outcome:
        progress = self.progress.values()
        if any(item.rejected for item in progress):
            return "not_conforming"
        if self.ended and self.ended.kind == "abandon":
            return "abandoned"
        if any(item.verdict == "stuck" for item in progress):
            return "stuck"
        return "deviations" if any(item.deviated for item in progress) else "conforming"

    @property
    def full_load_at(self) -> datetime | None:
        return next((self.deadline(step) for step in self.plan.steps if step.holds_load), None)

    @property
    def waiting_until(self) -> datetime | None:
        """The deadline of the wait that the job stands at, or else of its hold on full load."""
        if self.ended and self.outcome not in ACCEPTED:
            return None
        return (self.deadline(self.current.step) if self.current else None) or self.full_load_at

    def deadline(self, step: Step) -> datetime | None:
        began = self.progress[step.since].done if step.since in self.progress else None
        if step.kind != "wait" or began is None:
            return None
        # A clock change measured during the wait moves the deadline with it, so the wait keeps its true length.
        jumps = sum(e.data["seconds"] for e in self.of_kind("clock") if e.seq > began.seq and e.data.get("measured"))
        return began.time + timedelta(seconds=step.seconds + jumps)

    def unchanged_since(self, head: str) -> bool:
        """Whether the entry with this hash is on this branch, with nothing after it that alters the record."""
        later = list(dropwhile(lambda entry: entry.hash != head, self.entries))
        harmless = ("clock", "resolve", "note") if self.ended else ("clock", "resolve")
        return bool(later) and all(entry.kind in harmless for entry in later[1:])

    def of_kind(self, kind: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind == kind]

    def apply(self, entry: Entry) -> None:
        """Raises, and changes nothing, if the entry is not allowed now."""
        with _well_formed():
            check_entry(self, entry)
            if entry.kind == "replan":
                self._adopt_details(entry)
                self._adopt_plan(entry, [])
            elif entry.kind == "tools":
                self._adopt_plan(entry, self._actions)
            elif entry.kind == "paper":
                self._adopt_plan(entry, self._actions)
                self.paper = {name: entry.data[name] for name in ("date", "by")}
            elif entry.kind == "amend":
                self._adopt_details(entry)
            elif entry.kind == "correction":
                self._replay(self._actions[:-1])
            elif entry.kind in STEP_KINDS or entry.kind in ("finish", "abandon"):
                self._act(entry)
        self.entries.append(entry)

    def _adopt_details(self, entry: Entry) -> None:
        self.joint, self.links = {**self.joint, **entry.data["joint"]}, dict(entry.data["links"])

    def _adopt_plan(self, entry: Entry, actions: list[Entry]) -> None:
        self.plan = Plan.from_json(entry.data["plan"])
        self.tools = [dict(tool) for tool in entry.data.get("tools", self.tools)]
        self._replay(actions)

    def _replay(self, actions: list[Entry]) -> None:
        self._actions: list[Entry] = []
        self.progress: dict[str, Progress] = {}
        """By step id, for every step reached."""
        self.ended: Entry | None = None
        self.current: Progress | None = None
        """None once every step is done, and after the end."""
        self._advance()
        for entry in actions:
            self._act(entry)

    def _act(self, entry: Entry) -> None:
        self._actions.append(entry)
        progress = self.current
        if progress is None or entry.kind not in STEP_KINDS:
            self.ended, self.current = entry, None
        elif _completes(progress, entry):
            progress.done = entry
            if progress.rejected and not self.plan.inspects:
                self.ended, self.current = entry, None
            else:
                self._advance()

    def _advance(self) -> None:
        step = next((step for step in self.plan.steps if step.id not in self.progress and self._applies(step)), None)
        self.current = None
        if step:
            order = step.slit_order if self.has_slit and step.slit_order else step.order
            self.current = self.progress[step.id] = Progress(step, order)

    def _applies(self, step: Step) -> bool:
        return not step.when or self._chosen(step.when[0]) in step.when[1:]

    def _chosen(self, step_id: str) -> str:
        return self.progress[step_id].choice if step_id in self.progress else ""


def _completes(progress: Progress, entry: Entry) -> bool:
    """Takes the entry into the step's progress, and says whether that ends the step."""
    this_round = progress.rounds[-1]
    match entry.kind:
        case "answer":
            progress.answers.append(entry)
            return progress.verdict in ("ok", "stuck")
        case "wrench_set":
            progress.wrench_set = True
            return False
        case "screw":
            this_round.screws.append(entry.data["screw"])
        case "whole_pass":
            this_round.as_whole = True
        case "round":
            this_round.again = entry.data["again"]
            if this_round.again:
                progress.rounds.append(Round())
            return not this_round.again
        case _:
            progress.decision = entry
            return True
    return progress.phase == "ask_again" and not progress.step.repeats


@contextmanager
def _well_formed() -> Iterator[None]:
    # Entries also arrive from other laptops and from files, so their shape cannot be taken on trust.
    try:
        yield
    except (KeyError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise LockfitError("job.entry_damaged") from error
