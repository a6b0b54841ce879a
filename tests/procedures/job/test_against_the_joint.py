"""Seeded random work, done to a job and to a model of the physical joint together.

For a longer run: `python -m tests.procedures.job.test_against_the_joint 500`, with the number of walks for each case.
"""

import re
import sys
from collections import Counter
from datetime import timedelta
from functools import cache

import pytest

from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import is_torque_pass
from lockfit.procedures.job.wording.results import step_result
from lockfit.procedures.job.wording.steps import step_requirements
from lockfit.procedures.methods.reading import built_in_methods
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.values import Value
from lockfit.reports.job_document.ring import screws_by_ring
from tests.fitter import Case, Fitter, ring_of
from tests.joint_model import ANNEX_D, CLOSE, QUARTER_HALF_FULL, QUARTER_TURNS, Hand
from tests.procedures.job.pure_job import DISC, NUT, ZJ19, PureJob, words
from tests.procedures.plans.rows import FLANGE, HYDRAULIC
from tests.workshop import CATALOGUE

METHODS = built_in_methods()
EIGHT, TWELVE = ("ZJ2-20x47", 8, 14), ("ZJ2-50x80", 12, 35)
CASES = {
    "screws": Case(*TWELVE, looked_at=("runout",), settings={"runout": True, "jacking_holes": 3}),
    "odd count": Case("ZJ3-20x47", 5, 14),
    "nut": Case(NUT, 1, 95),
    "flange": Case("ZJ1-100x114", 8, 35, looked_at=("flange_clear",), values=FLANGE),
    "shrink disc": Case(DISC, 8, 58, (1,), ("disc_gap", "runout")),
    "ZJ19": Case(ZJ19, 12, 230, ANNEX_D, ("oil_pressure", "release", "drain", "plug"), values=HYDRAULIC),
    "stacked": Case(*EIGHT, looked_at=("runout",), rings=2, settings={"units": 2, "runout": True}),
    "two ends": Case(*EIGHT, looked_at=("runout",), rings=2, settings={"ends": ("drive", "non_drive"), "runout": True}),
    "other stages": Case(*EIGHT, QUARTER_HALF_FULL, settings={"method": METHODS["quarter-half-full"]}),
    "quarter turns": Case(*EIGHT, QUARTER_TURNS, settings={"method": METHODS["quarter-turns"]}),
    "disc in stages": Case(
        DISC, 8, 58, QUARTER_HALF_FULL, ("disc_gap", "runout"), settings={"method": METHODS["quarter-half-full"]}
    ),
}
PROCEDURES = ("installation", "check", "retorque", "removal")
# The usual orders for flanges.
CROSSWISE = {8: [1, 5, 3, 7, 2, 6, 4, 8], 12: [1, 7, 4, 10, 2, 8, 5, 11, 3, 9, 6, 12]}


class Job(PureJob):
    def wait(self, seconds):
        self.now += timedelta(seconds=seconds)


def cases_for(procedure):
    return [name for name, case in CASES.items() if procedure == "installation" or "method" not in case.settings]


@cache
def plan_for(procedure, name):
    case = CASES[name]
    part = CATALOGUE.find(case.designation).with_values({key: Value(value) for key, value in case.values.items()})
    plan = make_plan(procedure, part, Settings(**case.settings))
    return plan.with_wrenches({step.id: "TW-1" for step in plan.torque_passes})


def walk(procedure, name, seed):
    fitter = Fitter(Job(plan=plan_for(procedure, name)), CASES[name], f"{procedure} {name} {seed}")
    try:
        fitter.work(lambda: check_document(fitter))
        check_verdict(fitter)
        check_document(fitter)
        check_replay(fitter.state)
    except Exception as error:
        entries = (f"{entry.seq} {entry.kind} {entry.data}"[:200] for entry in fitter.state.entries[1:])
        error.add_note("\n".join([*entries, f"walk({procedure!r}, {name!r}, {seed})"]))
        raise
    return fitter.seen + Counter([fitter.state.outcome])


def check_verdict(fitter):
    state, joint = fitter.state, fitter.joint
    assert (state.outcome == "conforming") == (not fitter.gave_way)
    assert not joint.under_pressure
    if state.outcome != "conforming":
        return
    if fitter.procedure == "removal":
        assert all(ring.is_slack for ring in joint.rings)
    else:
        assert not joint.faults((*fitter.case.looked_at, "protect") if fitter.procedure == "installation" else ())


def check_replay(state):
    again = JobState(state.entries)
    assert (again.outcome, again.steps, again.people) == (state.outcome, state.steps, state.people)
    assert (again.progress, again.findings) == (state.progress, state.findings)
    assert again.step_tracker.superseded == state.step_tracker.superseded


def check_document(fitter):
    for step, marks in screws_by_ring(fitter.state):
        if not step.in_jacking_holes:
            check_ring(fitter, step, marks)
    for progress in fitter.state.progress.values():
        if is_torque_pass(progress.step):
            check_row(fitter, progress)


