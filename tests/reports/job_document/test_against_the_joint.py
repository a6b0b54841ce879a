"""Random work in a real logbook, on to the signed PDF, whose text is held against the model of the joint."""

import pytest

from lockfit.procedures.job.plan import Settings
from tests.fitter import Case, Fitter
from tests.joint_model import ANNEX_D
from tests.pdf_tools import body_text, squeezed
from tests.workshop import issue, start

ENDS = {"ends": ("drive", "non_drive"), "runout": True}
CASES = {
    "screws": Case("ZJ2-50x80", 12, 35),
    "two ends": Case("ZJ2-20x47", 8, 14, looked_at=("runout",), rings=2, settings=ENDS),
    "shrink disc": Case("Z7A-125x185/95", 8, 58, (1,), ("disc_gap", "runout")),
    "ZJ19": Case("ZJ19-200x260", 12, 230, ANNEX_D, ("oil_pressure", "release", "drain", "plug")),
}


class InTheLogbook:
    def __init__(self, job):
        self.job = job

    @property
    def state(self):
        return self.job.state

    def add(self, data):
        self.wait(2)
        self.job.record(data)

    def wait(self, seconds):
        self.job.workspace.clock.pass_time(seconds=seconds)


class OnOneShift(Fitter):
    def hand_over(self):
        return False


def numbers(screws):
    """As the document gives them: rising, with three or more in a row as a span."""
    runs = []
    for screw in sorted(screws):
        if not runs or runs[-1][-1] != screw - 1:
            runs.append([])
        runs[-1].append(screw)
    return ",".join(f"{run[0]}–{run[-1]}" if run[2:] else ",".join(map(str, run)) for run in runs)


@pytest.mark.parametrize(
    ("name", "seed", "reached"),
    [
        ("screws", 4, {"second fitter on", "slacken all"}),
        ("screws", 6, {"failed"}),
        ("two ends", 7, {"put off", "replace one", "slacken all"}),
        ("two ends", 9, {"replace all", "second fitter on", "slacken one"}),
        ("shrink disc", 0, {"replace one", "second fitter on"}),
        ("ZJ19", 4, {"replace one", "second fitter on", "slacken all", "wrench change"}),
    ],
)
def test_the_document_says_what_was_done_to_the_joint(workspace, key, name, seed, reached):
    case = CASES[name]
    job = start(workspace, case.designation, settings=Settings(**case.settings))
    fitter = OnOneShift(InTheLogbook(job), case, seed)
    fitter.mishaps_left, fitter.restlessness = 6, 0.06
    assert reached <= set(+fitter.work().seen)
    text = body_text(workspace.logbook.file(issue(job, key).sha256))
    assert ("Conforming" in text) == (not fitter.gave_way)
    if fitter.gave_way:
        return
    assert not fitter.joint.faults((*case.looked_at, "protect"))
    assert "SUPERSEDED" in text
    hands = {turn.hand for ring in fitter.joint.rings for turn in ring.turns}
    for step in (step for step in job.state.plan.torque_passes if not step.repeats):
        turns = fitter.joint.rings[max(step.unit - 1, 0)].last_turns(step.id)
        for hand in {turn.hand for turn in turns} if len(hands) > 1 else ():
            own = [turn.screw for turn in turns if turn.hand == hand]
            assert squeezed(f"{hand.person}, wrench {hand.wrench}: screw{'s' * (len(own) > 1)} {numbers(own)}") in text
        if not job.state.progress[step.id].rounds[0].in_order:
            assert squeezed(f"NOT in the order shown, but: {', '.join(str(turn.screw) for turn in turns)}") in text
