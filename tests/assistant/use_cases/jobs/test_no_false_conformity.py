"""No order of answers, corrections, clock changes and restarts gives "conforming" to a job that is not.

The oracle is a diary of what the fitter did, by a clock that nobody can set. It never reads the job's own state for
its verdict, and its figures are typed from the standard.
"""

import random
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import pytest

from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.made_up import good_readings
from lockfit.procedures.errors import LockfitError
from tests.workshop import start

SEATS = ["match", "slit", "shaft", "bore", "roughness", "clean", "oil"]
CASES = {
    "ZJ2-20x47": {
        "steps": [*SEATS, "back_off", "position", "insert", "pretighten", "protect"],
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


class Done(NamedTuple):
    step: str
    action: str
    detail: object
    true_time: float


class Fitter:
    def __init__(self, job, seed):
        self.job, self.clock, self.random, self.diary = job, job.workspace.clock, random.Random(seed), []

    def act(self):
        self.clock.pass_time(seconds=self.random.choice([1, 1, 1, 600, 1790]))
        roll = self.random.random()
        with suppress(LockfitError):
            if roll < 0.04:
                self.job = Job(self.job.workspace, self.job.id)
            elif roll < 0.07:
                self.clock.set_by(minutes=self.random.choice([-90, -10, 10, 90]))
            elif roll < 0.15:
                self.job.take_back()
                self.diary.pop()
            else:
                self._attempt(self.random.choice(list(self._moves())) if roll < 0.4 else self._expected())

    def _expected(self):
        progress = self.job.state.current
        if progress is None:
            return "finish"
        by_phase = {
            "set_wrench": "wrench",
            "screws": self.random.choice(["screw"] * 5 + ["whole"]),
            "ask_again": "enough",
        }
        return by_phase.get(progress.phase) or {"choose": "good", "measure": "measure"}.get(
            progress.step.kind, "confirm"
        )

    def _moves(self):
        job, step = self.job, self.job.state.current.step if self.job.state.current else None
        options = [option.key for option in step.options] if step and step.options else ["yes"]
        readings = good_readings(step) if step else {}
        off = {
            name: f"{Decimal(text) + self.random.choice([-6, 6]) * Decimal('0.01') ** self.random.choice([0, 1])}"
            for name, text in readings.items()
        }
        return {
            "confirm": (job.acknowledge,),
            "good": (job.choose, options[0]),
            "other": (job.choose, options[-1]),
            "measure": (job.measure, readings),
            "mismeasure": (job.measure, off),
            "wrench": (job.confirm_wrench_setting,),
            "screw": (job.confirm_screw,),
            "whole": (job.confirm_whole_pass,),
            "enough": (lambda: job.end_round(again=False),),
            "again": (lambda: job.end_round(again=True),),
            "finish": (job.finish,),
            **({"deviate": (job.accept_deviation, "why", "who")} if self.random.random() < 0.3 else {}),
        }

    def _attempt(self, action):
        call, *arguments = self._moves().get(action, (self.job.finish,))
        step = self.job.state.current.step.id if self.job.state.current else ""
        call(*arguments)
        self.diary.append(Done(step, action, arguments[0] if arguments else None, self.clock.up))


def faults(diary, case):
    last = {done.step: done for done in diary}
    found = [f"{step} missing" for step in case["steps"] + case["passes"] if step not in last]
    found += ["deviation" for done in diary if done.action == "deviate"]
    found += [
        step for step in ("match", "confirm_values", "roughness") if step in last and last[step].detail in ("no", "bad")
    ]
    for step, (low, high) in case["limits"].items():
        if not isinstance(last[step].detail, dict) or not Decimal(low) <= Decimal(last[step].detail[step]) <= Decimal(
            high
        ):
            found.append(f"{step} out of limits")
    for step in case["passes"]:
        final_round = " ".join(done.action for done in diary if done.step == step).rpartition("again")[2]
        if "whole" not in final_round and final_round.count("screw") != case["screws"]:
            found.append(f"{step} incomplete")
    if last[case["passes"][-1]].action != "enough":
        found.append("screws still turned")
    if "drain" in last and last["drain"].true_time - last["release"].true_time < 1800:
        found.append("wait cut short")
    return found


@pytest.mark.parametrize("designation", CASES)
def test_conforming_means_conforming(workspace, designation):
    outcomes = []
    for seed in range(40):
        fitter = Fitter(start(workspace, designation), seed)
        for _ in range(600):
            fitter.act()
            if fitter.job.state.ended:
                break
        outcome = Job(workspace, fitter.job.id).state.outcome
        outcomes.append(outcome)
        if outcome != "open":
            assert (outcome == "conforming") == (faults(fitter.diary, CASES[designation]) == []), seed
    assert outcomes.count("conforming") >= 15
