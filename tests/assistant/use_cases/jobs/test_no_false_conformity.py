"""No order of answers, findings, corrections, wrenches, clocks, restarts and stray typing makes an untrue record.

The oracle is a diary of what the fitter did, by a clock that nobody can set. It never reads the job's own state for
its verdict, and its figures are typed from the standard.
"""

import random
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import pytest

from lockfit.assistant.tui.base.key_guard import KeyGuard, Pass, Press, Role
from lockfit.assistant.use_cases.demo import good_readings
from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.jobs.approval import Approval
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.revising import change_wrenches
from lockfit.assistant.use_cases.tools.register import tool_uses
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.steps import options_of
from tests.workshop import start

SEATS = ["match", "shaft", "bore", "roughness", "clean", "oil"]
CASES = {
    "ZJ2-20x47": {
        "steps": [*SEATS, "slit", "back_off", "position", "insert", "pretighten", "protect"],
        "passes": ["pass_third", "pass_half", "pass_full", "check_pass"],
        "screws": 8,
        "limits": {"shaft": ("19.967", "20"), "bore": ("47", "47.039")},
    },
    "ZJ19-200x260": {
        "steps": [*SEATS, "confirm_values", "gap_s1", "gap_se", "oil_pressure", "release", "drain", "plug", "protect"],
        "passes": ["pass_30", "pass_60", "pass_100", "pump"],
        "screws": 12,
        "limits": {"shaft": ("199.928", "200"), "gap_s1": ("14.9", "15.1"), "oil_pressure": ("95", "105")},
    },
}
ROUND_AGAIN = ("check_pass", "pump")
UNDER_PRESSURE = ("pump", "oil_pressure", "release")
LINES = ("002\t012.0\tnm   \tL \t123456A\r", " 12.5 Nm\r", "wp 1 2\r", "LOCKFIT-1 job 7\r")
CHIEF = Approval("Chief")


class Done(NamedTuple):
    step: str
    action: str
    detail: object
    true_time: float
    wrench: str


class Fitter:
    def __init__(self, job, seed):
        self.job, self.clock, self.random, self.diary = job, job.workspace.clock, random.Random(seed), []
        self.wrench, self.wrenches_used = "TW-1", set()
        self.wrench_is_set = self.under_pressure = self.pump_is_off = False
        self.mishaps = [[], ["deviate", "skip"], ["deviate", "skip", "fail", "abandon"]][seed % 3]

    def act(self):
        self.clock.pass_time(seconds=self.random.choice([1, 1, 1, 600, 1790]))
        roll = self.random.random()
        with suppress(LockfitError):
            if roll < 0.04:
                self.job = Job(self.job.workspace, self.job.id)
            elif roll < 0.06:
                self.clock.set_by(minutes=self.random.choice([-90, -10, 10, 90]))
            elif roll < 0.08:
                self._stray_line()
            elif roll < 0.09:
                self._change_wrench()
            elif roll < 0.1:
                self.job.make_safe()
                self.under_pressure, self.pump_is_off = False, True
            elif roll < 0.17:
                self.job.take_back()
                self.diary.pop()
            else:
                self._attempt(self._any_move() if roll < 0.4 else self._expected())
        self._look_at_the_pump()

    def _look_at_the_pump(self):
        if self.job.state.ended:
            assert not self.under_pressure
        elif self.job.step_id in UNDER_PRESSURE:
            self.under_pressure = not self.pump_is_off
        else:
            self.pump_is_off = False
        assert bool(self.job.workspace.jobs.get(self.job.id).hazard) == self.under_pressure

    def _stray_line(self):
        """Whatever key the guard lets through confirms a screw, as on the screen, and the diary knows nothing of it."""
        guard, gap, outcomes = KeyGuard(), self.random.uniform(0.001, 0.12), []
        for number, character in enumerate(self.random.choice(LINES)):
            press = Press({" ": "space", "\r": "enter", "\t": "tab"}.get(character, character), character, number * gap)
            role = Role.WORK if character in " \rwp12" else Role.STRAY
            outcomes += guard.until(press.time, press) + guard.key(press, role)
        for _ in (outcome for outcome in outcomes + guard.until(1000) if isinstance(outcome, Pass)):
            self.job.confirm_screw()

    def _change_wrench(self):
        name = f"TW-{self.random.randrange(2, 10**6)}"
        change_wrenches(self.job, [name])
        self.wrench, self.wrench_is_set = name, False

    def _expected(self):
        by_phase = {
            "review": "finish",
            "set_wrench": "wrench",
            "screws": self.random.choice(["screw"] * 5 + ["whole"]),
            "ask_again": "enough",
            "warn": "clear",
            "make_safe": "safe",
        }
        if self.job.phase in by_phase:
            return by_phase[self.job.phase]
        if self.diary and self.diary[-1].action in ("shear", "trouble"):
            remedy = "replace" if self.diary[-1].action == "shear" else self.random.choice(["mend", "redo"])
            return self.random.choice([remedy] * 6 + self.mishaps)
        return {"choose": "good", "measure": "measure"}.get(self.job.progress.step.tag, "confirm")

    def _moves(self):
        job, progress = self.job, self.job.state.current
        options = [option.key for option in options_of(progress.step)] if progress else []
        readings = good_readings(progress.step) if progress else {}
        off = {
            name: f"{Decimal(text) + self.random.choice([-6, 6]) * Decimal('0.01') ** self.random.choice([0, 1])}"
            for name, text in readings.items()
        }
        return {
            "confirm": (job.acknowledge,),
            "good": (job.choose, [*options, "yes"][0]),
            "other": (job.choose, ["yes", *options][-1]),
            "measure": (job.measure, readings),
            "mismeasure": (job.measure, off),
            "wrench": (job.confirm_wrench_setting,),
            "screw": (lambda number: job.confirm_screw(), progress and progress.next_screw),
            "whole": (job.confirm_whole_pass,),
            "enough": (partial(job.end_round, again=False),),
            "again": (partial(job.end_round, again=True),),
            "finish": (job.finish,),
            "shear": (lambda number: problems.report(job, "sheared", screws=str(number)), self.random.randint(1, 8)),
            "trouble": (partial(problems.report, job, "other", "something"),),
            "replace": (partial(problems.put_right, job, replaced=True),),
            "mend": (partial(problems.put_right, job, "somehow"),),
            "redo": (partial(problems.put_right, job, again=True),),
            "deviate": (partial(problems.accept, job, "why", CHIEF),),
            "skip": (partial(problems.leave_out, job, "why", CHIEF),),
            "fail": (partial(problems.fail, job, "why"),),
            "abandon": (job.abandon, "why"),
        }

    def _any_move(self):
        """Only a fitter who has mishaps tries to end the job early, and most of all with the pump on."""
        moves = [move for move in self._moves() if move not in ("deviate", "skip", "fail", "abandon")]
        return self.random.choice(moves + self.mishaps * (3 if self.under_pressure else self.random.random() < 0.3))

    def _attempt(self, action):
        if action == "clear":
            self.job.clear_danger()
            self.pump_is_off = False
        elif action == "safe":
            self.job.make_safe()
            self.under_pressure = False
        else:
            (call, *arguments), step = self._moves()[action], self.job.step_id
            call(*arguments)
            self._note(Done(step, action, arguments[0] if arguments else None, self.clock.up, self.wrench))

    def _note(self, done):
        self.diary.append(done)
        self.wrench_is_set |= done.action == "wrench"
        if done.action in ("screw", "whole"):
            assert self.wrench_is_set and not (self.pump_is_off and done.step in UNDER_PRESSURE)
            self.wrenches_used.add(self.wrench)
        if done.step == "release" and done.action in ("confirm", "measure", "mismeasure"):
            self.under_pressure = False


