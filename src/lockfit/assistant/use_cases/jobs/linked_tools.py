"""Linked wrenches and gauges in a job."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from lockfit.assistant.links.connection import Connection, Receiver, Status
from lockfit.assistant.logbook.inbox import Inbox, Received, State
from lockfit.assistant.use_cases.jobs.job import SHORTEST_SCREW_SECONDS, Job
from lockfit.assistant.use_cases.tools.links import link_of
from lockfit.assistant.workspace import Workspace, new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import pass_at, spot_in_hand, spot_overdone
from lockfit.procedures.job.pulls import Spot, band_of, spot_of
from lockfit.procedures.job.steps import Tighten, fields_of
from lockfit.procedures.job.tools import dial_of
from lockfit.procedures.job.wording.entries import screws_text
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.units import TORQUE, base_of, quantity
from lockfit.procedures.tools.dial import Dial
from lockfit.procedures.tools.link_kinds import Link
from lockfit.procedures.tools.reading import Fault, Reading

# What a job does with a wrench's readings: take one for the screw in hand, refuse it, or keep it for a person.
#
# A reading is in the inbox before it comes here, and an entry that takes it holds its id. So whatever happens between
# the two, it is either in the job or still waits, and is never in the job twice.

_TARGET_ROUNDING = 0.01
"""A tool whose target is within this share of the pass's torque is set to it, as finely as it can be."""
_LONGEST_DELAY_SECONDS = 5


class Outcome(NamedTuple):
    text: Text
    is_good: bool = False


