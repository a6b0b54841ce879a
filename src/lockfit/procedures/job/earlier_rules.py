"""How formats 1 and 2 went on after a fault was put right, and how an open job of theirs comes under today's rules.

They asked for a screw again only in the pass in hand, and for the passes again only if the hub moved during one.
A finding for which that was not enough is open again once the job is taken up.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from lockfit.procedures.job.entry_kinds import Action, Answer, Logged, PutRight
from lockfit.procedures.job.findings import Finding
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.step_tracker import StepTracker
from lockfit.procedures.job.steps import Measure, Step, Tighten, is_torque_pass
from lockfit.procedures.job.tools import Hand

FOLLOWS_SCREWS = 3
"""The first format whose rules do."""


class EarlierCourse(StepTracker):
    def __init__(
        self, plan: Plan, actions: Iterable[Logged[Action]], hands_at: Mapping[int, Sequence[Hand]], until: int | None
    ) -> None:
        """`until` is the number of the first entry under today's rules, if the job has been taken up."""
        actions = list(actions)
        super().__init__(plan if until is None else _with_pressure_capped(plan, actions, until), (), hands_at)
        self.follows_screws = False
        self.not_enough: list[Finding] = []
        for action in actions:
            if until is not None and action.entry.seq >= until:
                self._take_up()
            self.act(action)
        if until is not None and not self.ended:
            self._take_up()

    def act(self, action: Logged[Action]) -> None:
        super().act(action)
        self._open_again()

    def _take_up(self) -> None:
        if not self.follows_screws and self.current:
            self.current.rounds[-1].put_off = []
        self.follows_screws = True
        self._open_again()

    def _open_again(self) -> None:
        """One at a time, so that each gets a decision of its own."""
        if self.follows_screws and self.not_enough and not self.open_findings and not self.ended:
            finding = self.not_enough.pop()
            assert finding.settled and isinstance(finding.settled.data, PutRight)
            finding.not_enough, finding.settled = Logged(finding.settled.entry, finding.settled.data), None

    def _put_right(self, remedy: Logged[PutRight]) -> None:
        if self.follows_screws:
            return super()._put_right(remedy)
        finding, progress = self.open_findings[-1], self.current
        finding.settled = remedy
        in_hand = progress.step if progress and finding.step is progress.step else None
        if finding.screws:
            self._renew(finding)
        elif progress and isinstance(in_hand, Tighten):
            if finding.what == "hub_moved" and in_hand.torque and not self.plan.inspects:
                self._supersede(finding, self._passes_of(in_hand.unit))
                self._forget_about((in_hand.unit,))
                self._advance()
            elif finding.what not in ("no_contact", "stuck"):
                progress.rounds[-1].turns, progress.wrench_set = [], False
        if self._needs_more(finding, in_hand):
            self.not_enough.append(finding)

    def _renew(self, finding: Finding) -> None:
        if self.follows_screws:
            super()._renew(finding)
        elif (progress := self.current) and finding.step is progress.step:
            this_round = progress.rounds[-1]
            this_round.left_out -= set(finding.screws)
            # These come before any other, in the order in which they were typed.
            this_round.put_off = list(dict.fromkeys((*finding.screws, *this_round.put_off, *progress.order)))

    def _slacken(self, finding: Finding, units: tuple[int, ...]) -> None:
        super()._slacken(finding, units)
        self._forget_about(units)
        if not any(self.progress[step.id].begun for step in self.passes_reached):
            self.not_enough = [item for item in self.not_enough if item.screws]

    def _needs_more(self, finding: Finding, in_hand: object) -> bool:
        is_fitting = bool(self.plan.rework.beginnings)
        if finding.what == "hub_moved":
            was_tight = any(self.progress[step.id].begun for step in self.passes_reached)
            return was_tight if is_fitting else bool(self.plan.torque_passes)
        if not (finding.screws and is_torque_pass(of_pass := next(iter(finding.named)))):
            return False
        had_no_stage = is_fitting and of_pass is in_hand is self._passes_of(of_pass.unit)[0]
        return _keeps_strained_screws(finding) or not had_no_stage

    def _forget_about(self, units: tuple[int, ...]) -> None:
        """All their screws get every pass again."""
        self.not_enough = [
            finding
            for finding in self.not_enough
            if _keeps_strained_screws(finding) or not any(step.unit in units for step in finding.named)
        ]


def _with_pressure_capped(plan: Plan, actions: Sequence[Logged[Action]], until: int) -> Plan:
    """Those formats accepted an oil pressure above p_m. A reading taken under their rules keeps its verdict."""
    answered = {item.data.step for item in actions if isinstance(item.data, Answer) and item.entry.seq < until}

    def capped(step: Step) -> Step:
        if not (isinstance(step, Measure) and step.text == "step.oil_pressure") or step.id in answered:
            return step
        return replace(step, fields=tuple(replace(field, high=field.target) for field in step.fields))

    return replace(plan, steps=tuple(map(capped, plan.steps)))


def _keeps_strained_screws(finding: Finding) -> bool:
    return finding.above_full_torque and not finding.replaces_screws