def tightened(diary, step, count):
    """By screw, the wrench that last turned it in the pass's final round. A new screw has had no pass."""
    screws = {}
    for done in diary:
        if done.action == "shear":
            screws = {} if step in ROUND_AGAIN else {n: wrench for n, wrench in screws.items() if n != done.detail}
        elif done.step != step:
            continue
        elif done.action in ("again", "redo"):
            screws = {}
        elif done.action in ("screw", "whole"):
            turned = [done.detail] if done.action == "screw" else range(1, count + 1)
            screws = dict.fromkeys(turned, done.wrench) | screws
    return screws


def faults(diary, case):
    work = [done for done in diary if done.action not in ("shear", "trouble", "replace", "mend", "redo")]
    last, actions = {done.step: done for done in work}, [done.action for done in diary]
    found = [f"{step} missing" for step in case["steps"] + case["passes"] if step not in last]
    found += [action for action in actions if action in ("deviate", "skip", "fail", "abandon")]
    if found:
        return found
    mended = actions.count("mend") + actions.count("redo")
    if (actions.count("shear"), actions.count("trouble")) != (actions.count("replace"), mended):
        found.append("a finding is open")
    found += [
        step for step in ("match", "confirm_values", "roughness") if step in last and last[step].detail in ("no", "bad")
    ]
    for step, (low, high) in case["limits"].items():
        if not Decimal(low) <= Decimal(last[step].detail[step]) <= Decimal(high):
            found.append(f"{step} out of limits")
    found += [
        f"{step} incomplete" for step in case["passes"] if len(tightened(diary, step, case["screws"])) != case["screws"]
    ]
    if last[case["passes"][-1]].action != "enough":
        found.append("screws still turned")
    if "drain" in last and last["drain"].true_time - last["release"].true_time < 1800:
        found.append("wait cut short")
    return found


@pytest.mark.parametrize("designation", CASES)
def test_conforming_means_conforming_and_each_screw_has_its_own_wrench(workspace, designation):
    workspace.logbook.query("PRAGMA synchronous = OFF")  # durability has tests of its own
    case, outcomes, mended = CASES[designation], [], 0
    for seed in range(30):
        fitter = Fitter(start(workspace, designation, joint={"position": str(seed)}), seed)
        for _ in range(600):
            fitter.act()
            if fitter.job.state.ended:
                break
        state = Job(workspace, fitter.job.id).state
        outcomes.append(state.outcome)
        assert state.outcome == "open" or (state.outcome == "conforming") == (faults(fitter.diary, case) == []), seed
        for wrench in fitter.wrenches_used:
            assert state.id in [job.id for _, job in tool_uses(workspace, wrench)], seed
        for step in case["passes"] if state.outcome == "conforming" else ():
            credited = {turn.screw: turn.hand.wrench for turn in state.progress[step].rounds[-1].turns}
            assert credited == tightened(fitter.diary, step, case["screws"]), seed
            mended += any(done.action == "replace" for done in fitter.diary)
    assert outcomes.count("conforming") >= 8 and mended and {"deviations", "not_conforming"} <= set(outcomes)
