"""The passes that bring the screws up to M_a and check them: those of B.2.3, or a method's."""

from dataclasses import replace
from fractions import Fraction

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.rework import ANNEX_B_STAGES
from lockfit.procedures.job.steps import Step, Tighten
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method
from lockfit.procedures.methods.wording import share_text
from lockfit.procedures.plans.blocks import torque_pass


def passes(part: Part, method: Method | None) -> list[Step]:
    stages = _by_method(part, method) if method else []
    check = torque_pass(
        part,
        "check_nut" if part.family == "nut" else "check_pass",
        "B.2.3",
        1,
        "circle",
        sets_wrench=method is not None and method.over_torque != 1,
        repeats=True,
        practice=True,
    )
    return [*(stages or _usual(part)), check]


def _usual(part: Part) -> list[Tighten]:
    if part.family == "shrink_disc":
        return [torque_pass(part, "disc_tighten", "", 1, "circle", repeats=True, builds_up=True, practice=True)]
    return [torque_pass(part, name, "B.2.3", float(share)) for name, share in ANNEX_B_STAGES.items()]


def _by_method(part: Part, method: Method) -> list[Tighten]:
    """None if they would be the usual ones, which then keep their clause."""
    is_disc = part.family == "shrink_disc"
    usual = (Fraction(1),) if is_disc or method.quarter_turns else tuple(ANNEX_B_STAGES.values())
    turns_otherwise = part.family in ("screws", "flange") and (method.quarter_turns or method.order == "circle")
    if method.shares in ((), usual) and method.over_torque == 1 and not turns_otherwise:
        return []
    shares: list[Fraction | float] = [*(method.shares or usual)[:-1], method.over_torque]
    return [_stage(part, method, number, share) for number, share in enumerate(shares, 1)]


def _stage(part: Part, method: Method, number: int, share: Fraction | float) -> Tighten:
    small_turns = method.quarter_turns or part.family == "shrink_disc"
    step = torque_pass(
        part,
        "quarter_turns" if small_turns else "pass_by_method",
        "",
        float(share),
        "circle" if small_turns else method.order or "cross",
        repeats=small_turns,
        builds_up=small_turns,
        by_method=True,
    )
    title = Text("method.step.full_pass" if share == 1 else "method.step.pass", number=number, share=share_text(share))
    return replace(step, id=f"stage_{number}", words={"title": title})