def check_ring(fitter, step, marks):
    ring = fitter.joint.rings[ring_of(step)]
    assert marks.size == ring.count
    for number, screw in ring.screws.items():
        if screw.damage or screw.overloaded or not screw.makers:
            assert number in marks.faulty, f"screw {number} is not marked as faulty"
        elif screw.new:
            assert number in marks.put_right | marks.faulty
        if number in marks.in_every_pass - marks.faulty and step.torque:
            assert screw.stages == len(ring.stages) and not screw.rushed, f"screw {number} is marked as done"
            assert screw.torque > 1 - CLOSE
    if step.torque:
        assert marks.in_any_pass <= {turn.screw for turn in ring.turns}
    if fitter.state.outcome == "conforming":
        assert (marks.in_every_pass, marks.faulty) == (set(ring.screws), set())


def numbers_in(text):
    runs = re.findall(r"(\d+)(?:–(\d+))?", text)
    return [number for first, last in runs for number in range(int(first), int(last or first) + 1)] or [1]  # the nut


def check_row(fitter, progress):
    step, ring = progress.step, fitter.joint.rings[ring_of(progress.step)]
    row = "\n".join(words(step_result(progress, credited=True)))
    in_order = all(item.in_order for item in progress.rounds)
    required = " ".join(words(step_requirements(step, in_order=in_order)))
    credits = re.findall(r"^(.+), wrench (\S+): (.+)$", row, re.MULTILINE)
    credited = {(screw, Hand(by, wrench)) for by, wrench, screws in credits for screw in numbers_in(screws)}
    assert credited <= {(turn.screw, turn.hand) for turn in ring.turns if turn.task == step.id}, row
    if step.repeats:
        return
    turns = [turn for turn in ring.last_turns(step.id) if turn.screw in dict(credited)]
    assert credited == {(turn.screw, turn.hand) for turn in turns}, row
    if fitter.state.outcome == "conforming":
        assert turns == ring.last_turns(step.id), row
    for torque in re.findall(r"[Cc]onfirmed at ([\d.]+) N·m", row):
        assert all(abs(float(torque) / fitter.case.full_torque - turn.share) < CLOSE for turn in turns), row
    real_order = [turn.screw for turn in turns]
    if told := re.search(r"NOT in the order shown[^:]*: (.+)", row):
        fitter.seen["real order told"] += 1
        assert numbers_in(told[1]) == real_order and "crosswise" not in required, row
    elif "crosswise" in required and ring.count in CROSSWISE:
        fitter.seen["crosswise"] += 1
        again = re.search(r"Done a second time: (.+)", row)
        assert was_crosswise(real_order, numbers_in(again[1]) if again else [], fitter), (real_order, row)


def was_crosswise(real_order, done_again, fitter):
    """Two fitters may take a screw out of turn, together with its opposite."""
    due = [screw for screw in CROSSWISE[fitter.case.count] if screw in real_order and screw not in done_again]
    for at, screw in enumerate(real_order):
        if screw in due:
            neighbours = real_order[max(at - 1, 0) : at + 2]
            is_paired = any(abs(screw - other) * 2 == fitter.case.count for other in neighbours)
            if screw != due[0] and not (is_paired and fitter.seen["second fitter on"]):
                return False
            due.remove(screw)
    return True


ANYWHERE = {
    *("sheared", "stripped", "missing", "other", "cannot", "put off", "take back", "whole pass", "handover"),
    *("new_screws", "replace one", "replace some", "replace all", "same_screws", "repair", "failed"),
    *("conforming", "not_conforming", "abandoned"),
}
UNDER_A_WRENCH = ANYWHERE | {
    *(
        "loose",
        "no_torque",
        "under_torque",
        "above Ma",
        "too far, but below Ma",
        "in an earlier pass",
        "figure unknown",
    ),
    *("pull", "low pull", "high pull", "late pull", "second fitter on", "second fitter off", "wrench change"),
    *("hub_moved", "pass_again", "crosswise", "real order told"),
}
WAIVERS = {"accepted", "not_done", "deviations"}
REACHED = {
    "installation": UNDER_A_WRENCH
    | WAIVERS
    | {"other make", "slacken all", "slacken one", "bad runout", "bad disc_gap", "bad flange_clear", "measure_again"},
    "check": UNDER_A_WRENCH | {"screws named in a check"},
    "retorque": UNDER_A_WRENCH | WAIVERS | {"other make"},
    "removal": ANYWHERE | WAIVERS | {"seized"},
}


def walks(procedure, count):
    return sum((walk(procedure, name, seed) for name in cases_for(procedure) for seed in range(count)), Counter())


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_the_verdict_and_the_document_agree_with_the_joint_through_every_kind_of_mishap(procedure):
    assert REACHED[procedure] - set(walks(procedure, 30)) == set()


@pytest.mark.parametrize("name", CASES)
def test_a_hub_that_moves_at_any_step_from_the_first_pass_on_is_put_right_by_slackening(name):
    plan = plan_for("installation", name)
    steps = plan.steps[plan.steps.index(plan.torque_passes[0]) :]
    for step_id in (*(step.id for step in steps if not plan.hazard_at(step.id)), ""):
        fitter = Fitter(Job(plan=plan), CASES[name], name)
        fitter.mishaps_left, fitter.is_thorough = 0, True
        while fitter.job.step != step_id:
            fitter.go_on()
        assert fitter.move_hub()
        assert fitter.work().seen["slacken"] and fitter.state.outcome == "conforming"
        check_verdict(fitter)
        check_document(fitter)


if __name__ == "__main__":
    for procedure in PROCEDURES:
        print(procedure, dict(walks(procedure, int(sys.argv[1]))))
