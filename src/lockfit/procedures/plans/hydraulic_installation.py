"""Installing a hydraulic unit, ZJ19 (D.2.1)."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.rework import ANNEX_D_STAGES
from lockfit.procedures.job.settings import Settings, gap_around
from lockfit.procedures.job.steps import Step, Wait
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.blocks import acknowledge, figures, measure, torque_pass
from lockfit.procedures.plans.seats import clean_and_oil

HYDRAULIC_VALUES = ("S1", "position_a", "Se", "oil_MPa")
DRAIN_SECONDS = 30 * 60
FULL_LOAD_SECONDS = 6 * 60 * 60


def hydraulic_steps(part: Part, settings: Settings) -> list[Step]:
    def gap(name: str, clause: str, key: str) -> Step:
        field = gap_around(name, part.number(key), settings)
        return measure(name, clause, field, figures=figures(part, key))

    pressure = blocks.pressure_up_to("oil_pressure", part.number("oil_MPa"), settings)
    pump = figures(part, "oil_MPa")
    retighten = torque_pass(part, "pump", "D.2.1.7", 1, sets_wrench=False, repeats=True)
    return [
        *clean_and_oil(settings),
        gap("gap_s1", "D.2.1.1", "S1"),
        acknowledge("lock_s1", "D.2.1.1"),
        acknowledge("into_hub", "D.2.1.2", figures=figures(part, "position_a")),
        gap("dimension_a", "D.2.1.3", "position_a"),
        acknowledge("close_clearance", "D.2.1.4"),
        gap("gap_se", "D.2.1.5", "Se"),
        *(torque_pass(part, name, "D.2.1.6", share) for name, share in ANNEX_D_STAGES.items()),
        # The clause says neither where to stand nor when to stop the pump.
        acknowledge("connect_pump", "D.2.1.7", practice=True, figures=pump),
        replace(retighten, practice=True, figures=pump, words={"again": Text("step.pump.again_below")}),
        measure("oil_pressure", "D.2.1.7", pressure, figures=pump),
        acknowledge("release", "D.2.1.8"),
        Wait("drain", "step.drain", "D.2.1.8", seconds=DRAIN_SECONDS, since="release"),
        acknowledge("plug", "D.2.1.8"),
        # The clause does not say from when the six hours run; counting from the plug is the later, safer reading.
        Wait("full_load", "step.full_load", "D.2.1.9", seconds=FULL_LOAD_SECONDS, since="plug", holds_load=True),
    ]