class Intake:
    def __init__(self, job: Job) -> None:
        self._job, self._inbox = job, Inbox(job.workspace.logbook, job.id)
        self._last_taken: Received | None = None
        # Stored when the program last ran, but perhaps never judged.
        judged = {pull.data.measurement.reading for pull in job.state.logged(kinds.Pull)}
        left = (item for item in self._inbox.having(State.NEW) if item.id not in judged and _is_a_torque(item))
        self._held = [*self._inbox.having(State.WAITING), *left]
        self._held.sort(key=_order_made)

    @property
    def waiting(self) -> list[Received]:
        """Those that a person has still to assign or set aside. Taking an assignment back makes it wait again."""
        if not self._held:
            return []
        set_aside = {item.data.measurement.reading for item in self._job.state.logged(kinds.Unassigned)}
        settled = set_aside | self._job.state.step_tracker.readings_used
        return [item for item in self._held if item.id not in settled]

    def receive(self, batch: Sequence[Received], *, watched: bool = True) -> Outcome:
        """`watched` is false while another page hides the job, when nobody can see which screw it is at."""
        is_behind = any(item.reading.missed and _is_a_torque(item) for item in batch)
        in_order = sorted(batch, key=_order_made) if is_behind else batch
        outcomes = [self._take(item, is_behind or bool(self.waiting), watched) for item in in_order]
        return next((outcome for outcome in reversed(outcomes) if not outcome.is_good), outcomes[-1])

    def assign(self, item: Received, spot: Spot) -> None:
        self._job.record(kinds.Pull(*spot, measurement_of(item), assigned=True))

    def set_aside(self, *items: Received) -> None:
        self._job.record(*(kinds.Unassigned(measurement_of(item)) for item in items))

    def dismiss(self, batch: Sequence[Received]) -> None:
        """For a gauge's readings, which go into a box on the screen and are never offered again."""
        for item in batch:
            self._mark(item, State.SET_ASIDE)

    def keyed_spot(self) -> Spot | None:
        """The likeliest screw for the first waiting result, among those confirmed by key since the last measured."""
        keyed: list[Spot] = []
        for progress in self._job.state.progress.values():
            if isinstance(progress.step, Tighten) and progress.step.torque:
                for number, one_round in enumerate(progress.rounds, 1):
                    for turn in one_round.turns:
                        keyed = [] if turn.measurement else [*keyed, Spot(progress.step.id, number, turn.screw)]
        return next(iter(keyed[-len(self.waiting) :]), None)

    def _take(self, item: Received, is_behind: bool, watched: bool) -> Outcome:
        reading, state = item.reading, self._job.state
        spot = spot_in_hand(state, item.tool) if self._job.phase == "screws" else None
        is_second_hit = reading.fault is Fault.DOUBLE_HIT or (not reading.fault and self._comes_too_soon(item))
        is_fresh = watched and not is_behind
        if is_second_hit and is_fresh and (overdone := self._overdone(item, spot)):
            return self._record(item, overdone)
        if reading.fault:
            return self._refuse(item, reading.why_not())
        if is_behind or (spot and not watched):
            return self._hold(item)
        if is_second_hit:
            return self._refuse(item, Text("instrument.fault.double_hit"))
        figure = quantity(reading.value, TORQUE)
        if spot is None or self._predates_the_pass(item):
            return self._refuse(item, Text("instrument.outside_a_pass", torque=figure))
        step = pass_at(state, spot.step)
        if (
            _is_set_otherwise(reading.target, step, dial_of(state.tools, item.tool))
            and band_of(state.plan, step).judge(reading.value) != "high"
        ):
            facts = {"set": quantity(reading.target or 0, TORQUE), "torque": quantity(step.newton_metres or 0, TORQUE)}
            return self._refuse(item, Text("instrument.other_target", **facts))
        return self._record(item, spot)

    def _overdone(self, item: Received, in_hand: Spot | None) -> Spot | None:
        """Long after its pass, a pull is no second hit on the last screw, whatever the tool says."""
        spot = spot_overdone(self._job.state, item.reading.value)
        is_recent = self._comes_too_soon(item) or (spot and in_hand and spot.step == in_hand.step)
        return spot if is_recent else None

    def _record(self, item: Received, spot: Spot) -> Outcome:
        state = self._job.state
        step = pass_at(state, spot.step)
        band = band_of(state.plan, step)
        try:
            self._job.record(kinds.Pull(*spot, measurement_of(item)))
        except LockfitError as error:
            self._held.append(item)
            return Outcome(error.text)
        self._last_taken = item
        self._mark(item, State.USED)
        judgement = band.judge(item.reading.value)
        judgement = "ok" if judgement == "low" and step.builds_up else judgement
        facts = {"screw": screws_text(step, [spot.screw]), "torque": quantity(item.reading.value, TORQUE)}
        return Outcome(Text(f"instrument.pull.{judgement}", band=str(band), **facts), judgement == "ok")

    def _hold(self, item: Received) -> Outcome:
        self._held.append(item)
        self._mark(item, State.WAITING)
        return Outcome(Text("instrument.held"))

    def _refuse(self, item: Received, why: Text) -> Outcome:
        self._mark(item, State.SET_ASIDE)
        return Outcome(why)

    def _mark(self, item: Received, state: State) -> None:
        # If this fails the reading stays new, and the worst that follows is a question when the job is next opened.
        with suppress(LockfitError):
            self._inbox.mark(item, state)

    def _comes_too_soon(self, item: Received) -> bool:
        """Nobody reaches the next screw this fast, whether the last one was measured or confirmed by key."""
        last, before = self._job.state.last_action, self._last_taken
        if last and isinstance(last.data, kinds.Screw):
            return abs((item.at - last.entry.time).total_seconds()) < SHORTEST_SCREW_SECONDS
        if not (last and isinstance(last.data, kinds.Pull) and before and before.id == last.data.measurement.reading):
            return False
        if spot_of(last.data) == spot_in_hand(self._job.state):  # it was too low, and is meant to be pulled again
            return False
        # Two results that a radio link has held up arrive together, but the tool's own clock tells them apart.
        apart = abs((item.at - before.at).total_seconds())
        return max(apart, _seconds_by_the_tool(before, item) - 1) < SHORTEST_SCREW_SECONDS

    def _predates_the_pass(self, item: Received) -> bool:
        """It was on its way to the screen while the key that opened the pass was pressed."""
        last = self._job.state.last_action
        if last is None or isinstance(last.data, kinds.Pull):
            return False
        return 0 < (last.entry.time - item.at).total_seconds() < _LONGEST_DELAY_SECONDS


def measurement_of(item: Received) -> kinds.Measurement:
    return kinds.Measurement(item.reading.value, item.tool, item.reading.raw, item.id)


def _is_a_torque(item: Received) -> bool:
    return item.reading.unit == TORQUE and not item.reading.fault


def _order_made(item: Received) -> tuple[str, int]:
    """Old results are fetched newest first. Readings without a number keep the order in which they came."""
    return item.tool, item.reading.number or 0


