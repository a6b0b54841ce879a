"""The way through a plan's steps: a fold over the actions that stand. A correction makes it again without the last."""

from collections.abc import Iterable, Mapping
from typing import assert_never

from lockfit.procedures.dial import Dial
from lockfit.procedures.job.data import (
    Abandon,
    Action,
    Answer,
    Decision,
    Deviation,
    Finish,
    Logged,
    NotDone,
    Problem,
    Pull,
    PutRight,
    Reject,
    RoundEnd,
    Screw,
    Trouble,
    WholePass,
    WrenchSet,
)
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.findings import LASTING, Finding
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.progress import Progress, Round, Turn
from lockfit.procedures.job.pulls import band_of, problem_of
from lockfit.procedures.job.steps import Acknowledge, Step, Tighten, options_of

SLIT_STEP = "slit"


class Course:
    def __init__(
        self, plan: Plan, actions: Iterable[Logged[Action]], wrench_at: Mapping[int, str], dial_at: Mapping[int, Dial]
    ) -> None:
        """`wrench_at` names the wrench that was in hand at each entry, by its number, and `dial_at` its dial."""
        self.plan, self._wrench_at, self._dial_at = plan, wrench_at, dial_at
        self.actions: list[Logged[Action]] = []
        self.progress: dict[str, Progress] = {}
        """By step id, for every step reached."""
        self.findings: list[Finding] = []
        self.readings_used: set[str] = set()
        self.ended: Entry | None = None
        self.current: Progress | None = None
        """None once every step is done, and after the end."""
        self._advance()
        for action in actions:
            self.act(action)

    @property
    def open_findings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.settled is None]

    @property
    def has_slit(self) -> bool:
        return self._chosen(SLIT_STEP) == "yes"

    @property
    def steps(self) -> list[Step]:
        """The steps that apply, as far as the choices made so far tell."""
        return [step for step in self.plan.steps if self._applies(step)]

    @property
    def expected_steps(self) -> list[Step]:
        """The steps that there will be, if each choice still to come gets its first answer."""
        chosen, expected = dict[str, str](), []
        for step in self.plan.steps:
            if (not step.when or chosen.get(step.when[0], "") in step.when[1:]) and not self._is_given_up(step):
                passed, options = step.id in self.progress and self.progress[step.id].done, options_of(step)
                chosen[step.id] = self._chosen(step.id) if passed or not options else options[0].key
                expected.append(step)
        return expected

    @property
    def step_count(self) -> int:
        return len(self.expected_steps)

    def lost_screws(self, step: Tighten) -> dict[int, Trouble]:
        """Those of its ring that cannot be tightened, each with the reason."""
        lost: dict[int, Trouble] = {}
        for finding in self.findings:
            if isinstance(finding.step, Tighten) and finding.step.ring == step.ring:
                if finding.remedy == "put_right" or finding.has_new_screws:
                    lost = {screw: what for screw, what in lost.items() if screw not in finding.screws}
                elif finding.what and finding.what in LASTING:
                    lost |= dict.fromkeys(finding.screws, finding.what)
        return lost

    def act(self, action: Logged[Action]) -> None:
        self.actions.append(action)
        entry, data, progress = action.entry, action.data, self.current
        match data:
            case Finish() | Abandon():
                self._end(entry)
            case Problem():
                self._raise(Logged(entry, data))
            case Pull():
                self._pull(entry, data)
            case PutRight():
                self._put_right(Logged(entry, data))
            case Deviation() | NotDone() | Reject():
                self._decide(Logged(entry, data))
            case Answer():
                assert progress
                self._answer(progress, Logged(entry, data))
            case WrenchSet() | Screw() | WholePass() | RoundEnd():
                assert progress
                self._tighten(progress, entry, data)
            case _:
                assert_never(data)

    def _answer(self, progress: Progress, answer: Logged[Answer]) -> None:
        for finding in self.open_findings:
            finding.settled = answer
        progress.answers.append(answer)
        if progress.verdict == "out":
            self._raise(answer)
        elif progress.verdict != "mismatch":
            self._complete(progress, answer.entry)

    def _tighten(self, progress: Progress, entry: Entry, data: WrenchSet | Screw | WholePass | RoundEnd) -> None:
        this_round, wrench, dial = progress.rounds[-1], self._wrench_at[entry.seq], self._dial_at[entry.seq]
        match data:
            case WrenchSet():
                progress.wrench_set = True
            case Screw():
                this_round.turns.append(Turn(data.screw, entry, wrench, dial=dial))
            case WholePass():
                this_round.turns += [Turn(screw, entry, wrench, together=True, dial=dial) for screw in progress.to_turn]
            case RoundEnd():
                this_round.again = data.again
                if data.again:
                    progress.rounds.append(self._new_round(progress.step))
            case _:
                assert_never(data)
        self._complete_if_turned(progress, entry)

    def _pull(self, entry: Entry, pull: Pull) -> None:
        progress = self.progress[pull.step]
        step, its_round = progress.step, progress.rounds[pull.round - 1]
        assert isinstance(step, Tighten)
        band, is_in_hand = band_of(self.plan, step), progress is self.current and its_round is progress.rounds[-1]
        judgement = band.judge(pull.measurement.value)
        counts = judgement == "ok" or (judgement == "low" and step.builds_up and its_round.again is not False)
        self.readings_used.add(pull.measurement.reading)
        its_round.note(pull, entry, stands=counts or not is_in_hand)
        if not counts and (judgement == "high" or not is_in_hand):  # too low, and too late to ask for it again
            self._raise(Logged(entry, problem_of(pull, band)), step)
        elif is_in_hand:
            self._complete_if_turned(progress, entry)

    def _raise(self, raised: Logged[Problem | Answer | Decision], step: Step | None = None) -> Finding:
        """A finding on an earlier `step` holds up the current one too."""
        finding = Finding(step or (self.current.step if self.current else None), raised)
        self.findings.append(finding)
        if self.current:
            self.current.findings.append(finding)
        if self.current and finding.step is self.current.step:
            # Whatever was confirmed of these screws in this round no longer holds.
            this_round = self.current.rounds[-1]
            this_round.turns = [turn for turn in this_round.turns if turn.screw not in finding.screws]
        return finding

    def _put_right(self, remedy: Logged[PutRight]) -> None:
        finding, progress = self.open_findings[-1], self.current
        finding.settled = remedy
        if progress is None or not isinstance(progress.step, Tighten) or finding.step is not progress.step:
            return
        if finding.screws:
            _redo(progress, finding.screws)
        elif finding.what == "hub_moved" and progress.step.torque and not self.plan.inspects:
            self._tighten_afresh(progress.step)
        elif finding.what not in ("no_contact", "stuck"):
            progress.rounds[-1].turns, progress.wrench_set = [], False

    def _tighten_afresh(self, current: Tighten) -> None:
        """A hub is moved back only with its screws slack, so every pass is made again."""
        for step in self.plan.torque_passes:
            if step.ring == current.ring:
                self.progress.pop(step.id, None)
        self._advance()

    def _decide(self, decision: Logged[Decision]) -> None:
        progress, findings = self.current, self.open_findings or [self._raise(decision)]
        for finding in findings:
            finding.settled = decision
        failed = isinstance(decision.data, Reject)
        if progress and (failed or _ends_the_step(progress, findings, decision)):
            progress.decision = decision
            self._complete(progress, decision.entry, go_on=self.plan.inspects or not failed)
        elif progress and findings[-1].step is progress.step and findings[-1].has_new_screws:
            _redo(progress, findings[-1].screws)
        elif progress and findings[-1].step is progress.step:
            progress.rounds[-1].left_out |= set(findings[-1].screws)
            self._complete_if_turned(progress, decision.entry)
        if failed and not self.plan.inspects:
            self._end(decision.entry)

    def _complete_if_turned(self, progress: Progress, entry: Entry) -> None:
        step = progress.step
        asks_again = isinstance(step, Tighten) and step.repeats and progress.rounds[-1].again is not False
        if isinstance(step, Tighten) and not progress.to_turn and not asks_again:
            self._complete(progress, entry)

    def _complete(self, progress: Progress, entry: Entry, *, go_on: bool = True) -> None:
        progress.done = entry
        if go_on:
            self._advance()

    def _end(self, entry: Entry) -> None:
        self.ended, self.current = entry, None

    def _advance(self) -> None:
        to_come = (step for step in self.plan.steps if step.id not in self.progress)
        step = next((step for step in to_come if self._applies(step) and not self._is_given_up(step)), None)
        self.current = None
        if isinstance(step, Tighten):
            order = step.slit_order if self.has_slit and step.slit_order else step.order
            self.current = self.progress[step.id] = Progress(step, order, [self._new_round(step)])
        elif step:
            self.current = self.progress[step.id] = Progress(step)

    def _new_round(self, step: Step) -> Round:
        """Without the screws that are lost, unless that is all of them: the round would then be over unseen."""
        assert isinstance(step, Tighten)
        lost = set(self.lost_screws(step))
        return Round(left_out=lost if set(step.order) - lost else set())

    def _is_given_up(self, step: Step) -> bool:
        stuck = (finding.what == "stuck" and finding.remedy == "not_done" for finding in self.findings)
        return step.releases and step.id not in self.progress and any(stuck)

    def _applies(self, step: Step) -> bool:
        return not step.when or self._chosen(step.when[0]) in step.when[1:]

    def _chosen(self, step_id: str) -> str:
        return self.progress[step_id].choice if step_id in self.progress else ""


def _redo(progress: Progress, screws: tuple[int, ...]) -> None:
    this_round = progress.rounds[-1]
    this_round.redo = (*screws, *this_round.redo)
    this_round.left_out -= set(screws)


def _ends_the_step(progress: Progress, findings: list[Finding], decision: Logged[Decision]) -> bool:
    """An accepted problem leaves a step open that still has a reading, an answer, screws or a wait to record."""
    if findings[-1].screws:
        return False
    if isinstance(decision.data, NotDone) or any(finding.problem is None for finding in findings):
        return True
    return isinstance(progress.step, Acknowledge) or findings[-1].what == "no_contact"
