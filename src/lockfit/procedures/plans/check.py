"""The periodic check. B.4.2 and B.4.3 ask only for the protection to be looked at; the rest is makers' practice."""

from dataclasses import replace
from typing import Any

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.steps import Option, Plan, Settings, Step
from lockfit.procedures.plans import blocks

FINDINGS = {
    "protection": ("good", "bad"),
    "corrosion": ("none", "surface", "severe"),
    "screws": ("sound", "loose", "sheared"),
    "slip": ("none", "moved", "fretting"),
    "torque": ("held", "turned", "broke"),
}
"""What each item can be found to be. Only the first passes."""
OUT_OF_REACH = "out-of-reach"
"""In place of a torque finding, for one of several assemblies."""


def check(part: Part, settings: Settings) -> Plan:
    """`part` carries the values that the joint was installed with."""
    uses = (*blocks.size_keys(part), *blocks.fastener_keys(part), "Ma_Nm")
    match, *confirm = blocks.identify(part, uses, clause="")
    # Slip is always looked for, but the wrench follows only where screws and hub are sound: tightening a failed joint
    # hides the evidence. A step depends on one answer, so the two conditions are chained through two slip steps.
    slip = _finding("slip", when=("screws", "sound"))
    steps = [
        blocks.acknowledge("isolate", practice=True),
        replace(match, text="check.match", practice=True),
        *confirm,
        _finding("protection", "B.4.2, B.4.3"),
        _finding("corrosion"),
        _finding("screws"),
        slip,
        replace(slip, id="slip_after_damage", when=("screws", "", "loose", "sheared")),
        *_torque_check(part, 1 if part.family == "flange" else settings.units, ("slip", "none")),
    ]
    return Plan("check", part, settings, tuple(steps), uses, inspects=True)


def _torque_check(part: Part, units: int, when: tuple[str, ...]) -> list[Step]:
    reach = []
    if units > 1:  # one assembly can stand in front of another's screws
        options = (Option("yes"), Option("no"))
        reach = [Step("reach", "choose", "check.reach", practice=True, options=options, when=when)]
        when = ("reach", "yes")
    turn = blocks.torque_pass(part, "torque_pass", "", 1, "circle", practice=True, when=when)
    return blocks.for_each_unit([*reach, replace(turn, text="check.torque_pass"), _finding("torque", when=when)], units)


def _finding(name: str, clause: str = "", **more: Any) -> Step:
    good, *bad = FINDINGS[name]
    options = (Option(good), *(Option(key, "out") for key in bad))
    final = name in ("screws", "slip", "torque")
    return Step(name, "choose", f"check.{name}", clause, practice=not clause, options=options, final=final, **more)