def _is_set_otherwise(target: float | None, step: Tighten, dial: Dial) -> bool:
    """In a pass that builds up, the early rounds are made with a lower setting."""
    torque = step.newton_metres or 0
    if target is None or (step.builds_up and target < torque):
        return False
    return all(abs(target - asked) > asked * _TARGET_ROUNDING for asked in (torque, dial.setting(torque).delivers))


def _seconds_by_the_tool(first: Received, second: Received) -> float:
    """Its clock shows whole seconds."""
    try:
        return (
            datetime.fromisoformat(second.reading.time) - datetime.fromisoformat(first.reading.time)
        ).total_seconds()
    except (ValueError, TypeError):
        return 0


# Storing what a link brings for a job. This runs on the link's thread, with a logbook connection of its own.

News = list[Received] | Status | Text
"""Readings that are stored and ready to be judged, a change in the link, or a warning."""


def store(workspace: Workspace, job: str, tool: str, readings: Sequence[Reading]) -> list[Received]:
    """Returns those that the tool had not sent before."""
    inbox, now = Inbox(workspace.logbook, job), workspace.clock.now()
    with workspace.logbook.transaction():
        return [item for item in (Received(new_id(), tool, now, reading) for reading in readings) if inbox.add(item)]


class JobReceiver(Receiver):
    def __init__(self, workspace: Workspace, job: str, connection: Connection, tell: Callable[[News], object]) -> None:
        self._workspace, self._job, self._connection, self._tell = workspace, job, connection, tell
        self._stored: list[Received] = []

    @cached_property
    def _own(self) -> Workspace:
        return self._workspace.reopened()

    def run(self) -> None:
        try:
            self._connection.run(self)
        finally:
            if "_own" in vars(self):
                self._own.close()

    def keep(self, readings: Sequence[Reading], bookmark: int | None) -> None:
        tool = self._connection.link.tool
        with self._own.logbook.transaction():
            stored = store(self._own, self._job, tool, readings)
            if bookmark is not None:
                Inbox(self._own.logbook, self._job).set_bookmark(tool, bookmark)
        self._stored += stored

    def caught_up(self) -> None:
        stored, self._stored = self._stored, []
        if stored:
            self._tell(stored)

    def changed(self, status: Status) -> None:
        self._tell(status)

    def warned(self, warning: Text) -> None:
        self._tell(warning)


# Which of this laptop's links a job has a use for at the moment, and which of them typed a line.


def pass_in_view(job: Job) -> Tighten | None:
    """The pass in hand or the next. After the last it is still that one, whose missed results may yet come."""
    state = job.state
    passes = [step for step in state.steps if isinstance(step, Tighten) and step.torque]
    to_do = (step for step in passes if step.id not in state.progress or not state.progress[step.id].done)
    return next(to_do, passes[-1] if passes else None)


def wrench_link(job: Job) -> Link | None:
    step = None if job.state.ended or job.state.paper else pass_in_view(job)
    link = link_of(job.workspace, step.wrench) if step else None
    return replace(link, tool=step.wrench) if link and step else None


def gauge_links(job: Job) -> list[Link]:
    """Of the job's gauges that measure what the step in hand asks for."""
    state = job.state
    units = {field.unit for field in fields_of(state.current.step)} if state.current and not state.paper else set()
    found = ((tool, link_of(job.workspace, tool.id)) for tool in state.tools if units and tool.kind != "wrench")
    return [replace(link, tool=tool.id) for tool, link in found if link and base_of(link.unit) in units]


def typed_by(job: Job, links: Sequence[Link], line: str) -> tuple[str, Reading] | None:
    """A typed line does not say who typed it. The tool is left blank if more than one of them may have."""
    ranges = {tool.id: (tool.low, tool.high) for tool in job.state.tools}

    def is_in_range(tool: str, reading: Reading) -> bool:
        low, high = ranges[tool]
        return (low is None or low <= reading.value) and (high is None or reading.value <= high)

    read = [(link.tool, reading) for link in links if not link.address for reading in link.typed(line)[:1]]
    legible = [(tool, reading) for tool, reading in read if reading.fault is not Fault.UNREADABLE]
    likely = [found for found in legible if is_in_range(*found)] or legible
    if len(likely) > 1:
        return ("", likely[0][1]) if len({reading.value for _, reading in likely}) == 1 else None
    return likely[0] if likely else None
