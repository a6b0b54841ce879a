"""The re-torque after the first hours of running. The standard has none: it is makers' practice."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.blocks import for_each_assembly
from lockfit.procedures.plans.check import distance_moved, look_for, within_reach
from lockfit.procedures.plans.procedure import DocumentKind, Procedure, Steps


def retorque(part: Part, settings: Settings) -> Steps:
    """`part` carries the values that the joint was installed with. A screw that turns and then holds is no finding."""
    uses = blocks.fitting_keys(part)
    match, *confirm = blocks.identify(part, uses, clause="")
    slip = look_for("slip")
    reach, when = within_reach(part, settings, ("slip", "none"))  # tightening a joint that slipped hides the evidence
    rounds = blocks.torque_pass(part, "retorque", "", 1, "circle", repeats=True, practice=True, when=when)
    steps = [
        blocks.acknowledge("isolate", practice=True),
        replace(match, text="check.match", practice=True),
        *confirm,
        slip,
        distance_moved(slip),
        *for_each_assembly(part, settings, [*reach, rounds]),
    ]
    return Steps(steps, uses)


PROCEDURE = Procedure(
    "retorque",
    retorque,
    "service",
    asks=("wrench",),
    # It is no periodic check, so it neither restarts that interval nor clears a fault.
    leaves={"not_conforming": "failed"},
    document=DocumentKind("retorque_record", "RT"),
    completes_fitting=True,
    rank=4,
)
