"""Fitting a shrink disc (CAPT Z7). The standard does not cover these: every step is makers' practice."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.steps import Step
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.assemblies import for_each_assembly
from lockfit.procedures.plans.blocks import acknowledge, choose
from lockfit.procedures.plans.passes import passes


def shrink_disc_steps(part: Part, settings: Settings) -> list[Step]:
    putting_on: list[Step] = [
        acknowledge("disc_mount", practice=True),
        acknowledge("disc_shaft_in", practice=True),
        acknowledge("disc_snug", practice=True),
    ]
    tightening = [*passes(part, settings.method), choose("disc_gap", "", blocks.GOOD_OR_NOT, practice=True)]
    return [acknowledge("degrease", practice=True), *for_each_assembly(part, settings, putting_on, tightening)]
