"""Every job that an earlier release left open can be finished under today's rules, and none by a short cut."""

from datetime import timedelta

import pytest

from lockfit.assistant.use_cases.demo import good_readings
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.entry import FORMAT, Entry
from lockfit.procedures.job.photos import lacks_photo
from lockfit.procedures.job.remedies import cures, remedies, slackenings
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import is_hold, is_torque_pass, options_of
from lockfit.procedures.job.stored import dump
from lockfit.procedures.plans.check import possible_answers
from tests.procedures.job.pure_job import ANN, PureJob
from tests.procedures.job.test_earlier_formats import JOBS, replayed

OPEN = [key for key, job in JOBS.items() if job["positions"][-1][0] == "open"]
ANNEX_B = ["pass_third", "pass_half", "pass_full", "check_pass"]
UNSOUND = {
    "hub moved, put right at the summary": ANNEX_B,
    "hub moved, put right at protect": ANNEX_B,
    "hub moved, put right at run-out": ANNEX_B,
    "two ends, hub moved, put right in the second end's pass 2": [
        f"{name}@{end}" for end in (1, 2) for name in ANNEX_B
    ],
    "all screws over torque in pass 3, replaced": ANNEX_B,
    "all screws over torque in pass 3, kept": ANNEX_B,
    "one screw over torque in pass 3, put right without replacing": ANNEX_B,
    "one screw sheared in pass 3, replaced": ANNEX_B,
    "re-torque, one screw replaced": ["rework_pass_third", "rework_pass_half", "rework_pass_full", "retorque"],
}


class OpenJob(PureJob):
    def __init__(self, format, name):
        self.state = replayed(JOBS[format, name]["bodies"])
        self.now, self.author, self.format = self.state.head.time + timedelta(days=1), ANN, FORMAT
        self.state.take_up_present_rules()
        self.passes_made = []

    def entry(self, data, after):
        return Entry.make(after.stream, after, data.kind, dump(data), self.author, self.now, self.format)

    def finish(self):
        for _ in range(300):
            if self.state.ended:
                return self.state.outcome
            if is_torque_pass(self.state.plan.step(self.step)) and self.state.phase == "screws":
                self.passes_made.append(self.step)
            self.now += timedelta(hours=1)
            self.add(self.next_entry())
        raise AssertionError("the job never ends")

    def next_entry(self):
        state, step = self.state, self.state.current.step if self.state.current else None
        if state.phase == "decide":
            return kinds.MadeSafe() if state.hazard else self.decision()
        if state.phase != "answer":
            return {
                "review": kinds.Finish(),
                "make_safe": kinds.MadeSafe(),
                "warn": kinds.DangerCleared(),
                "mismatch": kinds.Abandon("the wrong part"),
                "set_wrench": kinds.WrenchSet(self.step),
                "screws": kinds.WholePass(self.step),
                "ask_again": kinds.RoundEnd(self.step, False),
            }[state.phase]
        if lacks_photo(state, step):
            return kinds.Photo(step.id, "a" * 64)
        if is_hold(step):
            return kinds.Answer(step.id, released_by="Chief", approver="P9")
        choice = possible_answers(state, step)[0].key if options_of(step) else ""
        return kinds.Answer(step.id, choice, good_readings(step))

    def decision(self):
        cure = next(iter(cures(self.state)), None)
        if cure == "slacken":
            return kinds.Slacken(self.step, slackenings(self.state)[0])
        if cure == "measure_again":
            return kinds.Answer(self.step, readings=good_readings(self.state.current.step))
        if cure:
            return kinds.PutRight(self.step, "seen to", cure == "new_screws", cure == "pass_again")
        if "accepted" in remedies(self.state):
            return kinds.Deviation(self.step, "it will do", "Chief")
        return kinds.Reject(self.step, "no way")


@pytest.mark.parametrize(("format", "name"), OPEN)
def test_an_open_job_can_be_finished_and_replays_to_the_same_end(format, name):
    job = OpenJob(format, name)
    is_mismatched, outcome = job.state.phase == "mismatch", job.finish()
    again = JobState(job.state.entries)
    assert (again.outcome, again.progress, again.findings) == (outcome, job.state.progress, job.state.findings)
    if not is_mismatched and all(finding.remedy == "put_right" for finding in again.findings):
        assert outcome in ("conforming", "stuck", "cut_out")


@pytest.mark.parametrize(("name", "passes"), UNSOUND.items())
def test_an_unsound_job_conforms_only_after_its_passes(name, passes):
    job = OpenJob(2, f"{name}: open before Finish")
    assert job.refusal(kinds.Finish()) == "job.out_of_turn"
    assert (job.finish(), job.passes_made) == ("conforming", passes)


@pytest.mark.parametrize("name", UNSOUND)
def test_an_unsound_job_that_is_left_as_it_is_does_not_conform(name):
    job = OpenJob(2, f"{name}: open before Finish")
    job.accept() if "accepted" in remedies(job.state) else job.on_step(kinds.Reject, "")
    assert job.finish() in ("deviations", "not_conforming")


def test_a_sound_job_is_asked_for_nothing_more():
    assert OpenJob(2, "faultless installation: open before Finish").add(kinds.Finish()).state.outcome == "conforming"
